import assert from 'node:assert/strict';
import { join } from 'node:path';
import { compareBuiltInHeaders } from '../../../scripts/oracles/built-in-headers';
import { preprocess } from '../../../scripts/oracles/macros';
import { checkRandomMacros } from '../../../scripts/oracles/random-macros';
import { LINUX, library, MSVC, numbers, readC } from '../../support/library';
import { folderWith, program, ROOT, read } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('C facts about targets');

const COMPILERS = [
  [LINUX, 'gcc', ['x86_64-linux-gnu-gcc']],
  ['arm-none-eabi', 'gcc', ['arm-none-eabi-gcc']],
  ['aarch64-apple-darwin', 'clang', ['clang-22', '--target=arm64-apple-macos11']],
  ['i686-pc-windows-msvc', 'clang', ['clang-22', '--target=i686-pc-windows-msvc', '-march=pentium4']],
  ['thumbv7em-none-eabi', 'clang', ['clang-22', '--target=thumbv7em-none-eabi']],
];

function holds(condition, target, prelude = '') {
  const { names, codes } = readC(`${prelude}\n#if ${condition}\ntypedef int yes;\n#endif`, { target });
  assert.deepEqual(codes, [], `${target}: ${condition}`);
  return names.includes('yes');
}

const sizeOf = (type, target) =>
  numbers(`#include <stddef.h>\n#include <stdint.h>\ntypedef ${type} t;`, { lang: 'c', target })[0] / 8;

for (const [target, compiler, cc] of COMPILERS) {
  const needs = [program(cc[0])];
  test.needing(needs, `every recorded feature test equals ${compiler} for ${target}`, () => {
    const [, ...groups] = JSON.parse(read(ROOT, 'targets/feature-tests.json'));
    const has = (operator) => holds(`defined ${operator}`, `${target}:${compiler}`);
    const tests = groups
      .filter(({ operator, answers }) => has(operator) && answers['?'] === undefined)
      .flatMap(({ operator, names }) =>
        names.split(' ').map((name) => `${operator}(${operator === '__has_warning' ? `"${name}"` : name})`),
      );
    const source = `enum {\n${tests.map((each, index) => `T${index} = ${each},\n`).join('')}};`;
    const theirs = Array.from(preprocess(cc, source).matchAll(/= (\d+)/g), ([, value]) => BigInt(value));
    const ours = readC(source, { target, compiler }).constants.map(({ value }) => value);
    assert.deepEqual(
      tests.filter((_, index) => ours[index] !== theirs[index]),
      [],
    );
    assert.ok(ours.length > 3000 && ours.includes(1n));
  });

  test.needing(needs, `the built-in headers have the macros of ${compiler} for ${target}`, async () => {
    for (const standard of ['gnu17', 'gnu2x']) {
      const { macros, problems } = await compareBuiltInHeaders(target, compiler, cc, standard);
      assert.deepEqual(problems, []);
      assert.ok(macros > 150);
    }
  });

  test.needing(needs, `random macros and conditions equal ${compiler} for ${target}`, () => {
    const { agreed, wrong } = checkRandomMacros(`${target}:${compiler}`, cc, 1, 150);
    assert.deepEqual(wrong, []);
    assert.ok(agreed > 100);
  });
}

test('a feature test takes every spelling of its name', () => {
  assert.ok(
    holds(
      '__has_attribute(__packed__) && __has_attribute(__gnu__::__aligned__) && __has_builtin(B)',
      LINUX,
      '#define B __builtin_expect',
    ),
  );
  assert.ok(
    holds(
      '__has_feature(__c_atomic__) && __is_target_os(MacOS) && __has_warning("-W" "all") && __is_identifier(mine)',
      'aarch64-apple-darwin',
    ),
  );
});

