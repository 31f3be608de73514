import assert from 'node:assert/strict';
import fc from 'fast-check';
import { anyTarget, LINUX, library, MSVC, property } from '../../support/library';
import { cli, folderWith } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('diff');

const I686 = 'i686-unknown-linux-gnu';

const CAUSES = [
  ['S = struct { a int, b long }', MSVC, 'b', /^long is 4 bytes, not 8$/],
  ['S = struct { a struct { x [2]ptr } }', I686, 'a.x', /^a pointer is 4 bytes/],
  ['S = struct { a int, b double }', I686, 'b', /^double is aligned to 4 bytes, not 8$/],
  ['S = struct { a u64 }', I686, undefined, /^u64 is aligned to 4 bytes/],
  ['S = struct { a u8:3, b u16:3 }', MSVC, 'b', /^MSVC starts a new unit when a bit-field's type changes size$/],
  ['S = struct { a u32:3, b u8 }', MSVC, 'b', /whole unit before the next field/],
  ['S = struct { a u8, b u32:3 }', 'x86_64-pc-windows-gnu', 'b', /^MinGW.*follows a plain field/],
  ['S = struct { a u8, _ u32:0, b u8 }', MSVC, 'b', /zero-width/],
  ['S = struct { a enum { 1 } }', 'arm-none-eabi', 'a', /short enums/],
  ['S = struct { a [sizeof(long)]u8 }', MSVC, 'a', /length is 4, not 8/],
  ['S = struct {}', MSVC, undefined, /empty record/],
];
for (const [source, other, path, cause] of CAUSES) {
  test(`${source} on ${other}`, () => {
    const [, group] = library.diff(source, { target: [LINUX, other] }).types[0].groups;
    assert.deepEqual([group.targets, group.field?.path], [[other], path]);
    assert.match(group.cause, cause);
  });
}

test('a type differs if its own numbers do, and its group starts with the first difference', () => {
  const own = ({ sizeBits, fieldAlignBits, fields = [] }) =>
    JSON.stringify([sizeBits, fieldAlignBits, fields.filter(({ name }) => name).map((field) => field.offsetBits)]);
  property([fc.nat(), fc.uniqueArray(anyTarget, { minLength: 2, maxLength: 2 })], (seed, target) => {
    const source = library.generate({ seed, odd: 0.5 });
    const [first, second] = target.map((each) => library.layout(source, { target: each }).types);
    const { types, same } = library.diff(source, { target });
    for (const [index, type] of first.entries())
      if (own(type) !== own(second[index])) assert.ok(!same.includes(type.name));
    for (const { field, cause, differences } of types.map(({ groups }) => groups[1])) {
      assert.deepEqual([differences[0].field, differences[0].cause], [field, cause]);
      for (const each of differences) assert.doesNotMatch(`${each.cause}`, /undefined|NaN|\b(\d+) bytes?, not \1$/);
    }
  });
});

/** The lines under the last group of one type. */
function linesFor(source, targets, flags = []) {
  const args = ['diff', ...flags, ...targets.flatMap((target) => ['--target', target])];
  const lines = cli(args, { input: source }).stdout.split('\n');
  return lines
    .slice(lines.findLastIndex((line) => /^ {2}\d/.test(line)) + 1)
    .flatMap((line) => /^ {7}(.*)/.exec(line)?.[1] ?? []);
}

test("a field's offset is put down to its alignment, and its size is another difference", () => {
  assert.deepEqual(linesFor('S = struct { a u8, x long double }', [I686, 'arm-none-eabi']), [
    'x is at 8, not 4: long double is aligned to 8 bytes, not 4',
    'x has size 8, not 12: long double is 8 bytes, not 12',
  ]);
});

test('each independent difference has a line, and a field that only moved has none', () => {
  assert.deepEqual(linesFor('S = struct { n long, d double, a u8:3, b u64:3, c u64:3, z u64 }', [LINUX, MSVC]), [
    'n has size 4, not 8: long is 4 bytes, not 8',
    "b is at 24, not 16.3: MSVC starts a new unit when a bit-field's type changes size",
  ]);
  assert.deepEqual(linesFor('S = struct { p ptr, @align(16) a u8, b u32:3 }', [LINUX, 'i686-pc-windows-msvc']), [
    'p has size 4, not 8: a pointer is 4 bytes, not 8',
    'b is at 20, not 17: MSVC starts a new unit for a bit-field that follows a plain field',
  ]);
  assert.deepEqual(linesFor('S = struct { p ptr, i int, d double }', [LINUX, I686]), [
    'p has size 4, not 8: a pointer is 4 bytes, not 8',
    'd is at 8, not 16: double is aligned to 4 bytes, not 8 (by itself, 4 bytes earlier)',
  ]);
  assert.deepEqual(linesFor('S = struct { d double, n long }', [I686, LINUX]), [
    'n has size 8, not 4: long is 8 bytes, not 4',
    'the alignment is 8, not 4: double is aligned to 8 bytes, not 4',
  ]);
});

test('fields that only one target has do not hide the differences after them', () => {
  const source = 'struct s { int a;\n#ifdef _WIN32\nint handle;\n#endif\nint b; long n; };';
  assert.deepEqual(linesFor(source, [LINUX, MSVC], ['--lang', 'c']), [
    'the source also declares handle',
    'n has size 4, not 8: long is 4 bytes, not 8',
  ]);
});

const eitherOf = (first, other) => `struct s {\n#ifdef _WIN32\n${other}\n#else\n${first}\n#endif\nint z; };`;

const messagesOf = (source, target = [LINUX, MSVC], lang = 'c') =>
  library.diff(source, { lang, target }).types[0]?.groups[1].differences.map(({ message }) => message) ?? [];

const REORDERED = 'the source declares the fields in another order';

const REDECLARED = [
  ['int b, a;', 'int a, b;', `b is at 4, not 0: ${REORDERED}`],
  ['int a, b, c;', 'int c, a, b;', `c is at 0, not 8: ${REORDERED}`],
  ['int a, b, c;', 'int c, b, a;', `a is at 8, not 0: ${REORDERED}`],
  ['int a : 32;', 'int a;', 'the source declares a as a plain field, not a bit-field'],
  ['int a;', 'int a : 3;', 'a has size 0.3, not 4: the source declares a as a bit-field, not a plain field'],
  ['int a;', 'int a, x, y, w;', 'the source also declares x, y and w'],
  ['int a, x, y;', 'int a;', 'the source leaves out x and y'],
  ['int a, b;', 'int x;', 'the source declares other fields here: x in place of a and b'],
  [
    'char a; char b;',
    'char a; char : 8; char b;',
    'b is at 2, not 1: the source declares other unnamed bit-fields here',
  ],
  ['union { int a; }; union { int b; };', 'union { int b; };', 'the source leaves out an anonymous member'],
];
for (const [first, other, message] of REDECLARED)
  test(`${other} in place of ${first}`, () => assert.deepEqual(messagesOf(eitherOf(first, other)), [message]));

test('every field that one target lacks is named, and one that both have is at most reordered', () => {
  const names = fc.shuffledSubarray([...'bcdefgh']);
  property([names, names], (firsts, others) => {
    const declared = (list) => list.map((name) => `int m_${name};`).join(' ');
    const messages = messagesOf(eitherOf(declared(firsts), declared(others)));
    const [added, dropped] = [[], []];
    for (const message of messages.filter((each) => !each.endsWith(REORDERED))) {
      const [own, theirs = ''] = message.split(/leaves out|in place of/);
      added.push(...(own.match(/(?<=m_)./g) ?? []));
      dropped.push(...(theirs.match(/(?<=m_)./g) ?? []));
    }
    const within = (list, rest, isIn) => list.filter((name) => rest.includes(name) === isIn);
    assert.deepEqual([added, dropped], [within(others, firsts, false), within(firsts, others, false)]);
    const isReordered = within(firsts, others, true).join() !== within(others, firsts, true).join();
    assert.equal(messages.join().includes(REORDERED), isReordered);
  });
});

test('a cause is not given for a move that it would make the other way', () => {
  assert.deepEqual(messagesOf(eitherOf('char c; double d;', 'double d; char c;'), [I686, MSVC]), [
    `c is at 8, not 0: ${REORDERED}`,
    'the alignment is 8, not 4: double is aligned to 8 bytes, not 4',
  ]);
});

test("a rule is not blamed if it acts only once the class has the other target's types", () => {
  for (const rest of ['', 'int z;'])
    assert.deepEqual(messagesOf(`struct C { virtual void f(); char m; long double d; ${rest} };`, undefined, 'c++'), [
      'd has size 8, not 16: long double is 8 bytes, not 16',
    ]);
});

test("a field's own share of a move is the same either way round", () => {
  const source = 'struct g { char a:3; int b:3; char c:3; long long d:3; };';
  assert.match(messagesOf(source).at(-1), /^d is at 16, not 1.3: .* \(by itself, 7 bytes 5 bits later\)$/);
  assert.match(messagesOf(source, [MSVC, LINUX]).at(-1), /\(by itself, 7 bytes 5 bits earlier\)$/);
});

test('shiftBits is the change in the padding before a field', () => {
  const field = fc.constantFrom('char', 'short', 'long', 'double', 'ptr', 'u8:3', 'u16:9', 'u32:3', 'u64:3');
  const targets = fc.shuffledSubarray([LINUX, MSVC, I686, 'avr', 'arm-none-eabi'], { minLength: 2, maxLength: 2 });
  property([fc.array(field, { minLength: 2, maxLength: 8 }), targets], (fields, target) => {
    const source = `S = struct { ${fields.map((type, index) => `m${index} ${type}`).join(', ')} }`;
    const [first, other] = target.map((each) => library.layout(source, { target: each }).types[0].fields);
    const padding = (placed, at) => placed[at].offsetBits - placed[at - 1].offsetBits - placed[at - 1].sizeBits;
    for (const each of library.diff(source, { target }).types[0]?.groups[1].differences ?? []) {
      const at = Number(each.field?.path.slice(1));
      assert.equal(each.shiftBits, each.kind === 'offset' ? padding(other, at) - padding(first, at) : null);
    }
  });
});

test('a type that the source does not name is not put down to the source', () => {
  assert.deepEqual(messagesOf('struct m { char c; int i __attribute__((mode(word))); };', [LINUX, I686]), [
    'i is at 4, not 8: the type is int, not long',
  ]);
});

test("a library's class that differs only inside gets its size and a cause", () => {
  assert.deepEqual(messagesOf('#include <string>\nstruct s { std::string label; };', [LINUX, MSVC], 'c++'), [
    "label has size 32 on both, but differs inside: each target's library has its own layout for std::string",
  ]);
});

test('where no cause is proved, the numbers stand alone', () => {
  const source = 'S = @attr_packed struct { a u8:1, b @align(16) typedef u16:8 }';
  const target = [`${LINUX}:clang`, MSVC];
  const { field, cause } = library.diff(source, { target }).types[0].groups[1];
  assert.deepEqual([field.path, cause, linesFor(source, target)[0]], ['b', null, 'b is at 16, not 0.1']);
});

test('a long list keeps each cause, and says that it is cut', () => {
  const longs = Array.from({ length: 150 }, (_, index) => `m${index} long`).join(', ');
  const source = `S = struct { ${longs}, a u8:1, b u16:1 }`;
  const { differences, hasMoreDifferences } = library.diff(source, { target: [LINUX, MSVC] }).types[0].groups[1];
  assert.deepEqual([differences.length, differences.at(-1).field.path, hasMoreDifferences], [100, 'b', true]);
});

test('a type that failed is never the same, and to compare none is an error', () => {
  const options = { lang: 'c', target: [LINUX, MSVC], onDiagnostic: () => {} };
  const verdict = (source) => {
    const { differs, same, types, failed } = library.diff(`struct ok { int i; };\n${source}`, options);
    return [differs, same, types.map(({ name }) => name), failed];
  };
  assert.deepEqual(verdict('struct bad { missing_t m; };'), [true, ['struct ok'], [], ['struct bad']]);
  assert.deepEqual(verdict('struct bad { long m : 40; };'), [true, ['struct ok'], ['struct bad'], []]);
  const refused = library.diff('S = struct { a int:20 }', { target: [LINUX, 'avr'] });
  assert.deepEqual([refused.differs, refused.same], [true, []]);
  for (const source of ['', 'int f(void);', 'struct bad { missing_t m; };'])
    assert.throws(() => library.diff(source, options), { code: 'nothing-compared' });
});

test('all targets fit on a screen, and the exit code is a gate', () => {
  const { status, stdout } = cli(['diff', 'examples/ffi.layout', '--all-targets']);
  const lines = stdout.split('\n');
  assert.ok(status === 1 && lines.length <= 45 && lines.every((line) => line.length <= 110), stdout);
  assert.equal(cli(['diff', '--all-targets'], { input: 'S = @attr_packed struct { a u8, b u32 }' }).status, 0);
});

test('a target that lacks a type, or refuses the input, is a difference', () => {
  assert.deepEqual(
    library.diff('S = struct { a int:20 }', { target: [LINUX, 'avr'] }).refusals.map(({ targets }) => targets),
    [['avr']],
  );
  const { groups } = library.diff('#ifdef _WIN32\nstruct w { int i; };\n#endif', { lang: 'c', target: [LINUX, MSVC] })
    .types[0];
  assert.deepEqual(
    groups.map(({ targets, sizeBits }) => [targets, sizeBits]),
    [
      [[MSVC], 32],
      [[LINUX], null],
    ],
  );
});

test('two versions: what moved, was resized, added and removed', () => {
  const old = 'struct s { char a; short b; union { int c; }; int gone; int f; }; struct lost { int i; };';
  const now = 'struct s { char a; long b; union { int c; }; int fresh; float f; }; typedef int made;';
  const changes = library
    .diff(old, now, { lang: 'c', target: LINUX })
    .changes.map(({ type, field, kind, oldBits, newBits }) => `${type} ${field} ${kind} ${oldBits} ${newBits}`);
  assert.deepEqual(changes, [
    'struct s null resized 128 256',
    'struct s null realigned 32 64',
    'struct s b moved 16 64',
    'struct s b resized 16 64',
    'struct s c moved 32 128',
    'struct s gone removed 64 null',
    'struct s f moved 96 192',
    'struct s f retyped null null',
    'struct s fresh added null 160',
    'struct lost null removed 32 null',
    'made null added null 32',
  ]);
});

test('a change inside a held type shows in its holder, and a change of words is none', () => {
  const cwd = folderWith({
    a: 'I = struct { x int, y int } S = struct { i I }',
    b: 'I = struct { y int, x int } S = struct { i I }',
    c: 'S = struct { i I } // c\nI = struct { x i32, y u32 }',
  });
  const { status, stdout } = cli(['diff', 'a', 'b', '--type', 'S'], { cwd });
  assert.deepEqual([status, cli(['diff', 'a', 'c'], { cwd }).status], [1, 0]);
  assert.match(stdout, /i changed inside its type, I/);
});

test.run();
