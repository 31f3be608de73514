// Hex without offsets: pairs of digits, with or without `0x` or `\x`, amid whatever punctuation came with them.

import { quote } from '../../base/diagnostics/escape';
import { spendHeap } from '../../base/heap';
import type { TextLine } from '../../base/source/lines';
import { DeclaredArray } from './declared-array';
import { bytesOfDigits } from './digits';
import { refuseHex } from './hex-error';
import { type Literal, literalBytes } from './literals';
import { NumberList } from './number-list';
import { type Reading, type Run, runOf, USE_BYTES } from './reading';
import { startOfOwnText } from './rows';

/** `scan` takes the groups in this order. Named ones would halve its speed. */
const TOKENS = [
  // The C round the bytes of `xxd -i` and of Wireshark, and the way that gdb, Node and Python show theirs.
  /^([\w *]{1,200})((?:\[\w*\]){1,8}) *=/,
  /^ *\$\d+ = (?=\{)/,
  /^ *unsigned int \w+_len = \d+;/,
  /<Buffer\b|\bbyte(?:s|array)(?=\()/,
  // The text of `od -An -tx1z`.
  / {2,256}>.{1,256}<$/,
  /\s+|[;>]|\\$/,
  /((?:\bb)?(?:'''|"""|'|"))/,
  // A minus sign is not to be dropped.
  /([,:{}[\]()]|(?<=[\da-f])-(?=[\da-f]|$))/,
  /(\/\*|\/\/|#)/,
  /(0x|\\x)?([\da-f]+)/,
];
const TOKEN = new RegExp(TOKENS.map(({ source }) => source).join('|'), 'iy');
const PAIRS_ALONE = /^[\t ]*(?:[\da-f]{2}[\t ]*){0,4096}$/i;
const PREFIXED_PAIRS = /^[\t ]*(?:0x[\da-f]{2},[\t ]*){1,1024}$/i;
/** Intel's, or MOS Technology's. */
const RECORD = /^\s*[:;][\da-f]{10}/i;
const AFTER_COLON = /:(?:0x)?([\da-f]*)/iy;
const CONDITIONAL = /^\s*#\s*(?:ifn?def\b|elif|(?:else|endif)\s*(?:\/[/*]|$)|if\b(?! +(?!defined)[a-z]+ +\w))/;
const INCLUSION = /^\s*#\s*(?:include|embed)\s*["<A-Z_]/;
const LONG_LINE = 1 << 16;
const MAX_BRACKETS = 64;

/** At the last separator, or between two pairs if the line is one run of digits. */
export function cutInLongLine(text: string): number {
  if (text.length < LONG_LINE) return 0;
  let last = Math.max(...Array.from(' \t,:-\\"\'[({', (separator) => text.lastIndexOf(separator)));
  // An escape stays whole, and so does the start of a literal.
  while (last > 0 && /\\.|[b"']["']/i.test(text.slice(last - 1, last + 1))) last--;
  if (last > 0) return text[last] === '-' ? last + 1 : last;
  return text.length - 2 - ((text.length - last - 1) % 2);
}

/** It is longer than what follows its colon, unlike the groups of `de:ad` and `2001:0db8`. */
function isAddress(digits: string, text: string, end: number): boolean {
  if (digits.length < 4 || text[end] !== ':') return false;
  AFTER_COLON.lastIndex = end;
  return (AFTER_COLON.exec(text)?.[1] ?? '').length < digits.length;
}

/** The second follows the first's tokens, and so must come after it. */
export function plainReadings(): Reading[] {
  const list = new NumberList();
  return [new PlainHex(list), list];
}

function refuseDirective(line: TextLine): never {
  const message = 'this may be a comment, or a directive of C that decides which bytes there are';
  return refuseHex(line, 0, message, 'give only the bytes that are meant');
}

class PlainHex implements Reading {
  readonly name = 'bytes in hex';
  private comment: 'block' | number | undefined;
  private readonly brackets: string[] = [];
  /** In source code, digits without the prefix that the others have are decimal, or are letters. */
  private needsPrefix = false;
  private literal: (Literal & { closer: string; line: TextLine; at: number }) | undefined;
  private lineNumber = 0;
  private array: DeclaredArray | undefined;
  /** An `#if` or its kin that came after some bytes. No more may follow. */
  private conditional: TextLine | undefined;
  /** Up to the start of `digits`. */
  private byteCount = 0;
  /** Those of the line in hand. */
  private runs: Run[] = [];
  private digits = '';

  constructor(private readonly list: NumberList) {}

  read(line: TextLine, runs: Run[]): boolean {
    const { text } = line;
    const { list } = this;
    const isBare = this.comment === undefined && this.literal === undefined;
    try {
      const textAt = isBare ? startOfOwnText(text) : undefined;
      if (textAt !== undefined)
        refuseHex(line, textAt, 'this may be more bytes in hex, or the bytes before it as text', USE_BYTES);
      if (isBare && this.takeUsualLine(text, runs)) return true;
      if (isBare && RECORD.test(text)) refuseHex(line, 0, 'this starts with an address, which is not data');
      this.scan(line);
      this.endDigits();
    } catch (error) {
      // The list is read from the same tokens.
      list.fits = false;
      throw error;
    }
    const own = this.runs.splice(0);
    list.follow(own);
    for (const run of own) runs.push(run);
    return true;
  }

  finish(): boolean {
    const { literal } = this;
    try {
      if (literal !== undefined) refuseHex(literal.line, literal.at - 1, 'this quote is never closed');
      this.array?.end(this.count);
    } catch (error) {
      this.list.fits = false;
      throw error;
    }
    return true;
  }

  private get count(): number {
    return this.byteCount + this.digits.length / 2;
  }

  /** Does what `scan` would, far more quickly, for the lines of `xxd -p` and `xxd -i`. */
  private takeUsualLine(text: string, runs: Run[]): boolean {
    const { list, brackets } = this;
    if (text.length >= 8192 || this.conditional !== undefined) return false;
    let bytes: Uint8Array;
    if (!list.fits && !this.needsPrefix && PAIRS_ALONE.test(text)) bytes = bytesOfDigits(text.replace(/[\t ]/g, ''));
    else if (PREFIXED_PAIRS.test(text)) {
      bytes = bytesOfDigits(text.replace(/0x|[\t ,]/gi, ''));
      // One element tells the list as much as all of them.
      list.number('0x', '00', brackets);
      list.mark(',', brackets);
      this.needsPrefix ||= brackets.includes('{');
    } else return false;
    this.byteCount += bytes.length;
    const run = runOf(bytes);
    list.follow([run]);
    runs.push(run);
    return true;
  }

  private scan(line: TextLine): void {
    const { text } = line;
    if (this.literal !== undefined && line.number !== this.lineNumber) this.literal.text += '\n';
    this.lineNumber = line.number;
    for (let at = this.afterLiteral(line, this.afterComment(line, 0)); at < text.length; ) {
      TOKEN.lastIndex = at;
      const match: (string | undefined)[] = TOKEN.exec(text) ?? this.refuseCharacter(line, at);
      const [, declaration, dimensions = '', quoteMark, mark, comment, prefix, digits] = match;
      const start = at;
      at = TOKEN.lastIndex;
      if (digits !== undefined) {
        if (/[\w.]/.test(text[at] ?? '')) this.refuseCharacter(line, at);
        if (isAddress(digits, text, at)) refuseHex(line, start, 'this may be bytes in hex, or an address', USE_BYTES);
        this.digits += this.checked(line, start, prefix, digits);
        if (this.list.fits) this.list.number(prefix, digits, this.brackets);
      } else if (mark !== undefined) {
        this.mark(line, start, mark);
      } else if (quoteMark !== undefined) {
        if (this.array?.hasRows) refuseHex(line, start, 'a string may be shorter than the row it fills', USE_BYTES);
        const closer = quoteMark.replace(/b/i, '');
        const isString = closer === '"' && this.brackets.at(-1) !== '[';
        const kind = closer !== quoteMark ? 'bytes' : isString ? 'string' : 'label';
        this.literal = { text: '', kind, closer, line, at };
        at = this.afterLiteral(line, at);
      } else if (comment !== undefined) {
        if (comment === '#') this.directive(line);
        this.comment = comment === '/*' ? 'block' : line.number;
        at = this.afterComment(line, at);
      } else if (declaration !== undefined) {
        this.array?.end(this.count);
        this.array = new DeclaredArray(line, declaration, dimensions, this.count);
      }
    }
  }

  private mark(line: TextLine, at: number, mark: string): void {
    const { brackets } = this;
    if (mark === '-' && brackets.includes('{')) this.refuseCharacter(line, at);
    if ('{[('.includes(mark) && brackets.push(mark) > MAX_BRACKETS) this.refuseCharacter(line, at);
    this.list.mark(mark, brackets);
    if ('}])'.includes(mark)) brackets.pop();
    if (mark === '{') this.array?.open(this.count);
    else if (mark === '}' && this.array?.close(this.count) === false) this.array = undefined;
  }

  /** Those that stand round all the bytes, such as an include guard, do no harm. */
  private directive(line: TextLine): void {
    const isInclusion = INCLUSION.test(line.text);
    if (!isInclusion && !CONDITIONAL.test(line.text)) return;
    if (this.brackets.length > 0 || (isInclusion && this.count > 0)) refuseDirective(line);
    if (this.count > 0) this.conditional ??= line;
  }

  private add(bytes: Uint8Array): void {
    if (this.conditional !== undefined) refuseDirective(this.conditional);
    this.byteCount += bytes.length;
    this.runs.push(runOf(bytes));
  }

  private endDigits(): void {
    if (this.digits !== '') this.add(bytesOfDigits(this.digits));
    this.digits = '';
  }

  private afterComment({ text, number }: TextLine, at: number): number {
    const end = this.comment === 'block' ? text.indexOf('*/', at) : -1;
    if (this.comment === number || (this.comment === 'block' && end < 0)) return text.length;
    this.comment = undefined;
    return end < 0 ? at : end + 2;
  }

  private afterLiteral({ text }: TextLine, start: number): number {
    const { literal } = this;
    if (literal === undefined) return start;
    let end = start;
    while (end < text.length && !text.startsWith(literal.closer, end)) end += text[end] === '\\' ? 2 : 1;
    spendHeap((end - start) * 4);
    literal.text += text.slice(start, end);
    if (end >= text.length) return text.length;
    const bytes = literalBytes(literal);
    if (typeof bytes === 'string')
      refuseHex(
        literal.line,
        literal.at,
        bytes,
        'leave the quotes off hex digits, and write \\x before every byte of a string',
      );
    this.needsPrefix ||= literal.text.includes('\\');
    this.literal = undefined;
    this.endDigits();
    this.add(bytes);
    return end + literal.closer.length;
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
    this.needsPrefix ||= isEscape || (prefix !== undefined && this.brackets.includes('{'));
    if (digits.length === 1 && prefix !== undefined) return `0${digits}`;
    if (digits.length % 2 === 1) refuseHex(line, at, `${quote(digits)} has an odd number of digits`, 'a byte has two');
    return digits;
  }

  private refuseCharacter(line: TextLine, at: number): never {
    const [character] = line.text.slice(at, at + 2);
    return refuseHex(line, at, `${quote(character)} is not a hex digit`);
  }
}
