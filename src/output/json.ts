// Writes the Report as JSON, a declaration to a line, so that no one string has to hold it all.

import { DeclarationKind, EXPRESSION_OPERAND } from '../../assembly/schema';
import type { Program } from '../program';
import { constantReport, declaredTypeReport, reportHeading, shownDeclarations } from './report';
import type { TypeReport } from './report-types';
import { type Sink, TextWriter } from './sink';

/** JSON.stringify, with a bigint as a decimal string. */
export function toJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, (_, item: unknown) => (typeof item === 'bigint' ? String(item) : item), indent);
}

export function writeJson(program: Program, sink: Sink): void {
  // Half a report is worse than none, so a number that is too large must show before anything is written.
  if (mayHoldInexactNumber(program)) {
    for (const row of shownDeclarations(program, DeclarationKind.Type)) declaredTypeReport(program, row);
  }
  const out = new TextWriter(sink);
  const list = <Item>(key: string, items: Iterable<Item>, write: (item: Item) => void): void => {
    let separator = '';
    out.write(`,\n"${key}":[`);
    for (const item of items) {
      out.write(`${separator}\n`);
      write(item);
      separator = ',';
    }
    out.write(separator === '' ? ']' : '\n]');
  };

  out.write(JSON.stringify(reportHeading(program)).slice(0, -1));
  list('types', shownDeclarations(program, DeclarationKind.Type), (row) =>
    writeType(out, declaredTypeReport(program, row)),
  );
  list('constants', shownDeclarations(program, DeclarationKind.Constant), (row) =>
    out.write(toJson(constantReport(program, row))),
  );
  if (program.diagnostics.length > 0)
    list('diagnostics', program.diagnostics, (item) => out.write(JSON.stringify(item)));
  out.write('}\n');
  out.flush();
}

function mayHoldInexactNumber({ core }: Program): boolean {
  for (let row = 0; row < core.expressionCount; row++)
    if (core.value(EXPRESSION_OPERAND - row) > 2n ** 50n) return true;
  for (let type = 0; type < core.typeCount; type++) if (core.sizeBits(type) > Number.MAX_SAFE_INTEGER) return true;
  return false;
}

/** Goes field by field, since one record can be longer than a string. */
function writeType(out: TextWriter, type: TypeReport): void {
  const { fields, values, element, type: inner } = type;
  out.write(`{"name":${JSON.stringify(type.name)},"kind":"${type.kind}","sizeBits":${type.sizeBits}`);
  out.write(
    `,"fieldAlignBits":${type.fieldAlignBits},"pointerAlignBits":${type.pointerAlignBits},"requiredAlignBits":${type.requiredAlignBits}`,
  );
  if (type.aliasOf !== undefined) out.write(`,"aliasOf":${JSON.stringify(type.aliasOf)}`);
  if (type.doubt !== undefined) out.write(`,"doubt":${JSON.stringify(type.doubt)}`);
  if (type.length !== undefined) out.write(`,"length":${type.length}`);
  if (element !== undefined) {
    out.write(',"element":');
    writeType(out, element);
  } else if (inner !== undefined) {
    out.write(',"type":');
    writeType(out, inner);
  } else if (values !== undefined) {
    out.write(',"values":[');
    for (const [index, value] of values.entries()) out.write(`${index === 0 ? '' : ','}"${value}"`);
    out.write(']');
  } else if (fields !== undefined) {
    out.write(',"fields":[');
    for (const [index, field] of fields.entries()) {
      out.write(`${index === 0 ? '' : ','}{"name":${JSON.stringify(field.name)},"offsetBits":${field.offsetBits}`);
      out.write(`,"sizeBits":${field.sizeBits},"bitField":${field.bitField},"type":`);
      writeType(out, field.type);
      out.write('}');
    }
    out.write(']');
  }
  out.write('}');
}
