// Hex without offsets: pairs of digits, with or without `0x` or `\x`, amid whatever punctuation came with them.

import { quote } from '../../base/diagnostics/escape';
import type { TextLine } from '../../base/source/lines';
import { bytesOfDigits } from './digits';
import { refuseHex } from './hex-error';

const PASSED_OVER = [
  // The C round the bytes of `xxd -i` and of Wireshark, and the way that Node and Python show theirs.
  /^[\w *]{1,200}\[\w*\] *=/,
  /^ *unsigned int \w+_len = \d+;/i,
  /<Buffer\b|\bb(?=["'])/,
  /[\s,;:}[\]()"'>]+|\\$/,
  // A minus sign is not to be dropped.
  /(?<=[\da-f])-(?=[\da-f]|$)/,
];
const TOKEN = new RegExp(
  `${PASSED_OVER.map(({ source }) => source).join('|')}|(?<opener>\\{|/\\*|//|#)|(?<prefix>0x|\\\\x)?(?<digits>[\\da-f]+)`,
  'iy',
);
const PAIRS_ALONE = /^[\t ]*(?:[\da-f]{2}[\t ]*){0,4096}$/i;
const LONG_LINE = 1 << 16;

/** At the last separator, or between two pairs if the line is one run of digits. */
export function cutInLongLine(text: string): number {
  if (text.length < LONG_LINE) return 0;
  const last = Math.max(...Array.from(' \t,:-\\"\'[({', (separator) => text.lastIndexOf(separator)));
  if (last > 0) return text[last] === '-' ? last + 1 : last;
  return text.length - 2 - ((text.length - last - 1) % 2);
}

export class PlainHex {
  private comment: 'block' | number | undefined;
  private isInBraces = false;
  /** In source code, digits without the prefix that the others have are decimal, or are letters. */
  private needsPrefix = false;

  bytesOf(line: TextLine): Uint8Array {
    const { text } = line;
    const isPlain = this.comment === undefined && !this.needsPrefix && text.length < 8192 && PAIRS_ALONE.test(text);
    if (isPlain) return bytesOfDigits(text.replace(/[\t ]/g, ''));
    let all = '';
    for (let at = this.afterComment(line, 0); at < text.length; ) {
      TOKEN.lastIndex = at;
      const { opener, prefix, digits } = TOKEN.exec(text)?.groups ?? this.refuseCharacter(line, at);
      const start = at;
      at = TOKEN.lastIndex;
      if (digits !== undefined) {
        if (/[\w.]/.test(text[at] ?? '')) this.refuseCharacter(line, at);
        all += this.checked(line, start, prefix, digits);
      } else if (opener === '{') {
        this.isInBraces = true;
      } else if (opener !== undefined) {
        this.comment = opener === '/*' ? 'block' : line.number;
        at = this.afterComment(line, at);
      }
    }
    return bytesOfDigits(all);
  }

  private afterComment({ text, number }: TextLine, at: number): number {
    const end = this.comment === 'block' ? text.indexOf('*/', at) : -1;
    if (this.comment === number || (this.comment === 'block' && end < 0)) return text.length;
    this.comment = undefined;
    return end < 0 ? at : end + 2;
  }

  private checked(line: TextLine, at: number, prefix: string | undefined, digits: string): string {
    const isEscape = prefix?.startsWith('\\') === true;
    if (prefix === undefined ? this.needsPrefix : isEscape && digits.length > 2)
      refuseHex(
        line,
        at,
        `${quote((prefix ?? '') + digits)} may not be meant as hex`,
        'write every byte in the same way',
      );
    this.needsPrefix ||= isEscape || (prefix !== undefined && this.isInBraces);
    if (digits.length === 1 && prefix !== undefined) return `0${digits}`;
    if (digits.length % 2 === 1) refuseHex(line, at, `${quote(digits)} has an odd number of digits`, 'a byte has two');
    return digits;
  }

  private refuseCharacter(line: TextLine, at: number): never {
    const [character] = line.text.slice(at, at + 2);
    return refuseHex(line, at, `${quote(character)} is not a hex digit`);
  }
}
