// Typing into the playground. The numbers are GCC's for x86-64 and i686 Linux, and MSVC's.

import assert from 'node:assert/strict';
import { EXAMPLES } from '../../playground/examples';
import { browser } from '../support/browser';
import { library, MSVC } from '../support/library';
import { suite } from '../support/suite';
import { gutter, PAGE, paste, rows, soon, source, texts, withPlayground, withText } from './support';

const test = suite('playground: editing');

const STRUCT = 'struct s {\n  char a;\n  long b; // wide\n  char c;\n};';
const TWO = { targets: ['x86_64-linux-gnu', MSVC] };

test.needing([browser], 'the table, the map and the offsets follow each key', () =>
  withPlayground(withText(''), async (page) => {
    await page.click('.cm-content');
    await page.keyboard.type('struct s {\nchar a;\nint b;\n};');
    await soon(rows(page), ['0 1 a', '1 3 hole', '4 4 b']);
    await soon(gutter(page), ['2: 0', '3: 4']);
    for (const key of ['ArrowUp', 'End', 'ArrowLeft']) await page.keyboard.press(key);
    await page.keyboard.type(' : 3');
    await soon(rows(page), ['0 1 a', '1.0 0.3 b', '1.3 2.5 tail padding']);
    await soon(gutter(page), ['2: 0', '3: 1.0']);

    const drawn = await page.$eval('.map', (map) => map.innerHTML.replace(/ data-field="[^"]*"| lit/g, ''));
    const whole = library.showHtml(await source(page)(), { lang: 'c', target: 'x86_64-linux-gnu' });
    const parsed = await page.evaluate(
      (html) => new DOMParser().parseFromString(html, 'text/html').querySelector('.panel').innerHTML,
      whole,
    );
    const sorted = (html) =>
      html
        .replace(/^<h3>.*?<\/h3>/, '')
        .split(/[ <>]/)
        .sort();
    assert.deepEqual(sorted(drawn), sorted(parsed));
  }),
);

test.needing([browser], 'an error is marked in place, and its record is greyed until it is mended', () =>
  withPlayground(withText(STRUCT), async (page) => {
    await paste(page, STRUCT.replace('long b', '/* 😀 */ lung b'));
    await soon(texts(page, '.cm-lintRange-error'), ['lung']);
    await soon(texts(page, '#problems .error'), /a\.h:3:11'lung' is not declared/);
    assert.ok(await page.locator('section.failed .outdated').isVisible());
    assert.deepEqual(await gutter(page)(), []);
    await page.keyboard.press('ControlOrMeta+z');
    await soon(texts(page, '#problems li, section.failed, .cm-lintRange'), []);
  }),
);

test.needing([browser], 'a paste without its includes or its semicolon is laid out, and says what was assumed', () =>
  withPlayground(withText('struct s { uint8_t a; size_t b; } // end'), async (page) => {
    await soon(rows(page), ['0 1 a', '1 7 hole', '8 8 b']);
    await soon(texts(page, '#problems span'), [
      'read as if it began with #include <stdint.h>',
      'read as if it began with #include <stddef.h>',
    ]);
    await page.getByText('Add it').first().click();
    await soon(source(page), /^#include <stdint.h>\nstruct/);
    await soon(texts(page, '#problems span'), ['read as if it began with #include <stddef.h>']);
  }),
);

test.needing([browser], 'a field is lit in the source and on every target, from either side', () =>
  withPlayground(withText(STRUCT, TWO), async (page) => {
    await page.locator('.cell[aria-label^="b"]').last().hover();
    await soon(texts(page, '.lit-name, .cell.lit, tr.lit td:last-child'), ['b', 'b', 'b', 'b', 'b']);
    assert.equal(await page.innerText('#tip'), 'b\nlong\noffset 4, 4 bytes');
    await page.locator('.cm-line').nth(3).hover();
    await soon(texts(page, '.lit-name, .cell.lit'), ['c', 'c', 'c']);
    await page.hover('h1');
    await soon(texts(page, '.lit-name, .lit'), []);
  }),
);

test.needing([browser], 'targets stand side by side with the cause, and flags change them', () =>
  withPlayground(withText(STRUCT), async (page) => {
    await page.fill('#target-search', 'windows x64');
    await page.click('[role=option]');
    await soon(gutter(page), ['2: 0 0', '3: 8 4', '4: 16 8']);
    await soon(texts(page, '.difference'), [`On ${MSVC}, b is at 4, not 8: long is 4 bytes, not 8`]);
    const [left, right] = await Promise.all([0, 1].map((index) => page.locator('.panel').nth(index).boundingBox()));
    assert.ok(left.y === right.y && right.x > left.x + left.width);

    await page.fill('#flags', "'-Dlong=long long' -fpack-struct=2");
    await soon(gutter(page), ['2: 0 0', '3: 2 2', '4: 10 10']);
    await soon(texts(page, '.badge:visible'), ['same layout']);

    await page.fill('#target-search', 'no-such');
    await page.keyboard.press('Enter');
    await soon(texts(page, '#problems .error'), /unknown target 'no-such'/);
    await soon(gutter(page), ['2: 0 0 ', '3: 2 2 ', '4: 10 10 ']);
    assert.deepEqual(await texts(page, '.badge:visible')(), []);
  }),
);

test.needing([browser], 'the proposed order is applied in place, and can be undone', () =>
  withPlayground(withText(`/* 😀 */ ${STRUCT}\nint after;`), async (page) => {
    await page.getByText('Reorder fields: 24 → 16 bytes').click();
    await soon(source(page), '/* 😀 */ struct s {\n  long b; // wide\n  char a;\n  char c;\n};\nint after;');
    await soon(rows(page), ['0 8 b', '8 1 a', '9 1 c', '10 6 tail padding']);
    await page.keyboard.press('ControlOrMeta+z');
    await soon(source(page), `/* 😀 */ ${STRUCT}\nint after;`);

    await paste(page, STRUCT.replace('  char c;', '#ifndef SMALL\n  char c;\n#endif'));
    await soon(texts(page, '.proposal'), ['In the order b, a, c: 24 → 16 bytes.']);
    await paste(page, `${STRUCT}\nstruct s v = { 1, 2, 3 };\n_Static_assert(sizeof v == 24, "wire");`);
    await soon(texts(page, '.remark'), /^Not applied: .*wire.*Warning: a positional .*:6:14.*Note: /);
    const macros = '#define FIELD(type, name) type name\n';
    await paste(page, `${macros}struct s {\n\tchar a; // one\n\t\t// two\n\tFIELD(long, b);\n\tchar c;\n};`);
    await page.getByText('Reorder fields').click();
    await soon(source(page), `${macros}struct s {\n\tFIELD(long, b);\n\tchar a; // one\n\t\t// two\n\tchar c;\n};`);
    await paste(page, 'S = struct { a u8, b u64, c u8 }');
    await page.getByText('Reorder fields').click();
    await soon(source(page), 'S = struct {\n    b u64,\n    a u8,\n    c u8,\n}');
  }),
);

test.needing([browser], 'records out of view are drawn anew too, and the filter reaches those without a card', () => {
  const structs = Array.from({ length: 250 }, (_, index) => `struct s${index} { char a[N]; };`).join('\n');
  return withPlayground(withText(structs, { flags: '-DN=3' }), async (page) => {
    await soon(rows(page), Array(200).fill('0 3 a'));
    await page.fill('#flags', '-DN=5');
    await soon(rows(page), Array(200).fill('0 5 a'));
    assert.match(await page.innerText('#status'), /^The first 200 of 250 records/);
    await page.fill('#filter', 'S249');
    await soon(texts(page, 'section h2'), /^struct s249[^,]*$/);
  });
});

test.needing([browser], 'every example, on every familiar target, is free of errors', () =>
  withPlayground(PAGE, async (page) => {
    assert.equal(await source(page)(), Object.values(EXAMPLES)[0].files[0].text);
    for (const [title, { files, targets }] of Object.entries(EXAMPLES).reverse()) {
      await page.selectOption('#examples', title);
      await soon(source(page), files[0].text);
      await soon(
        async () => (await texts(page, 'section:first-child h3')()).map((text) => text.split(' ')[0]),
        targets,
      );
      await soon(texts(page, '#problems li'), []);
    }
    await page.click('#target-search');
    for (const name of await texts(page, '[role=option] span')())
      assert.equal(library.layout('A = u8', { target: name }).types[0].sizeBits, 8);
  }),
);

test.needing([browser], 'slow work can be stopped or overtaken, and the page stays awake', () => {
  const doubling = Array.from({ length: 18 }, (_, index) => `#define M${index + 1} M${index} M${index}\n`).join('');
  const slow = `#define M0 ;\n${doubling}${'M18\n'.repeat(120)}`;
  const targets = ['x86_64-linux-gnu', 'i686-linux-gnu', 'avr', MSVC];
  return withPlayground(withText(STRUCT, { targets }), async (page) => {
    await paste(page, slow);
    await page.click('#stop');
    await soon(texts(page, '#status, section, .offsets'), ['Stopped.']);
    await soon(() => page.workers().length, 0);
    await page.click('#again');
    await page.waitForSelector('#stop:visible');
    await paste(page, 'struct t { short x; };');
    await soon(rows(page), ['0 2 x']);
    await soon(() => page.workers().length, 1);
  });
});

test.needing([browser], 'a paste that is huge or senseless gets an answer', () =>
  withPlayground(withText(STRUCT), async (page) => {
    const name = 'n'.repeat(500_000);
    for (const [text, status] of [
      ['{'.repeat(1_000_000), /^Nothing is laid out/],
      [`struct ${name} { char a; long ${name}; char c; };`, /^1 record/],
      ['x'.repeat(4_000_001), /^The page takes/],
    ]) {
      await paste(page, text);
      await soon(texts(page, '#status'), status);
      assert.ok((await page.innerText('.answer')).length < 10_000);
    }
  }),
);

test.run();
