// Gets numbers out of a compiler without running anything. Each probe is an initialised variable
// that ends in a tag, so it can be found in the bytes of an object file of any format.

import { spendHeap } from '../../base/heap';
import type { ByteOrder } from '../../targets/abi';

const TAG = Buffer.from([0xc7, 0x1a, 0x5e, 0x93, 0xd4, 0x0b, 0x7f, 0xe2]);
const ID_BYTES = 4;
const NUMBER_BYTES = 8;
/** The probe for byte order takes this id. */
export const BYTE_ORDER_ID = 0;
export const BYTE_ORDER_PROBE = numbersProbe(BYTE_ORDER_ID, ['1']);

/** Stores `member`, which declares `__lw`. */
export function probe(id: number, member: string, initialiser: string): string {
  spendHeap(512 + member.length + initialiser.length);
  const idBytes = [0, 8, 16, 24].map((shift) => (id >>> shift) & 0xff);
  const tag = [...TAG, ...idBytes, 0xff].join(',');
  const members = `${member}; unsigned char __lw_tag[${TAG.length + ID_BYTES + 1}];`;
  // In C++ a variable of a type without a name is not written out.
  return `struct __lw_probe_type${id} { ${members} } __lw_probe${id} = { ${initialiser}, .__lw_tag = {${tag}} };`;
}

/** Stores the values of integer constant expressions. */
export function numbersProbe(id: number, expressions: readonly string[]): string {
  spendHeap(expressions.reduce((bytes, { length }) => bytes + length * 2, 0));
  return probe(id, `unsigned long long __lw[${expressions.length}]`, `.__lw = { ${expressions.join(', ')} }`);
}

/** C++ has no nested designators, and takes no constant that it would have to narrow. */
export function memberProbe(id: number, type: string, member: string): string {
  return probe(id, `${type} __lw`, `.__lw = { .${member} = (__typeof__(((${type} *)0)->${member}))-1 }`);
}

/** Stores an object in which one bit-field, named by a designator such as `.a[0].b`, has all its bits set. */
export function bitFieldProbe(id: number, type: string, designator: string): string {
  return probe(id, `${type} __lw`, `.__lw${designator} = -1`);
}

export interface BitRange {
  offsetBits: number;
  sizeBits: number;
}

export class ProbeReader {
  readonly byteOrder: ByteOrder | undefined;
  private readonly bytes: Buffer;
  private readonly ends = new Map<number, number>();

  constructor(output: Buffer) {
    this.bytes = output.includes(TAG) ? output : bytesOfListing(output.toString('latin1'));
    for (let at = this.bytes.indexOf(TAG); at >= 0; at = this.bytes.indexOf(TAG, at + TAG.length)) {
      spendHeap(64);
      this.ends.set(this.bytes.readUInt32LE(at + TAG.length), at);
    }
    const one = this.before(BYTE_ORDER_ID, NUMBER_BYTES);
    this.byteOrder = one?.[0] === 1 ? 'little' : one?.[NUMBER_BYTES - 1] === 1 ? 'big' : undefined;
  }

  numbers(id: number, count: number): bigint[] | undefined {
    const bytes = this.before(id, count * NUMBER_BYTES);
    if (bytes === undefined) return undefined;
    return Array.from({ length: count }, (_, index) =>
      this.byteOrder === 'big'
        ? bytes.readBigUInt64BE(index * NUMBER_BYTES)
        : bytes.readBigUInt64LE(index * NUMBER_BYTES),
    );
  }

  /** Bits count from the low end of a byte on a little-endian target, and from the high end on a big-endian one. */
  bitField(id: number, objectBytes: number, byteOrder: ByteOrder | undefined = this.byteOrder): BitRange | undefined {
    const bytes = this.before(id, objectBytes);
    if (bytes === undefined) return undefined;
    let first = -1;
    let last = -2;
    for (let index = 0; index < bytes.length; index++) {
      for (let bit = 0; bit < 8 && bytes[index] !== 0; bit++) {
        if (((bytes[index] >> (byteOrder === 'big' ? 7 - bit : bit)) & 1) === 0) continue;
        last = index * 8 + bit;
        if (first < 0) first = last;
      }
    }
    return { offsetBits: first, sizeBits: last - first + 1 };
  }

  /** The bytes of a probe's object. */
  before(id: number, length: number): Buffer | undefined {
    const end = this.ends.get(id);
    return end === undefined || end < length ? undefined : this.bytes.subarray(end - length, end);
  }
}

/** PTX has no object format without the vendor's assembler, but lists each variable as decimal bytes. */
function bytesOfListing(text: string): Buffer {
  spendHeap(text.length * 12);
  const lists = Array.from(text.matchAll(/\.b8 \w+\[\d+\] = \{([^}]*)\}/g), (match) => match[1].split(',').map(Number));
  return Buffer.concat(lists.map((list) => Buffer.from(list)));
}
