import assert from 'node:assert/strict';
import fc from 'fast-check';
import { errorOf, LINUX, library, property } from '../support/library';
import { suite } from '../support/suite';

const test = suite('128-bit arithmetic');

const MOST = 2n ** 127n - 1n;
const LEAST = -MOST - 1n;
const value = fc.oneof(
  fc.bigInt(LEAST, MOST),
  fc.tuple(fc.bigInt(LEAST, MOST), fc.bigInt(0n, 127n)).map(([bits, shift]) => bits >> shift),
  fc.constantFrom(0n, 1n, -1n, MOST, LEAST, 2n ** 63n, 2n ** 64n, 2n ** 64n - 1n, -(2n ** 64n), 2n ** 31n),
);
const spell = (number) => (number === LEAST ? `(-${MOST} - 1)` : `(${number})`);
const evaluate = (expression) => library.layout(`const C = ${expression}`, { target: LINUX }).constants[0].value;

const OPERATORS = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '&&': (a, b) => a !== 0n && b !== 0n,
  '||': (a, b) => a !== 0n || b !== 0n,
};

for (const [operator, apply] of Object.entries(OPERATORS)) {
  test(`${operator} equals BigInt's`, () => {
    const right = operator === '<<' || operator === '>>' ? fc.bigInt(0n, 127n) : value;
    const holds = (a, b) => {
      const expression = `${spell(a)} ${operator} ${spell(b)}`;
      if (b === 0n && '/%'.includes(operator)) return errorOf(`const C = ${expression}`).code === 'division-by-zero';
      const exact = BigInt(apply(a, b));
      if (exact < LEAST || exact > MOST) return errorOf(`const C = ${expression}`).code === 'overflow';
      return evaluate(expression) === exact;
    };
    property([value, right], holds, 600);
  });
}

test('precedence, and operands that are skipped', () => {
  assert.equal(evaluate('1 + 2 * 3 << 1 | 1'), 15n);
  assert.equal(evaluate('2 == 2 < 2'), 1n);
  assert.equal(evaluate('~0 & 0xf0 ^ 0b1_0000'), 224n);
  assert.equal(evaluate('0 && 1 / 0 || 010 == 10'), 1n);
  assert.equal(evaluate('0 ? 1 / 0 : 0 ? 2 : 3'), 3n);
  assert.equal(evaluate('alignof(long double) + alignof_bits(short int)'), 32n);
  assert.equal(evaluate('offsetof(typedef [3]struct { a char, b int }, [2].b)'), 20n);
});

test.run();
