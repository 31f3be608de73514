// How C++ is chosen, what is refused, and the limits.

import assert from 'node:assert/strict';
import { LINUX, library, MSVC, readC } from '../../support/library';
import { CLI, cli, filesUnder, folderWith, run } from '../../support/machine';
import { suite } from '../../support/suite';
import { CPP, readCpp } from './support';

const test = suite('reading C++');

// An empty struct has no bytes in GNU C, and one in C++.
const EMPTY = 'struct E {};';
const isReadAsCpp = (options) => readC(EMPTY, { lang: undefined, ...options }).types[0].sizeBits === 8;

test('the name of the file or a flag chooses it', () => {
  for (const ending of ['hpp', 'hh', 'hxx', 'h++', 'cpp', 'cc', 'cxx', 'ino'])
    assert.ok(isReadAsCpp({ fileName: `a.${ending}` }), ending);
  for (const flags of [['-x', 'c++'], ['-xc++-header'], ['-std=c++17'], ['-std=gnu++11']])
    assert.ok(isReadAsCpp({ fileName: 'a.h', flags }), `${flags}`);
  assert.ok(!isReadAsCpp({ fileName: 'a.h' }));
  assert.ok(!isReadAsCpp({ fileName: 'a.hpp', lang: 'c' }));
});

test('a .h that turns out to be C++ is read so, with a note, and a .c is not', () => {
  const source = `${EMPTY} namespace n { struct S { E e; }; }`;
  const { names, codes, types } = readC(source, { lang: undefined, fileName: 'a.h' });
  assert.deepEqual(
    [names, codes, types[0].sizeBits],
    [['struct E', 'struct n::S'], ['warning read-as-c-plus-plus'], 8],
  );
  assert.throws(() => readC(source, { lang: undefined, fileName: 'a.c' }), /is C\+\+/);
  const { status, stderr } = cli(['show', 'a.h', '--strict'], { cwd: folderWith({ 'a.h': source }) });
  assert.equal(status, 0);
  assert.match(stderr, /a\.h:1:14: note/);
});

test('a tag as a type counts, as does C++ in a prototype or a body, and C that looks like it does not', () => {
  const isCpp = (rest) =>
    readC(`${EMPTY} struct S { int i; }; ${rest}`, { lang: undefined, fileName: 'a.h' }).types[0].sizeBits > 0;
  assert.ok(
    ['struct T { S s; };', 'void f(struct S &s);', 'void f(S &);', 'inline int f() { return sizeof(S::i); }'].every(
      isCpp,
    ),
  );
  assert.ok(!['void f(int S) { asm("" ::: "memory"); [[gnu::unused]] int i = S & 1; }', 'CHECK(a & b);'].some(isCpp));
});

test('--all-types leaves out the stand-ins for the library', () => {
  const { names } = readCpp('#include <vector>\nstruct S { std::vector<int> v; };', { allTypes: true });
  assert.deepEqual(
    names.filter((name) => /std::|__lw|^struct S/.test(name)),
    ['struct S'],
  );
});

test('__cplusplus follows -std', () => {
  for (const [name, value] of Object.entries({ 98: 199711, 11: 201103, 17: 201703, 20: 202002 })) {
    const { types } = readCpp('struct S { char c[__cplusplus]; };', { flags: [`-std=c++${name}`] });
    assert.equal(types[0].sizeBits / 8, value);
  }
});

test('a folder gives its .hpp files only on request', () => {
  const cwd = folderWith({ 'in/a.layout': 'A = int', 'in/b.hpp': 'class B { int i; };' });
  cli(['batch', 'in', '-t', 'avr', '--out', 'plain'], { cwd });
  cli(['batch', 'in', '-t', 'avr', '--out', 'asked', '--include', '*.hpp'], { cwd });
  assert.deepEqual([filesUnder(`${cwd}/plain`), filesUnder(`${cwd}/asked`)], [['avr/a.layout'], ['avr/b.hpp']]);
});

test('--type asks for an instance', () => {
  const source = 'namespace g { template <class T, int N = 2> struct Vec { T at[N]; }; }';
  const sizeOf = (type) => library.show(source, { ...CPP, target: LINUX, type }).records[0].sizeBits / 8;
  assert.deepEqual(['g::Vec<float, 3>', 'g::Vec<g::Vec<short>,1+2>', 'Vec<long>'].map(sizeOf), [12, 12, 16]);
  assert.throws(() => sizeOf('g::Vec<nothing>'), library.LayoutError);
});

