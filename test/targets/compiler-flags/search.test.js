// The flags that say where includes are found, and what comes before the first line.

import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { library, readC } from '../../support/library.js';
import { folderWith, program, run } from '../../support/machine.js';
import { suite } from '../../support/suite.js';

const test = suite('flags: the search path');

/** Each copy of x.h declares a type named after its folder, and goes on to the next copy. */
const chained = (name) =>
  `typedef int ${name};\n#if __has_include_next(<x.h>)\n#include_next <x.h>\n#endif\n#ifndef FIRST\n#define FIRST\n#endif\n`;
const root = folderWith({
  ...Object.fromEntries(['a', 'b', 'c', 'd'].map((name) => [`${name}/x.h`, chained(name)])),
  'root/usr/include/x.h': chained('usr'),
  'root/usr/local/include/x.h': chained('local'),
  'root/opt/x.h': chained('opt'),
  'one.h': '#pragma once\n#define N 1\ntypedef int one;\n',
  'two.h': '#ifdef N\ntypedef int two_after_n;\n#else\ntypedef int two;\n#endif\n#define M 2\n',
  'a/only.h': 'typedef int only;\n',
  'frameworks/Kit.framework/Headers/Kit.h': 'typedef int kit;\n#include <Part/Part.h>\n#include <Kit/Secret.h>\n',
  'frameworks/Kit.framework/PrivateHeaders/Secret.h': 'typedef int secret;\n',
  'frameworks/Kit.framework/Frameworks/Part.framework/Headers/Part.h': 'typedef int part;\n',
  'flags.rsp': '-I "a" \'-I\'b\n@more.rsp',
  'more.rsp': '-isystem\tc',
  'loop.rsp': '-O2 @loop.rsp',
});
symlinkSync('a', join(root, 'link'));

function inRoot(work) {
  const before = process.cwd();
  process.chdir(root);
  try {
    return work();
  } finally {
    process.chdir(before);
  }
}

const ANGLED = '#include <x.h>\n';
const QUOTED = '#include "x.h"\n';
const ASKS = '#if N == 1\ntypedef int n1;\n#elif N == 2\ntypedef int n2;\n#endif\n';
/** The flags, the source, and the types that the compiler then sees. */
const CASES = [
  ['-idirafter a -isystem b -I c -iquote d', QUOTED, 'd c b a'],
  ['-idirafter a -isystem b -I c -iquote d', ANGLED, 'c b a'],
  ['-Ia -Ib -Ia', ANGLED, 'a b'],
  ['-Ia -Ilink -I./a/ -Ib', ANGLED, 'a b'],
  ['-Ia -Ib -isystem a', ANGLED, 'b a'],
  ['-Ia -isystemb -idirafter a', ANGLED, 'b a'],
  ['-isystem a -isystem b -idirafter a -Imissing', ANGLED, 'a b'],
  ['-iquote a -Ia -Ib', QUOTED, 'a b', 'gcc'],
  ['-iquote a -Ib -isystem a', QUOTED, 'b a', 'gcc'],
  ['--sysroot=root -idirafter a -isystem b', ANGLED, 'b local usr a'],
  ['--sysroot root -I=/opt', ANGLED, 'opt local usr'],
  ['--sysroot=missing -isysroot root', ANGLED, 'local usr', 'gcc'],
  ['--sysroot=root -nostdinc -Ia', ANGLED, 'a'],
  ['-iprefix root/ -iwithprefix opt -iwithprefixbefore usr/include', ANGLED, 'usr opt', 'gcc'],
  [
    '-nostdinc',
    '#if !__has_include(<stddef.h>) || __has_include(<stdio.h>)\ntypedef int none;\n#endif',
    'none',
    'clang-22',
  ],
  [
    '-nostdlibinc',
    '#if __has_include(<stddef.h>) && !__has_include(<stdio.h>)\ntypedef int own;\n#endif',
    'own',
    'clang-22',
  ],
  ['-F frameworks', '#include <Kit/Kit.h>\n', 'kit part secret', 'clang-22'],
  ['@flags.rsp', ANGLED, 'a b c'],
  ['-include two.h -include one.h', '#include "one.h"\n', 'two one'],
  ['-include two.h -DN', '', 'two_after_n'],
  ['-include two.h -imacros one.h', `#include "one.h"\n${ASKS}`, 'two_after_n n1'],
  ['-include only.h -iquote a', '', 'only'],
  ['-DN=2 -UN -D N', ASKS, 'n1'],
  ['-DN -U N', ASKS, ''],
  ['-Wp,-UN,-DN=2 -Wp,-MD,/dev/null -DN', ASKS, 'n2'],
  ['-DF(x)=x+1 -DN=F(1)', ASKS, 'n2'],
  ['-Xclang -include -Xclang one.h', ASKS, 'one n1', 'clang-22'],
];

test("includes are found in GCC's order", () => {
  for (const [flags, source, types] of CASES) {
    const { names, codes } = inRoot(() => readC(source, { flags: flags.split(' '), allTypes: true }));
    assert.deepEqual([names.join(' '), codes.filter((code) => code !== 'warning doubt')], [types, []], flags);
  }
});

test.needing([program('gcc'), program('clang-22')], 'the compilers agree with those answers', () => {
  for (const [flags, input, types, only] of CASES) {
    for (const cc of only === undefined ? ['gcc', 'clang-22'] : [only]) {
      // GCC's `__has_include_next` fails in the last folder.
      const words = [...flags.split(' '), '-idirafter', 'frameworks/Kit.framework'];
      const { stdout, stderr } = run(cc, [...words, '-E', '-P', '-w', '-xc', '-'], { input, cwd: root });
      const seen = Array.from(stdout.matchAll(/typedef int (\w+)/g), ([, name]) => name);
      assert.deepEqual([seen.join(' '), stderr], [types, ''], `${cc} ${flags}`);
    }
  }
});

test('the options win over the flags', () => {
  const options = { flags: ['-Ia', '-DN=1'], includePaths: ['b'], defines: { N: '2' }, allTypes: true };
  assert.deepEqual(inRoot(() => readC(ANGLED + ASKS, options)).names, ['b', 'a', 'n2']);
});

test('a bad word is refused, and quoted whole', () => {
  const refusal = (...flags) => inRoot(() => library.layout('', { flags }));
  assert.throws(() => refusal('main.c'), /'main.c' is not a compiler flag/);
  assert.throws(() => refusal('-isystem'), /'-isystem' needs a value/);
  assert.throws(() => refusal('-O2 -m32'), /'-O2 -m32' is several flags/);
  assert.throws(() => refusal('-D1x=2'), /'-D1x=2' needs the name of a macro/);
  assert.throws(() => refusal('-include', 'a"\n#error'), /needs a name that #include could take/);
  assert.throws(() => refusal('@loop.rsp'), { file: 'loop.rsp', message: /names itself/ });
  assert.throws(() => refusal('@missing.rsp'), { file: 'missing.rsp', code: 'cannot-read' });
  assert.throws(() => library.layout('', { flags: '-O2' }), /options.flags must be an array of strings/);
});

test.run();
