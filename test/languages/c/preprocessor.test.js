import assert from 'node:assert/strict';
import { join } from 'node:path';
import { errorOf, LINUX, library, MSVC, numbers, readC } from '../../support/library';
import { existing, folderWith } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('C preprocessor');

const C = { lang: 'c' };
const PADDED = 'struct s { char c; long long l; };';
const resolver =
  (files) =>
  ({ name }) =>
    name in files ? { path: name, source: files[name] } : undefined;

test('includes are searched beside the file, then in order, and include_next goes on', () => {
  const folder = folderWith({
    'own/near.h': '#pragma once\nstruct near { char c[N]; };',
    'one/n.h': '#define FIRST 2\n#include_next <n.h>',
    'two/n.h': '#define N (FIRST * 3)',
    'two/near.h': '#error the wrong file',
  });
  const source =
    '#define NAME <n.h>\n#include NAME\n#include "near.h"\n#include "../own/near.h"\nstruct s { struct near n; };';
  const options = { fileName: join(folder, 'own/main.h'), includePaths: [join(folder, 'one'), join(folder, 'two')] };
  assert.deepEqual(numbers(source, options), [48, 8, 0]);
  assert.deepEqual(readC(source, options).names, ['struct s']);
  assert.deepEqual(readC(source, { ...options, allTypes: true }).names, ['struct near', 'struct s']);
});

test('the library reads no file unless it is told where', () => {
  const folder = folderWith({ 'a.h': 'typedef int a;' });
  for (const options of [{}, { includePaths: [] }]) {
    const source = `#include "a.h"\n#include "${folder}/a.h"\n#include <linux/bpf.h>`;
    const { codes, diagnostics } = readC(source, { fileName: join(folder, 'main.h'), ...options });
    assert.deepEqual(codes, Array(3).fill('warning missing-include'));
    assert.match(diagnostics[0].hint, /-I/);
  }
  assert.deepEqual(
    numbers('#include <a.h>\ntypedef a b[2];', { ...C, resolveInclude: resolver({ 'a.h': 'typedef int a;' }) }),
    [64, 32],
  );
});

test.needing([existing('/usr/include/utmp.h')], "the host's headers serve the host alone", () => {
  const source = '#include <utmp.h>\nstruct s { struct exit_status status; };';
  assert.equal(numbers(source, { ...C, systemIncludes: true, target: undefined })[0], 4 * 8);
  assert.deepEqual(readC(source, { systemIncludes: true, target: 'm68k-linux-gnu' }).codes, [
    'warning missing-include',
    'error incomplete-type',
  ]);
});

test('the built-in headers give every target integers of the widths in their names', () => {
  const headers = ['stdint', 'stddef', 'limits', 'stdarg', 'stdatomic', 'inttypes', 'float']
    .map((name) => `#include <${name}.h>\n`)
    .join('');
  const source = `${headers}struct s { int8_t a; uint16_t b; int32_t c; uint64_t d; uintptr_t e; size_t f; void *g; int_fast32_t h; };
    _Static_assert(UINT32_MAX == 0xffffffff && INT64_MIN < -INT64_C(0x7fffffffffffffff) && (size_t)-1 == SIZE_MAX, "");`;
  for (const { name, compilers } of library.describeTargets()) {
    for (const compiler of compilers) {
      const { types, codes } = readC(source, { target: name, compiler });
      assert.deepEqual(codes, [], `${name}:${compiler}`);
      const [a, b, c, d, e, f, g, h] = types[0].fields.map(({ sizeBits }) => sizeBits);
      assert.deepEqual([a, b, c, d, e, f, h >= 32], [8, 16, 32, 64, g, g, true], `${name}:${compiler}`);
    }
  }
});

test('defines act as -D and -U', () => {
  const source = '#ifndef __linux__\ntypedef char t[F(2)];\n#endif';
  assert.deepEqual(numbers(source, { ...C, defines: { 'F(x)': 'x * N', N: '3', __linux__: null } }), [48, 8]);
});

test('line markers give positions, and say what was included', () => {
  const source =
    '# 1 "main.c"\n# 1 "lib.h" 1\nstruct lib { int linux; };\n# 20 "main.c" 2\nstruct own { struct lib l; };\n\nstruct bad { nope x; };';
  const { names, diagnostics } = readC(source);
  assert.deepEqual(names, ['struct own']);
  assert.deepEqual(
    diagnostics.map(({ file, line }) => [file, line]),
    [['main.c', 22]],
  );
});

