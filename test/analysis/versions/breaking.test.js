// What `--breaking` counts. scripts/oracles/abidiff holds the same rules to abidiff.

import assert from 'node:assert/strict';
import { LINUX, library, MSVC } from '../../support/library';
import { cli, folderWith } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('diff --breaking');

const quiet = () => {};

function judged(old, now, options = {}) {
  return library.diff(old, now, { lang: 'c', target: LINUX, breaking: true, onDiagnostic: quiet, ...options });
}

const lines = ({ changes }) =>
  changes.map(({ breaking, type, message }) => `${breaking ? '!' : '='} ${type}: ${message}`);

/** `OLD|NEW` between « and » is the edit. Each expected line starts with `!` for a break, and `=` for none. */
function check(title, edit, expected, options = {}) {
  test(title, () => {
    const [old, now] = ['$1', '$2'].map((side) => edit.replace(/«(.*?)\|(.*?)»/gs, side));
    const result = judged(old, now, options);
    assert.deepEqual(lines(result), expected);
    assert.equal(
      result.differs,
      expected.some((line) => line.startsWith('!')),
    );
    assert.deepEqual(result.unchecked, []);
    // A report that was saved stands for its source.
    const saved = library.toJson(library.layout(old, { lang: 'c', target: LINUX, onDiagnostic: quiet, ...options }));
    assert.deepEqual(lines(judged(saved, now, options)), expected);
  });
}

const CPP = { lang: 'c++' };
const APPEND = { allowAppend: true };

check('swapped fields', 'struct s { int «a, b|b, a»; };', [
  '! struct s: a moved from offset 0 to 4',
  '! struct s: b moved from offset 4 to 0',
]);
check('a field resized within its padding', 'struct s { int a; «char|short» b; };', [
  '! struct s: b resized from 1 byte to 2 bytes',
]);
check('a field removed from the tail', 'struct s { int a; char b; «char c;|» };', [
  '! struct s: c removed from offset 5',
]);
check(
  'a field added in a hole',
  'struct s { char a; «|char b;» int c; };',
  ['! struct s: b added at offset 1, 1 byte'],
  APPEND,
);
check('a field added in the tail padding', 'struct s { int a; char b; «|char c;» };', [
  '! struct s: c added at offset 5, 1 byte',
]);
check('a type removed with its typedefs', 'typedef int kept; «typedef struct s { int a; } s_t; typedef s_t t;|»', [
  '! struct s: removed',
]);
check('a new type', 'struct s { int a; }; «|typedef struct t { int b; } t;»', ['= struct t: added']);
check('an alignment', 'struct «|__attribute__((aligned(8)))» s { int a, b; };', [
  '! struct s: alignment changed from 4 to 8 bytes',
]);
check('the alignment of a typedef', 'struct s { int a, b; }; typedef struct s t «|__attribute__((aligned(8)))»;', [
  '! t: alignment changed from 4 to 8 bytes',
]);

check('a sign', 'struct s { «int|unsigned» a[2][2]; };', [
  '! struct s: a changed type from int[2][2] to unsigned int[2][2]: signed to unsigned',
]);
check('the sign of a bit-field', 'struct s { «int|unsigned» a : 3; };', [
  '! struct s: a changed type from int to unsigned int: signed to unsigned',
]);
check('a spelling', '#include <stdint.h>\nstruct s { «long|int64_t» a; «unsigned b : 8|uint8_t b»; };', []);
check('a floating format', 'struct s { «long double|__float128» a; };', [
  '! struct s: a changed type from long double to _Float128: x87-extended to binary128',
]);
check(
  'the byte order, which a byte does not have',
  'struct «|__attribute__((scalar_storage_order("big-endian")))» s { int a; char b[4]; };',
  ['! struct s: a changed from little-endian to big-endian'],
);
check('the elements of an array', 'struct s { «short a[2]|char a[4]»; int z; };', [
  '! struct s: a changed type from short[2] to char[4]: each element went from 2 to 1 byte',
]);
check('the elements of a flexible array', 'struct s { long n; «short|int» a[]; };', [
  '! struct s: a changed type from short[] to int[]: each element went from 2 to 4 bytes',
]);
check('the two ways to write a flexible array', 'struct s { long n; int a[«0|»]; };', []);

