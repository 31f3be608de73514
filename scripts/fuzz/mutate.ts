// A seeded mutation fuzzer for the front ends. The only outcomes allowed are a result that
// annotates to itself, and a LayoutError.

import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type * as Library from '../../src';
import { Random } from '../../src/fuzz/generate/random';
import { formTables } from '../oracles/c-forms';
import { randomHierarchy } from '../oracles/cpp/random-classes';
import { randomC } from '../oracles/random-c';
import { randomFolding } from '../oracles/random-folding';

const TARGETS = [
  'x86_64-linux-gnu',
  'i686-pc-windows-msvc',
  'avr',
  'powerpc-ibm-aix',
  'x86_64-pc-windows-gnu:clang',
  'arm-none-eabi',
];
const SHARED_WORDS =
  '{ } [ ] ( ) , : = - / * % << ? ~ . 0 1 64 0x 0x7fffffffffffffff 170141183460469231731687303715884105727 /* */ // struct union enum typedef sizeof int char long unsigned';
const WORDS = {
  layout:
    `${SHARED_WORDS} @align @attr_packed @pragma_pack _ T0 T1 const opaque offsetof unit i128 {5} {size:8,alignment:8} {offset:0,size:8}`.split(
      ' ',
    ),
  c: `${SHARED_WORDS} ; \\ " ' # ## ... -> & \n#define \n#if \n#else\n \n#endif\n \n#include \n#line \n#pragma \n#undef pack( push defined __VA_ARGS__ __VA_OPT__( _Pragma( __attribute__(( aligned( _Atomic _Alignas( _BitInt( typeof( [[ ]] extern <stdint.h> __builtin_offsetof( _Static_assert( _Generic( default: __attribute__((scalar_storage_order("big-endian"))) __attribute__((counted_by(a))) __packed __auto_type __ptr32 __memx const 1.5 1e99L \\u00e9 ++ for(`.split(
    ' ',
  ),
  'c++':
    `${SHARED_WORDS} ; " ' R"( ... -> & && :: < > >> <: \n#define \n#if \n#endif\n \n#pragma pack( class namespace template< template<> typename using virtual public: private: friend static constexpr const operator operator= ~ =default =0 override final explicit decltype( alignas( auto [[no_unique_address]] __declspec(empty_bases) __attribute__((packed)) static_assert( static_cast< sizeof...( ::* std:: std::vector< std::array< requires noexcept extern inline T N C0_0 C0_1`.split(
      ' ',
    ),
};

export interface FuzzTally {
  accepted: number;
  refused: number;
}

function seedsOf(library: typeof Library, lang: Library.Language, random: Random): Buffer[] {
  const folders = ['../../examples', '../../test/fixtures'].map((folder) => join(__dirname, folder));
  const files = folders.flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)));
  const written = files
    .filter((path) => path.endsWith({ c: '.h', 'c++': '.hpp', layout: '.layout' }[lang]))
    .map((path) => readFileSync(path, 'utf8'));
  const generated = Array.from({ length: 200 }, () => {
    const seed = random.between(0, 1e9);
    if (lang === 'c++') return randomHierarchy(seed, 0, { isMicrosoft: seed % 4 === 0, hasInt128: false });
    return lang === 'c'
      ? randomC(seed, 2, true).join('\n')
      : library.generate({ seed, count: 3, maxFields: 4, odd: random.pick([0.02, 0.8]) });
  });
  // In C the paragraphs of the written files are where the preprocessor is.
  const paragraphs = written
    .flatMap((text) => text.split('\n\n').map((_, at, all) => all.slice(at, at + 2).join('\n')))
    .filter((text) => text.length < 3000);
  const forms = formTables().flatMap(({ rows }) => rows.map(({ source }) => source));
  const plain = [
    ...generated,
    ...written.filter((text) => text.length < 1000),
    ...Array({ layout: 0, c: 8, 'c++': 1 }[lang]).fill(paragraphs).flat(),
    ...(lang === 'c' ? [...forms, ...randomFolding(1, 100)] : []),
  ];
  const annotated = lang === 'c++' ? generated.slice(0, 20) : generated;
  return [...plain, ...annotated.map((text) => library.annotate(text, { lang, onDiagnostic: () => {} }))].map((text) =>
    Buffer.from(text),
  );
}

