// Arrays of `char` as UTF-8. A byte that is not part of a character becomes U+DC80 to U+DCFF, and back, so none is lost.

import { refuseValue } from './misfit';

const STRAY_BYTES = 0xdc00;
/** A string that grew by single characters would hold on to a node for each, so a long one grows by pieces. */
const PIECE_LENGTH = 4096;

/** Up to the first NUL, if there is one. */
export function readString(data: DataView, at: number, length: number): string {
  let text = '';
  const points: number[] | undefined = length > PIECE_LENGTH ? [] : undefined;
  for (let next = at; next < at + length; ) {
    const lead = data.getUint8(next);
    if (lead === 0) break;
    const point = lead < 0x80 ? lead : codePointAt(data, next, at + length);
    if (points === undefined) text += String.fromCodePoint(point ?? STRAY_BYTES + lead);
    else if (points.push(point ?? STRAY_BYTES + lead) === PIECE_LENGTH)
      text += String.fromCodePoint(...points.splice(0));
    next += point === undefined ? 1 : utf8Length(point);
  }
  return points === undefined ? text : text + String.fromCodePoint(...points);
}

function utf8Length(point: number): number {
  return point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
}

function isSurrogate(point: number): boolean {
  return point >= 0xd800 && point < 0xe000;
}

function codePointAt(data: DataView, at: number, end: number): number | undefined {
  const lead = data.getUint8(at);
  const length = Math.clz32(~lead << 24);
  if (length < 2 || length > 4 || at + length > end) return undefined;
  let point = lead & (0x7f >> length);
  for (let index = 1; index < length; index++) {
    const byte = data.getUint8(at + index);
    if (byte >> 6 !== 2) return undefined;
    point = (point << 6) | (byte & 0x3f);
  }
  return utf8Length(point) !== length || point > 0x10ffff || isSurrogate(point) ? undefined : point;
}

export function bytesOfString(text: string): ArrayLike<number> {
  // A typed array is slow to make, and a plain one takes eight times the room.
  const bytes: number[] | Uint8Array = text.length > PIECE_LENGTH ? new Uint8Array(text.length * 3) : [];
  let count = 0;
  for (const character of text) {
    const point = character.codePointAt(0) ?? 0;
    const length = utf8Length(point);
    if (length === 1 || (point >= STRAY_BYTES + 0x80 && point <= STRAY_BYTES + 0xff)) bytes[count++] = point & 0xff;
    else if (isSurrogate(point)) refuseValue(text, 'well-formed Unicode');
    else {
      bytes[count++] = ((0xf00 >> length) & 0xff) | (point >> (6 * (length - 1)));
      for (let rest = length - 2; rest >= 0; rest--) bytes[count++] = 0x80 | ((point >> (6 * rest)) & 0x3f);
    }
  }
  return Array.isArray(bytes) ? bytes : bytes.subarray(0, count);
}
