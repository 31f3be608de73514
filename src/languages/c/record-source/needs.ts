// Which parts of a record's body must stay in their order, because one declares a name that another uses. A name that
// only looks like a use costs some freedom, and one that is missed is found when the edit is read again.

import { addTo } from '../../../base/add-to';
import { spendHeap } from '../../../base/heap';
import { closes, isRecordKeyword, opens, type PlainToken } from './kept-tokens';

/** What is known of one part. */
export interface PartNames {
  /** With macros expanded. */
  tokens: readonly PlainToken[];
  /** The names that are written in it, also in directives and skipped branches. */
  written: readonly string[];
  /** It defines or undefines these. */
  macros: readonly string[];
  /** The types and enumerators that it defines. */
  definitions: readonly string[];
  /** The tags that it is the first to mention. */
  tags: readonly string[];
  /** With those of its anonymous members. */
  members: readonly string[];
  hasFields: boolean;
}

/** By name: the indices of the parts that declare it. */
type Declarers = Map<string, number[]>;

const STARTS_VALUE = /^(?:=|\[|sizeof|decltype|_*typeof_*|__attribute(?:__)?|alignas|_Static_assert|static_assert)$/;
const OPERATOR_WORDS = /^(?:sizeof|return|new|and|or|not|xor|compl|bitand|bitor|not_eq)$/;

/** `classNames` is for C++, and has every name that the class declares. Returns the needs of each part. */
export function needsOf(parts: readonly PartNames[], classNames: ReadonlySet<string> | undefined): number[][] {
  spendHeap(parts.length * 1024);
  const needs = parts.map(() => new Set<number>());
  const isCpp = classNames !== undefined;
  const macros = declarersOf(parts, 'macros');
  const definitions = declarersOf(parts, 'definitions');
  const tags = declarersOf(parts, 'tags');
  const members = declarersOf(parts, 'members');
  /** An earlier use of the name means something else, and must go on doing so if `keepsEarlier`. */
  const link = (user: number, declarers: readonly number[] = [], keepsEarlier: boolean = false): void => {
    spendHeap(declarers.length * 32);
    for (const declarer of declarers) {
      if (declarer < user) needs[user].add(declarer);
      else if (declarer > user && keepsEarlier) needs[declarer].add(user);
    }
  };

  let lastCaller = 0;
  for (const [index, part] of parts.entries()) {
    for (const name of macros.size === 0 ? [] : part.written) link(index, macros.get(name), true);
    const { tokens, initialisers } = isCpp && !part.hasFields ? withoutBodies(part.tokens) : { tokens: part.tokens };
    let parentheses = 0;
    for (const [at, { kind, text }] of tokens.entries()) {
      parentheses += Number(kind === '(') - Number(kind === ')');
      if (kind !== 'name') continue;
      if (classNames?.has(text) && !members.has(text) && !definitions.has(text)) definitions.set(text, [index]);
      link(index, definitions.get(text), isCpp);
      // In C, a tag that is first mentioned among parameters is another type.
      if (isCpp ? !isRecordKeyword(tokens[at - 1]?.text) : parentheses > 0) link(index, tags.get(text));
    }
    const { names, calls } = valuesIn(tokens, part.members, isCpp);
    for (const name of names) link(index, members.get(name));
    // Whatever is given the object may read any member that has its value by then.
    if (part.hasFields && calls.some((name) => name === 'this' || classNames?.has(name))) {
      for (let earlier = lastCaller; earlier < index; earlier++) if (parts[earlier].hasFields) link(index, [earlier]);
      lastCaller = index;
    }
    for (const { member, reads } of initialisers ?? [])
      for (const user of members.get(member) ?? []) for (const name of reads) link(user, members.get(name));
  }
  return needs.map((set) => [...set]);
}

function declarersOf(parts: readonly PartNames[], key: 'macros' | 'definitions' | 'tags' | 'members'): Declarers {
  const declarers: Declarers = new Map();
  for (const [index, part] of parts.entries()) for (const name of part[key]) addTo(declarers, name, index);
  return declarers;
}

/**
 * The names in a declaration that may be those of members: the `a` of `char b[sizeof a]`, `int b = a` and
 * `counted_by(a)`, but not of `void (*f)(char *a)` or `int b = other.a`. In C only an attribute can name a member.
 */
function valuesIn(
  tokens: readonly PlainToken[],
  own: readonly string[],
  isCpp: boolean,
): { names: string[]; calls: string[] } {
  const [names, calls]: string[][] = [[], []];
  let isInValue = false;
  for (const [at, { kind, text }] of tokens.entries()) {
    const opensInitialiser = kind === '{' && own.includes(tokens[at - 1]?.text);
    if (isCpp ? STARTS_VALUE.test(text) || opensInitialiser : text.startsWith('__attribute')) isInValue = true;
    else if (kind === ';') isInValue = false;
    if (kind !== 'name' || !(isInValue || (isCpp && tokens[at - 1]?.kind === '::')) || !mayBeUse(tokens, at)) continue;
    names.push(text);
    if (tokens[at + 1]?.kind === '(' || (text === 'this' && tokens[at + 1]?.kind !== '->')) calls.push(text);
  }
  return { names, calls };
}

function mayBeUse(tokens: readonly PlainToken[], at: number): boolean {
  const before = tokens[at - 1];
  if (before?.kind === 'name') return OPERATOR_WORDS.test(before.text);
  return before?.kind === '->' ? tokens[at - 2]?.text === 'this' : before?.kind !== '.';
}

/** One item of a constructor's list. */
interface MemberInitialiser {
  member: string;
  reads: string[];
}

/** A function's body sees the whole class, wherever it stands ([class.mem.general]). */
function withoutBodies(all: readonly PlainToken[]): { tokens: PlainToken[]; initialisers?: MemberInitialiser[] } {
  const tokens: PlainToken[] = [];
  const initialisers: MemberInitialiser[] = [];
  let state: 'start' | 'type' | 'function' | 'initialisers' = 'start';
  let parameters = new Set<string>();
  for (let at = 0, end = 0; at < all.length; at = end) {
    end = afterGroup(all, at);
    const { kind, text } = all[at];
    const group = all.slice(at, end);
    const isBody = kind === '{' && (state === 'function' || (state === 'initialisers' && closes(all[at - 1].kind)));
    if (kind === ';' || isBody) state = 'start';
    else if (state === 'start' && (isRecordKeyword(text) || text === 'enum') && !/^[<,]$/.test(all[at - 1]?.kind))
      state = 'type';
    else if (state === 'function' && kind === ':') state = 'initialisers';
    else if (state === 'start' && kind === '(') {
      state = 'function';
      parameters = new Set(group.map((token) => token.text));
    } else if (state === 'initialisers' && opens(kind)) {
      const isRead = (token: PlainToken, index: number): boolean =>
        mayBeUse(group, index) && (!parameters.has(token.text) || group[index - 1]?.kind === '->');
      initialisers.push({ member: all[at - 1].text, reads: group.filter(isRead).map((token) => token.text) });
    }
    if (!isBody && state !== 'initialisers') for (const token of group) tokens.push(token);
    if (isBody) tokens.push({ ...all[at], kind: ';', text: ';' });
  }
  return { tokens, initialisers };
}

function afterGroup(tokens: readonly PlainToken[], start: number): number {
  let [at, depth] = [start, 0];
  do depth += Number(opens(tokens[at].kind)) - Number(closes(tokens[at++].kind));
  while (depth > 0 && at < tokens.length);
  return at;
}
