// Asks one compiler for its ABI facts.

import { compile } from '../../src/node/compiler';
import { BYTE_ORDER_ID, numbersProbe, ProbeReader } from '../../src/node/verify/probes';
import { type Abi, type ByteOrder, SCALAR_NAMES, type ScalarFacts, type ScalarName } from '../../src/targets/abi';

export interface Reading {
  abi: Abi;
  byteOrder: ByteOrder;
}

const SPELLINGS: Record<ScalarName | 'bitInt', string> = {
  bool: '_Bool',
  char: 'char',
  short: 'short',
  int: 'int',
  long: 'long',
  longLong: 'long long',
  int128: '__int128',
  float: 'float',
  double: 'double',
  longDouble: 'long double',
  float16: '_Float16',
  float128: 'quad',
  pointer: 'void *',
  vaList: '__builtin_va_list',
  bitInt: '_BitInt(128)',
};

const OPTIONAL = ['int128', 'float16', 'float128', 'bitInt'] as const;

const QUAD = '#ifdef __clang__\n#define quad __float128\n#else\n#define quad _Float128\n#endif\n';

const REGISTER_SIZES = [16, 8, 4, 2, 1];

const PRELUDE = `${QUAD}
#if defined _MSC_VER || (defined __UEFI__ && defined __x86_64__)
#define plain
#else
#define plain __attribute__((gcc_struct))
#endif
#ifdef __clang__
#define IS_GCC 0
#else
#define IS_GCC 1
#endif
#ifdef _MSC_EXTENSIONS
#define HAS_MICROSOFT_C 1
#else
#define HAS_MICROSOFT_C 0
#endif
#define offsetof __builtin_offsetof
typedef int wide __attribute__((aligned(16)));
typedef char wide_char __attribute__((aligned(16)));
typedef char vector __attribute__((vector_size(1024)));
enum small { SMALL };
enum __attribute__((aligned(16))) realigned { REALIGNED };
struct bare { char c; } __attribute__((aligned));
struct mixed { char a:1; short b:1; char c; };
struct __attribute__((ms_struct)) mixed_ms { char a:1; short b:1; char c; };
struct plain typed { char c; wide a:1; };
struct plain wide_zero { char a:1; wide :0; char b; };
struct plain char_zero { char a:1; char :0; char b; };
struct plain leading_zero { wide :0; char b; };
typedef int word __attribute__((mode(word)));
struct embedding { char c; struct mixed_part { char part; }; };
struct least { char c; };
struct double_first { double d; char c; };
struct double_last { char c; double d; };
#define natural(size) __attribute__((aligned(size < __BIGGEST_ALIGNMENT__ ? size : __BIGGEST_ALIGNMENT__)))
${REGISTER_SIZES.map((size) => `typedef struct { vector v; struct natural(${size}) { char c[${size}]; } r; } holder${size};`).join('\n')}
typedef struct { vector v; struct natural(1) { _Complex char z; } r; } complex_holder;
${REGISTER_SIZES.map((size) => `typedef _Atomic struct { char c[${size}]; } atomic${size};`).join('\n')}
`;

const QUESTIONS = {
  charIsSigned: '(char)-1 < 0',
  hasMicrosoftC: 'HAS_MICROSOFT_C',
  bareAlign: '__alignof__(struct bare)',
  biggestAlign: '__BIGGEST_ALIGNMENT__',
  shortEnums: 'sizeof(enum small) == 1',
  alignsEnums: '__alignof__(enum realigned) == 16',
  msBitFields: 'offsetof(struct mixed, c) > 1',
  hasMsStruct: 'offsetof(struct mixed_ms, c) > 1',
  bitFieldTypeAligns: '__alignof__(struct typed) == 16',
  zeroWidthTypeAligns: 'offsetof(struct wide_zero, b) == 16',
  zeroWidthLeastAlign: 'offsetof(struct char_zero, b)',
  leadingZeroWidthAligns: '__alignof__(struct leading_zero) == 16',
  unnamedBitFieldsAlign: '__alignof__(struct wide_zero) > 1',
  powerAlignment: 'sizeof(struct double_first) > sizeof(struct double_last)',
  leastRecordAlign: '__alignof__(struct least)',
  wordSize: 'sizeof(word)',
  embedsNamedRecords: 'sizeof(struct embedding) > 1',
  vectorAlign: '__alignof__(vector)',
  atomicAlign: `${[16, 8, 4, 2].map((size) => `__alignof__(atomic${size}) > 1 ? __alignof__(atomic${size}) :`).join(' ')} IS_GCC || __alignof__(_Atomic wide_char) == 1`,
  strictModeLimit: `${REGISTER_SIZES.map((size) => `_Alignof(holder${size}) < __alignof__(holder${size}) ? ${size} :`).join(' ')} 0`,
  smallComplexInMemory: '_Alignof(holder2) < _Alignof(complex_holder)',
};

