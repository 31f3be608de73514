// One case for each rule of the two ABIs. It needs no compiler, and where there is one, that checks the table.

import assert from 'node:assert/strict';
import { LINUX, library, MSVC } from '../../support/library';
import { program, run } from '../../support/machine';
import { suite } from '../../support/suite';
import { CPP } from './support';

const test = suite('C++ known answers');

const TARGETS = [LINUX, 'aarch64-apple-darwin', MSVC];

/** The size of `T` and the offset of its `z`, in bytes, on each of the targets. */
const CASES = {
  'a vtable pointer': ['struct T { virtual void f(); char z; };', [16, 8], [16, 8], [16, 8]],
  'the tail of plain data': ['struct B { int i; char c; }; struct T : B { char z; };', [12, 8], [12, 8], [12, 8]],
  'the tail of a class': ['struct B { B(); int i; char c; }; struct T : B { char z; };', [8, 5], [8, 5], [12, 8]],
  "Apple's plain data": ['class B { int i; char c; }; struct T : B { char z; };', [8, 5], [12, 8], [12, 8]],
  'two empty bases': ['struct A {}; struct B {}; struct T : A, B { int z; };', [4, 0], [4, 0], [8, 4]],
  'one empty type twice': ['struct E {}; struct T : E { E e; char z; };', [3, 2], [3, 2], [2, 1]],
  'a virtual base': [
    'struct B { int i; }; struct T : virtual B { virtual void f(); int z; };',
    [16, 8],
    [16, 8],
    [32, 16],
  ],
  no_unique_address: ['struct E {}; struct T { [[no_unique_address]] E e; int z; };', [4, 0], [4, 0], [8, 4]],
  "Microsoft's no_unique_address": [
    'struct E {}; struct T { [[msvc::no_unique_address]] E e; int z; };',
    [8, 4],
    [8, 4],
    [4, 0],
  ],
  'a pointer to a method': ['struct B {}; struct T { void (B::*m)(); char z; };', [24, 16], [24, 16], [16, 8]],
  'a pointer into an incomplete class': [
    'struct B; typedef int B::*P; struct T { P m; char z; };',
    [16, 8],
    [16, 8],
    [16, 12],
  ],
  'one that is complete by then': [
    'struct B; typedef int B::*P; struct B {}; struct T { P m; char z; };',
    [16, 8],
    [16, 8],
    [8, 4],
  ],
};

for (const [name, [source, ...answers]] of Object.entries(CASES)) {
  test(name, () => {
    for (const [index, target] of TARGETS.entries()) {
      const { types } = library.layout(source, {
        ...CPP,
        target: `${target}:clang`,
        flags: ['-std=c++20'],
        onDiagnostic: () => {},
      });
      const { sizeBits, fields } = types.find((type) => type.name === 'struct T');
      assert.deepEqual(
        [sizeBits / 8, fields.find((field) => field.name === 'z').offsetBits / 8],
        answers[index],
        target,
      );
    }
  });
}

test.needing([program('clang-22')], "the answers are Clang's", () => {
  for (const [index, target] of TARGETS.entries()) {
    const input = Object.entries(CASES).map(
      ([name, [source, ...answers]], at) =>
        `namespace n${at} { ${source} static_assert(sizeof(T) == ${answers[index][0]} && __builtin_offsetof(T, z) == ${answers[index][1]}, "${name}"); }`,
    );
    const args = [`--target=${target}`, '-std=c++20', '-w', '-fsyntax-only', '-xc++', '-'];
    assert.equal(run('clang-22', args, { input: input.join('\n') }).stderr, '', target);
  }
});

/** Rules of g++ that only one random hierarchy in thousands meets: the target, the source, and the size of `T`. */
const OF_GCC = {
  'a base keeps the empty parts of a virtual base that it has lost': [
    'x86_64-linux-gnu',
    `struct E {}; struct V : E { virtual void f(); }; struct B : virtual E, virtual V {};
    struct C : B {}; struct T : virtual B, C {};`,
    24,
  ],
  'a base is aligned for the virtual bases that add nothing to its size': [
    'x86_64-linux-gnu',
    `struct alignas(16) E {}; struct alignas(8) B : virtual E { long l; };
    struct P { virtual void f(); }; struct T : P, B { char z; };`,
    48,
  ],
  'a wide bit-field has a unit of 128 bits, however that is aligned': [
    's390x-linux-gnu',
    'struct B { B(); char b : 129; }; struct T { [[no_unique_address]] B b; char z[9]; };',
    32,
  ],
};

for (const [name, [triple, source, bytes]] of Object.entries(OF_GCC)) {
  test(name, () => {
    const { types } = library.layout(source, { ...CPP, target: `${triple}:gcc`, onDiagnostic: () => {} });
    assert.equal(types.at(-1).sizeBits / 8, bytes);
  });
  test.needing([program(`${triple}-g++`)], `${name}, says g++`, () => {
    const input = `${source} static_assert(sizeof(T) == ${bytes});`;
    assert.equal(run(`${triple}-g++`, ['-w', '-fsyntax-only', '-xc++', '-'], { input }).stderr, '');
  });
}

test.run();