for (const [what, declarations] of Object.entries({
  'a call of a constexpr function': 'constexpr int n() { return 2; } struct Bad { char c[n()]; };',
  'a type of the library that is not built in': '#include <variant>\nstruct Bad { std::variant<int> v; };',
  'a comparison that holds data': '#include <set>\nstruct Less { int i; }; struct Bad { std::set<int, Less> s; };',
  'an operator that is overloaded for an enum':
    'enum F { A = 1, B = 2 }; constexpr F operator|(F, F) { return F(7); } struct Bad { char c[A | B]; };',
  "g++'s aligned enum": 'enum class alignas(8) E : char {}; struct Bad { E e; };',
  'a base that is not known': 'struct Bad : Unknown { int i; };',
  'a macro that is not defined': 'struct Bad { Q_OBJECT int i; };',
  'a template that needs itself': 'template <int N> struct Deep { Deep<N + 1> d; }; struct Bad { Deep<0> d; };',
  'a constant that needs itself':
    'template <int N> struct V { static const int v = V<N + 1>::v; }; struct Bad { char c[V<0>::v]; };',
})) {
  test(`${what} costs only the types that hold it`, () => {
    const source = `${declarations}\nstruct Holder : Bad {}; struct Points { Bad *b; }; class Fine { int i; };`;
    const { names, diagnostics } = readCpp(source);
    assert.deepEqual(
      names.filter((name) => /Bad|Holder|Points|Fine/.test(name)),
      ['struct Points', 'class Fine'],
    );
    const lost = diagnostics.flatMap(({ severity, types = [] }) => (severity === 'error' ? types : []));
    assert.ok(lost.includes('struct Bad') && lost.includes('struct Holder'), `${lost}`);
  });
}

test('the command names the type that an error costs', () => {
  const input = 'constexpr int n() { return 2; }\nstruct Bad { char c[n()]; };';
  assert.match(cli(['show', '-', '--lang', 'c++'], { input }).stderr, /\(this costs 1 type: 'struct Bad'\)/);
});

test('deep and wide input ends at a limit', () => {
  const chain = (count, link) => Array.from({ length: count }, (_, index) => link(index + 1, index)).join('\n');
  for (const source of [
    'namespace n { '.repeat(1e4),
    'struct S { '.repeat(1e4),
    `template <class> struct A {}; ${'A<'.repeat(1e4)}int${'>'.repeat(1e4)} a; struct S { decltype(a) a; };`,
    `struct C0 {};${chain(3000, (own, last) => `struct C${own} : C${last} {};`)}`,
    'template <int N, int M> struct T { T<N - 1, 2 * M> a; T<N - 1, 2 * M + 1> b; }; template <int M> struct T<0, M> {}; struct S { T<25, 0> t; };',
    `template <int N> struct T { char c[${'('.repeat(100)}sizeof(T<N + 1>)${')'.repeat(100)}]; }; struct S { T<0> t; };`,
    `struct E0 {};${chain(40, (own, last) => `struct L${own} : E${last} {}; struct R${own} : E${last} {}; struct E${own} : L${own}, R${own} {};`)}`,
  ]) {
    let codes;
    try {
      codes = readCpp(source).codes;
    } catch (error) {
      assert.ok(error instanceof library.LayoutError, error.stack);
      codes = [error.code];
    }
    assert.match(codes.join(), /-limit|too-deep/, source.slice(0, 60));
  }
});

test("the library's header under #pragma pack is an error, unless it is C's or Microsoft's", () => {
  const under = (header) => `#pragma pack(push, 1)\n#include <${header}>\n#pragma pack(pop)\n`;
  const source = `${under('cstdint')}#include <utility>\nstruct S { std::pair<char, int> p; };`;
  const { codes, types } = readCpp(source);
  assert.deepEqual([codes, types.at(-1).sizeBits], [[], 64]);
  assert.deepEqual(readCpp(under('map')).codes, ['error static-assert']);
  assert.deepEqual(readCpp(under('map'), { target: MSVC }).codes, []);
});

test('C loads nothing of it', () => {
  const texts = "Object.keys(require.cache).map((path) => require('fs').readFileSync(path, 'utf8'))";
  const cwd = folderWith({
    'p.js': `process.on('exit', () => console.error(${texts}.some((text) => text.includes('instantiating' + ' this'))))`,
    'a.h': 'struct a { int i; };',
    'a.hpp': 'struct a { int i; };',
  });
  // What the code cache loads is not in `require.cache`.
  const env = { ...process.env, NODE_DISABLE_COMPILE_CACHE: '1' };
  const loads = (file) => run(process.execPath, ['-r', './p.js', CLI, file], { cwd, env }).stderr.trim();
  assert.deepEqual([loads('a.h'), loads('a.hpp')], ['false', 'true']);
});

test.run();
