// Finds the text of the declarations of types.

import { DeclarationKind, TypeKind } from '../../../assembly/schema';
import { Byte } from '../../base/source/byte';
import { shownDeclarations } from '../../core/declarations';
import type { Program } from '../../core/program';
import type { Span } from '../../core/record-source';
import type { Declaration } from './source-map';
import type { Unit } from './unit';

export interface Excerpt extends Span {
  /** The rows of the types that it is there for. */
  declarations: number[];
}

const SAME_PARAGRAPH = /^[ \t]*(?:(?:\r\n?|\n)[ \t]*)?$/;

/** The text in the input itself of the types that the program shows, in order. */
export function excerptsOf(program: Program, unit: Unit): Excerpt[] {
  const { length } = unit.main;
  const found = definitions(program).flatMap(([row, position]): Excerpt[] => {
    const declaration = position <= length ? unit.sourceMap?.declarationAround(position) : undefined;
    if (declaration === undefined) return [];
    return [{ ...writtenSpan(unit, declaration), declarations: [row] }];
  });
  const excerpts: Excerpt[] = [];
  for (const excerpt of found.sort((a, b) => a.start - b.start || b.end - a.end)) {
    const last = excerpts.at(-1);
    if (last === undefined || excerpt.start >= last.end) {
      excerpts.push(excerpt);
    } else {
      last.end = Math.max(last.end, excerpt.end);
      last.declarations.push(...excerpt.declarations);
    }
  }
  return excerpts;
}

/**
 * A declaration as its reader sees it: with the macros right before it that came to nothing, such as an `EXPORT`, and
 * with the semicolon after a macro that has its own.
 */
export function writtenSpan({ sourceMap, sources }: Unit, declaration: Declaration): Span {
  let { start, end } = declaration;
  const { content, base } = sources.fileAt(start);
  const before = sources.fileAt(declaration.before).base === base ? declaration.before : base;
  for (;;) {
    const use = sourceMap?.macroUseBefore(start);
    if (use === undefined || use.start < before) break;
    if (!SAME_PARAGRAPH.test(content.decode(use.end - base, Math.min(start, use.end + 256) - base))) break;
    start = use.start;
  }
  if (content.bytes[end - base] === Byte.Semicolon && content.bytes[end - base - 1] !== Byte.Semicolon) end++;
  return { start, end: Math.min(end, base + content.length) };
}

/** Each shown type with the place where its definition starts. Another name brings its record along. */
function definitions(program: Program): [row: number, position: number][] {
  const { core } = program;
  const rows = new Set(shownDeclarations(program, DeclarationKind.Type));
  for (const row of rows) {
    let type = core.declarationBody(row);
    while (core.typeKind(type) === TypeKind.Typedef) type = core.typeInner(type);
    if (core.typeKind(type) === TypeKind.Reference && core.isRecord(core.resolvedType(type)))
      rows.add(core.typeExtra(type));
  }
  return Array.from(rows, (row) => {
    let type = core.declarationBody(row);
    while (core.typeKind(type) === TypeKind.Typedef || core.typeKind(type) === TypeKind.Array)
      type = core.typeInner(type);
    const hasBody = core.isRecord(type) || core.typeKind(type) === TypeKind.Enum;
    return [row, Math.min(core.declarationPosition(row), hasBody ? core.typePosition(type) : Infinity)];
  });
}
