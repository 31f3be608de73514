// Holds the bytes of a C array to the lengths in its declaration. C fills what is left out with zeros, and whoever
// pasted `a[4] = {0x01, 0x02}` may or may not want those.

import { plural } from '../../base/plural';
import type { TextLine } from '../../base/source/lines';
import { refuseHex } from './hex-error';
import { USE_BYTES } from './reading';

const BYTE_TYPE = /\b(?:char|byte|u_?char|[a-z_]*int8(?:_t)?|_*[usi]8)\b[\w ]*$/i;

/** NaN for a macro, and for none. */
function lengthOf(written: string): number {
  const digits = written.replace(/[ul]+$/i, '');
  return digits === '' ? Number.NaN : Number(digits.replace(/^0(?=\d)/, '0o'));
}

/** Each `count` is how many bytes the text has had so far. */
export class DeclaredArray {
  /** The bytes in the array, in one of its rows, and so on inwards. */
  private readonly sizes: number[];
  /** The count at each brace that is open. */
  private readonly starts: number[] = [];

  constructor(
    private readonly line: TextLine,
    typeAndName: string,
    dimensions: string,
    private readonly start: number,
  ) {
    if (!BYTE_TYPE.test(typeAndName))
      refuseHex(line, 0, 'the elements of this array may be wider than a byte', USE_BYTES);
    const lengths = dimensions.slice(1, -1).split('][').map(lengthOf);
    this.sizes = lengths.map((_, depth) => lengths.slice(depth).reduce((product, length) => product * length));
    if (Number.isNaN(this.sizes[1] ?? 0)) refuseHex(line, 0, "the length of this array's rows is not known", USE_BYTES);
  }

  get hasRows(): boolean {
    return this.sizes.length > 1;
  }

  open(count: number): void {
    this.starts.push(count);
  }

  /** Returns whether the array goes on. */
  close(count: number): boolean {
    const given = count - (this.starts.pop() ?? this.start);
    const depth = this.starts.length;
    if (depth > 0) this.check('a row of this array', given, this.sizes[depth] ?? 1);
    else this.end(count);
    return depth > 0;
  }

  end(count: number): void {
    const given = count - this.start;
    const [size, rowSize = 1] = this.sizes;
    this.check('this array', given, Number.isNaN(size) ? Math.ceil(given / rowSize) * rowSize : size);
  }

  private check(what: string, given: number, declared: number): void {
    if (given === declared) return;
    const message =
      given < declared
        ? `${what} may be the ${plural(given, 'byte')} given, or the ${declared} declared, ending in zeros`
        : `${what} is declared with ${plural(declared, 'byte')}, and is given ${given}`;
    refuseHex(this.line, 0, message, 'give every byte, or leave out the declaration');
  }
}
