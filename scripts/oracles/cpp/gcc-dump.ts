// GCC's own account of its layouts: the bases from `-fdump-lang-class`, and the members from its debugging data.

import type { LayoutType } from '../../../src';
import { type Numbers, type ReportedClasses, setInOrder } from './numbers';

export const GCC_DUMP_FLAGS =
  '-S -dA -g -gdwarf-5 -fno-eliminate-unused-debug-types -femit-class-debug-always -fdump-lang-class=stdout -o -'.split(
    ' ',
  );

export function attribute(entry: string, name: string): number | undefined {
  const [, written, implicit] =
    new RegExp(`(0x[\\da-f]+|\\d+)?\\s*(?:[#@!|;]|//) DW_AT_${name}\\b(?: \\((\\w+)\\))?`).exec(entry) ?? [];
  return written === undefined && implicit === undefined ? undefined : Number(implicit ?? written);
}

/** For the classes of random-classes.ts, in which a member's name tells its class. */
export function parseGccDump(dump: string): Map<string, Numbers> {
  const classes = new Map<string, Numbers>();
  for (const [block, name, size, alignment] of dump.matchAll(/^Class (C\w+)\n +size=(\d+) align=(\d+)\n(?:.+\n)+/gm)) {
    const numbers: Numbers = new Map([
      ['size', Number(size) * 8],
      ['alignment', Number(alignment) * 8],
    ]);
    const bases = Array.from(block.matchAll(/^ *(C\w+) \(0x\w+\) (\d+)/gm)).slice(1);
    for (const base of new Set(bases.map(([, each]) => each)))
      setInOrder(
        numbers,
        `base ${base}`,
        bases.flatMap(([, each, offset]) => (each === base ? Number(offset) * 8 : [])),
      );
    classes.set(name, numbers);
  }
  for (const entry of dump.split('(DIE (')) {
    const [, name, owner] = /^\w+\) DW_TAG_member\)\n.*"(m(\d+_\d+)_\d+)/.exec(entry) ?? [];
    if (name === undefined) continue;
    const offset = attribute(entry, 'data_bit_offset') ?? (attribute(entry, 'data_member_location') ?? 0) * 8;
    classes.get(`C${owner}`)?.set(name, offset);
  }
  return classes;
}

export function numbersLikeGccs(classes: ReportedClasses, type: LayoutType): Numbers {
  const numbers: Numbers = new Map([
    ['size', type.sizeBits],
    ['alignment', type.fieldAlignBits],
  ]);
  const bases = new Map<string, number[]>();
  const addBases = (derived: LayoutType, start: number): void => {
    for (const { role, type: base, offsetBits } of classes.fieldsOf(derived)) {
      if (role !== 'base' && (role !== 'virtual-base' || derived !== type)) continue;
      const name = base.name?.split(' ')[1] ?? '';
      bases.set(name, [...(bases.get(name) ?? []), start + offsetBits]);
      addBases(base, start + offsetBits);
    }
  };
  addBases(type, 0);
  for (const [name, offsets] of bases) setInOrder(numbers, `base ${name}`, offsets);
  for (const { name, offsetBits } of classes.fieldsOf(type)) if (name !== null) numbers.set(name, offsetBits);
  return numbers;
}