test('a name means the system and the processor that it spells', () => {
  const facts = [
    ['riscv32imc-unknown-none-elf', '!defined __riscv_atomic && defined __riscv_compressed'],
    ['riscv32imafc-esp-espidf', '__riscv_flen == 32'],
    ['riscv64imac-unknown-none-elf', '!defined __riscv_flen'],
    ['s390x-unknown-none-softfloat', '!defined __linux__'],
    ['armv7-wrs-vxworks-eabihf', '!defined __linux__'],
    ['armv7-rtems-eabihf', 'defined __rtems__'],
    ['aarch64-unknown-linux-gnu_ilp32', '__SIZEOF_POINTER__ == 4 && !defined __LP64__'],
  ];
  for (const [name, condition] of facts)
    for (const compiler of ['gcc', 'clang']) assert.ok(holds(condition, `${name}:${compiler}`), name);
  for (const arch of ['x86_64', 'i686', 'aarch64'])
    assert.ok(holds('defined __UEFI__ && !defined _WIN32', `${arch}-unknown-uefi:clang`));
  assert.ok(holds('defined __VXWORKS__', 'x86_64-wrs-vxworks'));
  assert.equal(sizeOf('void *', 'aarch64-unknown-linux-gnu_ilp32:clang'), 4);
  assert.equal(sizeOf('enum { A }', 'armv7-rtems-eabihf:gcc'), 4);
  assert.equal(sizeOf('enum { A = 1LL << 40 }', 'x86_64-unknown-uefi:clang'), 8);
});

test("the library's own types are those of GCC's, musl's and Emscripten's sources", () => {
  const fast = (target) => [8, 16, 32].map((width) => sizeOf(`int_fast${width}_t`, target)).join(' ');
  assert.deepEqual(
    [
      'aarch64-none-elf',
      'xtensa-esp32-espidf:gcc',
      'x86_64-unknown-hurd-gnu',
      'x86_64-unknown-hurd-gnu:clang',
      'wasm32-unknown-emscripten',
      'x86_64-wrs-vxworks',
    ].map(fast),
    ['4 4 4', '4 4 4', '1 8 8', '1 8 8', '1 4 4', '1 4 4'],
  );
  assert.ok(
    holds('INT_FAST16_MAX == 0x7fffffff && UINT_FAST8_MAX == 255', 'x86_64-linux-musl:clang', '#include <stdint.h>'),
  );
  assert.equal(sizeOf('wchar_t', 'xtensa-esp32-espidf:gcc'), 2);
  assert.deepEqual(
    [sizeOf('max_align_t', 'i686-unknown-linux-musl'), sizeOf('max_align_t', 'i686-linux-gnu')],
    [24, 48],
  );
});

test("msvc has Microsoft's macros and none of Clang's", () => {
  const prelude = '#include <stdint.h>\n#include <limits.h>\n#include <float.h>';
  for (const macro of [
    '__x86_64__',
    '__BYTE_ORDER__',
    '__has_attribute',
    '__has_builtin',
    '__SIZEOF_POINTER__',
    '__SSE2__',
    '__INT_MAX__',
  ])
    assert.deepEqual(
      [holds(`defined ${macro}`, MSVC, prelude), holds(`defined ${macro}`, `${MSVC}:clang`)],
      [false, true],
      macro,
    );
  assert.ok(
    holds(
      '__STDC_NO_ATOMICS__ && defined _MSVC_TRADITIONAL && _M_X64 == 100 && _WIN64 && LONG_MAX == INT32_MAX && DBL_DIG == 15',
      MSVC,
      prelude,
    ),
  );
  assert.ok(holds('_M_IX86_FP == 2', 'i686-pc-windows-msvc'));
});

test("the names of includes ignore case for Windows and Apple's systems alone", () => {
  const includePaths = [
    join(
      folderWith({
        'inc/Sub/Types.h': 'typedef int t;',
        'inc/twin.h': 'typedef int a;',
        'inc/TWIN.h': 'typedef int b;',
      }),
      'inc',
    ),
  ];
  const source = '#include <sub/TYPES.h>\n#include <StdInt.h>\n#include <TWIN.h>\nstruct s { t a; uint8_t b; b c; };';
  for (const target of [MSVC, 'x86_64-w64-mingw32', 'aarch64-apple-darwin'])
    assert.deepEqual(readC(source, { target, includePaths }).codes, []);
  assert.ok(readC('#include <StdInt.h>', { target: 'aarch64-linux-gnu' }).codes.includes('warning missing-include'));
});

test("with Clang's rules on Windows, a type's field alignment is where it goes", () => {
  const types = [
    '@align(1) typedef int',
    '[2]@align(1) typedef int',
    '@align(2) typedef [2]long long',
    '[2]@align(1) typedef @align(8) struct { a int }',
  ];
  const found = types.map(
    (type) => library.layout(`T = ${type} S = struct { c char, t T }`, { target: `${MSVC}:clang` }).types,
  );
  assert.deepEqual(
    found.map(([type, record]) => [type.fieldAlignBits, record.fields[1].offsetBits]),
    [
      [32, 32],
      [8, 8],
      [64, 64],
      [64, 64],
    ],
  );
});

test.run();
