import assert from 'node:assert/strict';
import { LINUX, library, readC } from '../../support/library';
import { cli, folderWith, program, ROOT, run } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('C doubts');

const MISSING = '#include "config.h"\n';
const CROSS = 'aarch64-linux-gnu';
const CORTEX = 'thumbv7em-none-eabi';
const EITHER = (name, yes, no) => `#ifdef ${name}\n${yes}\n#else\n${no}\n#endif\n`;
const SURE = 'struct sure { int i; };\n';

/** The types that the report marks. Each must also be named by exactly one warning. */
function doubtful(source, options) {
  const { types, diagnostics } = readC(source, { target: CROSS, ...options });
  const marked = types.filter(({ doubt }) => doubt !== undefined).map(({ name }) => name);
  assert.deepEqual(
    diagnostics.filter(({ severity }) => severity === 'error'),
    [],
    source,
  );
  assert.deepEqual(
    diagnostics.flatMap((each) => (each.code === 'doubt' ? each.types : [])),
    marked,
    source,
  );
  return marked.map((name) => name.replace(/^\w+ /, '')).join(' ');
}

const AFTER_A_MISSING_INCLUDE = [
  ['a member that may be there', 'struct a { int i;\n#ifdef X\nint j;\n#endif\n};', 'a'],
  ['a member that may not be', 'struct a { int i;\n#if !X\nint j;\n#endif\n};', 'a'],
  [
    'a typedef, and what holds it',
    `${EITHER('X', 'typedef long t;', 'typedef int t;')}struct a { t m[2]; }; typedef struct a b;`,
    't a b',
  ],
  [
    'no pointer to it',
    `${EITHER('X', 'typedef long t;', 'typedef int t;')}struct a { t *p; void (*f)(t); }; typedef t *b;`,
    't',
  ],
  ['a pointer in the same declaration', 'typedef struct {\n#if X\nint j;\n#endif\nint i; } a, *b;', 'a'],
  ['a default', '#ifndef N\n#define N 4\n#endif\n#define M (N + 1)\nstruct a { char c[M]; };', 'a'],
  ['an empty default', '#ifndef PACKED\n#define PACKED\n#endif\nstruct a { int i; } PACKED;', 'a'],
  [
    'an empty macro before the keyword',
    `${EITHER('X', '#define AL __attribute__((aligned(8)))', '#define AL')}AL struct a { int i; };`,
    'a',
  ],
  ['an attribute that may be there', 'struct a { int i; }\n#ifdef X\n__attribute__((packed))\n#endif\n;', 'a'],
  [
    'a macro that may be defined',
    '#ifdef X\n#define WIDE\n#endif\nstruct a { int i;\n#ifdef WIDE\nint j;\n#endif\n};',
    'a',
  ],
  [
    'every declaration of a macro',
    '#ifndef N\n#define N 4\n#endif\n#define TWO(n) typedef int z; typedef char a[n];\nTWO(N)\n',
    'z a',
  ],
  ['a count of enumerators', 'enum { A,\n#ifdef X\nB,\n#endif\nN };\ntypedef char a[N]; typedef char b[A + 1];', 'a'],
  [
    'sizeof and offsetof',
    'struct a {\n#if X\nint j;\n#endif\nint i; }; extern struct a v; typedef char b[sizeof v]; typedef char c[__builtin_offsetof(struct a, i) + 1];',
    'a b c',
  ],
  ['an alias from before the definition', 'typedef struct a b; struct a {\n#if X\nint j;\n#endif\nint i; };', 'b a'],
  ['the outer record alone', 'struct a { struct b { int i; } m;\n#if X\nint j;\n#endif\n};', 'a'],
  [
    'a pack that may be pushed',
    '#ifdef X\n#pragma pack(push, 1)\n#endif\nstruct a { int i; }; struct b { int i; };\n#ifdef X\n#pragma pack(pop)\n#endif\n',
    'a b',
  ],
  [
    'a pack that may not be',
    '#ifndef X\n#pragma pack(1)\n#endif\nstruct a { int i; };\n#ifndef X\n#pragma pack()\n#endif\n',
    'a',
  ],
  [
    'one of two packs',
    `${EITHER('X', '#pragma pack(push, 1)', '#pragma pack(push, 2)')}struct a { int i; };\n#pragma pack(pop)\n`,
    'a',
  ],
  [
    'one of two packs, the first taken',
    `#ifndef X\n#pragma pack(push, 1)\n#else\n#pragma pack(push, 2)\n#endif\nstruct a { int i; };\n#pragma pack(pop)\n`,
    'a',
  ],
  [
    'macros that may pack',
    `${EITHER('X', '#define ON _Pragma("pack(push, 1)")\n#define OFF _Pragma("pack(pop)")', '#define ON\n#define OFF')}ON struct a { int i; }; struct b { int i; }; OFF;`,
    'a b',
  ],
  [
    'a missing header that packs',
    '#include "arch/bpstruct.h"\nstruct a { int i; };\n#include "arch/epstruct.h"\n',
    'a',
  ],
  [
    'a name that a macro pastes away',
    '#define ON_1 0,\n#define SECOND(a, b, ...) b\n#define PICK(x) SECOND(x 1, 0)\n#define PASTE(x) PICK(ON_##x)\n#define ENABLED(x) PASTE(x)\nstruct a { int i;\n#if ENABLED(X)\nint j;\n#endif\n};',
    'a',
  ],
  ['a later branch', '#if X\n#elif 1\ntypedef int a;\n#endif\n', 'a'],
  ['no branch that is surely dead', '#define N 1\n#if X\n#elif 0\n#undef N\n#endif\ntypedef char a[N];', ''],
  [
    'nothing where the rest settles it',
    '#if defined __GNUC__ || X\ntypedef int a;\n#endif\nstruct b { int i;\n#if !(X || 1) && Y\nint j;\n#endif\n};',
    '',
  ],
  [
    "nothing for other compilers' macros",
    'struct a { int i;\n#if defined _MSC_VER || __cplusplus || __APPLE__ || defined WIN32 || __ICCARM__\nint j;\n#endif\n};',
    '',
  ],
  [
    'nothing for functions',
    `${EITHER('X', '#define API extern', '#define API')}API int f(void);\n#ifdef DEBUG\nvoid g(void);\n#endif\n`,
    '',
  ],
  ["nothing for a type's guard", '#ifndef _T_DEFINED\n#define _T_DEFINED\ntypedef int a;\n#endif\n', ''],
  [
    'nothing once the macro is set for sure',
    '#ifndef N\n#define N 4\n#endif\n#undef N\n#ifndef N\n#define N 2\n#endif\ntypedef char a[N];',
    '',
  ],
  [
    'nothing in the built-in headers',
    '#ifndef NO_STDINT\n#include <stdint.h>\n#endif\n#include <stddef.h>\nstruct a { uint8_t u; size_t s; };',
    '',
  ],
];

