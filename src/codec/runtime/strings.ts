// Arrays of `char` as UTF-8. A byte that is not part of a character becomes U+DC80 to U+DCFF, and back, so none is lost.

import { refuseValue } from './misfit';

const STRAY_BYTES = 0xdc00;

/** Up to the first NUL, if there is one. */
export function readString(data: DataView, at: number, length: number): string {
  let text = '';
  for (let next = at; next < at + length; ) {
    const lead = data.getUint8(next);
    if (lead === 0) break;
    const point = lead < 0x80 ? lead : codePointAt(data, next, at + length);
    text += String.fromCodePoint(point ?? STRAY_BYTES + lead);
    next += point === undefined ? 1 : utf8Length(point);
  }
  return text;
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

export function bytesOfString(text: string): number[] {
  const bytes: number[] = [];
  for (const character of text) {
    const point = character.codePointAt(0) ?? 0;
    const length = utf8Length(point);
    if (length === 1 || (point >= STRAY_BYTES + 0x80 && point <= STRAY_BYTES + 0xff)) bytes.push(point & 0xff);
    else if (isSurrogate(point)) refuseValue(text, 'well-formed Unicode');
    else {
      bytes.push(((0xf00 >> length) & 0xff) | (point >> (6 * (length - 1))));
      for (let rest = length - 2; rest >= 0; rest--) bytes.push(0x80 | ((point >> (6 * rest)) & 0x3f));
    }
  }
  return bytes;
}
