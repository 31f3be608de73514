// A record's body as it is written: before macros are expanded, and with the branches that this target skips.
//
// The parser sees neither comments, nor directives, nor skipped branches, and keeping them for every file would slow all
// reading. So the one lexer is asked for them, for the few bodies that get a new order. Where declarations, uses of
// macros and pragmas stand comes from the source map; nothing is parsed here.

import { spendHeap } from '../../../base/heap';
import type { Span } from '../../../core/record-source';
import type { Piece } from '../../parts';
import { endsBranch, opensConditional } from '../preprocessor/lexed-file';
import { Lexer, Stop } from '../preprocessor/lexer';
import type { MemberSpan } from '../record-tables';
import { type SourceMap, within } from '../source-map';
import type { SourceFile } from '../sources';
import { KINDS, type KnownName, knownName } from '../tokens/kinds';
import type { TokenList } from '../tokens/token-list';
import type { Workspace } from '../workspace';

export interface PlainToken extends Span {
  /** A keyword is a `name` here. */
  kind: (typeof KINDS)[number];
  text: string;
}

export interface Directive extends Span {
  name: KnownName | undefined;
  /** From its name on. */
  tokens: PlainToken[];
}

export interface WrittenBody {
  /** The tokens that are in no directive. */
  tokens: PlainToken[];
  comments: Span[];
  directives: Directive[];
}

/** Where pieces overlap, the kind that comes later here is that of the whole. */
const KINDS_BY_WEIGHT: readonly Piece['kind'][] = ['comment', 'suffix', 'prefix', 'fixed', 'member'];
const ENDS_DECLARATION = new Set<PlainToken['kind']>([';', ':', '{', '}']);

export function lexBody({ spellings, lists }: Workspace, { content, base }: SourceFile, body: Span): WrittenBody {
  const written: WrittenBody = { tokens: [], comments: [], directives: [] };
  const { comments } = written;
  const lexer = new Lexer(content, spellings);
  lexer.onComment = lexer.onLineComment = (start, end) => {
    spendHeap(64);
    if (base + start >= (comments.at(-1)?.end ?? 0)) comments.push({ start: base + start, end: base + end });
  };
  const list = lists.take();
  for (lexer.at = body.start - base; ; list.clear()) {
    if (lexer.readText(list, 1, false) === Stop.Directive) {
      const start = base + lexer.hashOffset;
      lexer.readLine(list);
      const tokens = Array.from({ length: list.length }, (_, index) => plainToken(list, index, base));
      const name = list.length === 0 ? undefined : knownName(list.spelling(0));
      written.directives.push({ start, end: base + lexer.at, name, tokens });
    } else if (list.length > 0 && base + list.position(0) < body.end) {
      written.tokens.push(plainToken(list, 0, base));
    } else {
      break;
    }
  }
  lists.giveBack(list);
  return written;
}

function plainToken(list: TokenList, index: number, base: number): PlainToken {
  spendHeap(96);
  const kind = KINDS[list.words.spellings.form(list.spelling(index))];
  return { kind, text: list.text(index), start: base + list.position(index), end: base + list.end(index) };
}

export function isConditional({ name }: Directive): boolean {
  return opensConditional(name) || endsBranch(name);
}

export function macroSetBy({ name, tokens }: Directive): string | undefined {
  return name === 'define' || name === 'undef' ? tokens[1]?.text : undefined;
}

/** Each from an outermost `#if` to its `#endif`. Undefined if one starts or ends outside the body. */
export function conditionalGroups(directives: readonly Directive[]): Span[] | undefined {
  const groups: Span[] = [];
  let depth = 0;
  for (const { name, start, end } of directives) {
    if (opensConditional(name) && depth++ === 0) groups.push({ start, end });
    if (!endsBranch(name)) continue;
    if (depth === 0) return undefined;
    if (name === 'endif' && --depth === 0) groups[groups.length - 1].end = end;
  }
  return depth === 0 ? groups : undefined;
}