for (const [name, source, expected] of AFTER_A_MISSING_INCLUDE) {
  test(`after a missing include: ${name}`, () => {
    assert.equal(doubtful(`${MISSING}${source}\n${SURE}`), expected);
    if (!source.includes('#include "')) assert.equal(doubtful(`${source}\n${SURE}`), '');
  });
}

test('include guards are quiet, in any spelling', () => {
  for (const head of ['#ifndef A_H\n#define A_H', '#if !defined(ONCE)\n#define ONCE 1', '#ifndef A_H_\n#define TYPO']) {
    const resolveInclude = ({ name }) =>
      name === 'a.h' ? { path: name, source: `/* a */\n${head}\ntypedef int t;\n#endif // a\n` } : undefined;
    assert.equal(doubtful(`${MISSING}#include "a.h"\n#include "a.h"\nstruct s { t m; };`, { resolveInclude }), '');
  }
});

test("a C library's own reserved names stay sure while none of its files is missing", () => {
  const body =
    '#ifdef __LIB_WIDE\ntypedef long a;\n#else\ntypedef int a;\n#endif\n#ifndef USER\ntypedef int b;\n#endif\n';
  const includePaths = [folderWith({ 'stdio.h': body, 'part.h': `#include <bits/gone.h>\n${body}` })];
  const uses = 'typedef a x; typedef b y;';
  assert.equal(doubtful(`${MISSING}#include <stdio.h>\n${uses}`, { includePaths }), 'y');
  assert.equal(doubtful(`#include <part.h>\n${uses}`, { includePaths }), 'x y');
});