check('enumerators', 'enum e { A, «B, C, D|C, D = 3, E» };', [
  '! enum e: B removed, which was 1',
  '! enum e: C renumbered from 2 to 1',
  '= enum e: E added as 4',
]);
check('a new negative enumerator', 'enum e { A «|, BAD = -1» }; struct s { enum e a; };', [
  '= enum e: BAD added as -1',
]);
check('which changes how a bit-field reads', 'enum e { A = 3 «|, BAD = -1» }; struct s { enum e a : 2; };', [
  '= enum e: BAD added as -1',
  '! struct s: a changed inside its type, enum e: unsigned to signed',
]);
check('enumerators outside any type', 'enum { A = «1|2», «B|C» };', [
  '! enum {...}: A renumbered from 1 to 2',
  '! enum {...}: B removed, which was 2',
  '= enum {...}: C added as 3',
]);
check('an enum in a field', 'struct s { enum { A, «B|X, B» } e; };', [
  '! struct s: B renumbered from 1 to 2',
  '= struct s: X added as 1',
]);

check('a rename', 'struct s { int «a|b»; struct { int x; } «p|q»; };', [
  '= struct s: a renamed to b',
  '= struct s: p renamed to q',
]);
check('a rename that changes the type', 'struct s { «int a|float b»; };', [
  '! struct s: a removed from offset 0',
  '! struct s: b added at offset 0, 4 bytes',
]);
check('a field wrapped in a union', 'struct s { «int a;|union { int a; struct { short lo, hi; }; };» int z; };', [
  '= struct s: lo added at offset 0, 2 bytes',
  '= struct s: hi added at offset 2, 2 bytes',
]);
check('a union that grows', 'struct s { int z; union { int a; «|int b[2];» }; };', [
  '! struct s: size changed from 8 to 12 bytes',
  '= struct s: b added at offset 4, 8 bytes',
]);
check('a field added to an old member of a union', 'union u { struct { char a; «|char b;» }; int i; };', [
  '! union u: b added at offset 1, 1 byte',
]);

check(
  'a change is listed once',
  'typedef «int|unsigned» id; typedef struct s { id a, «b, c|c, b»; } s_t, *s_p; typedef s_t t; struct h { t one; s_p p; };',
  [
    '! id: changed type from int to unsigned int: signed to unsigned',
    '! struct s: b moved from offset 4 to 8',
    '! struct s: c moved from offset 8 to 4',
  ],
);
check('a record that gains a tag', 'typedef struct «|s» { int a; «int|float» b; } t; typedef t u;', [
  '! t: b changed type from int to float: signed to floating',
  '= struct s: added',
]);
check(
  'a field of another type',
  'struct a { int x; }; struct b { int y; }; struct c { float x; }; struct s { struct «a|b» p; struct «a|c» q; };',
  ['! struct s: p changed type from struct a to struct b', '! struct s: q changed type from struct a to struct c'],
);

check('what a pointer points to', 'struct o; struct s { «int|long» *a; «void|struct s» *b; «|const» char *c; };', [
  '! struct s: a changed type from int * to long *',
  '= struct s: b changed type from void * to struct s *',
]);
check('a handle under another name', 'typedef struct o o; struct p; struct s { «struct o|o» *a; struct «o|p» *b; };', [
  '! struct s: b changed type from struct o * to struct p *',
]);
check('a callback', 'struct s { int (*a)(«int x|signed y»); void (*b)(«int|long»); void (*c)(«void|int»); };', [
  '! struct s: b changed type from void (*)(int) to void (*)(long): parameter 1 went from int to long',
  '! struct s: c changed type from void (*)(void) to void (*)(int): the count of parameters went from 0 to 1',
]);

check(
  'appended fields',
  'struct s { int a; «|long b;» }; struct h { struct s *p; };',
  [
    '= struct s: size changed from 4 to 16 bytes',
    '= struct s: alignment changed from 4 to 8 bytes',
    '= struct s: b added at offset 8, 8 bytes',
  ],
  APPEND,
);
check(
  'appended fields in a record that is held, or passed by value',
  'struct s { int a; «|int b;» }; struct h { long n; void (*f)(struct s); struct s all[]; };',
  [
    '= struct s: size changed from 4 to 8 bytes',
    '= struct s: b added at offset 4, 4 bytes',
    '! struct h: f changed inside its type, void (*)(struct s): parameter 1 changed',
    '! struct h: all changed inside its type, struct s[]: each element went from 4 to 8 bytes',
  ],
  APPEND,
);
check(
  'a field in the place of a flexible array',
  'struct s { int a; int b[0]; «|int c;» };',
  ['! struct s: size changed from 4 to 8 bytes', '! struct s: c added at offset 4, 4 bytes'],
  APPEND,
);

