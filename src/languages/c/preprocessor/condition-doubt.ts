// Whether a condition's unknowns could change its value. In `defined __GNUC__ || UNKNOWN` they cannot.

import type { Doubt } from '../doubt';
import type { Token } from '../tokens/token';

/** Past this, splitting a condition would cost more than its warning. */
const MAX_SPLIT_TOKENS = 2000;

/** The pieces between the operators of this kind that are in no parentheses. */
function split(tokens: readonly Token[], ...kinds: string[]): Token[][] {
  const pieces: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth += Number(token.kind === '(') - Number(token.kind === ')');
    if (depth === 0 && kinds.includes(token.kind)) pieces.push([]);
    else pieces[pieces.length - 1].push(token);
  }
  return pieces;
}

/** `tokens` are a valid condition, expanded. `holds` gives undefined for a part that has no value by itself. */
export function conditionDoubt(
  tokens: readonly Token[],
  holds: (part: readonly Token[]) => boolean | undefined,
): Doubt | undefined {
  const first = tokens.find(({ doubt }) => doubt !== undefined)?.doubt;
  if (first === undefined || tokens.length > MAX_SPLIT_TOKENS || split(tokens, '?', ',').length > 1) return first;
  for (const operator of ['||', '&&']) {
    const parts = split(tokens, operator);
    if (parts.length === 1) continue;
    const each = parts.map((part) => conditionDoubt(part, holds));
    const isSettled = parts.some((part, index) => each[index] === undefined && holds(part) === (operator === '||'));
    return isSettled ? undefined : each.find((doubt) => doubt !== undefined);
  }
  const open = tokens.findIndex(({ kind }) => kind !== '!');
  const isOneGroup = tokens[open].kind === '(' && split(tokens, ')').length === 2 && tokens.at(-1)?.kind === ')';
  return isOneGroup ? (tokens[0].doubt ?? conditionDoubt(tokens.slice(open + 1, -1), holds)) : first;
}