test('-D and -U settle a macro, and a test before the missing include is sure', () => {
  const source = 'struct a { int i;\n#ifdef X\nint j;\n#endif\n};\n';
  for (const X of ['1', null]) assert.equal(doubtful(MISSING + source, { defines: { X } }), '');
  assert.equal(doubtful(source + MISSING), '');
});

test('a test that has no recorded answer is a doubt', () => {
  const member = (condition) => `struct a { int i;\n#if ${condition}\nint j;\n#endif\n};\n${SURE}`;
  assert.equal(doubtful(member('__has_builtin(__builtin_not_yet_invented)')), 'a');
  assert.equal(doubtful(member('__has_feature(not_yet_invented)'), { compiler: 'clang' }), 'a');
  assert.equal(doubtful(member('__has_include(<sys/types.h>)'), { target: 'x86_64-unknown-haiku' }), 'a');
  assert.equal(doubtful(member('__has_include(<pcap.h>)'), { target: 'arm64-apple-ios' }), 'a');
  assert.equal(doubtful(member('__has_builtin(__is_target_os)'), { compiler: 'clang' }), '');
  assert.equal(doubtful(member('__has_include(<sys/types.h>)'), { includePaths: [folderWith({ 'stdio.h': '' })] }), '');
  assert.equal(doubtful(member('__has_include("mine.h") || __has_attribute(overloadable)')), '');
});

test.needing([program('x86_64-linux-gnu-gcc')], "GCC's own intrinsics headers leave no doubt behind", () => {
  const flags = ['-isystem', run('x86_64-linux-gnu-gcc', ['-print-file-name=include']).stdout.trim()];
  assert.equal(doubtful(`#include <immintrin.h>\n${SURE}`, { target: LINUX, flags }), '');
});

test('pragmas that we do not follow put the types after them in doubt', () => {
  const cases = [
    ['#pragma GCC push_options\n#pragma GCC target("avx2")', '#pragma GCC pop_options'],
    ['#pragma bitfields=reversed', '#pragma bitfields=default'],
    ['#pragma push\n#pragma pack(1)\n#pragma pop', '#pragma pack()'],
    ['#pragma GCC optimize("pack-struct")\nvoid f(void) {}', '#pragma GCC reset_options'],
  ];
  for (const [start, end] of cases)
    assert.equal(
      doubtful(`struct z { int i; };\n${start}\nstruct a { int i; };\n${end}\n${SURE}`, { target: LINUX }),
      'a',
    );
  for (const pragma of ['data_alignment=16', 'STRUCT_ALIGN(t, 8)', 'GCC optimize("pack-struct=2")'])
    assert.equal(doubtful(`${SURE}#pragma ${pragma}\nstruct a { int i; };`), 'a');
  assert.equal(doubtful(`#pragma push\n#pragma O3\n#pragma pop\n#pragma GCC optimize("O2")\n${SURE}`), '');
});