check(
  'virtual functions',
  'struct B { «virtual void f(); virtual int g(int);|virtual int g(int n); virtual void f();» }; struct D : B { void f(); };',
  [
    "! struct B: virtual f() moved from the class's vtable slot 1 to 2",
    "! struct B: virtual g(int) moved from the class's vtable slot 2 to 1",
  ],
  CPP,
);
check(
  'overrides, which take the places that the base gave them',
  'struct B { virtual void f(); virtual void g(); }; «struct|class» D : public B { «void f(); void g();|void g() override;» };',
  [],
  CPP,
);
check(
  'overloads that Microsoft keeps together',
  'struct B { virtual void f(); «virtual void g(); virtual void f(int);|virtual void f(int); virtual void g();» };',
  [],
  { ...CPP, target: MSVC },
);
check(
  'containers of one size',
  '#include <vector>\nstruct s { std::vector<«int|float»> v; };',
  ['! struct s: v changed type from class std::vector<int> to class std::vector<float>'],
  CPP,
);
check(
  'scoped enumerators',
  'namespace n { enum class A { X, Y «|= 5» }; enum class B { X, Y }; }',
  ['! enum n::A: Y renumbered from 1 to 5'],
  CPP,
);

check('a record that gets a name', 'struct p { «int|float» x; }; struct s { «struct { int x; }|struct p» m; };', [
  '! struct p: x changed type from int to float: signed to floating',
  '! struct s: m changed type from struct {...} to struct p: x changed type from int to float: signed to floating',
]);
check(
  'a field after an array of one that is used as flexible',
  'struct s { int n; int a[1]; «|int c;» };',
  ['! struct s: size changed from 8 to 12 bytes', '! struct s: c added at offset 8, 4 bytes'],
  APPEND,
);
check(
  'typedefs that have no size',
  'typedef void F(«int|double»); typedef struct «a|b» H; typedef «struct c|int» I; «typedef void V;|» struct k { H *h; };',
  [
    '! I: changed type from struct c to int',
    '! V: removed',
    '! F: changed type from void (int) to void (double): parameter 1 went from int to double',
    '! H: changed type from struct a to struct b',
  ],
);
check('an opaque type that gets a definition', 'typedef struct o o; «|struct o { int i; };» struct k { o *p; };', [
  '= struct o: added',
]);
check('a parameter below the levels that a report has', 'struct s { void (*f)(«int|float» *****); };', [
  '! struct s: f changed type from void (*)(int *****) to void (*)(float *****): parameter 1 went from int ***** to float *****',
]);
check('an enum that is written in a pointer', 'struct s { enum { «A, B|B, A» } *p; };', [
  '! struct s: p changed inside its type, enum {...} *: A renumbered from 0 to 1',
]);
check(
  'an instance that only a pointer names',
  'template <class T> struct W { T «a, b|b, a»; }; struct s { W<int> *p; };',
  ['! struct W<int>: a moved from offset 0 to 4', '! struct W<int>: b moved from offset 4 to 0'],
  CPP,
);
check(
  'pointers to members',
  'struct A {}; struct B {}; struct k { void (k::*a)(int «x|y»); «int|float» k::*b; int «A|B»::*c; };',
  [
    '! struct k: b changed type from int k::* to float k::*: signed to floating',
    '! struct k: c changed type from int A::* to int B::*',
  ],
  CPP,
);
for (const overload of ['static void f(int);', 'template <class T> void f(T *);', 'using B::f;']) {
  check(
    `Microsoft's order after ${overload}`,
    `struct B { void f(); }; struct D : B { «|${overload}» virtual void g(); virtual void f(long); };`,
    [
      "! struct D: virtual g() moved from the class's vtable slot 1 to 2",
      "! struct D: virtual f(long) moved from the class's vtable slot 2 to 1",
    ],
    { ...CPP, target: MSVC },
  );
}

