// Opens the page that the command writes, and reads it as a visitor would.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { deflateRawSync } from 'node:zlib';
import { withBrowser } from '../support/browser';
import { cli, folderWith } from '../support/machine';

export const folder = folderWith();
assert.equal(cli(['playground', '--out', 'page.html'], { cwd: folder }).status, 0);
export const PAGE = pathToFileURL(join(folder, 'page.html')).href;

/** As docs/playground.md gives the format. */
export function fragment(state) {
  const whole = { open: 0, targets: ['x86_64-linux-gnu'], flags: '', expand: false, ...state };
  return `#1.${deflateRawSync(JSON.stringify(whole)).toString('base64url')}`;
}

export function withText(text, state) {
  return PAGE + fragment({ files: [{ name: 'a.h', text }], ...state });
}

export async function ready(page) {
  await page.waitForSelector('body[data-phase=done]');
  return page;
}

export function withPlayground(url, use, options) {
  return withBrowser(async (open) => use(await ready(await open(url, options)), open));
}

/** The page answers in its own time. */
export async function soon(read, expected) {
  const deadline = Date.now() + 20_000;
  const holds = (value) => (expected instanceof RegExp ? expected.test(value) : isDeepStrictEqual(value, expected));
  let value = await read();
  for (; !holds(value) && Date.now() < deadline; value = await read())
    await new Promise((done) => setTimeout(done, 25));
  if (expected instanceof RegExp) assert.match(`${value}`, expected);
  else assert.deepEqual(value, expected);
}

export const texts = (page, selector) => () => page.locator(selector).allTextContents();

export const source = (page) => async () => (await texts(page, '.cm-line')()).join('\n');

/** Each as `offset size name`, or with the kind of padding for a name. */
export const rows =
  (page, panel = 0) =>
  () =>
    page.$$eval(`section .panel:nth-child(${panel + 1}) tbody tr`, (list) =>
      list.map(
        ({ cells: [offset, size, type, name] }) =>
          `${offset.textContent} ${size.textContent} ${name.textContent || type.textContent}`,
      ),
    );

/** Each as `LINE: OFFSET...`, by what is level with what. */
export const gutter = (page) => () =>
  page.$$eval('.offsets', (list) => {
    const lines = [...document.querySelectorAll('.cm-line')].map((line) => line.getBoundingClientRect().top);
    return list.map((offsets) => {
      const line = lines.findIndex((top) => Math.abs(top - offsets.getBoundingClientRect().top) < 3) + 1;
      return `${line}: ${[...offsets.children].map((cell) => cell.textContent).join(' ')}`;
    });
  });

export async function paste(page, text) {
  await page.focus('.cm-content');
  await page.keyboard.press('ControlOrMeta+a');
  await page.$eval(
    '.cm-content',
    (content, pasted) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData('text/plain', pasted);
      content.dispatchEvent(new ClipboardEvent('paste', { clipboardData, cancelable: true }));
    },
    text,
  );
}
