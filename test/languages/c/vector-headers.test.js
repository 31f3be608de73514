import * as assert from 'uvu/assert';
import { layout, verify } from '../../../src';
import { vectorHeader } from '../../../src/languages/c/vector-headers';
import { compile, splitCommand } from '../../../src/node/compiler';
import { resolveTarget } from '../../../src/targets/resolve';
import { folderWith, program } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('vector headers');

const X86 = ['mmintrin.h', 'xmmintrin.h', 'emmintrin.h', 'smmintrin.h', 'immintrin.h', 'x86intrin.h'];
const ARM = ['arm_neon.h', 'arm_fp16.h', 'arm_bf16.h', 'arm_acle.h'];
const ALL = [
  ...X86,
  ...ARM,
  ...'pmmintrin tmmintrin nmmintrin wmmintrin ammintrin x86gprintrin popcntintrin mm3dnow mm_malloc cpuid intrin arm_cmse arm_mve wasm_simd128'
    .split(' ')
    .map((stem) => `${stem}.h`),
];
const VECTOR_TYPE =
  /\b(?:__m(?:64|128|256|512)[a-z]*(?:_u)?|__mmask\d+|(?:u?int|[bm]?float|poly)\d+(?:x\d+)+_t|(?:[bm]?float|poly)\d+_t|mve_pred16_t|v128_t)\b/g;
/** Every x86 header gives these, though the compilers' may not. */
const ALWAYS_ON_X86 = /^(?:__m(?:64|128|256|512)[di]?|struct __uintr_frame)$/;

const MVE = '-mcpu=cortex-m55 -mfloat-abi=hard';
const MVE_MACROS = { __ARM_FEATURE_MVE: '3' };
const clang = (triple, flags = '') => `clang-22 --target=${triple} -ffreestanding ${flags}`;

/** Target, our compiler, the real one, headers, and the macros that its flags set. */
const COMPARED = [
  ['x86_64-linux-gnu', 'gcc', 'x86_64-linux-gnu-gcc', X86],
  ['i686-linux-gnu', 'gcc', 'i686-linux-gnu-gcc', ['immintrin.h']],
  ['x86_64-w64-mingw32', 'gcc', 'x86_64-w64-mingw32-gcc', ['intrin.h']],
  ['x86_64-linux-gnu', 'clang', clang('x86_64-linux-gnu'), X86],
  ['i686-linux-gnu', 'clang', clang('i686-linux-gnu'), ['immintrin.h']],
  ['x86_64-apple-darwin', 'clang', clang('x86_64-apple-darwin'), ['immintrin.h']],
  ['x86_64-pc-windows-msvc', 'clang', clang('x86_64-pc-windows-msvc'), ['intrin.h']],
  ['i686-pc-windows-msvc', 'clang', clang('i686-pc-windows-msvc'), ['intrin.h']],
  ['aarch64-linux-gnu', 'gcc', 'aarch64-linux-gnu-gcc', ARM],
  ['arm-linux-gnueabihf', 'gcc', 'arm-linux-gnueabihf-gcc', ARM],
  ['aarch64-linux-gnu', 'clang', clang('aarch64-linux-gnu'), ARM],
  ['armv7-unknown-linux-gnueabihf', 'clang', clang('armv7-linux-gnueabihf', '-mfpu=neon'), ARM],
  ['aarch64-apple-darwin', 'clang', clang('arm64-apple-macos'), ['arm_neon.h']],
  ['aarch64-pc-windows-msvc', 'clang', clang('aarch64-pc-windows-msvc'), ['arm_neon.h']],
  ['arm-none-eabi', 'gcc', `arm-none-eabi-gcc ${MVE}`, ['arm_mve.h'], MVE_MACROS],
  ['thumbv8m.main-none-eabihf', 'clang', clang('thumbv8m.main-none-eabihf', MVE), ['arm_mve.h'], MVE_MACROS],
  ['wasm32-unknown-unknown', 'clang', clang('wasm32'), ['wasm_simd128.h']],
];

/** Each type as a member, with and without packing. */
function holders(names) {
  const structs = (prefix) => names.map((name) => `struct ${prefix}${name} { char c; ${name} v; char d; };\n`).join('');
  return `${structs('plain_')}#pragma pack(2)\n${structs('packed_')}#pragma pack()\n`;
}

async function preprocessed(cc, source, ...flags) {
  const { output, messages } = await compile([...splitCommand(cc), '-E', '-P', ...flags], source);
  assert.ok(output, messages);
  return output.toString();
}

async function assertAgrees(source, options) {
  const problems = [];
  const { agreed, mismatches, refused, unchecked } = await verify(source, {
    ...options,
    shrink: 0,
    // No type here comes from the C library.
    resolveInclude: ({ name }) => (name === 'stdlib.h' ? { path: name, source: '' } : undefined),
    onDiagnostic: ({ message }) => problems.push(message),
  });
  assert.equal([...problems, ...[...mismatches, ...refused, ...unchecked].map(({ name }) => name)], []);
  return agreed;
}

