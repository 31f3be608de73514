// The playground with the keyboard alone, on a phone and in the dark.

import assert from 'node:assert/strict';
import { browser, withBrowser } from '../support/browser';
import { suite } from '../support/suite';
import { gutter, PAGE, ready, rows, soon, source, texts, withPlayground, withText } from './support';

const test = suite('playground: access');

async function tabTo(page, selector, key = 'Tab') {
  for (let stop = 0; stop < 60; stop++) {
    await page.keyboard.press(key);
    if (await page.evaluate((wanted) => document.activeElement.matches(wanted), selector)) return;
  }
  assert.fail(`${key} never reaches ${selector}`);
}

test.needing([browser], 'everything can be done with the keyboard', () =>
  withPlayground(withText(''), async (page) => {
    const { keyboard } = page;
    await tabTo(page, '#target-search');
    await keyboard.type('i686 linux');
    await keyboard.press('ArrowDown');
    await keyboard.press('ArrowUp');
    assert.equal(
      await page.innerText(`#${await page.getAttribute('#target-search', 'aria-activedescendant')} span`),
      'i686-linux-gnu',
    );
    await keyboard.press('Enter');
    await tabTo(page, '[aria-label="Remove x86_64-linux-gnu"]', 'Shift+Tab');
    await keyboard.press('Space');
    await soon(texts(page, '#chips span'), ['i686-linux-gnu']);

    await tabTo(page, '.cm-content');
    await keyboard.type('struct s {\nchar a;\ndouble b;\nchar c;\n};');
    await soon(gutter(page), ['2: 0', '3: 4', '4: 12']);
    await keyboard.press('ArrowUp');
    await soon(texts(page, 'tr.lit td:last-child'), ['c']);

    await tabTo(page, '.cell[aria-label^="b"]');
    await soon(texts(page, '.lit-name, #tip:visible'), ['b', 'b\ndouble\noffset 4, 8 bytes']);
    await keyboard.press('Enter');
    await keyboard.type('wide');
    await soon(rows(page), ['0 1 a', '1 3 hole', '4 8 wide', '12 1 c', '13 3 tail padding']);

    await tabTo(page, '[data-apply]');
    await keyboard.press('Enter');
    await soon(source(page), /^struct s \{\n +double wide;/);
    await soon(gutter(page), ['2: 0', '3: 8', '4: 9']);
  }),
);

/** Runs in the page. Each element's text colour, and the colour of all that lies under it. */
function coloursOf(elements) {
  const canvas = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true });
  return elements.map((element) => {
    const layers = [];
    for (let at = element; at !== null; at = at.parentElement) layers.unshift(getComputedStyle(at).backgroundColor);
    return [layers, [getComputedStyle(element).color]].map((colours) => {
      for (const fillStyle of colours) Object.assign(canvas, { fillStyle }).fillRect(0, 0, 1, 1);
      return [...canvas.getImageData(0, 0, 1, 1).data];
    });
  });
}

/** As WCAG defines it. */
function contrast(colours) {
  const luminances = colours.map((colour) => {
    const [red, green, blue] = colour.map((value) =>
      value <= 10 ? value / 3294 : ((value / 255 + 0.055) / 1.055) ** 2.4,
    );
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
  });
  return Math.max(...luminances) / Math.min(...luminances);
}

for (const [device, viewport] of Object.entries({
  phone: { width: 360, height: 740 },
  desktop: { width: 1440, height: 900 },
})) {
  test.needing([browser], `on a ${device} it fits and can be read, light and dark`, () =>
    withBrowser(async (open) => {
      const backgrounds = [];
      for (const colorScheme of ['light', 'dark']) {
        const page = await ready(await open(PAGE, { viewport, colorScheme, hasTouch: device === 'phone' }));
        await page.click('#target-search');
        const outside = await page.$$eval('header *, .settings *, .source, .bar *, section, .map, table', (list) =>
          list
            .filter((each) => each.getBoundingClientRect().right > innerWidth)
            .map((each) => each.outerHTML.slice(0, 60)),
        );
        assert.deepEqual(outside, []);
        assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), viewport.width);
        const [editor, card] = await Promise.all(
          ['#editor', 'section'].map((part) => page.locator(part).first().boundingBox()),
        );
        assert.ok(device === 'phone' ? card.y > editor.y + editor.height : card.x > editor.x + editor.width);
        assert.ok(card.y < viewport.height, 'the answer starts on the first screen');
        const words =
          'header p, label, button, h3, small, td, th, .badge, .totals, .difference, .offsets span, .cm-line span, .cell:not(:empty)';
        const colours = await page.$$eval(words, coloursOf);
        assert.ok(colours.length > 100);
        assert.deepEqual(
          colours.filter((pair) => contrast(pair) < 4.5),
          [],
        );

        await page.keyboard.press('Escape');
        await page.locator('.cm-line').nth(3).click();
        await page.keyboard.type('struct t { short x; };');
        await soon(async () => (await rows(page)())[0], '0 2 x');
        const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
        backgrounds.push(await background());
        await page.click('#theme');
        backgrounds.push(await background());
      }
      assert.notEqual(backgrounds[0], backgrounds[1]);
      assert.deepEqual(backgrounds.slice(2), backgrounds.slice(0, 2).reverse());
    }),
  );
}

test.run();
