import assert from 'node:assert/strict';
import { LINUX, library } from '../support/library';

export const hex = (digits) => Uint8Array.from(Buffer.from(digits.replaceAll(' ', ''), 'hex'));

/** For `s` in C on x86-64 Linux, unless the options say otherwise. */
export const codecOf = (source, options) => library.codec(source, { lang: 'c', target: LINUX, type: 's', ...options });

/** Adds the test twice: with generated code, and without. `body` is given `codecOf`. */
export function inBothWays(test, name, body) {
  for (const compile of [true, false])
    test(`${name}${compile ? '' : ', without eval'}`, () =>
      body((source, options) => codecOf(source, { compile, ...options })));
}

export function assertRefuses(work, code, path) {
  assert.throws(work, (error) => {
    assert.ok(error instanceof library.CodecError, error.stack);
    assert.deepEqual([error.code, error.path, error.message.startsWith(path)], [code, path, true], error.message);
    return true;
  });
}
