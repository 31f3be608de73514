// What the analyses, `verify` and the codecs make of bases and hidden pointers. The numbers are those of known-answers.

import assert from 'node:assert/strict';
import { LINUX, library, MSVC } from '../support/library';
import { cli, program, ROOT, read } from '../support/machine';
import { suite } from '../support/suite';

const test = suite('classes in the analyses');

const ON_LINUX = { lang: 'c++', target: LINUX };
const VIRTUAL = 'struct B { int i; }; struct T : virtual B { virtual void f(); int z; };';

test('show and the report name the hidden parts', () => {
  const parts = (fields) => fields.flatMap(({ role, offsetBits }) => (role ? `${role} ${offsetBits / 8}` : []));
  for (const [target, expected] of [
    [LINUX, ['vtable-pointer 0', 'virtual-base 12']],
    [MSVC, ['vtable-pointer 0', 'vbtable-pointer 8', 'virtual-base 24']],
  ]) {
    const options = { lang: 'c++', target };
    assert.deepEqual(parts(library.show(VIRTUAL, options).records.at(-1).entries), expected);
    assert.deepEqual(parts(library.layout(VIRTUAL, options).types.at(-1).fields).sort(), expected.sort());
  }
  assert.match(library.showHtml(VIRTUAL, { lang: 'c++', target: [LINUX] }), /vtable pointer/);
});

test("a base's tail padding that is reused is no padding", () => {
  const source = 'struct B { B(); int i; char c; }; struct T : B { char y; short z; };';
  const paddedOn = (target) =>
    library.check(source, { lang: 'c++', target, noPadding: true, type: 'T' }).findings.length > 0;
  assert.deepEqual([paddedOn(LINUX), paddedOn(MSVC)], [false, true]);
});

for (const [source, cause] of [
  ['struct B { B(); int i; char c; }; struct T : B { char z; };', /reuses the tail padding of/],
  ['struct A {}; struct B {}; struct T : A, B { int z; };', /empty base/],
  [VIRTUAL, /virtual bases through a pointer of their own/],
  [
    'struct B { short n; }; struct T : virtual B { short m; };',
    /^MSVC pads a class to its alignment before the virtual/,
  ],
  [
    'struct E {}; struct B { int i; }; struct T : E, virtual B { int m; };',
    /^MSVC finds virtual bases through a pointer/,
  ],
  ['struct B { long long n; }; struct T : virtual B { long long m; };', /^only the hidden pointers differ/],
  ['struct T { virtual void f(); char c; alignas(16) int x; };', /^MSVC pads the vtable pointer/],
  [
    'struct A { long long a; }; struct B : virtual A { long long b; }; struct T : virtual B {};',
    /^MSVC puts a virtual base after its own/,
  ],
  ['#include <map>\nstruct T { std::map<int, int> m; };', /^class std::map<int, int> is 16 bytes, not 48$/],
]) {
  test(`diff says why: ${cause.source}`, () => {
    const { types } = library.diff(source, { lang: 'c++', target: [LINUX, MSVC], type: 'T' });
    assert.match(types[0].groups[1].cause, cause);
  });
}

test("diff does not blame the source for the stand-ins of a library's classes", () => {
  const source = '#include <string>\n#include <mutex>\nstruct T { std::string s; std::mutex m; };';
  const { types } = library.diff(source, { lang: 'c++', target: [LINUX, MSVC, 'i686-linux-gnu'] });
  const causes = types[0].groups.flatMap(({ differences }) => differences.map(({ cause }) => cause));
  assert.ok(causes.includes('pthread_mutex_t is 24 bytes, not 40'), causes.join('\n'));
  assert.doesNotMatch(causes.join(), /__lw_|the source declares/);
});

test('diff sees a first virtual function move the members', () => {
  const { changes } = library.diff('struct T { int z; };', 'struct T { virtual void f(); int z; };', ON_LINUX);
  const { oldBits, newBits } = changes.find(({ field, kind }) => field === 'z' && kind === 'moved');
  assert.deepEqual([oldBits, newBits], [0, 64]);
});

test('a better order warns of the order of initialisation, in C++ alone', () => {
  const reordered = (lang) =>
    library.show('struct T { char a; long b; char c; };', { lang, target: LINUX, reorder: true }).records[0].reorder;
  assert.match(reordered('c++').warning, /initialised/);
  assert.equal(reordered('c').warning, undefined);
});

test('a codec reads the members of bases, and refuses a class with a vtable', () => {
  const source = `#include <array>
    struct B { B(); short s; char c; }; struct T : B { char z; std::array<unsigned char, 2> a; }; struct V : B { virtual ~V(); };`;
  const codec = library.codec(source, { ...ON_LINUX, type: 'T' });
  const bytes = Uint8Array.of(1, 2, 3, 4, 5, 6);
  const value = codec.decode(bytes);
  assert.deepEqual({ ...value, a: [...value.a] }, { s: 0x201, c: 3, z: 4, a: [5, 6] });
  assert.deepEqual(codec.encode(value), bytes);
  assert.throws(() => library.codec(source, { ...ON_LINUX, type: 'V' }), { code: 'virtual-class' });
});

test('a codec gives an optional as its value and a flag', () => {
  const source = '#include <optional>\nstruct T { std::optional<short> o; };';
  for (const flags of [[], ['-stdlib=libc++']]) {
    const codec = library.codec(source, { ...ON_LINUX, compiler: 'clang', flags, type: 'T' });
    assert.deepEqual(codec.decode(Uint8Array.of(7, 0, 1, 0)), { o: { value: 7, engaged: true } });
  }
});

test('bindings go on without the classes that have a vtable', () => {
  const { status, stdout, stderr } = cli(['bindings', '-', '--lang', 'c++'], { input: VIRTUAL });
  assert.deepEqual([status, stdout.match(/^export interface [BT]\b/gm)], [1, ['export interface B']]);
  assert.match(stderr, /virtual-class/);
});

test.needing([program('g++'), program('clang-22')], 'verify checks classes, and sees a wrong target', async () => {
  const verified = (target, cc) =>
    library.verify(read(ROOT, 'test/fixtures/classes.hpp'), { lang: 'c++', target, cc, flags: ['-std=c++17'] });
  for (const [target, cc] of [
    [`${LINUX}:gcc`, ['g++']],
    [`${MSVC}:clang`, ['clang-22', `--target=${MSVC}`]],
  ]) {
    const { agreed, mismatches, refused } = await verified(target, cc);
    assert.deepEqual([...mismatches, ...refused], []);
    assert.ok(agreed > 25);
  }
  const { mismatches } = await verified('i686-linux-gnu', ['g++']);
  assert.notEqual(mismatches.length, 0);
});

test.run();
