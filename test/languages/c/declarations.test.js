import assert from 'node:assert/strict';
import fc from 'fast-check';
import { anyTarget, errorOf, LINUX, library, MSVC, numbers, property, readC } from '../../support/library';
import { cli, folderWith, ROOT, read } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('C declarations');

const C = { lang: 'c' };
const annotate = (source, options) => library.annotate(source, { ...C, target: LINUX, ...options });

test('a generated program, written as C and read back, has the same layouts', () => {
  const flat = ({ sizeBits, fieldAlignBits, fields = [] }) => [
    sizeBits,
    fieldAlignBits,
    fields.map((field) => [field.name, field.offsetBits, field.sizeBits]),
  ];
  const holds = (seed, target) => {
    const source = library.generate({ seed, target, count: 60, odd: 0.5 });
    const c = cli(['--format', 'c', '--target', target], { input: source }).stdout;
    const { types, diagnostics } = readC(c, { target });
    // MSVC has no type for some opaque layouts, and the C says so.
    assert.deepEqual(
      diagnostics.filter(({ severity, message }) => severity === 'error' && !message.includes('no C type')),
      [],
    );
    for (const type of library.layout(source, { target }).types)
      assert.deepEqual(flat(types.find(({ name }) => name === type.name)), flat(type));
  };
  property([fc.nat(), fc.oneof(anyTarget, fc.constant(MSVC))], holds, 25);
});

test('layouts go in comments, which name their subject where it is not plain', () => {
  assert.equal(
    annotate('#define PAIR char x; char y;\nstruct s {\n  int a; // kept\n  short b, c;\n  PAIR\n};\n'),
    `#define PAIR char x; char y;
struct s { /* { size: 96, alignment: 32 } bits */
  int a; /* { offset: 0, size: 32 } bits */ // kept
  short b, c; /* b: { offset: 32, size: 16 } bits */ /* c: { offset: 48, size: 16 } bits */
  PAIR /* x: { offset: 64, size: 8 } bits */ /* y: { offset: 72, size: 8 } bits */
};
`,
  );
});

