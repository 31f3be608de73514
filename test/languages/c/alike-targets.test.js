// A C program claims another target only if reading the input for that target gives the very same.

import assert from 'node:assert/strict';
import { formTables } from '../../../scripts/oracles/c-forms';
import { randomC } from '../../../scripts/oracles/random-c';
import { randomFolding } from '../../../scripts/oracles/random-folding';
import { LayoutError } from '../../../src';
import { withInput } from '../../../src/languages/inputs';
import { writeFormat } from '../../../src/output/formats';
import { resolveTarget } from '../../../src/targets/resolve';
import { library } from '../../support/library';
import { suite } from '../../support/suite';

const test = suite('alike targets in C');

/** Those without a chosen compiler have doubts that the others lack. */
const targetsWith = (flags) =>
  library
    .describeTargets()
    .flatMap(({ name, compilers }) => [undefined, ...compilers].map((compiler) => ({ target: name, compiler, flags })))
    .map(resolveTarget);
const TARGETS = targetsWith(undefined);

/** Checks every target that an earlier one claims, and returns the count of groups. */
function groupCount(source, targets = TARGETS) {
  return withInput(source, { lang: 'c' }, (input) => {
    const groups = [];
    for (const target of targets) {
      let program;
      let text = '';
      try {
        program = input.layOut(target);
        writeFormat(program, 'json', (chunk) => (text += Buffer.from(chunk)));
      } catch (error) {
        if (!(error instanceof LayoutError)) throw error;
        text = `\n${error.message}`;
      }
      // The first line names the target, and no analysis reads signs or floating formats.
      text = text.slice(text.indexOf('\n')).replace(/,"(?:scalar|floatFormat)":"[\w-]+"/g, '');
      const group = groups.find(({ isAlike }) => isAlike(target));
      if (group) assert.equal(text, group.text, `${source}\n${target.name}:${target.compiler} is not as ${group.name}`);
      else if (program) groups.push({ text, name: target.name, isAlike: program.alikeTargets() });
    }
    return groups.length;
  });
}

/** Each leans on one thing that targets with the same ABI need not share. */
const PROBES = [
  '#ifdef __linux__\nstruct s { int a; };\n#endif',
  '#define CAT(a, b) a##b\n#if CAT(__ar, m__)\nstruct s { int a; };\n#endif',
  'struct s { int linux, unix, sun; };',
  '# 1 "x.c"\nstruct s { int linux, mips; char a[sizeof(__SIZE_TYPE__)]; };',
  '#if __has_builtin(__builtin_ia32_pause) || __has_attribute(naked)\nstruct s { int a; };\n#endif',
  '#if __is_target_os(freebsd)\nstruct s { int a; };\n#endif',
  "struct s { char a['\\xff' < 0 ? 1 : 2]; };",
  'struct s { char a[(char)200 < 0 ? 1 : 2]; };',
  'enum e : char { A = 200 }; struct s { enum e a; };',
  'typedef char __attribute__((mode(SI))) t;',
  "struct s { char a[sizeof(L'x')], b[sizeof(U'x')]; };",
  'struct s { __typeof__(sizeof 1) *a; __typeof__((char *)0 - (char *)0) *b; };',
  'struct s { char a[sizeof(long double)], b[_Alignof(double)]; };',
  'struct s { char a[sizeof(__builtin_va_list)]; };',
  'struct s { char a[(int)(1.0L + 0x1p-60L - 1.0L > 0) + 1]; };',
  'struct s { __int128 *a; _Float16 *b; _Float64x *c; __float128 *d; };',
  'struct s { __Int8x8_t a; };',
  'struct s { __flash char *a; __seg_gs char *b; };',
  'struct s { __int64 a; int *__ptr32 b; };',
  'struct t { int a; }; struct s { struct t; char b; };',
  'struct __attribute__((ms_struct)) s { int a; };',
  'typedef int t __attribute__((mode(word)));',
  'enum e { A }; enum f;  struct s { enum f a; };',
  'struct s { char a[sizeof(enum { A })]; };',
  'struct s { __INT_FAST8_TYPE__ a; __WCHAR_TYPE__ b; };',
  '#pragma pack(show)\n#pragma options align=mac68k\nstruct s { int a; };',
  'struct s { char a[__SIZEOF_POINTR__]; };',
  '#include <stdint.h>\nstruct s { int_fast16_t a; int64_t b; };',
  '#include <StdDef.h>\n#include <xmmintrin.h>\nstruct s { size_t a; };',
  '#if __has_include(<sys/epoll.h>)\nstruct s { int a; };\n#endif',
];

test('each way to depend on the target parts the targets', () => {
  for (const source of PROBES) groupCount(source);
});

test('so do the forms that compilers differ on, and random C', () => {
  const forms = formTables().flatMap(({ rows }) => rows.map(({ source }) => source));
  const step = Number(process.env.EVERY_FORM ?? 23);
  for (const source of forms.filter((_, index) => index % step === 0)) groupCount(source);
  for (let seed = 0; seed < 12; seed++) groupCount(randomC(seed, 1, false).join('\n'));
  for (const source of randomFolding(1, 12)) groupCount(source);
});

test('plain structs have few groups, also with flags', () => {
  const source = 'struct s { char a; long b[N]; void *c; double d; };';
  assert.ok(groupCount(`#define N 2\n${source}`) < 40);
  assert.ok(groupCount(source, targetsWith(['-DN=2'])) < 40);
});

test('other definitions on the command line are another program', () => {
  const targets = ['-DN=1', '-DN=2', '-DN=1'].map((flag) => resolveTarget({ target: 'avr', flags: [flag] }));
  assert.equal(groupCount('struct s { char a[N]; };', targets), 2);
});

test.run();
