// Clang's own account of its layouts, from `-fdump-record-layouts`.

import type { LayoutType } from '../../../src';
import { type Numbers, type ReportedClasses, setInOrder } from './numbers';

const OWN_LINE = /^ *(\d+)(?::(\d+)?-(\d+)?)? \| {3}(\S.*)$/gm;

function kindOf(text: string): string | undefined {
  if (/\((?:primary )?virtual base\)/.test(text)) return 'virtual-base';
  if (/\((?:primary )?base\)/.test(text)) return 'base';
  if (/^\(.* v(?:f?table) pointer\)$/.test(text)) return 'vtable-pointer';
  if (/^\(.* vbtable pointer\)$/.test(text)) return 'vbtable-pointer';
  return text.startsWith('(vtordisp') ? 'vtordisp' : undefined;
}

/** By name, with its keyword. */
export function parseClangDump(dump: string): Map<string, Numbers> {
  const classes = new Map<string, Numbers>();
  for (const block of dump.split('*** Dumping AST Record Layout\n').slice(1)) {
    const name = /^ *0 \| (.*?)(?: \(empty\))?$/m.exec(block)?.[1] ?? '';
    const [, size, alignment] = /\[sizeof=(\d+),(?: dsize=\d+,)? align=(\d+)/.exec(block) ?? [];
    const numbers: Numbers = new Map([
      ['size', Number(size) * 8],
      ['alignment', Number(alignment) * 8],
    ]);
    const parts = new Map<string, number[]>();
    let members = 0;
    for (const [line, byte, first = '0', last, text] of block.matchAll(OWN_LINE)) {
      const kind = kindOf(text);
      const offset = Number(byte) * 8 + Number(first);
      if (kind !== undefined) parts.set(kind, [...(parts.get(kind) ?? []), offset]);
      else if (!line.includes(':- |')) numbers.set(`member ${members++}`, offset);
      if (last !== undefined) numbers.set(`width ${members - 1}`, Number(last) - Number(first) + 1);
    }
    // It leaves out a pointer that a virtual base shares.
    if (/^ *0 \| {3}\S.*\(primary virtual base\)/m.test(block)) parts.set('vtable-pointer', [0]);
    for (const [kind, offsets] of parts) setInOrder(numbers, kind, offsets);
    classes.set(name, numbers);
  }
  return classes;
}

export function numbersLikeClangs(classes: ReportedClasses, type: LayoutType): Numbers {
  const { sizeBits, fieldAlignBits } = classes.resolve(type);
  const numbers: Numbers = new Map([
    ['size', sizeBits],
    ['alignment', fieldAlignBits],
  ]);
  const fields = classes.fieldsOf(type);
  const members = fields.filter(
    ({ role, bitField, sizeBits: width }) => role === undefined && !(bitField && width === 0),
  );
  for (const [index, { offsetBits, sizeBits: width, bitField }] of members.entries()) {
    numbers.set(`member ${index}`, offsetBits);
    if (bitField) numbers.set(`width ${index}`, width);
  }
  for (const kind of new Set(fields.flatMap(({ role }) => role ?? [])))
    setInOrder(
      numbers,
      kind,
      fields.flatMap(({ role, offsetBits }) => (role === kind ? offsetBits : [])),
    );
  return numbers;
}
