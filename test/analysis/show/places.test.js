// What an editor needs of `show`: places, the proposed order as an edit, and the maps by themselves.

import assert from 'node:assert/strict';
import fc from 'fast-check';
import { applied } from '../../../scripts/oracles/projects/rewriting';
import { anyTarget, LINUX, library, property } from '../../support/library';
import { cli } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('show for editors');

const FOR_EDITOR = { target: LINUX, places: true, reorder: true };
const C = { ...FOR_EDITOR, lang: 'c' };

test('a record and its fields are placed at their names, and only on request', () => {
  const resolveInclude = () => ({ path: 'in.h', source: '\nstruct in { char x; };' });
  const source = '#include "in.h"\r\nstruct s {\r\n\t/* é😀 */ struct in a; long (*b)(void);\r\n};';
  const [record] = library.show(source, { ...C, fileName: 'a.h', expand: true, resolveInclude }).records;
  assert.deepEqual(
    [record, ...record.entries].map(({ place }) => place && Object.values(place).join(':')),
    ['a.h:2:8', 'a.h:3:21', 'in.h:2:18', undefined, 'a.h:3:31'],
  );
  const padded = 'S = struct { a u8, b u64, c u8 }';
  assert.doesNotMatch(JSON.stringify(library.show(padded, { reorder: true })), /place|edit/);
  assert.throws(() => library.show(padded, { places: 1 }), /options\.places must be a boolean/);
});

test('an edit gives the size that was promised, in both languages', () => {
  let editCount = 0;
  property(
    [fc.nat(), anyTarget, fc.boolean()],
    (seed, target, asC) => {
      const text = library.generate({ seed, count: 6, odd: 0.3, target });
      const source = asC
        ? cli(['--target', target, '--format', 'c'], { input: text }).stdout.replace(/^_Static_assert.*/gm, '')
        : library.annotate(text, { target });
      const options = { ...FOR_EDITOR, target, lang: asC ? 'c' : 'layout', onDiagnostic() {} };
      for (const { name, reorder } of library.show(source, options).records) {
        if (reorder?.edit === undefined) continue;
        editCount++;
        assert.equal(
          library.show(applied(source, reorder.edit), { ...options, type: name }).records[0].sizeBits,
          reorder.sizeBits,
        );
      }
    },
    60,
  );
  assert.ok(editCount > 20, `${editCount}`);
});

test('an edit keeps what is around the braces, and there is none where only one branch could be checked', () => {
  const source = 'struct o { struct i { char a; /* é */ long b; char c; } m; };';
  const [{ reorder }] = library.show(source, { ...C, type: 'i' }).records;
  assert.equal(
    applied(source, reorder.edit),
    'struct o { struct i {\n    /* é */ long b;\n    char a;\n    char c;\n} m; };',
  );
  const [guarded] = library.show('struct s { char a; long b;\n#ifndef X\nchar c;\n#endif\n};', C).records;
  assert.deepEqual([guarded.reorder.savedBits, guarded.reorder.edit], [64, undefined]);
});

test("byteMaps gives showHtml's own maps, and each cell names its entry", () => {
  const source = 'A = struct { a u8, b long } B = union { c u8 }';
  const target = [LINUX, 'avr'];
  const { style, maps } = library.byteMaps(target.map((each) => library.show(source, { target: each })));
  const page = library.showHtml(source, { target });
  assert.deepEqual(
    [style, ...maps.flat()].map((part) => page.includes(part)),
    Array(5).fill(true),
  );
  const cells = Array.from(
    maps[0][0].matchAll(/data-entry="(\d)"[^>]*aria-label="(\w+)/g),
    ([, index, name]) => index + name,
  );
  assert.deepEqual(cells, ['0a', '1hole', '2b']);
  assert.throws(() => library.byteMaps(library.show(source)), /reports must be an array/);
});

test.run();
