// Chromium, with pages that may neither throw nor ask for anything but their own files.

import assert from 'node:assert/strict';
import { chromium } from 'playwright-core';
import { program } from './machine';

export const browser = program('chromium');

/** `use` gets a function that opens a URL in a new page, with Playwright's options. */
export async function withBrowser(use) {
  const instance = await chromium.launch({
    executablePath: browser.path,
    args: ['--disable-background-networking', '--disable-component-update', '--disable-quic'],
  });
  const surprises = [];
  try {
    await use(async (url, { ownFiles = url.split('#')[0], ...options } = {}) => {
      const page = await instance.newPage({ viewport: { width: 1400, height: 900 }, ...options });
      page.on('request', (request) => {
        if (!request.url().startsWith(ownFiles) && !/^(?:blob|data):/.test(request.url()))
          surprises.push(request.url());
      });
      page.on('pageerror', (error) => surprises.push(error.stack));
      await page.goto(url);
      return page;
    });
    assert.deepEqual(surprises, []);
  } finally {
    await instance.close();
  }
}
