// The wording of every problem with an input's bytes, the layout language or a layout.
// Codes are stable: docs/errors.md lists them.

import { MAX_INPUT_BYTES, MAX_NESTING } from '../limits';
import type { Problem } from './diagnostic';
import { quote } from './escape';

export function problem(code: string, message: string, hint?: string): Problem {
  return hint === undefined ? { code, message } : { code, message, hint };
}

const FITS = 'must be from 0 to 2^64 - 1';

export const problems = {
  inputTooLarge: (): Problem =>
    problem('input-too-large', `the input is over the limit of ${MAX_INPUT_BYTES / 2 ** 20} MiB`, 'split the file'),
  tooDeep: (): Problem => problem('nesting-too-deep', `this is over the limit of ${MAX_NESTING} levels of nesting`),
  outOfMemory: (): Problem =>
    problem(
      'out-of-memory',
      'the tables for this input do not fit the Wasm memory, which is at most 4 GiB',
      'split the file, or raise any limit such as ulimit -v',
    ),
  outOfHeap: (): Problem =>
    problem(
      'out-of-memory',
      'the work on this input does not fit the memory that JavaScript has',
      'split the file, or raise the limit with NODE_OPTIONS=--max-old-space-size=MEGABYTES',
    ),
  outputTooLarge: (holder: string, hint: string): Problem =>
    problem('output-too-large', `the result is too long for ${holder}`, hint),
  inexactNumber: (what: string): Problem =>
    problem(
      'inexact-number',
      `this ${what} is past 2^53, so a report cannot hold it exactly`,
      'annotated output has the exact value',
    ),
  utf32: (): Problem => problem('bad-encoding', 'the input is UTF-32', 'save it as UTF-8'),
  brokenUtf16: (): Problem =>
    problem('bad-encoding', 'the input starts as UTF-16, but is damaged or cut short here', 'save it as UTF-8'),
  badCharacter: (what: string, hint?: string): Problem => problem('bad-character', `unexpected ${what}`, hint),
  unclosedComment: (): Problem => problem('unclosed-comment', "this comment has no closing '*/'"),
  emptyNumber: (): Problem => problem('bad-number', 'this number has no digits after its prefix'),
  badDigit: (digit: string, base: number): Problem =>
    problem('bad-number', `${quote(digit)} is not a digit in base ${base}`),
  numberTooLarge: (): Problem => problem('number-too-large', 'this number is over the limit of 2^127 - 1'),
  unexpected: (wanted: string, found: string, hint?: string): Problem =>
    problem('unexpected-token', `expected ${wanted}, found ${found}`, hint),
  unknownKey: (key: string, keys: readonly string[]): Problem =>
    problem('unknown-key', `${quote(key)} is not a key here`, `the keys are ${keys.join(', ')}`),
  duplicateKey: (key: string): Problem => problem('duplicate-key', `${quote(key)} sets a value that is already set`),
  missingKey: (key: string): Problem => problem('missing-key', `the key ${quote(key)} is missing`),
  unknownAnnotation: (name: string, hint?: string): Problem =>
    problem('unknown-annotation', `unknown annotation ${quote(`@${name}`)}`, hint),
  misplacedAnnotation: (on: string): Problem =>
    problem(
      'misplaced-annotation',
      `${on} cannot have annotations`,
      "put 'typedef' after the annotations, or put them before the field's name",
    ),
  packOnField: (): Problem =>
    problem('misplaced-annotation', 'a field cannot have @pragma_pack', 'put it on the record, or use @attr_packed'),
  duplicatePack: (): Problem => problem('duplicate-pack', 'a type can have only one @pragma_pack'),
  unnamedField: (): Problem =>
    problem('unnamed-field', 'only a bit-field can be unnamed', 'give the field a name or a width'),
  duplicateName: (name: string): Problem => problem('duplicate-name', `${quote(name)} is declared twice`),
  unknownName: (name: string, hint?: string): Problem =>
    problem('unknown-name', `${quote(name)} is not declared`, hint),
  notAType: (name: string): Problem => problem('not-a-type', `${quote(name)} is a constant, not a type`),
  notAConstant: (name: string): Problem =>
    problem('not-a-constant', `${quote(name)} is a type, not a constant`, 'its size is sizeof(...)'),
  cycle: (name: string, chain: string): Problem =>
    problem('cycle', `${quote(name)} depends on itself`, `the chain is ${chain}`),
  overflow: (): Problem => problem('overflow', 'arithmetic overflow: the result does not fit a signed 128-bit number'),
  divisionByZero: (): Problem => problem('division-by-zero', 'division by zero'),
  shiftOutOfRange: (): Problem =>
    problem('bad-shift', 'the shift count is negative, or not less than the width of the value'),
  noSuchField: (name: string, hint?: string): Problem =>
    problem('no-such-field', `the record has no field ${quote(name)}`, hint),
  notARecord: (name: string): Problem =>
    problem('not-a-record', `cannot look up ${quote(name)} in a type that is not a struct or a union`),
  notAnArray: (): Problem => problem('not-an-array', 'cannot index a type that is not an array'),
  indexOutOfBounds: (): Problem => problem('index-out-of-bounds', "the index is outside the array's bounds"),
  offsetTooLarge: (): Problem => problem('size-overflow', 'offset overflow: it does not fit 64 bits, counted in bits'),
  bitFieldOffset: (): Problem =>
    problem('bit-field-offset', 'a bit-field has no offset in bytes', 'the layout language has offsetof_bits for this'),
  notConstant: (): Problem => problem('not-a-constant', 'this is not an integer constant'),
  hasVirtual: (name: string): Problem =>
    problem(
      'virtual-class',
      `${quote(name)} has a virtual function or a virtual base, so its bytes hold addresses that only the program can set`,
    ),
  cPlusPlus: (what: string): Problem =>
    problem(
      'c-plus-plus',
      `${what} is C++, and the input is read as C`,
      "pass --lang c++ (lang: 'c++' in the library)",
    ),
  readAsCpp: (): Problem => ({
    ...problem('read-as-c-plus-plus', 'this is C++, so the whole input is read as C++', '--lang c++ says so at once'),
    subject: 'C++',
  }),
  typeTooLarge: (): Problem =>
    problem('size-overflow', "size overflow: this type's size does not fit 64 bits, counted in bits"),
  badLength: (): Problem => problem('out-of-range', `an array's length ${FITS}`),
  badVectorSize: (): Problem =>
    problem('bad-vector-size', "a vector's size must be its element's size times a power of two"),
  badBitIntWidth: (): Problem => problem('out-of-range', 'this is not a width that _BitInt can have'),
  badWidth: (): Problem => problem('out-of-range', `a bit-field's width ${FITS}`),
  namedZeroWidth: (): Problem => problem('named-zero-width', 'a bit-field of width 0 cannot have a name'),
  widerThanType: (typeBits: bigint): Problem =>
    problem('bit-field-too-wide', `this bit-field is wider than its type, which has ${typeBits} bits`),
  badArgument: (): Problem => problem('out-of-range', `this value, counted in bits, ${FITS}`),
  notPowerOfTwo: (): Problem => problem('bad-alignment', 'an alignment must be a power of two'),
  opaqueSizeNotBytes: (): Problem =>
    problem('bad-opaque-size', 'the size of an opaque type must be whole bytes', 'opaque counts bits'),
  opaqueAlignBelowByte: (): Problem =>
    problem('bad-alignment', 'the alignment of an opaque type must be at least 8', 'opaque counts bits'),
} as const;