check(
  'virtual functions that are declared in other ways',
  'typedef void F(«int|double»); struct A { virtual F f; virtual void g(), h(«int|long»); };',
  [
    '! struct A: virtual f changed type: parameter 1 went from int to double',
    '! struct A: virtual h changed type: parameter 1 went from int to long',
    '! F: changed type from void (int) to void (double): parameter 1 went from int to double',
  ],
  CPP,
);

/** Each has `@` where a calling convention may stand. */
const CALLBACKS = [
  'struct s { int (@ *f)(int), (*g)(int); };',
  'struct s { int (__stdcall *g)(int), (@ *f)(int); };',
  'typedef int @ F(int); struct s { F *f; };',
  'struct s { void (*f)(int (@ *)(int)); };',
];

test("a calling convention breaks where the target's compiler heeds it", () => {
  const breaks = (source, convention, target, lang = 'c') =>
    judged(source.replace('@', ''), source.replace('@', convention), { target, lang }).differs;
  for (const [source, lang] of [
    ...CALLBACKS.map((each) => [each, 'c']),
    ['struct s { virtual int @ f(int); };', 'c++'],
  ]) {
    const verdicts = [
      ['__stdcall', 'i686-pc-windows-msvc'],
      ['__stdcall', MSVC],
      ['__attribute__((ms_abi))', LINUX],
      ['__attribute__((sysv_abi))', LINUX],
    ];
    assert.deepEqual(
      verdicts.map((each) => breaks(source, ...each, lang)),
      [true, false, true, false],
      source,
    );
  }
  assert.equal(breaks(CALLBACKS[0], '__cdecl', 'i686-pc-windows-msvc'), false);
  assert.equal(breaks('struct s { int (*f)(int) @; };', '__attribute__((regparm(3)))', 'i686-linux-gnu'), true);
});

test('what is in doubt, or cannot be read, is listed and is no change', () => {
  const guess = '#include "missing.h"\n#ifndef N\n#define N 4\n#endif\n';
  for (const [source, lang] of [
    [`${guess}enum { A = N }; struct k { int a; };`, 'c'],
    [`${guess}struct k { int a[N]; };`, 'c'],
    ['struct S { virtual void f(IN int); virtual void f(IN long); };', 'c++'],
  ]) {
    const { differs, changes, unchecked } = judged(source, source, { lang });
    assert.deepEqual([differs, changes, unchecked[0].severity], [false, [], 'warning']);
    assert.equal(judged(source, source, { lang, strict: true }).differs, true);
  }
});

test('the types of own headers count, behind pointers, callbacks and containers too', () => {
  const uses = [
    'struct in m;',
    'struct in **m[2];',
    'void (*m)(const struct in *);',
    'std::vector<in> m;',
    'std::unique_ptr<in> *m;',
    'Box<int> *m;',
    'void (s::*m)(in *);',
    'virtual in &f();',
  ];
  for (const use of uses) {
    const inner = (fields) => `struct in { ${fields} }; template <class T> struct Box { in *p; };`;
    const main = `#include <memory>\n#include <vector>\n#include "in.h"\nstruct s { ${use} };`;
    const resolveInclude = ({ name, from }) =>
      name === 'in.h' ? { path: `${from}.h`, source: inner(from === 'old' ? 'int a, b;' : 'int b, a;') } : undefined;
    const options = { ...CPP, target: LINUX, resolveInclude };
    const result = judged(main, main, { ...options, oldFileName: 'old', fileName: 'new' });
    const saved = library.layout(main, { ...options, fileName: 'old' });
    assert.deepEqual(judged(saved, main, { ...options, fileName: 'new' }).changes, result.changes, use);
    assert.deepEqual(
      [use, result.differs, result.changes.map(({ type }) => type)],
      [use, true, ['struct in', 'struct in']],
    );
  }
});

test('a type that moves into an included file is not removed', () => {
  const moved = 'struct s { int a; }; enum { LIMIT = 4 };';
  const resolveInclude = () => ({ path: 'moved.h', source: moved });
  const result = judged(moved, '#include "moved.h"', { resolveInclude });
  assert.deepEqual([result.differs, result.changes, result.compared], [false, [], { types: 1, enumerators: 1 }]);
});

