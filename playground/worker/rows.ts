// A record's entries as the rows of `show`.

import type { ViewEntry } from 'layout-wasm';
import type { Row } from '../protocol';

/** `12`, or `12.3` for 12 bytes and 3 bits. */
export function inBytes(bits: number, showsBit: boolean = false): string {
  return `${Math.floor(bits / 8)}${showsBit || bits % 8 !== 0 ? `.${bits % 8}` : ''}`;
}

/** A name may repeat, or be missing, so each key also counts the earlier ones like it. */
export function keysOf(entries: readonly ViewEntry[]): string[] {
  const parents: string[] = [];
  const counts = new Map<string, number>();
  return entries.map(({ kind, name, role, type, depth, offsetBits }) => {
    const own = kind === 'field' ? (name ?? (role === undefined ? '' : `${role} ${type}`)) : `@${offsetBits}`;
    const path = depth === 0 ? own : `${parents[depth - 1]}.${own}`;
    const count = counts.get(path) ?? 0;
    counts.set(path, count + 1);
    parents[depth] = `${path}#${count}`;
    return parents[depth];
  });
}

export function rowsOf(entries: readonly ViewEntry[]): Row[] {
  const keys = keysOf(entries);
  return entries.map(({ kind, name, type, offsetBits, sizeBits, bitField, byteOrder, role, depth }, index) => ({
    key: keys[index],
    kind,
    depth,
    offset: inBytes(offsetBits, bitField),
    size: inBytes(sizeBits, bitField),
    type:
      kind === 'field'
        ? `${type}${bitField ? `:${sizeBits}` : ''}${byteOrder ? `, ${byteOrder}-endian` : ''}`
        : kind.replace('-', ' '),
    name: kind === 'field' ? (name ?? `(${role?.replace('-', ' ') ?? (bitField ? 'unnamed' : 'anonymous')})`) : '',
  }));
}
