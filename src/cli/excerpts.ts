// Annotated output cut down to the types that the program shows.

import { DeclarationKind, TypeKind } from '../../assembly/schema';
import { ChunkWriter, type Sink } from '../base/sink';
import { declaredName, shownDeclarations } from '../core/declarations';
import { typeNoteText } from '../core/note-text';
import type { Program } from '../core/program';
import { INCLUDED_HEADING } from '../languages/c/old-comments';
import { collectBytes } from '../languages/collect';
import { writeAnnotatedPart } from '../languages/layout/annotated';
import type { LayoutProgram } from '../languages/layout/input';
import { TEXT_START } from '../languages/layout/text';

/** Where a comment starts. */
const COMMENT = /\/[/*]/g;
/** The same for literals and directives too. In none of them does a brace or a semicolon mean anything. */
const NOT_C_CODE = /\/[/*]|["'#]/g;
const C_NOTE = /\s*\/\* [^*{]*\{[^*]*\}\s+bits\s+\*\//y;

export function writeExcerpts(program: Program, sink: Sink): void {
  const out = new ChunkWriter(sink);
  if (program.lang !== 'layout') writeCExcerpts(program, out);
  else writeLayoutExcerpts(program as LayoutProgram, out);
  out.flush();
}

/** A character for each byte, with spaces in place of what the pattern opens. Node keeps a long one outside the heap. */
function blanked(bytes: Uint8Array, opening: RegExp): string {
  const copy = Buffer.from(bytes);
  const text = copy.toString('latin1');
  opening.lastIndex = 0;
  for (let match = opening.exec(text); match !== null; match = opening.exec(text)) {
    const end = endOf(text, match.index);
    if (end === undefined) continue;
    copy.fill(' ', match.index, end);
    opening.lastIndex = end;
  }
  return copy.toString('latin1');
}

/** Of the comment, literal or directive at `start`; undefined if it is not closed. A pattern would overflow on a long one. */
function endOf(text: string, start: number): number | undefined {
  if (text.startsWith('/*', start)) {
    const close = text.indexOf('*/', start + 2);
    return close < 0 ? undefined : close + 2;
  }
  const opener = text[start];
  const isLiteral = opener === '"' || opener === "'";
  let at = start + 1;
  for (; at < text.length && text[at] !== '\n' && text[at] !== '\r'; at++) {
    if (isLiteral && text[at] === opener) return opener === "'" && at === start + 1 ? undefined : at + 1;
    if (opener === '/') continue;
    if (text[at] === '\\' && (isLiteral || text[at + 1] === '\n')) at++;
    else if (isLiteral) continue;
    else if (text.startsWith('\\\r\n', at)) at += 2;
    else if (text.startsWith('/*', at)) at = (endOf(text, at) ?? at + 1) - 1;
  }
  return isLiteral ? undefined : at;
}

/** Nothing ends a declaration but the next one. */
function writeLayoutExcerpts(program: LayoutProgram, out: ChunkWriter): void {
  const { core, parser } = program;
  for (const row of shownDeclarations(program, DeclarationKind.Type)) {
    const start = core.declarationPosition(row);
    const next = row + 1 < core.declarationCount ? core.declarationPosition(row + 1) : parser.text.end;
    const code = blanked(program.source().subarray(start - TEXT_START, next - TEXT_START), COMMENT).trimEnd();
    const { length } = code.replace(/\bconst$/, '').trimEnd();
    writeAnnotatedPart(parser, start, start + length, (chunk) => out.writeBytes(chunk));
    out.writeText('\n');
  }
}

function writeCExcerpts(program: Program, out: ChunkWriter): void {
  const source = blanked(program.source(), NOT_C_CODE);
  const bytes = collectBytes(program, source.length * 2, (sink) => program.writeAnnotated(sink));
  const text = Buffer.from(bytes).toString('latin1');
  const code = blanked(bytes, NOT_C_CODE);
  const samePlace = placeFinder(source, code);
  let written = 0;
  for (const [row, position] of definitions(program).filter(([, each]) => each <= source.length)) {
    const at = samePlace(position);
    if (at < written) continue;
    const [start, codeEnd] = declarationAround(code, at);
    let end = codeEnd;
    for (C_NOTE.lastIndex = end; C_NOTE.test(text); ) end = C_NOTE.lastIndex;
    out.writeBytes(bytes.subarray(start, end));
    written = end;
    if (!text.slice(start, end).includes('size:')) {
      const note = typeNoteText(program.core, program.core.declarationBody(row));
      out.writeText(` /* ${declaredName(program, row)}: ${note} bits */`);
    }
    out.writeText('\n');
  }
  // Types from included files are listed after the source.
  const list = text.lastIndexOf(INCLUDED_HEADING);
  if (list >= 0) out.writeBytes(bytes.subarray(list));
}

/** Each shown type with the place where its definition starts, in source order. Another name brings its record along. */
function definitions(program: Program): [row: number, position: number][] {
  const { core } = program;
  const rows = new Set(shownDeclarations(program, DeclarationKind.Type));
  for (const row of rows) {
    let type = core.declarationBody(row);
    while (core.typeKind(type) === TypeKind.Typedef) type = core.typeInner(type);
    if (core.typeKind(type) === TypeKind.Reference && core.isRecord(core.resolvedType(type)))
      rows.add(core.typeExtra(type));
  }
  return Array.from(rows, (row): [number, number] => {
    let type = core.declarationBody(row);
    while (core.typeKind(type) === TypeKind.Typedef || core.typeKind(type) === TypeKind.Array)
      type = core.typeInner(type);
    const hasBody = core.isRecord(type) || core.typeKind(type) === TypeKind.Enum;
    return [row, Math.min(core.declarationPosition(row), hasBody ? core.typePosition(type) : Infinity)];
  }).sort((a, b) => a[1] - b[1]);
}

/**
 * Annotating changes only comments and space, so a place has as much code before it in both texts. The places must
 * be asked for in order.
 */
function placeFinder(source: string, annotated: string): (position: number) => number {
  const isSpace = (code: number): boolean => code === 0x20 || (code >= 0x09 && code <= 0x0d) || code === 0xa0;
  let read = 0;
  let at = 0;
  const skipSpace = (): void => {
    while (isSpace(annotated.charCodeAt(at))) at++;
  };
  return (position) => {
    for (skipSpace(); read < position; read++) {
      if (isSpace(source.charCodeAt(read))) continue;
      at++;
      skipSpace();
    }
    return Math.min(at, annotated.length);
  };
}

/** From after the declaration before it to its own semicolon. */
function declarationAround(code: string, at: number): [start: number, end: number] {
  let start = at;
  for (let depth = 0; start > 0 && (depth > 0 || !/[;{]/.test(code[start - 1])); start--) {
    // Only a later name in a list follows a record's body. Anything else follows a function's.
    if (code[start - 1] === '}' && depth === 0 && !/^[\s*]*(?:\w+\s*,|$)/.test(code.slice(start, at))) break;
    depth += Number(code[start - 1] === '}') - Number(code[start - 1] === '{');
  }
  let end = at;
  for (let depth = 0; end < code.length && (depth > 0 || code[end] !== ';'); end++)
    depth += Number(code[end] === '{') - Number(code[end] === '}');
  return [start + code.slice(start, at + 1).search(/\S|$/), Math.min(end + 1, code.length)];
}
