// Annotated output cut down to the types that the program shows.

import { DeclarationKind, TypeKind } from '../../assembly/schema';
import { INCLUDED_HEADING } from '../c/old-comments';
import type { LayoutProgram } from '../dsl/input';
import { TEXT_START } from '../dsl/text';
import { writeAnnotatedPart } from '../output/annotated';
import { collectBytes } from '../output/collect';
import { typeNoteText } from '../output/note-text';
import { declaredName, shownDeclarations } from '../output/report';
import { ChunkWriter, type Sink } from '../output/sink';
import type { Program } from '../program';

const COMMENT = /\/\/[^\r\n]*|\/\*.*?\*\//gs;
/** Comments, literals and directives, in which a brace or a semicolon means nothing. */
const NOT_C_CODE = new RegExp(
  `${COMMENT.source}|"(?:\\\\.|[^"\\\\\\r\\n])*"|'(?:\\\\.|[^'\\\\\\r\\n])+'|#(?:\\\\\\r?\\n|/\\*.*?\\*/|[^\\r\\n])*`,
  'gs',
);
const C_NOTES = /(?:\s*\/\* [^*]*\{[^*]*\}\s+bits\s+\*\/)*/y;

export function writeExcerpts(program: Program, sink: Sink): void {
  const out = new ChunkWriter(sink);
  if (program.lang === 'c') writeCExcerpts(program, out);
  else writeLayoutExcerpts(program as LayoutProgram, out);
  out.flush();
}

/** A character for each byte, with spaces in place of what matches. */
function blanked(bytes: Uint8Array, pattern: RegExp): string {
  return Buffer.from(bytes)
    .toString('latin1')
    .replace(pattern, ({ length }) => ' '.repeat(length));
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
  let written = 0;
  for (const [row, position] of definitions(program).filter(([, each]) => each <= source.length)) {
    const at = samePlace(source, position, code);
    if (at < written) continue;
    const [start, codeEnd] = declarationAround(code, at);
    C_NOTES.lastIndex = codeEnd;
    const end = codeEnd + (C_NOTES.exec(text)?.[0].length ?? 0);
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

/** Annotating changes only comments and space, so a place has as much code before it in both texts. */
function samePlace(source: string, position: number, annotated: string): number {
  let before = source.slice(0, position).replace(/\s+/g, '').length;
  for (const { 0: run, index } of annotated.matchAll(/\S+/g)) {
    if (before < run.length) return index + before;
    before -= run.length;
  }
  return annotated.length;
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
