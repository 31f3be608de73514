// Finds the text of the declarations of types.

import { DeclarationKind, NONE, TypeKind } from '../../../assembly/schema';
import { spendHeap } from '../../base/heap';
import { Byte } from '../../base/source/byte';
import { shownDeclarations } from '../../core/declarations';
import type { Program } from '../../core/program';
import type { Span } from '../../core/record-source';
import { type PragmaLines, pragmasAround } from './pragmas-around';
import { type Declaration, type SourceMap, within } from './source-map';
import type { CType } from './types';
import type { Unit } from './unit';

/** The text that declares a type. */
export interface OwnText extends Span {
  /** It is only a part of a declaration. */
  lacksSemicolon: boolean;
}

export interface Excerpt extends OwnText {
  /** What is written of it, in order. */
  spans: Span[];
  pragmas: PragmaLines;
  /** The rows of the types that it is there for. */
  declarations: number[];
}

const SAME_PARAGRAPH = /^[ \t]*(?:(?:\r\n?|\n)[ \t]*)?$/;
const SAME_LINE = /^[ \t]*$/;
const LONGEST_GAP = 256;

/** The text in the input itself of the types that the program shows, in order. */
export function excerptsOf(program: Program, unit: Unit): Excerpt[] {
  const { sourceMap, main } = unit;
  if (sourceMap === undefined) return [];
  const found = definitions(program).flatMap(([row, position, body]) => {
    const text =
      position <= main.length
        ? ownText(unit, sourceMap, position, body === NONE ? undefined : unit.types.ofRow(body))
        : undefined;
    return text === undefined ? [] : [{ ...text, declarations: [row] }];
  });
  const joined: typeof found = [];
  for (const excerpt of found.sort((a, b) => a.start - b.start || b.end - a.end)) {
    const last = joined.at(-1);
    if (last === undefined || excerpt.start >= last.end) {
      joined.push(excerpt);
    } else {
      if (excerpt.end > last.end) Object.assign(last, { end: excerpt.end, lacksSemicolon: excerpt.lacksSemicolon });
      last.declarations.push(...excerpt.declarations);
    }
  }
  spendHeap(sourceMap.specifiers.size * 64);
  const records = Array.from(sourceMap.specifiers, ([type, { start }]) => ({ type, start }))
    .filter(({ type, start }) => start <= main.length && type.isRecord && type.row !== NONE)
    .sort((a, b) => a.start - b.start);
  return joined.map((excerpt) => ({
    ...excerpt,
    spans: withoutCutConditionals(unit, excerpt),
    pragmas: pragmasAround(unit, within(records, excerpt)[0]?.type),
  }));
}

/** The declaration at a position. A type that is defined in that of another's member is given without the member. */
export function ownText(
  unit: Unit,
  sourceMap: SourceMap,
  position: number,
  type: CType | undefined,
): OwnText | undefined {
  const around = sourceMap.declarationAround(position);
  const specifier = type && sourceMap.specifiers.get(type);
  if (type === undefined || specifier === undefined || (around !== undefined && !sourceMap.addsFields(around)))
    return around && { ...writtenSpan(unit, sourceMap, around), lacksSemicolon: false };
  // Microsoft gives a `__declspec` before the keyword to the type.
  const hasOwnPrefix = type.attributes.some(
    (each) => each.position >= (around?.start ?? Infinity) && each.position < specifier.start,
  );
  const { start, end } = sourceMap.widened(specifier);
  return { start: hasOwnPrefix ? (around?.start ?? start) : start, end, lacksSemicolon: end !== around?.end };
}

/**
 * A declaration as its reader sees it: with the macros right before it that came to nothing, such as an `EXPORT`, and
 * with the semicolon after a macro that has its own.
 */
function writtenSpan({ sources }: Unit, sourceMap: SourceMap, declaration: Declaration): Span {
  let { start, end } = declaration;
  const { content, base } = sources.fileAt(start);
  const before = sources.fileAt(declaration.before).base === base ? declaration.before : base;
  const isGap = (form: RegExp, from: number, to: number): boolean =>
    form.test(content.decode(from - base, Math.min(to, from + LONGEST_GAP) - base));
  for (;;) {
    const use = sourceMap.macroUseBefore(start);
    if (use === undefined || use.start < before || !isGap(SAME_PARAGRAPH, use.end, start)) break;
    // A pragma is written out if it is still in force, unless it pairs with one inside the declaration.
    if (sourceMap.hasPragmaIn(use) && !(start === declaration.start && sourceMap.hasPragmaIn(declaration))) break;
    const endsEarlierLine = before > base && isGap(SAME_LINE, before, use.start) && !isGap(SAME_LINE, use.end, start);
    if (endsEarlierLine) break;
    start = use.start;
  }
  if (content.bytes[end - base] === Byte.Semicolon && content.bytes[end - base - 1] !== Byte.Semicolon) end++;
  return { start, end: Math.min(end, base + content.length) };
}

/** Of a conditional that is only partly in the span, only the text of this target's branch is left. */
export function withoutCutConditionals({ sourceMap, sources }: Unit, span: Span): Span[] {
  const { content, base } = sources.fileAt(span.start);
  const spans: Span[] = [];
  let { start } = span;
  for (const conditional of sourceMap?.cutConditionalsIn(span) ?? []) {
    spans.push({ start, end: conditional.start });
    start = conditional.end;
    if (content.bytes[start - base] === Byte.Return) start++;
    if (content.bytes[start - base] === Byte.LineFeed) start++;
  }
  return [...spans, { start, end: span.end }].filter((each) => each.start < each.end);
}

/** Each shown type with the place where its definition starts, and any body. Another name brings its record along. */
function definitions(program: Program): [row: number, position: number, body: number][] {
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
    return [
      row,
      Math.min(core.declarationPosition(row), hasBody ? core.typePosition(type) : Infinity),
      hasBody ? type : NONE,
    ];
  });
}