function mutate(input: Buffer, seeds: readonly Buffer[], words: readonly string[], random: Random): Buffer {
  const at = random.between(0, input.length);
  const other = random.pick(seeds);
  const from = random.between(0, other.length);
  const roll = random.fraction();
  const piece =
    roll < 0.15
      ? Buffer.of(random.between(0, 255))
      : roll < 0.65
        ? Buffer.from(` ${random.pick(words)} `.slice(random.between(0, 1)))
        : other.subarray(from, roll < 0.85 ? from + random.between(1, 60) : from);
  const removed = random.chance(0.5) ? 0 : random.between(1, random.chance(0.9) ? 4 : 200);
  return Buffer.concat([input.subarray(0, at), piece, input.subarray(at + removed)]);
}

/** Throws at the first input with another outcome, and gives that input in hexadecimal. */
export function fuzz(library: typeof Library, lang: Library.Language, seed: number, count: number): FuzzTally {
  const random = new Random(seed);
  const seeds = seedsOf(library, lang, random);
  const tally = { accepted: 0, refused: 0 };
  for (let round = 0; round < count; round++) {
    let input = random.pick(seeds);
    for (let steps = random.between(1, 3); steps > 0; steps--) input = mutate(input, seeds, WORDS[lang], random);
    const options = { lang, target: random.pick(TARGETS), onDiagnostic: (): void => {} };
    let output: Uint8Array | undefined;
    try {
      output = library.annotateBytes(input, options);
      if (Buffer.compare(output, library.annotateBytes(output, options)) !== 0)
        throw new Error('it does not annotate to itself');
      tally.accepted++;
      // The analyses read an input a dozen times, and C++ is the slowest to read.
      if (round % (lang === 'c++' ? 64 : 8) === 0) analyse(library, input, options);
    } catch (error) {
      const isRefusal =
        output === undefined && error instanceof library.LayoutError && error.line >= 1 && error.column >= 1;
      if (!isRefusal) throw new Error(`${lang} for ${options.target}: ${input.toString('hex')}`, { cause: error });
      tally.refused++;
    }
  }
  return tally;
}

function analyse(library: typeof Library, input: Buffer, options: Library.Options): void {
  try {
    for (const { name } of library.layout(input, options).types.slice(-2))
      readAndWrite(library, input, { ...options, type: name });
    library.check(input, { ...options, startAlign: 4, noPadding: true });
    library.showHtml(input, { ...options, expand: true, reorder: true });
    compareVersions(library, input, options);
    library.diff(input, { ...options, target: TARGETS });
    // Only a type that is asked for has functions' bodies read.
    if (options.lang !== 'layout') library.show(input, { ...options, type: 's' });
  } catch (error) {
    if (!(error instanceof library.LayoutError)) throw error;
  }
}

/** A source has not changed since its own report was saved. */
function compareVersions(library: typeof Library, input: Buffer, options: Library.Options): void {
  const saved = library.toJson(library.layout(input, options));
  try {
    for (const breaking of [false, true])
      assert.deepEqual(library.diff(saved, input, { ...options, breaking }).changes, []);
  } catch (error) {
    if (!(error instanceof library.LayoutError) || error.code === 'bad-report')
      throw new Error('in diff', { cause: error });
  }
}

/** The source serves as the data too. */
function readAndWrite(library: typeof Library, input: Buffer, options: Library.CodecOptions): void {
  try {
    const { decode, encode, explain } = library.codec(input, options);
    const value = decode(input);
    explain(input);
    assert.deepEqual(decode(encode(value)), value);
  } catch (error) {
    // A float that was rounded can be at odds with another member of its union.
    const mayRound = /long|128|64x|80/.test(input.toString());
    const refusals = ['too-few-bytes', 'too-large', ...(mayRound ? ['members-disagree'] : [])];
    const isRefusal = error instanceof library.CodecError && refusals.includes(error.code);
    if (!isRefusal && !(error instanceof library.LayoutError)) throw error;
  }
}
