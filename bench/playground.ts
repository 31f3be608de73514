// From a key to the frame that shows its result, in the playground with a hundred structs.

import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium, type Page } from 'playwright-core';
import { duration, mustAgree, ratio, report } from './measure';
import { browser } from './peers';
import { library, TARGET } from './workloads';

const STRUCTS = 100;
const KEYS = 61;
const WARM_KEYS = 10;
/** A quick typist's. */
const PAUSE_MILLISECONDS = 120;
const TYPES = ['uint8_t', 'long', 'uint16_t', 'double', 'void *', 'uint32_t', 'char', 'int64_t'];

/** The first line's number moves fields in every struct. */
function header(length: number): string {
  const structs = Array.from({ length: STRUCTS }, (_, struct) => {
    const fields = Array.from({ length: 7 }, (_, field) => `    ${TYPES[(struct + field * 3) % 8]} f${field};\n`);
    return `struct s${struct} {\n    char name[LENGTH];\n${fields.join('')}};\n`;
  });
  return `#define LENGTH ${length}\n#include <stdint.h>\n${structs.join('')}`;
}

/** Runs in the page, and so is text. Times are from the key's own stamp to just after the frame's paint. */
const WATCH = `
  const afterFrame = (then) => requestAnimationFrame(() => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = then;
    port2.postMessage(0);
  });
  const untilPainted = (selector, started) => new Promise((done) => {
    const watcher = new MutationObserver(() => {
      watcher.disconnect();
      afterFrame(() => done(performance.now() - started));
    });
    watcher.observe(document.querySelector(selector), { childList: true, subtree: true, characterData: true });
  });
  addEventListener('keydown', ({ timeStamp }) => {
    window.times = Promise.all([untilPainted('.cm-content', timeStamp), untilPainted('section', timeStamp)]);
  }, true);`;

async function timeKeys(page: Page, what: string): Promise<void> {
  const samples: number[][] = [];
  for (let key = 0; key < WARM_KEYS + KEYS; key++) {
    await page.focus('.cm-content');
    for (const move of ['Control+Home', 'End', 'Shift+ArrowLeft']) await page.keyboard.press(move);
    await page.waitForTimeout(PAUSE_MILLISECONDS);
    const length = 2 + (key % 8);
    await page.keyboard.press(`${length}`);
    samples.push(await page.evaluate('window.times'));
    const [{ sizeBits }] = library.show(header(length), { lang: 'c', target: TARGET }).records;
    const [size, totals] = await page
      .locator('section')
      .first()
      .evaluate((card) => ['td + td', '.totals'].map((part) => card.querySelector(part)?.textContent));
    mustAgree(size === `${length}` && totals?.startsWith(`size ${sizeBits / 8},`) === true, 'the page and show');
  }
  const [echo, picture] = [0, 1].map((kind) =>
    samples
      .slice(WARM_KEYS)
      .map((times) => times[kind] / 1000)
      .sort((a, b) => a - b),
  );
  report(
    what,
    duration(picture[KEYS >> 1]),
    `${ratio(picture[KEYS >> 1], echo[KEYS >> 1])} the time to show the key itself`,
    `nine in ten within ${duration(picture[Math.floor(KEYS * 0.9)])}`,
  );
}

export async function benchPlayground(): Promise<void> {
  if (browser === undefined) return;
  const args = ['--disable-background-networking', '--disable-component-update', '--disable-quic'];
  const instance = await chromium.launch({ executablePath: browser, args });
  try {
    const page = await instance.newPage({ viewport: { width: 1440, height: 900 } });
    await page.goto(pathToFileURL(join(__dirname, '../dist/playground.html')).href);
    await page.waitForSelector('section h2');
    await page.focus('.cm-content');
    await page.keyboard.press('Control+a');
    await page.keyboard.insertText(header(1));
    await page.waitForSelector(`section[data-name="struct s${STRUCTS - 1}"]`, { state: 'attached' });
    await page.evaluate(WATCH);
    await timeKeys(page, 'key to picture, two targets');
    await page.click('[aria-label="Remove x86_64-pc-windows-msvc"]');
    await timeKeys(page, 'key to picture, one target');
  } finally {
    await instance.close();
  }
}
