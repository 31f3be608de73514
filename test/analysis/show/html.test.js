import assert from 'node:assert/strict';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { browser, withBrowser } from '../../support/browser';
import { LINUX, library } from '../../support/library';
import { cli, folderWith, read } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('HTML');

function withPage(html, use) {
  return withBrowser(async (open) =>
    use(await open(pathToFileURL(join(folderWith({ 'page.html': html }), 'page.html')).href)),
  );
}

test.needing([browser], 'bit-fields are drawn to the bit in each byte order, with details and two themes', async () => {
  const html = library.showHtml('S = struct { low u8:3, word u64 }', { target: [LINUX, 's390x-linux-gnu'] });
  await withPage(html, async (page) => {
    const boxes = (name) =>
      Promise.all([0, 1].map((panel) => page.locator(`.cell[aria-label^="${name}"]`).nth(panel).boundingBox()));
    const [lows, words] = [await boxes('low'), await boxes('word')];
    const columns = lows.map((low, panel) =>
      [low.x - words[panel].x, low.width + 1].map((pixels) => Math.round((64 * pixels) / words[panel].width)),
    );
    assert.deepEqual(columns, [
      [5, 3],
      [0, 3],
    ]);
    assert.ok(words[1].x > words[0].x + words[0].width && words[1].y === words[0].y);
    assert.match(
      await page
        .locator('main .pad')
        .first()
        .evaluate((cell) => getComputedStyle(cell).backgroundImage),
      /repeating-linear-gradient/,
    );

    await page.locator('.cell[aria-label^="word"]').first().hover();
    assert.equal(await page.locator('#tip').innerText(), 'word\nu64\noffset 8, 8 bytes');
    await page.locator('h2 a').focus();
    await page.keyboard.press('Tab');
    assert.equal(await page.locator('#tip').innerText(), 'low\nu8:3\noffset 0.0, 3 bits');

    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const light = await background();
    await page.emulateMedia({ colorScheme: 'dark' });
    assert.notEqual(await background(), light);
    await page.click('#theme');
    assert.equal(await background(), light);
  });
});

test.needing([browser], 'text from the input stays text', async () => {
  const markup = '"></title></pre><img src=x>';
  const source = `struct s { char a; /* ${markup} */ long b; char c; void (*f)(char p[sizeof '"' <1> 0]); };`;
  await withPage(library.showHtml(source, { target: LINUX, fileName: `${markup}.h`, reorder: true }), async (page) => {
    assert.equal(await page.locator('img').count(), 0);
    assert.equal(await page.locator('h1').innerText(), `${markup}.h`);
    assert.ok((await page.locator('pre').textContent()).includes(markup));
    assert.ok((await page.locator('.cell[aria-label^="f"]').getAttribute('aria-label')).includes(`'"' <1> 0`));
  });
});

test.needing([browser], 'a thousand records can be filtered', async () => {
  const source = Array.from({ length: 1000 }, (_, index) => `R${index} = struct { a u8, b [${index * 1000}]u64 }`).join(
    '\n',
  );
  await withPage(library.showHtml(source, { target: [LINUX, 'avr'] }), async (page) => {
    await page.selectOption('#order', 'size');
    await page.fill('#filter', 'r99');
    assert.equal(await page.locator('section:visible').count(), 11);
    assert.equal(await page.locator('section:visible a').first().innerText(), 'R999');
  });
});

test('--html writes the page, and never over its input', () => {
  const cwd = folderWith({ 'a.layout': 'S = struct { a int }' });
  assert.deepEqual(
    ['a.html', './a.layout'].map((out) => cli(['show', 'a.layout', '--html', out], { cwd }).status),
    [0, 2],
  );
  assert.equal(read(cwd, 'a.html'), library.showHtml(read(cwd, 'a.layout'), { fileName: 'a.layout' }));
});

test.run();
