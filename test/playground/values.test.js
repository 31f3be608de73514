// The box for hex.

import assert from 'node:assert/strict';
import { browser } from '../support/browser';
import { suite } from '../support/suite';
import { ready, soon, texts, withPlayground, withText } from './support';

const test = suite('playground: values');

const SOURCE = `enum __attribute__((packed)) mode { OFF, ON };
  struct s { unsigned short id; enum mode mode; signed char low : 4; union { char text[4]; struct { short x; } at; }; };`;
const values = (page, panel) => texts(page, `.panel:nth-child(${panel}) .cell output`);

test.needing([browser], 'values are on the map and in the table, for each target, and in the link', () =>
  withPlayground(withText(SOURCE, { targets: ['x86_64-linux-gnu', 'powerpc-linux-gnu'] }), async (page) => {
    await page.fill('#hex', '00000000: 0102 01f2 3c62 3e00  ....<b>.');
    await soon(values(page, 1), ['513', 'ON (1)', '2', '"<b>" | 25148']);
    await soon(values(page, 2), ['258', 'ON (1)', '-1', '"<b>" | 15458']);
    await soon(texts(page, '.panel:first-child .field td:nth-child(5)'), [
      '513',
      'ON (1)',
      '2',
      '',
      '"<b>"',
      '',
      '25148',
    ]);

    const address = page.url();
    await page.fill('#hex', '01 02 00');
    await soon(values(page, 1), ['513', 'OFF (0)']);
    await soon(texts(page, '.panel:first-child .totals:last-child'), ['It takes 8 bytes, and the hex has 3.']);
    await soon(async () => page.url() !== address, true);
    await page.waitForTimeout(1000);
    await page.reload();
    await soon(values(await ready(page), 1), ['513', 'OFF (0)']);

    await page.fill('#hex', '01 0x');
    await soon(texts(page, '#problems .error'), /In the hex, at line 1, column 5/);
    assert.deepEqual(await values(page, 1)(), []);
  }),
);

test.run();
