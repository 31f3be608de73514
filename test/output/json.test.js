// `--format json` is written from the tables, and must say what the report objects do.

import '../../src/node/installed';
import assert from 'node:assert/strict';
import { join } from 'node:path';
import fc from 'fast-check';
import { toJson } from '../../src/base/to-json';
import { withProgram } from '../../src/languages/inputs';
import { writeJson } from '../../src/output/json';
import { buildReport } from '../../src/output/report';
import { anyTarget, LINUX, library, property } from '../support/library';
import { cli, ROOT, read } from '../support/machine';
import { suite } from '../support/suite';

const test = suite('JSON');

function jsonOf(program) {
  const chunks = [];
  writeJson(program, (chunk) => chunks.push(Buffer.from(chunk)));
  return new TextDecoder('utf-8', { fatal: true }).decode(Buffer.concat(chunks));
}

function assertSameAsReport(source, options = {}) {
  withProgram(source, { target: LINUX, onDiagnostic: () => {}, ...options }, (program) =>
    assert.deepEqual(JSON.parse(jsonOf(program)), JSON.parse(toJson(buildReport(program)))),
  );
}

test('random layout files', () => {
  property([fc.nat(), anyTarget], (seed, target) =>
    assertSameAsReport(library.generate({ seed, count: 30, odd: 0.3, target }), { target }),
  );
});

test('C, with every kind of type, doubts and errors', () => {
  const source = `${read(join(ROOT, 'test/fixtures/constructs.h'))}
    #include "missing.h"
    #ifdef MISSING
    #pragma pack(1)
    #endif
    struct odd { _Atomic int a; _Complex float c; _BitInt(9) b; int __attribute__((vector_size(16))) v; char rest[]; };
    enum { SIZE = sizeof(struct odd), BELOW = -1, ABOVE = 0x80000000u };
    struct __attribute__((scalar_storage_order("big-endian"))) swapped { short n, rest[] __attribute__((counted_by(n))); };
    #include <stdio.h>
    #line 70 "gr\\366\\337e \\".h"
    struct pointers { FILE *file; const char **words; struct { size_t n; } *a; struct { int m; } *b; };
    struct bad { unknown_t x; };`;
  for (const target of [`${LINUX}:clang`, 'i686-pc-windows-gnu', 'avr'])
    assertSameAsReport(source, { lang: 'c', target });
});

test('text that needs escapes, or is not UTF-8', () => {
  const source = `struct größe { int $a, 名前, \\u00e9; void (*f)(char a[sizeof "\\"\t\u2028 é"], char b['\\\\']); };`;
  assertSameAsReport(source, { lang: 'c' });
  assertSameAsReport(Buffer.from(source, 'latin1'), { lang: 'c' });
});

test('names, records and enums that are longer than a chunk', () => {
  const names = [1, 100, 43_500, 130_500, 130_600, 131_072, 400_000].map((length) => 'n'.repeat(length));
  const many = Array.from({ length: 30_000 }, (_, index) => index);
  assertSameAsReport(`${names.map((name) => `${name} = u8 A${name} = ${name}`).join(' ')}
    S = struct { ${names.map((name) => `${name} ${name}`)}, ${many.map(() => '_ u8:1')} }
    E = enum { ${many}, ${many.map((index) => -index)} }`);
  const declarations = names.map((name) => `typedef char ${name}; struct ${name} { ${name} *${name}, é${name}; };`);
  assertSameAsReport(declarations.join(''), { lang: 'c' });
});

test('numbers on both sides of 2^31 and up to 2^53', () => {
  const lengths = [124_999_999, 125_000_000, 2 ** 31 - 1, 2 ** 31, 2 ** 32, 2 ** 49];
  const types = lengths.map(
    (length, index) => `T${index} = struct { a [${length}]u8, b u8 } const C${index} = ${length}`,
  );
  assertSameAsReport(`${types.join(' ')} L = [1 << 53]unit A = @align(1 << 40) struct {} const M = -(1 << 126)`);
});

test('a number above 2^53 is refused before anything is written', () => {
  for (const type of ['[1 << 51]u8', '[1 << 54]unit', 'opaque { size: 0, alignment: 1 << 54 }']) {
    const input = `${library.generate({ seed: 1, count: 2000 })}\nHuge = ${type}`;
    const { stdout, stderr } = cli(['--json', '--target', LINUX], { input });
    assert.deepEqual([stdout, JSON.parse(stderr).code], ['', 'inexact-number']);
  }
});

test('a declaration to a line', () => {
  const lines = withProgram('A = u8 B = A const C = 1', { target: LINUX }, jsonOf).split('\n');
  assert.deepEqual(
    lines.map((line) => line.slice(0, 11)),
    [
      '{"version":',
      '"types":[',
      '{"name":"A"',
      '{"name":"B"',
      '],',
      '"constants"',
      '{"name":"C"',
      '],',
      '"definition',
      '',
    ],
  );
});

test.run();