test('#pragma pack has labels, shows its value, and follows the compiler', () => {
  assert.equal(numbers(`#pragma pack(push, a, 2)\n#pragma pack(push, 1)\n#pragma pack(pop, a)\n${PADDED}`, C)[0], 128);
  assert.equal(numbers(`#pragma pack(4)\n#pragma pack(push)\n#pragma pack()\n#pragma pack(pop)\n${PADDED}`, C)[0], 96);
  assert.equal(numbers(`#define P(n) __pragma(pack(push, n))\nP(2) ${PADDED}`, { ...C, target: MSVC })[0], 80);
  assert.match(readC('#pragma pack(2)\n#pragma pack(show)').diagnostics[0].message, /is 2$/);
  const viaMacro = `#define N 1\n#pragma pack(N)\n${PADDED}`;
  assert.equal(numbers(viaMacro, { ...C, compiler: 'clang' })[0], 72);
  assert.deepEqual([numbers(viaMacro, C)[0], readC(viaMacro).codes], [128, ['warning ignored-pragma']]);
  assert.deepEqual(
    numbers(`#pragma pack(2)\n#pragma pack(1)\n#pragma pack()\n${PADDED}`, { ...C, target: 'powerpc-ibm-aix' }),
    [80, 16, 0, 16],
  );
});

test('a #pragma pack that leaks out of an included file acts, with a warning', () => {
  const resolveInclude = resolver({
    'leak.h': '#pragma pack(1)',
    'tidy.h': '#pragma pack(push, 2)\n#pragma pack(pop)',
  });
  const { types, diagnostics } = readC(`#include "tidy.h"\n#include "leak.h"\n${PADDED}`, { resolveInclude });
  assert.deepEqual([types[0].sizeBits, ...diagnostics.map(({ code, line }) => `${code} ${line}`)], [72, 'pack-leak 2']);
  assert.deepEqual(readC(`#include <pshpack1.h>\n${PADDED}\n#include <poppack.h>`, { target: MSVC }).codes, []);
});

test('text that is lost inside a record costs that record', () => {
  for (const line of ['#include "fields.h"', '#if UNKNOWN(1)\nint a;\n#endif', '#error no', '#bogus']) {
    const { names, codes } = readC(`struct lost { char c;\n${line}\n};\nstruct kept { int i; };`);
    assert.deepEqual(names, ['struct kept'], line);
    assert.ok(
      codes.some((code) => code.startsWith('error')),
      line,
    );
  }
});

test('a comment that may end in half a Shift-JIS character gets a warning', () => {
  assert.deepEqual(readC(Buffer.from('struct s { int a; // \x95\x5c\n int b;\n};', 'latin1')).codes, [
    'warning spliced-comment',
  ]);
});

test('each limit is refused by name', () => {
  const doubling = (body) =>
    `${Array.from({ length: 60 }, (_, i) => `#define M${i} ${body(`M${i + 1}`)}`).join('\n')}\nM0`;
  const refusals = [
    ['#include "self.h"', 'include-too-deep'],
    ['#include "fork.h"', 'include-limit'],
    [doubling((next) => `${next} ${next}`).replace(/M0$/, '#define M60\nM0'), 'expansion-limit'],
    [`#define D(x) E(x, x)\n#define E(a, b) a##b\n${'D('.repeat(60)}x${')'.repeat(60)}`, 'expansion-limit'],
    [`#define F(x) x\n${'F('.repeat(1000)}1${')'.repeat(1000)}`, 'nesting-too-deep'],
    [`#if ${'('.repeat(1e5)}`, 'nesting-too-deep'],
    ['#if 1', 'bad-directive'],
    ['#else', 'bad-directive'],
  ];
  const resolveInclude = resolver({
    'self.h': '#include "self.h"',
    'fork.h': '#if __INCLUDE_LEVEL__ < 90\n#include "fork.h"\n#include "fork.h"\n#endif',
  });
  for (const [source, code] of refusals) assert.equal(errorOf(source, { ...C, resolveInclude }).code, code);
});

test('a long chain of macros needs no stack', () => {
  const chain = Array.from({ length: 100_000 }, (_, i) => `#define M${i} M${i + 1}`).join('\n');
  assert.deepEqual(numbers(`${chain}\n#define M100000 7\ntypedef char t[M0];`, { ...C, target: LINUX }), [56, 8]);
});

test.run();