test('the types of system headers come and go with an include, and count only where they are held', () => {
  const [old, now] = ['#include <signal.h>\n', '#define _TIME_BITS 64\n#define _FILE_OFFSET_BITS 64\n'].map(
    (opening) => (fields) => `${opening}#include <time.h>\nstruct s { ${fields} };`,
  );
  const differs = (fields) => judged(old(fields), now(fields), { allTypes: true, target: 'i686-linux-gnu' }).differs;
  assert.deepEqual(['struct timespec *p;', 'struct timespec t;', 'time_t *p;'].map(differs), [false, true, true]);
});

test('a pointee that is no longer defined is removed, and one that fails is not compared', () => {
  const resolveInclude = ({ name }) => ({
    path: name,
    source: `struct in { ${name === 'good.h' ? 'int' : 'lost'} a; };`,
  });
  const holder = (opening) => `${opening}\nstruct s { struct in *p; };`;
  const [good, bad] = ['good', 'bad'].map((name) => holder(`#include "${name}.h"`));
  assert.deepEqual(lines(judged(good, holder(''), { resolveInclude })), ['! struct in: removed']);
  assert.equal(judged(holder(''), good, { resolveInclude }).differs, false);
  for (const [old, now] of [
    [good, bad],
    [bad, good],
    [bad, bad],
  ]) {
    const { differs, unchecked } = judged(old, now, { resolveInclude });
    assert.deepEqual(
      [differs, unchecked.map(({ type, severity }) => [type, severity])],
      [true, [['struct s', 'error']]],
    );
  }
});

test('a pointee that neither version declares is told, and fails only a strict run', () => {
  const source = 'struct s { SSL *p; };';
  const { differs, unchecked } = judged(source, source);
  assert.deepEqual([differs, unchecked[0].severity], [false, 'warning']);
  assert.equal(judged(source, source, { strict: true }).differs, true);
});

test('the layout language has enums by value, and constants that are no enumerators', () => {
  const source = (values, n) => `const N = ${n}\nE = enum { ${values} }\nS = struct { e E, a i32 }`;
  const options = { lang: 'layout' };
  assert.deepEqual(lines(judged(source('1, 2', 1), source('2, 1, 3', 2), options)), ['= E: a value added as 3']);
  assert.deepEqual(lines(judged(source('0, N', 1), source('0, N', 2), options)), ['! E: N renumbered from 1 to 2']);
});

test('a chain of any length is followed, also where every name in it has changed', () => {
  const chain = (prefix, first) =>
    `${prefix}0 = ${first}\n${Array.from({ length: 20_000 }, (_, i) => `${prefix}${i + 1} = struct { a ${prefix}${i}, b [0]${prefix}${i} }`).join('\n')}\nS = struct { m ${prefix}20000 }`;
  const { changes } = judged(chain('A', 'i32'), chain('B', 'u32'), { lang: 'layout', type: 'S' });
  assert.deepEqual(
    changes.map(({ type, field, breaking }) => [type, field, breaking]),
    [['S', 'm', true]],
  );
});

test('without the flag the verdict is on layouts alone, and the further breaks are notes', () => {
  const cwd = folderWith({
    'a.h': 'enum e { A, B }; struct s { int a; };',
    'b.h': 'enum e { B, A }; struct s { unsigned a; };',
    'c.h': 'enum e { A, B }; struct s { int b; };',
  });
  const run = (...words) => cli(['diff', ...words, '--target', LINUX], { cwd });
  const plain = run('a.h', 'b.h');
  assert.deepEqual([plain.status, plain.stdout], [0, `no change to any layout on ${LINUX}\n`]);
  assert.match(plain.stderr, /2 types compared\n.*A renumbered from 0 to 1.*signed to unsigned/s);
  assert.match(run('a.h', 'b.h', '--breaking').stdout, /^3 breaking changes on \S+ \(2 types compared\)\n$/m);
  assert.deepEqual(
    [['b.h', '--breaking'], ['c.h'], ['c.h', '--breaking'], ['c.h', '--allow-append']].map(
      (words) => run('a.h', ...words).status,
    ),
    [1, 1, 0, 2],
  );
});

test.run();
