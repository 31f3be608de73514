// What od prints for a type other than hex bytes or, with offsets, hex words. Much of it would pass for hex, as with
// `  10  20` from `od -An -tu1`. It is told by its columns, each of which has a width that only its type has.

import type { TextLine } from '../../base/source/lines';
import { type Reading, type Run, UNKNOWN_BYTES } from './reading';
import { isRepeatMark, OD_OFFSET, UNIX_OFFSET_DIGITS } from './rows';

const DECIMAL = 'decimal numbers';
const OCTAL = 'octal numbers';
const WORDS = 'words in a byte order that it does not give';

const COLUMNS: readonly [type: string, what: string, width: number, number: RegExp][] = [
  ['u1', DECIMAL, 4, /^\d+$/],
  ['d1', DECIMAL, 5, /^-?\d{1,3}$/],
  ['u2', DECIMAL, 6, /^\d+$/],
  ['d2', DECIMAL, 7, /^-?\d{1,5}$/],
  ['u4', DECIMAL, 11, /^\d+$/],
  ['d4', DECIMAL, 12, /^-?\d{1,10}$/],
  ['d8', DECIMAL, 21, /^-?\d+$/],
  ['f4', DECIMAL, 16, /^-?\d+(?:\.\d+)?(?:e[-+]\d+)?$/],
  ['f8', DECIMAL, 25, /^-?\d+(?:\.\d+)?(?:e[-+]\d+)?$/],
  ['o2', OCTAL, 7, /^[01][0-7]{5}$/],
  ['o8', OCTAL, 23, /^[01][0-7]{21}$/],
  ['a', 'names of characters', 4, /^ff$/],
  ['x2', WORDS, 5, /^[\da-f]{4}$/],
  ['x4', WORDS, 9, /^[\da-f]{8}$/],
  ['x8', WORDS, 17, /^[\da-f]{16}$/],
];

const OFFSET = new RegExp(`^(?:${OD_OFFSET.source})(?= |$)`);
const MAX_LINE_LENGTH = 1 << 14;

/** Those that the text's first line fits. */
export function odNumberReadings(first: string): Reading[] {
  const offsetDigits = OFFSET.exec(first)?.[0].length;
  const hasOffsets = offsetDigits !== undefined;
  return COLUMNS.flatMap(([type, what, width, number]): Reading[] => {
    // These are read, as a dump.
    if (hasOffsets && (type === 'x2' || (type === 'o2' && offsetDigits === UNIX_OFFSET_DIGITS))) return [];
    // Six digits are as likely to be data, until the last offset stands alone.
    let mayEnd = offsetDigits !== 6;
    const numbersIn = (text: string): number | undefined => {
      if (text.length > MAX_LINE_LENGTH || OFFSET.test(text) !== hasOffsets) return undefined;
      const columns = text
        .replace(OFFSET, '')
        .replace(/ {2}>.*<$/, '')
        .trimEnd();
      if (columns.length % width !== 0) return undefined;
      for (let at = 0; at < columns.length; at += width)
        if (columns[at] !== ' ' || !number.test(columns.slice(at, at + width).trimStart())) return undefined;
      return columns.length / width;
    };
    if (!numbersIn(first)) return [];
    return [
      {
        name: `${what}, as from od${hasOffsets ? '' : ' -An'} -t${type}`,
        read({ text }, runs) {
          if (runs.length === 0) runs.push(UNKNOWN_BYTES);
          if (text.trim() === '' || isRepeatMark(text)) return true;
          const count = numbersIn(text);
          mayEnd ||= count === 0;
          return count !== undefined;
        },
        finish: () => mayEnd,
      },
    ];
  });
}

/** Whatever else `od -Ax` prints, such as characters, where its rows would pass for plain digits. */
export function odFrameReadings(first: string): Reading[] {
  if (!first.startsWith('000000 ')) return [];
  let mayEnd = false;
  const read = ({ text }: TextLine, runs: Run[]): boolean => {
    if (runs.length === 0) runs.push(UNKNOWN_BYTES);
    if (text !== '') mayEnd = /^0[\da-f]{5}$/.test(text);
    return /^(?:[\da-f]{6}(?: |$)| {6}|\*?$)/.test(text);
  };
  return [{ name: 'rows with offsets, as from od -Ax', read, finish: () => mayEnd }];
}
