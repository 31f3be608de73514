// The numbers of a class in one form, from our report and from each compiler, so that they can be compared.

import type { LayoutField, LayoutReport, LayoutType } from '../../../src';

/** Keys are `size`, `alignment`, a member's name, and `base NAME` with a count after it. Values are in bits. */
export type Numbers = Map<string, number>;

/** Without its keyword, and as Clang and we both may spell it. */
export function bareName(name: string): string {
  return name.replace(/\b(?:struct|class|union|enum) |\(anonymous namespace\)::|\s/g, '');
}

/** A name from Clang's dump, as C++ can write it at the top of a file. */
export function spelt(name: string): string {
  return name
    .replaceAll('(anonymous namespace)::', '')
    .replace(/(?<=^\w+ )/, '::')
    .replace(/\b_Bool\b/g, 'bool');
}

export function differences(ours: Numbers, theirs: Numbers): string[] {
  const keys = new Set([...ours.keys(), ...theirs.keys()]);
  return [...keys].flatMap((key) =>
    ours.get(key) === theirs.get(key) ? [] : `${key}: ours ${ours.get(key)}, the compiler's ${theirs.get(key)}`,
  );
}

export class ReportedClasses {
  readonly byName = new Map<string, LayoutType>();

  constructor(report: LayoutReport) {
    for (const type of [...report.definitions, ...report.types]) this.byName.set(type.name, type);
  }

  /** The class under any names. */
  resolve(outer: LayoutType): LayoutType {
    let type: LayoutType | undefined = outer;
    for (let next: LayoutType | undefined = type; next !== undefined; ) {
      type = next;
      next = type.kind === 'reference' ? this.byName.get(type.refersTo ?? type.aliasOf ?? type.name ?? '') : type.type;
    }
    return type;
  }

  fieldsOf(type: LayoutType): LayoutField[] {
    return this.resolve(type).fields ?? [];
  }
}

/** Numbers the offsets of one kind of part in their order, where names cannot be compared. */
export function setInOrder(numbers: Numbers, kind: string, offsets: readonly number[]): void {
  for (const [index, offset] of offsets.toSorted((a, b) => a - b).entries()) numbers.set(`${kind} ${index}`, offset);
}

/** As in `128 64, base 0, member 64 96`: the size and the alignment, then the numbers of each kind in their order. */
export function numbersText(numbers: Numbers): string {
  const kinds = new Map<string, string[]>();
  for (const [key, value] of numbers) {
    const [kind, index] = key.split(' ');
    if (index !== undefined) kinds.set(kind, [...(kinds.get(kind) ?? []), `${value}`]);
  }
  const parts = Array.from(kinds, ([kind, values]) => [kind, ...values].join(' ')).sort();
  return [`${numbers.get('size')} ${numbers.get('alignment')}`, ...parts].join(', ');
}