test('on bare-metal ARM, the types that short enums would change get one warning, until a choice is made', () => {
  const source = `typedef enum { A } e; struct a { e m; }; enum wide { W = 1 << 20 }; enum fixed : int { F };
    struct b { e *p; enum wide w; enum fixed f; char c[A + 1]; };`;
  assert.equal(doubtful(source, { target: CORTEX }), 'e a');
  assert.deepEqual(readC(source, { target: CORTEX }).codes, ['warning doubt']);
  const chosen = [
    { compiler: 'clang' },
    { shortEnums: false },
    { shortEnums: true },
    { target: `${CORTEX}:clang` },
    { target: 'arm-none-eabi' },
    { target: CROSS },
  ];
  for (const options of chosen) assert.deepEqual(readC(source, { target: CORTEX, ...options }).codes, []);
});

test("types that differ in the target's usual compiler, or between its versions, are in doubt", () => {
  const source =
    '#include <stddef.h>\n#include <stdint.h>\ntypedef wchar_t w; typedef int_fast8_t f; typedef int32_t i; typedef long double d;';
  assert.deepEqual(
    [CORTEX, 'xtensa-esp32-espidf', 'xtensa-esp32-espidf:gcc', 'avr', 'avr:clang'].map((target) =>
      doubtful(source, { target }),
    ),
    ['f', 'w f', '', 'd', ''],
  );
});

test('the warning names the type and the unknown, and --strict makes it exit 1', () => {
  const input = `${MISSING}struct s { int i;\n#ifdef WIDE\nint j;\n#endif\n};\n`;
  const cwd = folderWith({ 's.h': input });
  for (const command of [[], ['show'], ['check'], ['batch'], ['diff', 's.h']]) {
    const [lax, strict] = [[], ['--strict']].map((flags) => cli([...command, 's.h', ...flags], { cwd }));
    assert.deepEqual([lax.status, strict.status], [0, 1]);
    assert.match(lax.stderr, /s\.h:2:8: warning\[doubt\]: .*'struct s'.*'WIDE'.*'config\.h'/);
  }
  assert.match(JSON.parse(cli(['s.h', '--format', 'json'], { cwd }).stdout).types[0].doubt, /WIDE/);
  assert.match(JSON.parse(cli(['show', 's.h', '--format', 'json'], { cwd }).stdout).records[0].doubt, /WIDE/);
  assert.match(library.showHtml(input, { lang: 'c', onDiagnostic: () => {} }), /in doubt<\/span> it depends on/);
  assert.throws(() => library.annotate(input, { lang: 'c', strict: true }), { code: 'doubt' });
  assert.equal(cli(['--lang', 'c', '--strict'], { input: MISSING + SURE }).status, 0);
});

test('a type that is asked for by name gets its warning from an included file, and no other does', () => {
  const cwd = folderWith({
    'a.h': `${MISSING}struct a { int i;\n#if X\nint j;\n#endif\n};`,
    's.h': `#include "a.h"\n${SURE}struct b { struct a m; };`,
  });
  const warned = (type) => cli(['show', 's.h', '--type', type], { cwd }).stderr.match(/layout of '[\w ]+'/g);
  assert.deepEqual([warned('a'), warned('sure')], [["layout of 'struct a'"], null]);
});

test('a place where we may not follow the compiler is a doubt too', () => {
  const source = 'typedef short row[4]; struct s { row [[gnu::aligned(8)]] m; }; struct t { struct s m; };';
  assert.deepEqual(
    readC(source).types.map(({ doubt }) => doubt !== undefined),
    [false, true, true],
  );
  assert.deepEqual(readC(source, { strict: true }).codes, ['error unsupported']);
});

test('with nobody listening, the library warns the process of a doubt, once', () => {
  const call = `l.annotate('enum e { A };', { lang: 'c', target: '${CORTEX}' });`;
  const { stderr } = run(process.execPath, ['-e', `const l = require('./dist/node'); ${call} ${call}`], { cwd: ROOT });
  assert.equal(stderr.match(/'enum e' is in doubt/g).length, 1);
});

test.run();
