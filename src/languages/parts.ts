// Cuts a record's body into parts, so that its members can be put in another order. A front end lists the pieces of
// the body. Here each comment, and each other piece that is no declaration, is given to the declaration that it is
// about. Only white space is left between the parts, so no order of them can lose anything.

import { spendHeap } from '../base/heap';
import { Byte } from '../base/source/byte';
import type { Span } from '../core/record-source';

export interface Piece extends Span {
  /**
   * A `member` declares fields, and a `fixed` one anything else. A `prefix` belongs to the declaration after it, as an
   * empty macro does, and a `suffix` to the one right above it, as the `#define`s of a member's flags do.
   */
  kind: 'member' | 'fixed' | 'comment' | 'prefix' | 'suffix';
  /** The semicolon or comma that a last member may leave out. */
  lacks?: string;
}

export interface Body extends Span {
  /** In order. Only white space is between them. */
  pieces: readonly Piece[];
  slice(start: number, end: number): string;
  lineEnd: string;
  /** The indentation of the record's first line. */
  indent: string;
}

export interface CutPart extends Span {
  lineBreaks: string;
  text: string;
}

export interface Cut {
  opening: string;
  parts: CutPart[];
  closing: string;
}

/** A piece with the white space before it. */
interface Spaced {
  piece: Piece;
  /** Up to and with the last line end, or '' if the piece does not start its line. */
  lineBreaks: string;
  followsBlankLine: boolean;
  /** The line that it starts on. */
  line: Line;
}

interface Line {
  /** Undefined for the line of the opening brace. */
  indent: string | undefined;
  endsInComment: boolean;
}

