// The sizes are those of GCC 12.2 and Clang 22, and are checked against them where they are installed.

import assert from 'node:assert/strict';
import { readC } from '../../support/library';
import { program, run } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('C pragmas');

const PADDED = 'struct s { char c; long long v; };';
const ENUM = 'enum e { A }; struct s { char c; enum e v; };';
const BITS = 'struct s { char a : 2; int b : 3; };';
const PACK = 'GCC optimize("pack-struct")';
const MS = '(__attribute__((ms_struct)), apply_to = record)';

/** A line that does not end in a semicolon or start with `#` is a pragma. */
const CASES = {
  'x86_64-linux-gnu:gcc': [
    [9, 'GCC optimize "O2", "-fpack-" "struct"', PADDED],
    [9, 'GCC optimize("O2,pack-struct")', 'GCC optimize("O3")', PADDED],
    [16, 'GCC optimize("pack-struct", "no-pack-struct")', PADDED],
    [16, 'GCC optimize("O2, pack-struct")', PADDED],
    [16, '#define O "pack-struct"', 'GCC optimize(O)', PADDED],
    [16, 'GCC push_options', PACK, 'GCC pop_options', PADDED],
    [9, PACK, 'GCC push_options', 'GCC reset_options', 'GCC pop_options', PADDED],
    [16, PACK, 'pack(2)', 'GCC reset_options', PADDED],
    [16, 'struct s { char c;', PACK, 'long long v; };'],
    [16, PACK, 'void f(void) {};', PADDED],
    [5, PACK, ENUM],
    [2, 'GCC optimize("short-enums")', ENUM],
    [16, 'options align=packed', PADDED],
    [4, `clang attribute push${MS}`, BITS],
  ],
  'arm-none-eabi:gcc': [[8, 'GCC optimize("no-short-enums")', ENUM]],
  'x86_64-linux-gnu:clang': [
    [16, PACK, PADDED],
    [9, 'align=packed', PADDED],
    [9, '#define M packed', 'options align=M', PADDED],
    [16, 'align packed', PADDED],
    [16, 'options align(packed)', PADDED],
    [16, 'options align=packed x', PADDED],
    [16, 'options other=packed', PADDED],
    [10, 'pack(2)', 'options align=bogus', PADDED],
    [10, 'pack(push, 2)', 'pack(push, 4)', 'options align=reset', PADDED],
    [4, 'ms_struct on x', BITS],
    [8, 'ms_struct on', 'ms_struct bogus', BITS],
    [8, 'clang attribute push', `clang attribute ${MS}`, BITS, 'clang attribute pop'],
    [8, `clang attribute push${MS}`, 'struct s;', 'clang attribute pop', BITS],
    [4, 'struct s;', `clang attribute push${MS}`, 'struct s *p;', 'clang attribute pop', BITS],
    [4, `clang attribute push${MS}`, 'clang attribute n.push', 'clang attribute pop', BITS, 'clang attribute n.pop'],
    [8, `clang attribute n.push${MS}`, 'clang attribute push', 'clang attribute pop', BITS, 'clang attribute n.pop'],
    [
      8,
      'clang attribute push([[gnu::ms_struct]], apply_to = record(unless(is_union)))',
      'union u { int b : 3; };',
      'clang attribute pop',
      'struct s { char c; union u u; };',
    ],
    [
      5,
      `clang attribute push${MS}`,
      'union u { int b : 3; };',
      'clang attribute pop',
      'struct s { char c; union u u; };',
    ],
  ],
  'powerpc64-ibm-aix:clang': [
    [9, 'align(packed)', PADDED],
    [16, 'align=packed', PADDED],
    [9, 'align(packed)', 'pack(pop)', PADDED],
    [16, 'align(packed)', 'pack(2)', 'align(reset)', PADDED],
    [9, 'align(packed)', 'align(power)', 'align(reset)', PADDED],
  ],
};

for (const [target, cases] of Object.entries(CASES)) {
  const [name, compiler] = target.split(':');
  const sourceOf = (lines) => `${lines.map((line) => (/^#|;$/.test(line) ? line : `#pragma ${line}`)).join('\n')}\n`;
  test(`${target} obeys only the forms that its compiler does`, () => {
    for (const [size, ...lines] of cases) {
      const { types } = readC(sourceOf(lines), { target });
      assert.equal(types.find((type) => type.name === 'struct s').sizeBits / 8, size, sourceOf(lines));
    }
  });

  const [cc, ...flags] = compiler === 'gcc' ? [`${name}-gcc`] : ['clang-22', `--target=${name}`];
  test.needing([program(cc)], `${target} has those sizes`, () => {
    for (const [size, ...lines] of cases) {
      const input = `${sourceOf(lines)}_Static_assert(sizeof(struct s) == ${size}, "");`;
      assert.equal(run(cc, [...flags, '-w', '-fsyntax-only', '-xc', '-'], { input }).stderr, '', input);
    }
  });
}

test('a pair of headers that set and restore the packing is no leak', () => {
  const files = {
    'push.h': '#pragma pack(push, 2)',
    'pop.h': '#pragma pack(pop)',
    'on.h': '#pragma pack(1)',
    'off.h': '#pragma pack()',
    'api.h': '#include "push.h"\nstruct api { int i; };\n#include "pop.h"',
    'outer.h': '#include "push.h"',
    'tidy.h': '#pragma pack(4)\n#pragma pack()',
  };
  const resolveInclude = ({ name }) => ({ path: name, source: files[name] });
  const leaks = (...names) =>
    readC(names.map((name) => `#include "${name}.h"\n`).join(''), { resolveInclude }).diagnostics.map(
      ({ message }) => /'(.*)'/.exec(message)[1],
    );
  assert.deepEqual(
    [leaks('push', 'api', 'pop'), leaks('on', 'off'), leaks('api', 'api'), leaks('outer', 'pop')],
    [[], [], [], []],
  );
  assert.deepEqual(
    [leaks('api', 'push'), leaks('outer'), leaks('on', 'api'), leaks('on', 'tidy')[0]],
    [['push.h'], ['push.h'], ['on.h'], 'on.h'],
  );
});

test.run();
