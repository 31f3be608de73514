// What the generator of values must know of a compiler. It asks the compiler, so that nothing of ours is in the answers.

import { compile } from '../../../src/node/compiler';
import { BYTE_ORDER_PROBE, numbersProbe, ProbeReader, probe } from '../../../src/node/verify/probes';

export interface IntegerType {
  spelling: string;
  bits: number;
  isSigned: boolean;
}

export interface FloatType {
  spelling: string;
  /** Of the significand, and at most a double's. */
  precision: number;
  /** Of the largest power of two, and at most a double's. */
  maxExponent: number;
}

export interface CompilerFacts {
  integers: IntegerType[];
  floats: FloatType[];
  pointerBits: number;
  /** For an enum with no negative member. */
  enumIsSigned: boolean;
  features: ReadonlySet<keyof typeof FEATURES>;
}

const INTEGERS = ['char', 'short', 'int', 'long', 'long long', '__int128'].flatMap((name) => [
  name,
  `signed ${name}`,
  `unsigned ${name}`,
]);

const FEATURES = {
  bitInt: '_BitInt(100) __lw',
  atomic: '_Atomic int __lw',
  vector: 'short __lw __attribute__((vector_size(8)))',
  complex: '_Complex float __lw',
  storageOrder: 'char __lw[__has_attribute(scalar_storage_order) - 1 ? -1 : 1]',
  // Clang for AIX cuts such bit-fields short of its own layout: see docs/targets.md.
  msStruct: 'char __lw[__has_attribute(ms_struct) - 1 ? -1 : 1]\n#ifdef _AIX\n[-1]\n#endif\n',
};

const OTHER_FLOATS: readonly FloatType[] = [
  { spelling: '_Float16', precision: 11, maxExponent: 15 },
  { spelling: '__fp16', precision: 11, maxExponent: 15 },
  { spelling: '__bf16', precision: 8, maxExponent: 127 },
  { spelling: '_Float128', precision: 53, maxExponent: 1023 },
  { spelling: '__float128', precision: 53, maxExponent: 1023 },
  { spelling: '_Float64x', precision: 53, maxExponent: 1023 },
];

export async function factsOf(cc: readonly string[]): Promise<CompilerFacts> {
  const ask = async (expressions: readonly string[], before: string = ''): Promise<number[] | undefined> => {
    const { output } = await compile(cc, `${before}\n${BYTE_ORDER_PROBE}\n${numbersProbe(1, expressions)}\n`);
    return output && new ProbeReader(output).numbers(1, expressions.length)?.map(Number);
  };
  const takes = async (member: string, value: string): Promise<boolean> =>
    (await compile(cc, probe(1, member, `.__lw = ${value}`))).output !== undefined;

  const names = (await takes('__int128 __lw', '1')) ? INTEGERS : INTEGERS.slice(0, -3);
  const standardFloats = { float: 'FLT', double: 'DBL', 'long double': 'LDBL' };
  const answers = await ask(
    [
      'sizeof(void *) * 8',
      '(enum e)-1 < 0',
      ...names.flatMap((name) => [`sizeof(${name}) * 8`, `(${name})-1 < 0`]),
      ...Object.values(standardFloats).flatMap((stem) => [`__${stem}_MANT_DIG__`, `__${stem}_MAX_EXP__ - 1`]),
    ],
    'enum e { A = 0x7000, B = 0x70000000 >> (32 - sizeof(int) * 8) };',
  );
  if (answers === undefined) throw new Error(`${cc.join(' ')} gave no answers`);
  const next = (): number => answers.shift() ?? 0;
  const [pointerBits, enumIsSigned] = [next(), next() === 1];
  const integers = names.map((spelling) => ({ spelling, bits: next(), isSigned: next() === 1 }));
  const floats = Object.keys(standardFloats).map((spelling) => ({
    spelling,
    precision: Math.min(next(), 53),
    maxExponent: Math.min(next(), 1023),
  }));
  for (const type of OTHER_FLOATS) if (await takes(`${type.spelling} __lw`, '1.5')) floats.push(type);
  const features = new Set<keyof typeof FEATURES>();
  for (const [feature, member] of Object.entries(FEATURES))
    if (await takes(member, /^(?:char|short)/.test(member) ? '{1}' : '1'))
      features.add(feature as keyof typeof FEATURES);
  return { integers, floats, pointerBits, enumIsSigned, features };
}