for (const [target, compiler, cc, headers, defines] of COMPARED) {
  test.needing([program(splitCommand(cc)[0])], `the types are those of ${cc}`, async () => {
    for (const header of headers) {
      const source = `#include <${header}>\n`;
      const options = { target, compiler, lang: 'c' };
      const theirs = [...new Set((await preprocessed(cc, source)).match(VECTOR_TYPE))].sort();
      const ours = layout(source, { ...options, defines, allTypes: true, onDiagnostic: () => {} })
        .types.map(({ name }) => name)
        .filter((name) => name.match(VECTOR_TYPE)?.[0] === name)
        .filter((name) => theirs.includes(name) || !ALWAYS_ON_X86.test(name));
      assert.equal(ours.sort(), theirs, header);
      assert.is(await assertAgrees(source + holders(theirs), { ...options, defines, cc }), 2 * theirs.length);
    }
  });
}

for (const [compiler, cc] of [
  ['gcc', 'x86_64-linux-gnu-gcc'],
  ['clang', clang('x86_64-linux-gnu')],
]) {
  test.needing([program(splitCommand(cc)[0])], `the macros have the values that ${cc} gives`, async () => {
    const texts = ALL.map((header) => vectorHeader(header)).join('');
    const numbers = [...texts.matchAll(/#define (_(?:MM|CMP)_\w+) /g)].map(([, name]) => name);
    const guards = [...texts.matchAll(/#define (\w+INTRIN_H\w*)/g)].map(([, name]) => name);
    const source = [
      '#include <x86intrin.h>\n#include <nmmintrin.h>',
      ...[...numbers, '_MM_SHUFFLE(3, 0, 2, 1)', '_MM_SHUFFLE2(1, 0)'].map(
        (value, index) => `typedef char value${index}[${value} + 1];`,
      ),
      ...guards.map((name) => `struct has${name} { char c;\n#ifdef ${name}\nchar d;\n#endif\n};`),
    ].join('\n');
    assert.ok((await assertAgrees(source, { target: 'x86_64-linux-gnu', compiler, lang: 'c', cc })) > 70);
  });
}

for (const [target, compiler, cc] of [
  ...['x86_64-linux-gnu', 'aarch64-linux-gnu', 'arm-none-eabi', 's390x-linux-gnu', 'x86_64-w64-mingw32'].map((name) => [
    name,
    'gcc',
    `${name}-gcc`,
  ]),
  ['s390x-linux-gnu', 'clang', clang('s390x-linux-gnu')],
]) {
  test.needing([program(splitCommand(cc)[0])], `a header exists where ${cc} has it`, async () => {
    const tests = ALL.map((header) => `#if __has_include(<${header}>)\n${header}\n#endif\n`).join('');
    const theirs = (await preprocessed(cc, tests)).trim().split(/\s+/).filter(Boolean);
    const chosen = resolveTarget({ target, compiler });
    assert.equal(
      ALL.filter((header) => vectorHeader(header, chosen) !== undefined),
      theirs,
    );
  });
}

// Microsoft's headers declare each type as a union with `__declspec(align)`, which Clang can lay out as MSVC does.
for (const [target, header, types] of [
  ['x86_64-pc-windows-msvc', 'intrin.h', { __m64: [8, 8], __m128i: [16, 16], __m256: [32, 32], __m512d: [64, 64] }],
  ['i686-pc-windows-msvc', 'immintrin.h', { __m64: [8, 8], __m128: [16, 16], __m256i: [32, 32] }],
  ['aarch64-pc-windows-msvc', 'arm_neon.h', { int8x8_t: [8, 8], float32x4_t: [16, 16], float64x2_t: [16, 16] }],
  ['thumbv7a-pc-windows-msvc', 'arm_neon.h', { int8x8_t: [8, 8], float32x4_t: [16, 8] }],
]) {
  test.needing([program('clang-22')], `packing leaves MSVC's vectors aligned on ${target}`, async () => {
    const unions = Object.entries(types).map(
      ([name, [size, alignment]]) => `typedef union __declspec(align(${alignment})) { char c[${size}]; } ${name};\n`,
    );
    const cc = clang(target, `-I${folderWith({ [header]: unions.join('') })}`);
    const source = `#include <${header}>\n${holders(Object.keys(types))}`;
    assert.is(await assertAgrees(source, { target, compiler: 'msvc', lang: 'c', cc }), 2 * unions.length);
  });
}

test('NEON needs floating-point hardware, and the x86 headers need x86', () => {
  const read = (header, target) => () => layout(`#include <${header}>\n`, { target, compiler: 'clang', lang: 'c' });
  assert.throws(read('arm_neon.h', 'thumbv6m-none-eabi'), /floating-point hardware/);
  assert.throws(read('emmintrin.h', 'aarch64-linux-gnu'), /for x86/);
});

test.run();
