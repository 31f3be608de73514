// GCC's layouts of named classes, in the form of Clang's dump.

import { attribute, GCC_DUMP_FLAGS } from './gcc-dump';
import { bareName, type Numbers, setInOrder, spelt } from './numbers';
import { runOnCpp, valuesOf } from './run';

/** The keys that are left out: GCC does not list every vtable pointer, and cuts a bit-field's width to its type's. */
export const NOT_FROM_GCC = /^(?:vtable-pointer|width) /;

/** An entry of the debugging data, as the comments of `-dA` give it. */
interface Entry {
  tag: string;
  text: string;
  children: Entry[];
}

/** By their offsets, with which they refer to each other. */
function debugEntries(assembly: string): Map<number, Entry> {
  const entries = new Map<number, Entry>();
  const parents = new Set(assembly.match(/(?<=end of children of DIE )\w+/g));
  const open: Entry[] = [];
  for (const text of assembly.split('(DIE (').slice(1)) {
    const [, offset, tag] = /^(\w+)\) DW_TAG_(\w+)/.exec(text) ?? [];
    const entry = { tag, text, children: [] };
    entries.set(Number(offset), entry);
    open.at(-1)?.children.push(entry);
    if (parents.has(offset)) open.push(entry);
    open.length -= text.split('end of children of DIE').length - 1;
  }
  return entries;
}

function offsetBits({ text }: Entry): number {
  return attribute(text, 'data_bit_offset') ?? (attribute(text, 'data_member_location') ?? 0) * 8;
}

/** The debugging data has only a recipe for finding a virtual base, so these come from the dump of classes. */
function virtualBases(dump: string, name: string): number[] {
  const blocks = Array.from(dump.matchAll(/^Class (.+)\n(?:.+\n)+/gm));
  const [block = ''] = blocks.find(([, each]) => bareName(each) === bareName(name)) ?? [];
  return Array.from(block.matchAll(/ \(0x\w+\) (\d+) .*\bvirtual$/gm), ([, offset]) => Number(offset) * 8);
}

/** `names` are as Clang spells them. */
export async function gccClasses(
  command: readonly string[],
  source: string,
  names: readonly string[],
): Promise<Map<string, Numbers>> {
  const asked = names.map((name, index) => `typedef ${spelt(name)} lw_asked${index}, lw_pair${index}[2];\n`);
  const whole = `${source}\n${asked.join('')}`;
  const { succeeded, stdout, stderr } = await runOnCpp([...command, ...GCC_DUMP_FLAGS], whole);
  if (!succeeded) throw new Error(`${command.join(' ')} fails: ${stderr.slice(0, 2000)}`);
  const questions = names.flatMap((_, index) => [`sizeof(lw_asked${index}) * 8`, `alignof(lw_asked${index}) * 8`]);
  const values = await valuesOf(command, whole, questions);
  const entries = debugEntries(stdout);
  const typedefs = [...entries.values()].filter(({ tag }) => tag === 'typedef');

  const numbersOf = (name: string, index: number): Numbers => {
    const typedef = typedefs.find(({ text }) => new RegExp(`"lw_asked${index}(?:\\\\0)?"`).test(text));
    const parts = entries.get(attribute(typedef?.text ?? '', 'type') ?? -1)?.children;
    const [size, alignment] = values.slice(2 * index);
    if (parts === undefined || size === undefined || alignment === undefined)
      throw new Error(`${command.join(' ')} says nothing of ${name}`);
    const numbers: Numbers = new Map(Object.entries({ size, alignment }));
    const members = parts.filter(({ tag, text }) => tag === 'member' && !text.includes('DW_AT_artificial'));
    for (const [at, member] of members.entries()) numbers.set(`member ${at}`, offsetBits(member));
    const bases = parts.filter(({ tag, text }) => tag === 'inheritance' && !text.includes('DW_AT_virtuality'));
    setInOrder(numbers, 'base', bases.map(offsetBits));
    setInOrder(numbers, 'virtual-base', virtualBases(stdout, name));
    return numbers;
  };
  return new Map(names.map((name, index) => [name, numbersOf(name, index)]));
}