async function ask(command: string[], expressions: string[]): Promise<{ answers: number[]; byteOrder: ByteOrder }> {
  const probes = (widen: (expression: string) => string[]): string =>
    `${numbersProbe(BYTE_ORDER_ID, widen('1'))}\n${numbersProbe(1, expressions.flatMap(widen))}`;
  // Under AVR's -mint8 it takes two of the widest integers to fill a number's eight bytes.
  const source = `#if __SIZEOF_LONG_LONG__ == 4\n${probes((each) => [each, '0'])}\n#else\n${probes((each) => [each])}\n#endif`;
  const { output, messages } = await compile(command, `${PRELUDE}${source}\n`);
  const reader = output && new ProbeReader(output);
  const answers = reader?.numbers(1, expressions.length);
  if (answers === undefined || reader?.byteOrder === undefined)
    throw new Error(`${command.join(' ')} failed:\n${messages}`);
  return { answers: answers.map(Number), byteOrder: reader.byteOrder };
}

/** Stands in for a type that the compiler lacks. Only `i128` is ever laid out with it, and this is cly's answer. */
function absentScalar(name: ScalarName, longLongAlignBits: number): ScalarFacts {
  const sizeBits = name === 'float16' ? 16 : 128;
  const alignBits = longLongAlignBits <= 16 ? Math.min(sizeBits, longLongAlignBits) : sizeBits;
  return [sizeBits, alignBits, alignBits];
}

async function lackedTypes(command: string[]): Promise<Abi['lacks']> {
  const lacks: (typeof OPTIONAL)[number][] = [];
  for (const name of OPTIONAL) {
    if (!(await compile(command, `${QUAD}struct { ${SPELLINGS[name]} member; } variable = {0};\n`)).output)
      lacks.push(name);
  }
  return lacks;
}

/** What `known` gives is not asked, since each of those facts takes a run of its own. */
export async function readAbi(
  command: string[],
  family: Abi['family'],
  known: Partial<Pick<Abi, 'lacks' | 'hasMsFlag'>> = {},
): Promise<Reading> {
  const lacks = known.lacks ?? (await lackedTypes(command));
  const present = SCALAR_NAMES.filter((name) => !lacks.some((lacking) => lacking === name));
  const { answers, byteOrder } = await ask(command, [
    ...present.flatMap((name) =>
      ['sizeof', '_Alignof', '__alignof__'].map((query) => `${query}(${SPELLINGS[name]}) * 8`),
    ),
    lacks.includes('bitInt') ? '8' : `_Alignof(${SPELLINGS.bitInt}) * 8`,
    ...Object.values(QUESTIONS),
  ]);

  const found = new Map(present.map((name) => [name, answers.splice(0, 3)]));
  const longLongAlignBits = found.get('longLong')?.[1] ?? 0;
  const scalars = Object.fromEntries(
    SCALAR_NAMES.map((name) => [name, found.get(name) ?? absentScalar(name, longLongAlignBits)]),
  );
  const [bitIntAlignLimitBits] = answers.splice(0, 1);
  const answer = (question: keyof typeof QUESTIONS): number => answers[Object.keys(QUESTIONS).indexOf(question)];
  const is = (question: keyof typeof QUESTIONS): boolean => answer(question) === 1;
  const abi: Abi = {
    family,
    scalars: scalars as Abi['scalars'],
    lacks,
    charIsSigned: is('charIsSigned'),
    bareAlignBits: answer('bareAlign') * 8,
    biggestAlignBits: answer('biggestAlign') * 8,
    shortEnums: is('shortEnums'),
    msBitFields: is('msBitFields'),
    hasMsStruct: is('hasMsStruct'),
    hasMsFlag:
      known.hasMsFlag ?? (await compile([...command, '-mms-bitfields'], 'int variable;\n')).output !== undefined,
    bitFieldTypeAligns: is('bitFieldTypeAligns'),
    zeroWidthTypeAligns: is('zeroWidthTypeAligns'),
    zeroWidthLeastAlignBits: answer('zeroWidthLeastAlign') * 8,
    leadingZeroWidthAligns: is('leadingZeroWidthAligns'),
    unnamedBitFieldsAlign: is('unnamedBitFieldsAlign'),
    powerAlignment: is('powerAlignment'),
    defaultPackBits: 0,
    largestPackBits: family === 'clang-msvc' ? scalars.pointer[0] : 128,
    pack16Bits: 128,
    vectorAlignLimitBits: answer('vectorAlign') === 1024 ? 0 : answer('vectorAlign') * 8,
    atomicPromoteLimitBits: answer('atomicAlign') * 8,
    bitIntAlignLimitBits,
    wordBits: answer('wordSize') * 8,
    embedsNamedRecords: is('embedsNamedRecords'),
    ...(answer('strictModeLimit') > 0 && { strictModeLimitBits: answer('strictModeLimit') * 8 }),
    ...(answer('leastRecordAlign') > 1 && { leastRecordAlignBits: answer('leastRecordAlign') * 8 }),
    ...(is('smallComplexInMemory') && { smallComplexInMemory: true }),
    ...(family === 'clang-msvc' && !is('hasMicrosoftC') && { lacksMicrosoftC: true }),
    ...(family === 'gcc' && is('alignsEnums') && { probedOldGcc: true }),
  };
  return { abi, byteOrder };
}
