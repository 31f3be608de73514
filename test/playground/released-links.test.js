// Links are kept for good. These were made by a release's own code, by scripts/record-release.js.

import assert from 'node:assert/strict';
import { stateIn } from '../../playground/link';
import { browser, withBrowser } from '../support/browser';
import { read } from '../support/machine';
import { RELEASED } from '../support/released';
import { suite } from '../support/suite';
import { PAGE, ready, rows, soon, source, texts } from './support';

const test = suite('playground: released links');
const LINKS = JSON.parse(read(RELEASED, '78732a9/links.json'));

const [major, minor] = process.versions.node.split('.').map(Number);
const rawDeflate = { name: 'Node 20.12', isMet: major > 20 || minor >= 12 };

test.needing([rawDeflate], 'each holds all that was put into it', async () => {
  for (const { fragment, state } of Object.values(LINKS)) {
    const opened = await stateIn(fragment);
    assert.deepEqual(Object.fromEntries(Object.keys(state).map((key) => [key, opened[key]])), state);
  }
});

test.needing([browser], 'each opens with its files, targets, flags and hex, and without a problem', () =>
  withBrowser(async (open) => {
    for (const { fragment, state } of Object.values(LINKS)) {
      const page = await ready(await open(PAGE + fragment));
      await soon(source(page), state.files[state.open].text);
      assert.deepEqual(
        {
          files: await texts(page, '#tabs li > :first-child')(),
          targets: await texts(page, '#chips li span')(),
          flags: await page.inputValue('#flags'),
          expand: await page.isChecked('#expand'),
          hex: await page.inputValue('#hex'),
          problems: await texts(page, '#problems .error, #notice:not(:empty)')(),
        },
        {
          files: state.files.map(({ name }) => name),
          targets: state.targets,
          flags: state.flags,
          expand: state.expand,
          hex: state.hex ?? '',
          problems: [],
        },
      );
      assert.notDeepEqual(await rows(page)(), []);
      await page.close();
    }
  }),
);

test.run();
