// The built library, and short ways to ask it.

import assert from 'node:assert/strict';
import fc from 'fast-check';

export const library = require('../../dist/node/index.js');

export const LINUX = 'x86_64-unknown-linux-gnu';
export const MSVC = 'x86_64-pc-windows-msvc';

/** `[size, alignment, ...offsets]` in bits, of the last type or the named one. */
export function numbers(source, options = {}, name = undefined) {
  const { types } = library.layout(source, { target: LINUX, ...options });
  const type = name === undefined ? types.at(-1) : types.find((each) => each.name === name);
  return [type.sizeBits, type.fieldAlignBits, ...(type.fields ?? []).map(({ offsetBits }) => offsetBits)];
}

/** What two spellings of one source have in common. */
export function withoutPlaces(report) {
  return JSON.parse(library.toJson(report), (key, value) => (key === 'place' ? undefined : value));
}

export function errorOf(source, options = {}) {
  try {
    library.annotate(source, { target: LINUX, ...options });
  } catch (error) {
    assert.ok(error instanceof library.LayoutError, error.stack);
    return error;
  }
  return assert.fail('the source was accepted');
}

/** Reads C, and goes on after errors. */
export function readC(source, options = {}) {
  const diagnostics = [];
  const report = library.layout(source, {
    target: LINUX,
    lang: 'c',
    onDiagnostic: (each) => diagnostics.push(each),
    ...options,
  });
  return {
    ...report,
    diagnostics,
    names: report.types.map(({ name }) => name),
    codes: diagnostics.map(({ severity, code }) => `${severity} ${code}`),
  };
}

export function property(arbitraries, holds, numRuns = 200) {
  fc.assert(fc.property(...arbitraries, holds), { seed: 20260101, numRuns });
}

export const anyTarget = fc.constantFrom(
  ...library.describeTargets().flatMap(({ name, compilers }) => compilers.map((compiler) => `${name}:${compiler}`)),
);
