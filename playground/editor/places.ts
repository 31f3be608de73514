import type { Text } from '@codemirror/state';

/** The library counts a column in characters, and the editor in UTF-16 units. */
export function positionOf(doc: Text, place: { line: number; column: number }): number {
  const { from, text } = doc.line(Math.max(1, Math.min(place.line, doc.lines)));
  let at = 0;
  for (let column = 1; column < place.column && at < text.length; column++)
    at += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
  return from + at;
}

/** Where the word or the sign at a position ends. */
export function wordEnd(doc: Text, position: number): number {
  return position + (/^(?:[\w$]+|.)/u.exec(doc.sliceString(position, position + 200))?.[0].length ?? 0);
}
