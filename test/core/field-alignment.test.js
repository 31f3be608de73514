// A type's field alignment is where it goes in a record.

import assert from 'node:assert/strict';
import fc from 'fast-check';
import { anyTarget, library, numbers, property } from '../support/library';
import { program } from '../support/machine';
import { suite } from '../support/suite';

const test = suite('field alignment');

const LOWERED = `Int = @align(1) typedef int
  Row = [2]Int
  Open = []Int
  Raised = @align(16) typedef []int
  Lowered = @align(1) typedef []int
  Double = double
  Boxed = struct { a double }
  Pointer = @align(1) typedef ptr
  Enum = @align(1) typedef enum { 1 }
`;

const withHolders = (source, names) =>
  source + names.map((name) => `\nIn_${name} = struct { c char, t ${name} }`).join('');

function hasFlag(options) {
  try {
    return library.layout('', options) !== undefined;
  } catch (error) {
    assert.equal(error.code, 'unknown-flag');
    return false;
  }
}

test('on random types, for any target and either style of bit-fields', () => {
  const style = fc.constantFrom(undefined, true, false);
  property([anyTarget, style, fc.nat()], (target, msBitfields, seed) => {
    const options = { target, msBitfields, onDiagnostic() {} };
    fc.pre(hasFlag(options));
    const source = library.generate({ seed, count: 10, odd: 0.5 }) + LOWERED;
    const { types, compiler } = library.layout(source, options);
    const names = types.map(({ name }) => name);
    const holders = library.layout(withHolders(source, names), options).types.slice(types.length);
    // MSVC for Arm packs every record to 8 bytes unless told otherwise.
    const packBits = compiler === 'msvc' && /^(?:aarch64|arm|thumb)/.test(target) ? 64 : Number.POSITIVE_INFINITY;
    assert.deepEqual(
      holders.map(({ fields }) => fields[1].offsetBits),
      types.map(({ fieldAlignBits, requiredAlignBits }) =>
        Math.max(Math.min(fieldAlignBits, packBits), requiredAlignBits),
      ),
    );
  });
});

test("the type's own alignment stays, for _Alignof and for a record in GCC's style", () => {
  const options = { target: 'x86_64-pc-windows-gnu:clang', lang: 'c' };
  const type = 'typedef int t __attribute__((aligned(1)));';
  assert.deepEqual(numbers(type, options), [32, 32]);
  assert.deepEqual(numbers(`${type} typedef char a[_Alignof(t)];`, options), [8, 8]);
  assert.deepEqual(numbers(`${type} struct __attribute__((gcc_struct)) s { char c; t i; };`, options), [40, 8, 0, 8]);
});

for (const [target, cc] of [
  ['x86_64-pc-windows-gnu:clang', 'clang-22 --target=x86_64-pc-windows-gnu'],
  ['i686-unknown-linux-gnu:clang', 'clang-22 --target=i686-linux-gnu -mms-bitfields'],
  ['i686-unknown-linux-gnu:gcc', 'i686-linux-gnu-gcc -mms-bitfields'],
]) {
  test.needing([program(cc.split(' ')[0])], `${cc} puts them there`, async () => {
    const options = { target, msBitfields: true };
    const { types } = library.layout(LOWERED, options);
    const claims = types.map(({ name }) => `\nAt_${name} = [alignof(${name}) == offsetof(In_${name}, t) ? 1 : -1]char`);
    const names = types.map(({ name }) => name);
    const { mismatches, refused } = await library.verify(withHolders(LOWERED, names) + claims.join(''), {
      ...options,
      cc,
    });
    assert.deepEqual([mismatches, refused], [[], []]);
  });
}

test.run();
