// One row of a dump: an offset, groups of digits, and perhaps the same bytes as text. That text can look like hex, so the
// row is cut where the text matches the bytes before it, and failing that at the first wide gap.

import { bytesOfDigits } from './digits';

export interface Row {
  offset: string;
  /** As in xxd's, tcpdump's and gdb's. */
  hasColon: boolean;
  /** Between the offset and the first group. */
  gap: number;
  /** Without any `0x`. */
  groups: string[];
  /** Where the last of them ends. */
  end: number;
  /** What the column of text says of the order within a group: `either` if both match, and undefined if neither does. */
  order: 'as-written' | 'reversed' | 'either' | undefined;
  /** Where something stands that is neither a group nor apart from them. */
  strayAt: number | undefined;
}

const OFFSET = /^\s*(?:0x)?([\da-f]{4,16}|[\da-f]{1,3}(?=:\s| <))(?: <.*?>(?=:?(?:\s|$)))?(?:(:)(?=\s)|(?=\s|$))/i;
const GROUP = /^(?:0x)?((?:[\da-f]{2})+)$/i;
const MORE_PAIRS = /^ {2}[\da-f]{2}(?: [\da-f]{2})+\s*$/i;
const BLANK_TEXT = ' '.repeat(16);
/** No tool makes a row of more. */
const MAX_ROW_LENGTH = 2048;
/** hexdump's and od's own, whose rows have no text unless it is marked. */
export const UNIX_OFFSET_DIGITS = 7;

/** od's have seven digits, or six in hex, and more only as they grow. */
export const OD_OFFSET = /[\da-f]{6,7}|[1-9a-f][\da-f]{7,}/;

export function isRepeatMark(text: string): boolean {
  return text.trim() === '*';
}

export function reversedPairs(digits: string): string {
  if (digits.length === 4) return digits.slice(2) + digits.slice(0, 2);
  return (digits.match(/../g) ?? []).reverse().join('');
}

function shownAsText(digits: string): string {
  return Array.from(bytesOfDigits(digits), (byte) =>
    byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '.',
  ).join('');
}

/** Tools differ on whether a space is shown as a dot, and some put spaces into the text. */
function isTextOf(text: string, shown: string): boolean {
  const bare = text.replace(/\s/g, '').replace(/[^!-~]/g, '.');
  const forms = [bare, bare.replace(/^\|(.*)\|$|^>(.*)<$|^#(.*)$/, '$1$2$3')];
  return forms.includes(shown.replaceAll(' ', '')) || forms.includes(shown.replaceAll(' ', '.'));
}

function orderShown(text: string, groups: readonly string[]): Row['order'] {
  if (!/^ {2,}\S/.test(text)) return undefined;
  const both = [groups, groups.map(reversedPairs)].map((each) => shownAsText(each.join('')));
  // A row's second half may pass for the text of its first, but not to the very space.
  if (MORE_PAIRS.test(text) && text.slice(2).trimEnd() !== both[0].trimEnd()) return undefined;
  let matches = both.map((shown) => isTextOf(text, shown));
  // The two may differ only in where their spaces are.
  const exact = both.map((shown) => text.endsWith(shown) || text.slice(0, -1).endsWith(`>${shown}`));
  if (matches[0] && matches[1] && exact.includes(true)) matches = exact;
  const [asWritten, reversed] = matches;
  return asWritten ? (reversed ? 'either' : 'as-written') : reversed ? 'reversed' : undefined;
}

/** For a row that has lost its offset, such as `3132 3334  1234`. One group may be left of whatever stood before it. */
export function startOfOwnText(text: string): number | undefined {
  if (text.length > MAX_ROW_LENGTH || !text.includes('  ')) return undefined;
  for (const { 0: gap, index } of text.matchAll(/(?<=[\da-f]) {2,}(?=\S)/gi)) {
    const rest = text.slice(index);
    // A comment, and the marked text of `od -tx1z`, are not taken for data.
    if (rest.replace(/\s/g, '').length * 2 > index || /^ +(?:#|>.*<$)/.test(rest)) continue;
    const groups = text.slice(0, index).match(/\b(?:[\da-f]{2})+\b/gi) ?? [];
    if ((orderShown(rest, groups) ?? orderShown(rest, groups.slice(1))) !== undefined) return index + gap.length;
  }
  return undefined;
}

export function rowIn(text: string): Row | undefined {
  const start = text.length > MAX_ROW_LENGTH ? null : OFFSET.exec(text);
  if (start === null) return undefined;
  const [{ length: from }, offset, colon] = start;
  const words = Array.from(text.slice(from).matchAll(/(\s+)(\S+)/g), ({ 0: { length }, 1: space, 2: word, index }) => ({
    gap: space.length,
    digits: GROUP.exec(word)?.[1],
    start: from + index + space.length,
    end: from + index + length,
  }));
  const firstOther = words.findIndex(({ digits }) => digits === undefined);
  const groups = words.slice(0, firstOther < 0 ? undefined : firstOther).map(({ digits = '' }) => digits);
  const row = { offset, hasColon: colon !== undefined, gap: words[0]?.gap ?? 0 };
  for (let count = groups.length; count > 0; count--) {
    const order =
      words[count]?.gap >= 2 ? orderShown(text.slice(words[count - 1].end), groups.slice(0, count)) : undefined;
    if (order !== undefined)
      return { ...row, groups: groups.slice(0, count), end: words[count - 1].end, order, strayAt: undefined };
  }
  const isMiddle = (index: number): boolean => words[index].gap === 2 && index % 8 === 0 && groups[index].length === 2;
  const wide = groups.findIndex((_, index) => index > 0 && words[index].gap >= 2 && !isMiddle(index));
  const count = wide < 0 || offset.length === UNIX_OFFSET_DIGITS ? groups.length : wide;
  const digits = groups.slice(0, count).join('');
  const end = words[count - 1]?.end ?? from;
  // The text of spaces is blank, so nothing that follows them is text.
  const isBlank = /^(?:20)+$/.test(digits);
  // Text that does not match may be that of digits which were edited, but it has no more than a character for each.
  const isText = (): boolean =>
    words[count].gap >= 2 &&
    !isBlank &&
    text.slice(end).replace(/^\s*[|>#]|[|<]\s*$|\s/g, '').length <= digits.length / 2 &&
    !(groups[count] !== undefined && words[count + 1]?.gap >= 2);
  const isStray = count < words.length && (count === 0 || !isText());
  return {
    ...row,
    groups: groups.slice(0, count),
    end,
    order: isBlank && text.endsWith(BLANK_TEXT) ? 'either' : undefined,
    strayAt: isStray ? words[count].start : undefined,
  };
}

/** Reads the lines that have their digits just where this row has, which is most of a long dump, far more quickly. */
export function readerLike(row: Row, text: string): (other: string) => Row | undefined {
  const shape = text.slice(0, row.end);
  if (shape.includes('<')) return () => undefined;
  const digits = shape.replace(/0x|[\da-f]+/gi, (run) => (/x/i.test(run) ? run : `([\\da-f]{${run.length}})`));
  const pattern = new RegExp(`^${digits}(?: {2}|$)`, 'i');
  return (other) => {
    const match = other.length === text.length ? pattern.exec(other) : null;
    return match === null ? undefined : { ...row, offset: match[1], groups: match.slice(2), order: undefined };
  };
}
