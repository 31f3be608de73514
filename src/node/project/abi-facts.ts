// Holds our numbers for the basic types against a real compiler's. A compiler can be built, or wrapped in a script,
// with defaults that neither its target nor its macros show.

import type { TargetOptions } from '../../base/options';
import { withProgram } from '../../languages/inputs';
import { buildReport } from '../../output/report';
import type { ByteOrder } from '../../targets/abi';
import { TargetError } from '../../targets/catalog';
import { resolveTarget } from '../../targets/resolve';
import { CompilerError, compile } from '../compiler';

const SCALARS = ['short', 'int', 'long', 'long long', 'void *', 'float', 'double', 'long double'];

/** What each fact is, and the C that gives it. */
const FACTS: readonly (readonly [string, string])[] = [
  ...SCALARS.map((type) => [`the size of ${type}`, `sizeof(${type})`] as const),
  ...SCALARS.map(
    (type) => [`the alignment of ${type}`, `sizeof(struct { char a; ${type} b; }) - sizeof(${type})`] as const,
  ),
  ['the size of wchar_t', "sizeof(L'a')"],
  ['the size of va_list', 'sizeof(__builtin_va_list)'],
  ['the size of a small enum', 'sizeof(enum { small })'],
  ['the sign bit of char', '(char)-1 < 0'],
  ...[
    'char a;',
    'char a : 2; int b : 3;',
    'char a; int : 0; char b;',
    'char a; short b __attribute__((aligned(4)));',
    'char a __attribute__((aligned));',
    'char a; struct inner { char b; };',
  ].map((fields) => [`the size of struct { ${fields} }`, `sizeof(struct { ${fields} })`] as const),
];

/** What such defaults can be. */
const CORRECTIONS = `-fshort-enums -fno-short-enums -fshort-wchar -fno-short-wchar -funsigned-char -fsigned-char
  -malign-double -mlong-double-64 -mlong-double-128 -mlong-double=64 -mdouble=64 -mms-bitfields -mno-ms-bitfields
  -fms-extensions -fpack-struct -fpack-struct=1 -fpack-struct=2 -fpack-struct=4 -fpack-struct=8 -mavx -mavx512f`;

export interface Facts {
  /** In the order of `FACTS`. */
  numbers: readonly number[];
  byteOrder: ByteOrder;
}

const MAX_LISTED = 3;
const MARK = 'layout-wasm facts:';

/** The numbers are spelt out in the object file, a byte each. Nothing is linked or run. */
export async function compilerNumbers(command: readonly string[]): Promise<number[] | undefined> {
  const bytes = [...Array.from(MARK, (letter) => `'${letter}'`), ...FACTS.map(([, expression]) => expression)];
  const noLto = command.some((word) => word.startsWith('-flto')) ? ['-fno-lto'] : [];
  const { output } = await compile(
    [...command, ...noLto, '-x', 'c'],
    `unsigned char facts[] = { ${bytes.join(',\n')} };\n`,
  );
  const at = output?.indexOf(MARK) ?? -1;
  return output === undefined || at < 0 ? undefined : [...output.subarray(at + MARK.length).subarray(0, FACTS.length)];
}

/** The flags that turn the target into its sibling with the compiler's pointers and byte order. */
export function siblingFlags(options: TargetOptions, { numbers, byteOrder }: Facts): string[] {
  const target = resolveTarget(options);
  const pointerBits = numbers[SCALARS.indexOf('void *')] * 8;
  return [
    ...(target.abi.scalars.pointer[0] === pointerBits ? [] : [`-m${pointerBits}`]),
    ...(target.byteOrder === byteOrder ? [] : [`-m${byteOrder}-endian`]),
  ];
}

/** The flags, after those in `start`, that make our numbers the compiler's. Throws if none do. */
export function abiFlags(options: TargetOptions, facts: Facts, start: readonly string[], who: string): string[] {
  const trial = (flags: readonly string[]): { flags: readonly string[]; left: number } => {
    try {
      return { flags, left: differences({ ...options, flags: [...(options.flags ?? []), ...flags] }, facts).length };
    } catch (error) {
      if (!(error instanceof TargetError)) throw error;
      // The target has no such flag.
      return { flags, left: Infinity };
    }
  };
  let best = trial(start);
  while (best.left > 0) {
    const trials = CORRECTIONS.split(/\s+/).map((flag) => trial([...best.flags, flag]));
    const next = trials.reduce((a, b) => (b.left < a.left ? b : a), best);
    if (next === best) {
      const listed = differences(options, facts).slice(0, MAX_LISTED).join('; ');
      throw new CompilerError(`${who} does not agree with ${resolveTarget(options).name}: ${listed}`);
    }
    best = next;
  }
  return [...best.flags];
}

function differences(options: TargetOptions, { numbers, byteOrder }: Facts): string[] {
  const source = FACTS.map(([, expression], index) => `enum { fact${index} = ${expression} };`).join('\n');
  const { constants } = withProgram(source, { ...options, lang: 'c', onDiagnostic: () => {} }, buildReport);
  const ours = new Map(constants.map(({ name, value }) => [name, Number(value)]));
  return [
    ...(resolveTarget(options).byteOrder === byteOrder ? [] : [`it is ${byteOrder}-endian`]),
    ...FACTS.flatMap(([subject], index) => {
      const value = ours.get(`fact${index}`);
      return value === numbers[index] ? [] : [`${subject} is ${numbers[index]}, not ${value}`];
    }),
  ];
}