export function declarationPiece({ start, end, fields, endsInSemicolon }: MemberSpan): Piece {
  const kind = fields.length > 0 ? 'member' : 'fixed';
  // A macro may put its arguments in any order.
  return { kind, start: Math.min(start, end), end: Math.max(start, end), lacks: endsInSemicolon ? undefined : ';' };
}

/** A use of a macro and a conditional group are each inside one piece. `others` are declarations and comments. */
export function piecesOf(
  written: WrittenBody,
  others: readonly Piece[],
  groups: readonly Span[],
  macroUses: readonly Span[],
  sourceMap: SourceMap,
): Piece[] {
  const { tokens, directives } = written;
  spendHeap((others.length + macroUses.length + directives.length) * 192);
  const pieces = merged([
    ...others,
    ...groups.map((group): Piece => ({ ...group, kind: kindOfSkipped(within(tokens, group)) })),
    ...macroUses.map((use): Piece => ({ ...use, kind: within(tokens, use).at(-2)?.kind === ';' ? 'fixed' : 'prefix' })),
    ...directives.map(
      (each): Piece => ({ ...each, kind: macroSetBy(each) || isConditional(each) ? 'suffix' : 'fixed' }),
    ),
  ]);
  const all = withLooseTokens(pieces, tokens);
  let usedBelow = new Set<string>();
  for (const piece of all.toReversed()) {
    if (piece.kind === 'prefix' && sourceMap.hasPragmaIn(piece)) piece.kind = 'fixed';
    if (piece.kind === 'member' || piece.kind === 'fixed')
      usedBelow = new Set(directives.length === 0 ? [] : within(tokens, piece).map(({ text }) => text));
    const isUsedBelow = (directive: Directive): boolean => usedBelow.has(macroSetBy(directive) ?? '');
    if (piece.kind === 'suffix' && within(directives, piece).some(isUsedBelow)) piece.kind = 'prefix';
  }
  return all;
}

/** What a conditional group is if the parser has seen nothing of it. Half a declaration may be an attribute. */
function kindOfSkipped(tokens: readonly PlainToken[]): Piece['kind'] {
  const last = tokens.at(-1);
  return last === undefined ? 'suffix' : ENDS_DECLARATION.has(last.kind) ? 'fixed' : 'prefix';
}

export function merged(pieces: readonly Piece[]): Piece[] {
  spendHeap(pieces.length * 192);
  const result: Piece[] = [];
  for (const { kind, start, end, lacks } of pieces.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    const last = result.at(-1);
    if (last === undefined || start >= last.end) {
      result.push({ kind, start, end, lacks: kind === 'member' ? lacks : undefined });
      continue;
    }
    last.end = Math.max(last.end, end);
    if (kind === 'member') last.lacks ??= lacks;
    if (KINDS_BY_WEIGHT.indexOf(kind) > KINDS_BY_WEIGHT.indexOf(last.kind)) last.kind = kind;
  }
  return result;
}

/** The tokens that are in no piece are spare semicolons, which join the piece before them, and `_Pragma(...)`. */
function withLooseTokens(pieces: readonly Piece[], tokens: readonly PlainToken[]): Piece[] {
  const all: Piece[] = [];
  let next = 0;
  let depth = 0;
  for (const { kind, start, end } of tokens) {
    while (next < pieces.length && pieces[next].start <= start) all.push(pieces[next++]);
    if (start < (all.at(-1)?.end ?? 0)) continue;
    const joined = kind === ';' || kind === '(' || depth > 0 ? all.findLastIndex((each) => isCode(each, depth)) : -1;
    depth += Number(kind === '(') - Number(kind === ')');
    if (joined < 0) {
      all.push({ kind: 'fixed', start, end });
      continue;
    }
    all.length = joined + 1;
    all[joined].end = end;
    if (all[joined].kind !== 'member') all[joined].kind = 'fixed';
  }
  return all.concat(pieces.slice(next));
}

/** Between the parentheses of a `_Pragma` there may be a macro. */
function isCode({ kind }: Piece, depth: number): boolean {
  return depth > 0 ? kind === 'fixed' : kind !== 'comment';
}