const INDENT = '    ';
const TAB_STOP = 8;
const LINE_SPLICE = /\\[ \t]*(?:\r\n?|\n)/g;
/** Doxygen's mark for a comment that is about what comes before it. */
const POINTS_BACK = /^\/[/*][/*!]</;
/** Its marks for one that is about what follows: a third `*` or `/`, or a `!`, but not a row of stars or slashes. */
const POINTS_ON = /^(?:\/\*\*(?![*/<])|\/\/\/(?![/<])|\/[/*]!(?!<))/;
const ENDS_IN_COLON = /:\s*\*\/$/;
const SEARCHED_BYTES = 4096;

export function cutBody(body: Body): Cut {
  const { slice, lineEnd } = body;
  spendHeap(body.pieces.length * 512 + (body.end - body.start) * 4);
  const all = withSpaces(body);
  const brace = all.length - 1;
  const declarations = [...all.keys()].filter((index) => /member|fixed/.test(all[index].piece.kind));
  const usualIndent =
    all.find(({ piece, lineBreaks }) => piece.kind === 'member' && lineBreaks !== '')?.line.indent ??
    body.indent + (body.indent.includes('\t') ? '\t' : INDENT);

  const parts: CutPart[] = [];
  let first = afterOpening(all, declarations[0]);
  const opening = first === 0 ? '' : slice(body.start, all[first - 1].piece.end);
  for (const [count, own] of declarations.slice(0, -1).entries()) {
    const next = declarations[count + 1];
    const { piece } = all[own];
    const sharesLine = all.slice(own + 1, next + 1).every(({ lineBreaks }) => lineBreaks === '');
    if (sharesLine && next !== brace && piece.kind === 'fixed' && all[next].piece.kind === 'fixed') continue;
    const after = sharesLine && next !== brace ? afterComments(all, own, body) : afterTrailers(all, own, next, body);
    const { lineBreaks, line } = all[first];
    const [start, end] = [all[first].piece.start, all[after - 1].piece.end];
    const text = piece.lacks ? slice(start, piece.end) + piece.lacks + slice(piece.end, end) : slice(start, end);
    parts.push({ start, end, lineBreaks: lineBreaks || lineEnd, text: (line.indent ?? usualIndent) + text });
    first = after;
  }
  const { lineBreaks, line, piece } = all[first];
  const closing = (lineBreaks === '' ? lineEnd + body.indent : lineBreaks + line.indent) + slice(piece.start, body.end);
  return { opening, parts, closing };
}

/** The closing brace is added as the last piece. */
function withSpaces({ start, end, pieces, slice }: Body): Spaced[] {
  let reached = start;
  let line: Line = { indent: undefined, endsInComment: false };
  return [...pieces, { kind: 'fixed', start: end, end } as const].map((piece) => {
    const space = slice(reached, piece.start).replace(LINE_SPLICE, '');
    const lineStart = Math.max(space.lastIndexOf('\n'), space.lastIndexOf('\r')) + 1;
    if (lineStart > 0) line = { indent: space.slice(lineStart), endsInComment: false };
    if (piece.start < end) line.endsInComment = piece.kind === 'comment';
    reached = piece.end;
    const followsBlankLine = space.split(/\r\n?|\n/, 3).length > 2;
    return { piece, lineBreaks: space.slice(0, lineStart), followsBlankLine, line };
  });
}

/** What is on the opening brace's line stays there, unless the first declaration is too. */
function afterOpening(all: readonly Spaced[], firstDeclaration: number): number {
  const nextLine = all.findIndex(({ lineBreaks }) => lineBreaks !== '');
  return nextLine > firstDeclaration ? 0 : Math.max(0, nextLine);
}

/** Between two declarations on one line a comment is the second one's, unless that line puts its comments behind. */
function afterComments(all: readonly Spaced[], own: number, { slice }: Body): number {
  let after = own + 1;
  for (let index = after; all[index].piece.kind === 'comment'; index++) {
    const { piece, line } = all[index];
    const text = slice(piece.start, piece.end);
    const isBehind = index === after && line.endsInComment && !POINTS_ON.test(text) && !ENDS_IN_COLON.test(text);
    if (isBehind || POINTS_BACK.test(text)) after = index + 1;
  }
  return after;
}

/**
 * A declaration has the rest of its line, and the directives right below it. A comment on a line of its own is the next
 * declaration's, unless it points back, or is indented further than both, as the rest of a trailing comment is, or has a
 * blank line below it and none above.
 */
function afterTrailers(all: readonly Spaced[], own: number, next: number, { slice }: Body): number {
  let after = own + 1;
  while (after < next && all[after].lineBreaks === '') after++;
  let end = after;
  while (end < next && !all[end].followsBlankLine && all[end].piece.kind !== 'prefix') end++;
  if (end === all.length - 1) return end;

  const says = (mark: RegExp, { piece }: Spaced): boolean =>
    piece.kind === 'comment' && mark.test(slice(piece.start, piece.end));
  // What shares a line with the next declaration is its own.
  while (end > after && all[end].lineBreaks === '') end--;
  for (let index = after; index < next && all[index].piece.kind !== 'prefix'; index++)
    if ((index < end && all[index].piece.kind === 'suffix') || says(POINTS_BACK, all[index])) after = index + 1;
  const margin = Math.max(widthOf(all[own].line.indent), widthOf(all[next].line.indent));
  const continues = (index: number): boolean =>
    all[index].lineBreaks === '' ||
    (all[end].followsBlankLine && all[index].piece.kind === 'comment' && !says(POINTS_ON, all[index])) ||
    (widthOf(all[index].line.indent) > margin &&
      (all[index - 1].piece.kind === 'comment' || !says(POINTS_ON, all[index])));
  while (after < end && continues(after)) after++;
  return after;
}

function widthOf(indent: string = ''): number {
  let width = 0;
  for (const character of indent) width += character === '\t' ? TAB_STOP - (width % TAB_STOP) : 1;
  return width;
}

/** The kind of line end that the text has near an offset. */
export function lineEndNear(bytes: Uint8Array, offset: number): string {
  const near = [bytes.subarray(offset, offset + SEARCHED_BYTES), bytes.subarray(0, SEARCHED_BYTES)];
  for (const text of near) {
    const at = text.findIndex((byte) => byte === Byte.LineFeed || byte === Byte.Return);
    if (at >= 0) return text[at] === Byte.LineFeed ? '\n' : text[at + 1] === Byte.LineFeed ? '\r\n' : '\r';
  }
  return '\n';
}

/** The blanks before an offset, if they start its line. */
export function indentBefore(bytes: Uint8Array, offset: number): string {
  let indent = '';
  let at = offset - 1;
  for (; bytes[at] === Byte.Space || bytes[at] === Byte.Tab; at--) indent = String.fromCharCode(bytes[at]) + indent;
  return at < 0 || bytes[at] === Byte.LineFeed || bytes[at] === Byte.Return ? indent : '';
}
