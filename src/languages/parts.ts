// Cuts a record's text into one piece for each member, so that the pieces can be put in another order.

import { spendHeap } from '../base/heap';

const INDENT = '    ';

export interface Span {
  start: number;
  end: number;
}

/**
 * `members` are in order, between the end of the opening brace and the start of the closing one.
 * A comment on a member's last line stays with it, and any other goes with the member below.
 */
export function memberTexts(
  body: Span,
  members: readonly Span[],
  slice: (start: number, end: number) => string,
  separator: string,
): string[] {
  const gaps = [...members, { start: body.end, end: body.end }].map(({ start }, index) => {
    const gap = slice(members[index - 1]?.end ?? body.start, start).replace(/^[ \t]*#(?:.*\\\r?\n)*.*$/gm, '');
    const comments = Array.from(gap.matchAll(/\/\/.*|\/\*[\s\S]*?\*\//g), (match) => {
      spendHeap(256);
      return match;
    });
    const lineEnd = index === 0 ? 0 : gap.search(/[\r\n]|$/);
    const textsOf = (isTrailing: boolean): string[] =>
      comments.filter((match) => match.index < lineEnd === isTrailing).map(([text]) => text);
    return { trailing: textsOf(true), leading: textsOf(false) };
  });
  return members.map(({ start, end }, index) => {
    const line = [slice(start, end) + separator, ...gaps[index + 1].trailing].join(' ');
    const below = index === members.length - 1 ? gaps[index + 1].leading : [];
    return [...gaps[index].leading, line, ...below].map((text) => INDENT + text).join('\n');
  });
}
