// A proposed order loses nothing of the source, and is offered only once it has been read again.

import assert from 'node:assert/strict';
import fc from 'fast-check';
import { applied, sortedTokens } from '../../../scripts/oracles/projects/rewriting';
import { LINUX, library, property } from '../../support/library';
import { cli, program, run } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('reordering');

const MACROS = `#define FIELD(type, name) type name
#define WHOLE(type, name) type name;
#define DEBUG_ONLY(text)
#define EMPTY
#define SAME(text) text
`;

function recordsOf(source, options = {}) {
  const all = { target: LINUX, lang: 'c', reorder: true, places: true, onDiagnostic() {}, ...options };
  return library.show(source, all).records;
}

function proposal(source, options = {}) {
  return recordsOf(source, options).find(({ name }) => /\bs$/i.test(name)).reorder;
}

/** Each list is the lines of the body of `struct s`. */
function assertMoves(before, after, options = {}) {
  const [old, expected] = [before, after].map((lines) => ['struct s {', ...lines, '};'].join('\n'));
  const { source, edit, withheld } = proposal(MACROS + old, options);
  assert.equal(source ?? withheld, expected);
  if (!/#if/.test(old)) assert.equal(applied(MACROS + old, edit), MACROS + expected);
}

const CPP = { lang: 'c++' };
const [A, B, C] = ['  char a;', '  long b;', '  char c;'];

test('a use of a macro moves whole', () => {
  for (const b of ['FIELD(long, b);', 'WHOLE(long, b)', 'WHOLE(long, b);', 'EMPTY long b;', 'EMPTY\n  long b EMPTY;'])
    assertMoves([A, `  ${b}`, C], [`  ${b}`, A, C]);
  assertMoves(
    [B, '  SAME(char a; char c;)', '  int d;', '  char e;'],
    [B, '  int d;', '  SAME(char a; char c;)', '  char e;'],
  );
  const wrapped = (members) => `SAME(struct s {\n${members.join('\n')}\n});`;
  assert.equal(proposal(MACROS + wrapped([A, '  FIELD(long, b);', C])).source, wrapped(['  FIELD(long, b);', A, C]));
});

test('what declares no member stays where it is', () => {
  for (const kept of ['_Static_assert(1, "a; /* { */");', 'DEBUG_ONLY(int owner;) // why', 'DEBUG_ONLY(int owner);'])
    assertMoves([A, `  ${kept}`, B, C], [B, `  ${kept}`, A, C]);
  assertMoves([A, B, C, '  EMPTY', '', '  // the end'], [B, A, C, '  EMPTY', '', '  // the end']);
});

test('each comment stays with its member', () => {
  const forms = [
    '  char a; // one\n          // two',
    '  char a; /* one\n  * two */ /* three */',
    '  char a;\n      /* below */',
    '  char a;\n  ///< below',
    '  /**\n   * above\n   */\n  char a;',
    '  char a; // spliced \\\n  int not_a_member;',
    '  char /* inside */\n     a;',
    '  char a;\n#define A_ON 1 // a flag\n#define A_OFF \\\n  2',
  ];
  for (const a of forms) assertMoves([a, '  // about b', B, C], ['  // about b', B, a, C]);
  assertMoves(
    ['  /* 1 */ char a; /* 2 */ long b; /* 3 */ char c;'],
    ['  /* 2 */ long b;', '  /* 1 */ char a;', '  /* 3 */ char c;'],
  );
  assertMoves(['  char a; /* 1 */ long b; /* 2 */ char c; // 3'], [`${B} /* 2 */`, `${A} /* 1 */`, `${C} // 3`]);
  assert.match(
    proposal(`struct s { // about s\n${A}\n${B}\n${C}\n};`).source,
    /^struct s \{ \/\/ about s\n {2}long b;\n/,
  );
});

test('a comment on a line of its own is about the next member, unless it points back', () => {
  for (const comment of ['/** b */', '/// b', '/*! b */', '//! b'])
    assertMoves([A, `  ${comment}`, '', B, C], [`  ${comment}`, '', B, A, C]);
  assertMoves([A, '  /* b */', B, C], ['  /* b */', B, A, C]);
  assertMoves([A, '  /* after a */', '', B, C], [B, '', A, '  /* after a */', C]);
  assertMoves([A, '      /** b */', B, C], ['      /** b */', B, A, C]);
  const trailing = [`${A} ///< one`, '          /// two'];
  assertMoves([...trailing, '  /// b', '', B, C], ['  /// b', '', B, ...trailing, C]);
  for (const comment of ['  /**< a */', '  ///< a', '\n  //!< a', '#define ON 1 // a'])
    assertMoves([A, comment, '  /** b */', '', B, C], ['  /** b */', '', B, A, comment, C]);
});

test('a comment between two members on a line is about the second, unless the line has them behind', () => {
  assertMoves([`${A} /* b */ long b;`, C], ['  /* b */ long b;', A, C]);
  for (const comment of ['/* doc of b: */', '/** b */'])
    assertMoves([`${A} ${comment} long b; // more`, C], [`  ${comment} long b; // more`, A, C]);
  assertMoves([`${A} /**< a */ long b;`, C], [B, `${A} /**< a */`, C]);
});

test('tabs and line ends are kept, and members that share a line each get one', () => {
  const text = (members) => `\tstruct s {\r\n${members.map((each) => `\t\t${each}\r\n`).join('')}\t};`;
  const source = text(['char a;\t// x', 'long b; char c, d']);
  assert.equal(applied(source, proposal(source).edit), text(['long b;', 'char a;\t// x', 'char c, d;']));
});

test('the layout language keeps its comments and indentation, and loses its old notes', () => {
  const source = 'S = struct {\n\ta u8, // one\n\t      // two\n\t/* b */ b u64 /* wide */,\n\n\tc u8 // last\n}';
  const expected = 'S = struct {\n\t/* b */ b u64 /* wide */,\n\ta u8, // one\n\t      // two\n\n\tc u8, // last\n}';
  const layout = { lang: 'layout' };
  assert.equal(applied(source, proposal(source, layout).edit), expected);
  assert.match(proposal(library.annotate(source), layout).source, /\n\t\/\* b \*\/ b u64 \/\* wide \*\/,\n\ta u8,/);
});

test('an #if moves with all that it holds, and gets source but no edit', () => {
  const group = ['#ifdef SMALL', "  char b; // it's small", '#else', B, '#endif'];
  assertMoves([A, ...group, C], [...group, A, C]);
  const attribute = ['#ifdef OLD', '  __attribute__((deprecated))', '#endif', B];
  assertMoves([A, ...attribute, C], [...attribute, A, C]);
  const skipped = ['#if 0', '  int gone;', '#endif'];
  assertMoves([A, ...skipped, B, C], [B, ...skipped, A, C]);
  assert.equal(proposal(['struct s {', A, ...group, C, '};'].join('\n')).edit, undefined);
});

test('a name is declared before its use', () => {
  assertMoves([A, '#define N 1', '  long b[N];', C], ['#define N 1', '  long b[N];', A, C]);
  assertMoves([A, '  enum { N = 1 };', '  long b[N];', C], ['  enum { N = 1 };', '  long b[N];', A, C]);
  const pairs = [
    ['c', 'struct in { char x; } first;', 'long second[sizeof(struct in)];'],
    ['c', 'struct later *first;', '_Alignas(16) void (*second)(struct later *);'],
    ['c', 'char first;', 'long *second __attribute__((counted_by(first)));'],
    ['c', 'enum { N = 1 } first;', 'long (*second)(char[N]);'],
    ['c', 'char first;', 'long *second __attribute__((sized_by(first)));'],
    ['c++', 'char first;', 'long second[sizeof(first)];'],
    ['c++', 'char first;', 'void (*second)(decltype(first));'],
    ['c++', 'char first;', 'auto f() -> decltype(first); long (*second)(decltype(&s::f));'],
    ['c++', 'char first = 1;', 'long second = use(this);'],
    ['c++', 'template <class T> s(T first) try : second{this->first} {} catch (...) {} char first;', 'long second;'],
    ['c++', 'char first = 1;', 'long second = first;'],
    ['c++', 'char first = 1;', 'long second{SAME(this->first)};'],
    ['c++', 'char first = 1;', 'long twice() { return 2 * first; } long second = twice();'],
    ['c++', 's() : first(1), second(first) {} char first;', 'long second;'],
  ];
  for (const [lang, first, second] of pairs) {
    const text = `${MACROS}struct s { char a; long b; ${first} char c; ${second} char d; };`;
    const { order, source } = proposal(text, { lang });
    assert.ok(source !== null && order.indexOf('first') < order.indexOf('second'), second);
  }
});

test('a name that is not the member holds nothing back', () => {
  assertMoves([A, '  long (*b)(char a);', C], ['  long (*b)(char a);', A, C]);
  const free = [
    'long (*b)(char a);',
    'long b = other.a + pointer->a;',
    'struct { long a; } b;',
    'struct in { in() : b(a) {} long a, b; } b;',
  ];
  for (const b of free) assertMoves([A, `  ${b}`, C], [`  ${b}`, A, C], CPP);
  const getter = '  long get() { return a + b; }';
  assertMoves([A, getter, B, C], [B, getter, A, C], CPP);
});

test('a class keeps its functions in place, and each member its access', () => {
  const ctor = '  s(char a) : a(a), b(a) {}';
  assertMoves([A, ctor, B, C], [B, ctor, A, C], CPP);
  assertMoves([A, '  using L = long;', '  L b;', C], ['  using L = long;', '  L b;', A, C], CPP);
  assertMoves([A, 'private:', '  long d;', 'public:', B, C], [B, 'private:', '  long d;', 'public:', A, C], CPP);
});

test('only the order is listed where the text cannot be written, and the reason is given', () => {
  const members = 'char a; long b; char c;';
  const resolveInclude = () => ({ path: 'members.inc', source: members });
  const cases = [
    [`#define S struct s { ${members} }\nS;`, /a macro writes/],
    ['struct s {\n#include "members.inc"\n};', /written elsewhere/, { resolveInclude }],
    [`#if 1\nstruct s {\n#endif\n${members} };`, /only one of the braces/],
    ['struct s { char a;\n#pragma GCC diagnostic push\nlong b;\n#pragma GCC diagnostic pop\nchar c; };', /a pragma/],
    ['struct s { char a; _Pragma("region") long b; _Pragma("endregion") char c; };', /a pragma/],
    ['struct s { char a; private: long b; public: char c; };', /an access label/, CPP],
    ['#define OPEN public: long b;\nclass s { char a; OPEN char c; };', /an access label/, CPP],
    [`template <class T> struct t { ${members} }; using s = t<int>;`, /a template's/, { ...CPP, type: 's' }],
    [Buffer.from(`struct s { ${members} /* caf\xe9 */ };`, 'latin1'), /not UTF-8/],
  ];
  for (const [text, reason, options] of cases) {
    const { order, savedBits, source, edit, withheld } = proposal(text, options);
    assert.deepEqual([order, savedBits, source, edit], [['b', 'a', 'c'], 64, null, undefined], `${text}`);
    assert.match(withheld, reason);
  }
});

test('an order is withheld if the input, read again, is the worse for it', () => {
  const S = 'struct s { char a; long b; char c; };\n';
  const cases = [
    [`${S}_Static_assert(sizeof(struct s) == 24, "wire");`, /at <input>:2: static assertion failed: wire/],
    [`${S}typedef char check[__builtin_offsetof(struct s, b) == 8 ? 1 : -1];`, /an array's length/],
    [`${S}struct t { struct s in[2]; };\n_Static_assert(sizeof(struct t) == 48, "");`, /assertion failed/],
    // The two edits together would keep this true.
    [`${S}${S.replace('s {', 't {')}_Static_assert(sizeof(struct s) == sizeof(struct t), "");`, /assertion failed/],
    ['struct s { char a[__COUNTER__ + 1]; long b[__COUNTER__]; char c; };', /does not give these members/],
    ['S = struct { a u8, b u64, c u8 } T = [sizeof(S) - 24]u8', /an array's length/, { lang: 'layout' }],
  ];
  for (const [text, reason, options] of cases) {
    const { savedBits, source, edit, withheld } = proposal(text, options);
    assert.deepEqual([savedBits, source, edit], [64, null, undefined], text);
    assert.match(withheld, reason);
  }
  assert.match(
    cli(['show', '--lang', 'c', '--reorder'], { input: cases[0][0] }).stdout,
    /only the order is listed: .*wire\n\nb, a, c\n/,
  );
});

test('edits that make up for one another are withheld, however many are measured', () => {
  const many = (make) => Array.from({ length: 20 }, (_, index) => make(index)).join('\n');
  const structs = many((n) => `struct s${n} { char a; long b; char c; };`);
  const cases = [
    ['c', many((n) => `enum { N${n} = sizeof(struct s${n}) };`), (n) => `N${n}`],
    ['c', many((n) => `typedef char T${n}[sizeof(struct s${n})];`), (n) => `sizeof(T${n})`],
    [
      'c++',
      `template <class T> struct W { enum { N = sizeof(T) }; };${many((n) => `static_assert(W<s${n}>::N > 0, "");`)}`,
      (n) => `+W<s${n}>::N`,
    ],
  ];
  const offered = (text, lang) => recordsOf(text, { lang }).flatMap(({ name, reorder }) => (reorder?.edit ? name : []));
  for (const [lang, constants, size] of cases) {
    for (const other of [1, 8, 16]) {
      const names = offered(`${structs}\n${constants}\n_Static_assert(${size(0)} == ${size(other)}, "");`, lang);
      assert.deepEqual(
        [names.length, names.includes('struct s0'), names.includes(`struct s${other}`)],
        [18, false, false],
      );
    }
  }
  // Any one edit takes 8 bytes away, and any two 16.
  const holder = `struct all { ${many((n) => `struct s${n} m${n};`)} };`;
  assert.deepEqual(offered(`${structs}${holder}_Static_assert(sizeof(struct all) % 16 == 0, "");`, 'c'), []);
  const layout = `${many((n) => `S${n} = struct { a u8, b u64, c u8 } const N${n} = sizeof(S${n})`)} T = [(N0 == N8) - 1]u8`;
  assert.equal(offered(layout, 'layout').length, 18);
});

test('a record in an included file is checked there', () => {
  const header = `struct s {\n${A}\n${B}\n${C}\n};`;
  const resolveInclude = () => ({ path: 's.h', source: header });
  const inMain = (text) => proposal(`#include "s.h"\n${text}`, { resolveInclude, type: 's' });
  assert.equal(applied(header, inMain('').edit), `struct s {\n${B}\n${A}\n${C}\n};`);
  assert.match(inMain('_Static_assert(sizeof(struct s) == 24, "");').withheld, /assertion failed/);
});

test('a few readings check thousands of edits, and blame the right ones', () => {
  const lines = Array.from({ length: 1500 }, (_, index) => [
    `struct chain${index} { char a; ${index === 0 ? 'long' : `struct chain${index - 1}`} b; char c; };`,
    `struct alone${index} { char a; long b; char c; };`,
    `_Static_assert(sizeof(struct alone${index}) ${index % 3 === 0 ? '==' : '<='} 24, "");`,
  ]);
  let readings = 0;
  const resolveInclude = () => ({ path: 'counted.h', source: `// ${readings++}` });
  const records = recordsOf(['#include "counted.h"', ...lines.flat()].join('\n'), { resolveInclude });
  assert.deepEqual(
    records.filter(({ reorder }) => reorder.edit === undefined).map(({ name }) => name),
    Array.from({ length: 500 }, (_, index) => `struct alone${3 * index}`),
  );
  assert.ok(readings <= 20, `${readings}`);
});

test('a positional initialiser gets a warning', () => {
  const types = 'typedef struct s { char a; long b; char c; } S; struct o { int n; S in[2]; };\n';
  const warningWith = (text, options) => proposal(types + text, options).warning;
  for (const text of [
    'struct s v = { 1, 2, 3 };',
    'static const S v[][1] = { [1] = { { 1 } } };',
    'S u, *p, v = { .a = 1, 2 };',
    'S u = { .a = 1 }, v = { 1 };',
    'struct o v = { .in[1] = { 1 } };',
    'struct o v = { 1, 2, 3 };',
    '#define INIT { 1, 2 }\nvoid f(void) { S v = INIT; }',
    'S f(void) { return (S){ 1, 2 }; }',
    'void f(void) { typedef struct s L; L v = { 1, 2, 3 }; }',
    'struct s u, w; __typeof__(w) v = { 1, 2, 3 };',
    'void f(const S w) { __typeof__(w) v = { 1, 2, 3 }; }',
    'void f(void) { g((__typeof__(struct s)){ 1, 2, 3 }); }',
  ])
    assert.match(warningWith(text) ?? text, /positional initialiser .* <input>:[23]:\d+$/);
  for (const text of [
    'S v = { 0 }, w = {}, x = { .b = 1, .a = 2 };',
    'struct o v = { 1, { { .a = 1 } } }, w = { 0 };',
    'S *v[] = { 0, 0 }; int s[] = { 1, 2 };',
    'int f(S) { return 1; }',
    'void f(void) { typedef S L; } void g(void) { typedef int L[2]; L v = { 1, 2 }; }',
    'S w; void f(void) { int w[2]; __typeof__(w) v = { 1, 2 }; }',
  ])
    assert.equal(warningWith(text), undefined, text);
  assert.match(proposal('struct s { char a; long b; char c; } v = { 1 };').warning, /positional/);
  for (const text of ['S v{ 1, 2 };', 'auto v = S{ 1 };'])
    assert.match(warningWith(text, CPP), /initialised in the order .* positional/);
  assert.doesNotMatch(proposal('struct s { s(int); char a; long b; char c; }; s v{ 1 };', CPP).warning, /positional/);
  assert.match(warningWith('void f(void) { _Static_assert(sizeof(S) == 24, ""); }'), /assertion .* not checked/);
});

test('in C++, so do a returned list, parentheses, designators and a structured binding', () => {
  const warningWith = (text) => proposal(`struct s { char a; long b; char c; };\n${text}`, CPP).warning;
  const cases = [
    ['inline s make() { return { 1, 2, 3 }; }', /positional/],
    ['struct t { s operator+(int) const { if (1) { return { 1, 2 }; } } };', /positional/],
    ['auto make() -> s { return { 1, 2 }; }', /positional/],
    ['void f() { using L = s; L v{ 1, 2 }; }', /positional/],
    ['s v(1, 2, 3);', /positional/],
    ['void f(char a, long b) { new s(a, b); }', /positional/],
    ['s v = { .a = 1, .b = 2 };', /designators/],
    ['s make() { return { .a = 1, .b = 2, .c = 3 }; }', /designators/],
    ['s v; auto [a, b, c] = v;', /structured binding/],
    ['s make(); void f() { const auto &[a, b, c] = make(); }', /structured binding/],
    ['void f(const s &v) { auto [a, b, c] = v; }', /structured binding/],
    ['void f() { s all[2]; for (auto &&[a, b, c] : all) {} }', /structured binding/],
  ];
  for (const [text, kind] of cases) assert.match(warningWith(text), new RegExp(`${kind.source}.* <input>:2:`), text);
  for (const text of [
    's f(int, char); s g(s a, s b = 1); void h(s v) { s copy(v); }',
    's *f() { return { 0 }; } pair<int, s> g() { return { 1, {} }; }',
    's f() { auto g = []() -> pair<int, int> { return { 1, 2 }; }; return {}; }',
    'void f(s v) {} void g(pair<int, int> v) { auto [a, b] = v; }',
    'void f() { s all[2]; auto [first, second] = all; }',
  ])
    assert.doesNotMatch(warningWith(text), /<input>/, text);
});

test('an array of one that leaves the end gets a warning', () => {
  assert.match(proposal('struct s { char a; long b; char c; short data[1]; };').warning, /flexible array/);
  assert.equal(proposal('struct s { char a; long b; char data[1]; };').warning, undefined);
});

test('whoever is offered an order hears of initialisers that we cannot see', () => {
  const input = 'struct s { char a; long b; char c; }; struct t { char a; long b; char c; };';
  assert.match(proposal(input).note, /positional initialisers.* in this input too/);
  assert.match(
    proposal(input, CPP).note,
    /positional initialisers.*structured bindings.*designators.* in this input too/,
  );
  assert.match(cli(['show', '--lang', 'c', '--reorder'], { input }).stderr, /^[^\n]*positional initialisers[^\n]*\n$/);
  assert.match(library.showHtml(input, { lang: 'c', reorder: true }), /positional initialisers/);
  assert.equal(cli(['show', '--lang', 'c', '--reorder'], { input: 'struct s { int a; };' }).stderr, '');
});

/** `@` is the member's number, which each comment about it has too. */
const MEMBER_FORMS = [
  'T m@;',
  'T m@, n@[3]; // c@',
  'FIELD(T, m@); /* c@\n   c@ */',
  'WHOLE(T, m@) // c@\n\t\t\t// c@',
  '/* c@ */\n\tEMPTY T m@ : 3;',
  'struct { T x@; char y@; T z@; } m@;',
  'enum { E@ = 2 } k@;\n\tT m@[E@];',
  'T m@;\n#define FLAG@ 1',
  'T \\\n m@;',
  '_Static_assert(sizeof(T) > 0, "@");',
  'DEBUG_ONLY(T m@;)',
  '\n#ifndef SMALL\n\tT m@; // c@\n#else\n\tchar m@;\n#endif',
];
const structs = fc.array(
  fc.array(fc.tuple(fc.constantFrom(...MEMBER_FORMS), fc.constantFrom('char', 'short', 'int', 'long')), {
    minLength: 3,
    maxLength: 9,
  }),
  { minLength: 25, maxLength: 25 },
);

/** Returns each struct that has source, as it was and as it is proposed. */
function proposalsFor(bodies, lang) {
  let count = 0;
  const member = ([form, type]) => `\t${form.replace(/\bT\b/g, type).replaceAll('@', count++)}\n`;
  const texts = bodies.map((members, index) => `struct s${index} {\n${members.map(member).join('')}};`);
  return recordsOf(MACROS + texts.join('\n'), { lang }).flatMap(({ name, reorder }) => {
    const index = /^struct s(\d+)$/.exec(name)?.[1];
    return index !== undefined && reorder.source ? [{ name, old: texts[index], ...reorder }] : [];
  });
}

test('random structs keep every token, and each comment its member', () => {
  let count = 0;
  property(
    [structs, fc.constantFrom('c', 'c++')],
    (bodies, lang) => {
      for (const { old, source } of proposalsFor(bodies, lang)) {
        count++;
        assert.deepEqual(sortedTokens(source), sortedTokens(old));
        for (const [, number] of old.matchAll(/\bc(\d+)/g)) {
          const own = new RegExp(`.*\\b[cm]${number}\\b[^]*\\b[cm]${number}\\b.*`);
          assert.equal(own.exec(source)[0], own.exec(old)[0]);
        }
      }
    },
    20,
  );
  assert.ok(count > 100, `${count}`);
});

test.needing([program('clang-22')], 'a compiler gives random structs the promised sizes', () => {
  property(
    [structs, fc.constantFrom('c', 'c++')],
    (bodies, lang) => {
      const checked = proposalsFor(bodies, lang).map(
        ({ name, source, sizeBits }) => `${source}\n_Static_assert(sizeof(${name}) == ${sizeBits / 8}, "");\n`,
      );
      const words = [`--target=${LINUX}`, '-fsyntax-only', '-w', '-x', lang, '-'];
      assert.equal(run('clang-22', words, { input: MACROS + checked.join('') }).stderr, '');
    },
    10,
  );
});

test.run();
