// Compares the numbers in a printed report with a compiler's.

import type { Report, TypeReport } from '../../../src';
import { compareUnits } from '../../../src/node/verify/compare';
import { type CUnit, isOurMember, type NumberFact } from '../../../src/output/c/facts';

/** A report as JSON has it. */
export interface PrintedReport extends Pick<Report, 'types' | 'diagnostics'> {
  constants: { name: string; value: string; doubt?: unknown }[];
}

export interface Finding {
  name: string;
  problem: string;
}

export interface NumberComparison {
  numbers: number;
  differing: Finding[];
  /** What we print and the compiler does not have. */
  refused: Finding[];
}

interface Member {
  /** As `offsetof` takes it. */
  path: string;
  offsetBits: number;
  sizeBits: number;
  bitField: boolean;
  type: TypeReport;
}

function underTypedefs(type: TypeReport): TypeReport {
  return type.kind === 'typedef' && type.type !== undefined ? underTypedefs(type.type) : type;
}

function hasSize(type: TypeReport): boolean {
  return underTypedefs(type).length !== null;
}

/** Every named member, also of the types that are written in place. */
export function membersOf(outer: TypeReport, path: string = '', baseBits: number = 0): Member[] {
  const { kind, element, fields = [] } = underTypedefs(outer);
  if (kind === 'array' && element !== undefined) return path === '' ? [] : membersOf(element, `${path}[0]`, baseBits);
  return fields.flatMap((field) => {
    const offsetBits = baseBits + field.offsetBits;
    if (field.name === null) return membersOf(field.type, path, offsetBits);
    if (isOurMember(field.name)) return [];
    const inner = path === '' ? field.name : `${path}.${field.name}`;
    return [{ ...field, path: inner, offsetBits }, ...membersOf(field.type, inner, offsetBits)];
  });
}

function unit(name: string, numbers: NumberFact[], bitFields: CUnit['bitFields'] = []): CUnit {
  return { declaration: 0, name, definition: '', uses: [], numbers, bitFields };
}

function fact(subject: string, property: NumberFact['property'], expression: string, bits: number): NumberFact {
  return { subject, property, expression, bits: BigInt(bits) };
}

/** The members are a unit apart, so that the size is compared even if the compiler refuses one of them. */
function unitsOfType(type: Report['types'][number]): CUnit[] {
  const { name } = type;
  if (!hasSize(type)) return [];
  const size = fact(name, 'size', `sizeof(${name})`, type.sizeBits);
  const place = `__builtin_offsetof(struct { char __lw_first; ${name} __lw_second; }, __lw_second)`;
  const whole = unit(name, [size, fact(name, 'alignment', place, type.fieldAlignBits)]);
  const members = unit(name, [size]);
  for (const { path, offsetBits, sizeBits, bitField, type: memberType } of membersOf(type)) {
    const subject = `${name}.${path}`;
    if (bitField) {
      const bits = { offsetBits: BigInt(offsetBits), sizeBits: BigInt(sizeBits) };
      members.bitFields.push({ subject, type: name, member: path, ...bits, sizeFact: 0 });
      continue;
    }
    members.numbers.push(fact(subject, 'offset', `__builtin_offsetof(${name}, ${path})`, offsetBits));
    if (hasSize(memberType))
      members.numbers.push(fact(subject, 'field size', `sizeof(((${name} *)0)->${path})`, sizeBits));
  }
  return members.numbers.length + members.bitFields.length > 1 ? [whole, members] : [whole];
}

/** A comparison counts in bytes, so a constant is asked for as a size that is 1 if it is right. */
function unitOfConstant({ name, value }: PrintedReport['constants'][number]): CUnit {
  const isEqual = `${name} + 0ULL == ${BigInt.asUintN(64, BigInt(value))}ULL && (${name} < 0) == ${Number(value.startsWith('-'))}`;
  return unit(name, [fact(`the value ${value} of ${name}`, 'size', isEqual, 8)]);
}

/** `preprocessed` is the input as the compiler expanded it, in which no macro can hide a member's name. */
export async function compareNumbers(
  report: PrintedReport,
  preprocessed: string,
  cc: readonly string[],
): Promise<NumberComparison> {
  const types = report.types.flatMap(unitsOfType);
  const units = [...types, ...report.constants.map(unitOfConstant)];
  const { outcomes } = await compareUnits(units, Buffer.from(preprocessed), cc);
  const result: NumberComparison = { numbers: 0, differing: [], refused: [] };
  for (const [index, outcome] of outcomes.entries()) {
    const { name } = units[index];
    if (outcome.verdict === 'agreed') {
      result.numbers += outcome.facts;
    } else if (outcome.verdict === 'differs') {
      const [{ subject, property, oursBits, compilerBits }] = outcome.differences;
      const problem = `the ${property} of ${subject} is ${compilerBits} bits, and we say ${oursBits}`;
      result.differing.push({ name, problem: index < types.length ? problem : `${subject} is wrong` });
    } else {
      result.refused.push({ name, problem: `${name}: ${outcome.reason}` });
    }
  }
  return result;
}
