// Cuts text that comes in pieces into lines, for inputs that are never held whole.

import type { Place } from '../diagnostics/diagnostic';
import { Locator } from '../diagnostics/locate';

export interface TextLine {
  file: string;
  /** From 1. */
  number: number;
  /** How much of the line came in earlier parts. */
  skipped: number;
  text: string;
}

/** `cutAt` says where a line that has grown long may be parted, or 0 to let it grow. */
export function* linesOf(
  pieces: Iterable<string>,
  file: string,
  cutAt: (text: string) => number = () => 0,
): Iterable<TextLine> {
  let [number, skipped, text, endedInReturn] = [1, 0, '', false];
  for (const piece of pieces) {
    if (piece === '') continue;
    const parts: string[] = (endedInReturn ? piece.replace(/^\n/, '') : piece).split(/\r\n?|\n/);
    endedInReturn = piece.endsWith('\r');
    for (let index = 0; index < parts.length - 1; index++) {
      yield { file, number: number++, skipped, text: text + parts[index] };
      [skipped, text] = [0, ''];
    }
    text += parts[parts.length - 1];
    const cut = cutAt(text);
    if (cut === 0) continue;
    yield { file, number, skipped, text: text.slice(0, cut) };
    [skipped, text] = [skipped + cut, text.slice(cut)];
  }
  if (text !== '') yield { file, number, skipped, text };
}

export function placeInLine({ file, number, skipped, text }: TextLine, index: number): Place {
  const encoder = new TextEncoder();
  const place = new Locator(file, encoder.encode(text)).placeOf(encoder.encode(text.slice(0, index)).length);
  return { ...place, line: number, column: place.column + skipped };
}