test('annotating again replaces the comments, in branches that are not taken too', () => {
  for (const name of ['macros.h', 'constructs.h']) {
    const source = read(ROOT, 'test/fixtures', name);
    for (const allTypes of [false, true]) {
      assert.equal(
        annotate(annotate(source, { target: 'i686-w64-mingw32', allTypes }), { allTypes }),
        annotate(source, { allTypes }),
      );
    }
  }
  assert.match(annotate('#include <stddef.h>\n', { allTypes: true }), /size_t: \{ size: 64/);
});

test('annotating twice equals annotating once where a token touches the comments', () => {
  for (const rest of ['= x;', '*p;', 'int c;']) {
    const options = { onDiagnostic: () => {} };
    const once = annotate(`typedef int a, b;${rest}`, options);
    assert.equal(annotate(once, options), once);
  }
});

test('annotating twice equals annotating once where a token touches a macro that declares types', () => {
  for (const names of ['x', 'x, y']) {
    for (const rest of ['\\\n 1;', '(1);', "'a';", '.5;']) {
      const once = annotate(`#define P typedef char ${names}; double v =\nP${rest}`);
      assert.match(once, /x: \{ size: 8,/);
      assert.equal(annotate(once), once);
    }
  }
});

test('taking an old comment away changes no token and no line', () => {
  const OLD = ' /* { size: 8, alignment: 8 } bits */';
  const cases = [
    [`#define A \\ ${OLD}\ntypedef short t;`, 16],
    [`#define A${OLD}(2)\ntypedef char t[A];`, 16],
    [`typedef long\\\n${OLD}long t;`, 64],
    [`typedef long${OLD}\\\nlong t;`, 64],
    [`#define L\ntypedef char t[sizeof(L${OLD}"a")];`, 16],
  ];
  for (const [source, sizeBits] of cases) {
    const once = annotate(source);
    assert.equal(readC(once).types[0].sizeBits, sizeBits, source);
    assert.equal(annotate(once), once);
  }
});

test("an enum's mode must hold its values", () => {
  assert.deepEqual(readC('enum __attribute__((mode(QI))) e { A = 256 };').codes, ['error invalid-c']);
  assert.equal(readC('enum __attribute__((mode(QI))) e { A = 255 };').types[0].sizeBits, 8);
});

test('what Clang does oddly with a mode or a wide bit-field is refused', () => {
  const cases = [
    ['enum [[gnu::mode(HI)]] [[gnu::mode(SI)]] e { A };', LINUX, 'unsupported'],
    ['enum __attribute__((mode(QI))) e { A = 233 };', 'i686-pc-windows-msvc', 'invalid-c'],
    ['struct s { unsigned _BitInt(141) m : 1; };', 'i686-pc-windows-gnu', 'unsupported'],
    ['struct s { unsigned _BitInt(141) m : 1; } __attribute__((ms_struct));', LINUX, 'unsupported'],
  ];
  for (const [source, target, code] of cases)
    assert.deepEqual(readC(source, { target, compiler: 'clang' }).codes, [`error ${code}`]);
});

test('GCC drops the alignment of a qualified record in an array', () => {
  const source = 'typedef volatile struct { int i; } device; typedef device [[gnu::aligned(2)]] pair[2];';
  assert.equal(readC(source).types.at(-1).fieldAlignBits, 32);
});

test('on AIX, a pop with a value sets it and warns', () => {
  const { types, codes } = readC('#pragma pack(2)\n#pragma pack(pop, 1)\nstruct s { char c; long long x; };', {
    target: 'powerpc-ibm-aix',
  });
  assert.deepEqual([types[0].sizeBits, codes], [72, ['warning unsupported']]);
});

test('where GCC may drop or spread an alignment, there is a warning', () => {
  const sources = [
    'typedef short row[4]; struct s { row [[gnu::aligned(8)]] m; };',
    'typedef int t __attribute__((aligned(2), mode(DI), aligned(32))); struct s { _Atomic t m; };',
    'typedef int *t[2] __attribute__((aligned(1), vector_size(32), aligned(1))); struct s { char c; t m; };',
    'typedef const int t; struct s { t (__attribute__((aligned(2))) m)[2]; };',
    'typedef int (__attribute__((aligned(2))) t); struct s { _Atomic t m[2]; };',
  ];
  for (const source of sources) assert.deepEqual(readC(source).codes, ['warning unsupported']);
  assert.deepEqual(readC('extern const int v; struct s { __typeof__(v) m[2]; };').codes, []);
  assert.deepEqual(readC('typedef int t __attribute__((mode(DI), aligned(32))); struct s { _Atomic t m; };').codes, []);
});

test('a system header warns only where a number may be wrong', () => {
  const header = 'typedef short row[4] __attribute__((packed)); struct s { row [[gnu::aligned(8)]] m; };';
  assert.deepEqual(readC(header).codes, ['warning ignored-attribute', 'warning unsupported']);
  assert.deepEqual(readC(`# 1 "main.c"\n# 1 "system.h" 1 3\n${header}\n`).codes, ['warning unsupported']);
});

test('under GCC, a vector of a packed enum or of an aligned array is refused', () => {
  const types = ['enum { A } __attribute__((packed)) t', 'int (__attribute__((aligned(2))) t)[2]'];
  for (const type of types)
    assert.equal(readC(`typedef ${type}; typedef t v __attribute__((vector_size(32)));`).codes[0], 'error unsupported');
});

test('an attribute that GCC may lose on a qualified type is refused', () => {
  assert.ok(
    readC('struct s { _Atomic(int) (__attribute__((aligned(32))) m)[2]; };').codes.includes('error unsupported'),
  );
  const source = 'typedef const int row[2]; struct s { row (__attribute__((vector_size(16))) m); };';
  assert.equal(readC(source).codes[0], 'error unsupported');
  assert.equal(readC(source.replace('const', '')).types.at(-1).sizeBits, 256);
});

test('Clang ignores a vector_size in brackets that follows another specifier of a member', () => {
  const source = 'struct s { __attribute__((unused)) [[gnu::vector_size(32)]] __typeof__(1) m; };';
  const { types, codes } = readC(source, { compiler: 'clang' });
  assert.deepEqual([types[0].sizeBits, codes], [32, ['warning ignored-attribute']]);
});

test("a U character has the compiler's char32_t", () => {
  const bits = (target) => readC("typedef char t[sizeof U'a'];", { target }).types[0].sizeBits;
  assert.deepEqual(['msp430-none-elf', 'avr', 'x86_64-pc-windows-msvc'].map(bits), [16, 32, 32]);
});

test('types are named as C spells them', () => {
  const { types, constants } = readC(
    'typedef int T; enum { K = 3 }; struct s { T a; struct s *b; const char *const *c; int (*d[2])(void); union { int e; }; };',
  );
  const fields = types.at(-1).fields.map(({ name, type }) => [name, type.name ?? type.element?.name ?? type.kind]);
  assert.deepEqual(fields, [
    ['a', 'T'],
    ['b', 'struct s *'],
    ['c', 'const char *const *'],
    ['d', 'int (*)(void)'],
    [null, 'union'],
  ]);
  assert.deepEqual(constants, [{ name: 'K', value: 3n }]);
});

/** From Clang 22, and for the last ones GCC 12. */
const ANSWERS = [
  ['enum e : unsigned char { A = 200 }; struct s { char c; enum e e; bool b; };', `${LINUX}:clang`, [24, 8, 0, 8, 16]],
  ['struct s { char c; _BitInt(65) b; unsigned _BitInt(9) n; };', `${LINUX}:clang`, [256, 64, 0, 64, 192]],
  ['constexpr int N = 3; static_assert(N); struct s { alignas(long) char c[N]; };', `${LINUX}:clang`, [64, 64, 0]],
  ['struct s { char c; _Atomic struct { char b[3]; } a; };', `${LINUX}:clang`, [64, 32, 0, 32]],
  ['struct __attribute__((packed)) s; struct s { char c; int i; };', `${LINUX}:clang`, [40, 8, 0, 8]],
  ['__declspec(align(16)) struct s { char c; __int64 i; };', MSVC, [128, 128, 0, 64]],
  ['struct in { int i; }; struct s { char c; struct in; };', MSVC, [64, 32, 0, 32]],
  ['struct in { int i; }; struct s { char c; struct in; };', LINUX, [8, 8, 0]],
  ['struct __attribute__((packed)) s; struct s { char c; int i; };', LINUX, [64, 32, 0, 32]],
  [
    'struct s { char c; __int128 i; __builtin_va_list v; char f[] __attribute__((counted_by(c))); };',
    LINUX,
    [512, 128, 0, 128, 256, 448],
  ],
  ['struct __attribute__((ms_struct)) s { char a:1; int b:1; };', LINUX, [64, 32, 0, 32]],
  [
    'struct __attribute__((packed)) p { int i __attribute__((aligned(2))); }; typedef char t[__builtin_has_attribute(struct p, packed) + 2 * __builtin_has_attribute(((struct p *)0)->i, aligned(2)) + 4 * __builtin_has_attribute(int, packed)];',
    LINUX,
    [24, 8],
  ],
  ['#ifdef __cplusplus\nextern "C" {\n#endif\nextern "C" { struct s { int i; }; }', LINUX, [32, 32, 0]],
];
for (const [source, target, expected] of ANSWERS) {
  test(`${target}: ${source.slice(0, 70)}`, () => assert.deepEqual(numbers(source, { ...C, target }), expected));
}

const FAILURES = [
  ['struct bad { mystery m; };', 'unknown-name'],
  ['struct bad { char c[MISSING]; };', 'unknown-name'],
  ['struct bad { int i ALIGNED(8); };', 'unexpected-token'],
  ['struct bad { int i; } ALIGNED(8);', 'undefined-macro'],
  ['struct bad { int i; } MACRO name;', 'unexpected-token'],
  ['struct bad { struct bad self; };', 'incomplete-type'],
  ['struct bad { int a; union { int a; }; };', 'duplicate-name'],
  ['struct bad { float f : 1; };', 'invalid-c'],
  ['struct bad { int a[]; int b; };', 'invalid-c'],
  ['struct bad { _Bool b : 2; };', 'bit-field-too-wide'],
  ['struct bad { char c[-1]; };', 'out-of-range'],
  ['int n; struct bad { char c[n]; };', 'not-a-constant'],
  ['struct bad { char c[__builtin_nan("") > 0]; };', 'unsupported'],
  ['struct bad { __declspec(align(8)) int i; };', 'not-on-target'],
  ['enum { K = 1 / 0, L }; struct bad { char c[L]; };', 'division-by-zero'],
];
for (const [source, code] of FAILURES) {
  test(`${code} costs its type and those that hold it: ${source}`, () => {
    const whole = `${source}\nstruct holder { struct bad b[2]; };\nstruct fine { struct bad *p; };`;
    const { names, codes } = readC(whole);
    assert.deepEqual([names, codes[0], codes.at(-1)], [['struct fine'], `error ${code}`, 'error failed-type']);
    assert.equal(errorOf(whole, C).code, code);
  });
}

const WARNINGS = [
  ['typedef struct { char c; int i; } t __attribute__((packed));', 'ignored-attribute'],
  ['__attribute__((packed)) struct s { char c; int i; };', 'ignored-attribute'],
  ['struct s { char c; int i; } variable __attribute__((packed));', 'ignored-attribute'],
  ['struct __attribute__((pakced)) s { char c; int i; };', 'unknown-attribute'],
  ['struct [[packed]] s { char c; int i; };', 'unknown-attribute'],
  ['struct s { char c; int i; } __PACKED;', 'undefined-macro'],
  ['API int f(void); struct s { char c; int i; };', 'undefined-macro'],
  ['struct s { FILE *f; };', 'unknown-name'],
];
for (const [source, code] of WARNINGS) {
  test(`${code} is a warning: ${source}`, () => {
    const { types, codes } = readC(source);
    assert.deepEqual([types[0].sizeBits, codes], [64, [`warning ${code}`]]);
  });
}

test('a static assertion is checked', () => {
  const { message, line, column } = errorOf('\n _Static_assert(sizeof(long) == 4, "ILP32 " "only");', C);
  assert.deepEqual([message, line, column], ['static assertion failed: ILP32 only', 2, 2]);
});

test('C++ is refused by name where C is asked for', () => {
  const sources = [
    'class A {};',
    'namespace n {}',
    'template <class T> struct A;',
    'struct A : B {};',
    'struct A { public: int i; };',
    'struct A { int f(); };',
    'struct A { std::string s; };',
    'struct A { int &r; };',
    'enum class E {};',
    'struct A { int i = 1; };',
  ];
  for (const source of sources) assert.match(errorOf(source, C).message, /C\+\+/, source);
});

test('nesting has its limit, and long chains need no stack', () => {
  for (const source of [
    'struct { '.repeat(1e4),
    `int ${'('.repeat(1e4)}`,
    `int ${'*'.repeat(1e4)}p;`,
    `int a${'[1]'.repeat(1e4)};`,
    ...['(', '- ', '(int)', 'sizeof ', 'sizeof(char['].map((open) => `char c[${open.repeat(1e4)}`),
    'typeof('.repeat(1e4),
  ]) {
    assert.equal(errorOf(source, C).code, 'nesting-too-deep', source.slice(0, 20));
  }
  const chain = Array.from({ length: 100_000 }, (_, i) => `typedef T${i} T${i + 1};`).join('');
  assert.deepEqual(
    numbers(`typedef struct s T0; ${chain} struct s { char c[${'1+'.repeat(1e5)}0]; };`, C, 'T100000'),
    [800_000, 8],
  );
  assert.equal(numbers(`struct s { ${'struct { '.repeat(40)} char c; ${'} a, b; '.repeat(40)} };`, C)[0], 8 * 2 ** 40);
});

test('the layout language does not load the C front end', () => {
  const preload = `${folderWith({ 'p.js': "process.on('exit', () => console.error(Object.keys(require.cache).join()))" })}/p.js`;
  // What the code cache loads is not in `require.cache`.
  const env = { ...process.env, NODE_OPTIONS: `--require "${preload}"`, NODE_DISABLE_COMPILE_CACHE: '1' };
  const loaded = (file) => cli([file], { env }).stderr;
  assert.match(loaded('examples/proto.h'), /languages-c-input/);
  assert.doesNotMatch(loaded('examples/ffi.layout'), /languages-c-input|piscina/);
});

test.run();
