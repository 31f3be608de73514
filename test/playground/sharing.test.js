// What comes into the playground from outside: links and files.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { browser, withBrowser } from '../support/browser';
import { cli, filesUnder, folderWith, read } from '../support/machine';
import { withStaticHost } from '../support/static-host';
import { suite } from '../support/suite';
import { folder, fragment, PAGE, paste, ready, rows, soon, source, texts, withPlayground } from './support';

const test = suite('playground: sharing');

test('the command writes one file, and never over a source', () => {
  const cwd = folderWith({ 'a.h': 'struct a;' });
  const status = (...args) => cli(['playground', ...args], { cwd }).status;
  assert.deepEqual(
    [status(), status(), status('--out', 'a.h'), status('a.h'), status('--out', 'no/a.html')],
    [0, 0, 1, 2, 1],
  );
  assert.deepEqual([filesUnder(cwd), read(cwd, 'a.h')], [['a.h', 'layout-playground.html'], 'struct a;']);
  assert.equal(cli(['playground', '-o', '-']).stdout, read(cwd, 'layout-playground.html'));
});

test.needing([browser], 'from a static host, a copied link opens the same in another browser', () =>
  withStaticHost(folder, (host) =>
    withPlayground(
      `${host}page.html`,
      async (page, open) => {
        await paste(page, '// é😀\nstruct s { char a; T b; };');
        await page.click('[aria-label="Remove x86_64-linux-gnu"]');
        await page.fill('#flags', '-DT=long');
        await page.click('#share');
        await soon(texts(page, '#notice'), ['The link is copied.']);
        const other = await ready(await open(await page.evaluate(() => navigator.clipboard.readText())));
        assert.equal(await source(other)(), '// é😀\nstruct s { char a; T b; };');
        assert.deepEqual(await rows(other)(), ['0 1 a', '1 3 hole', '4 4 b']);
      },
      { permissions: ['clipboard-read', 'clipboard-write'] },
    ),
  ),
);

test.needing([browser], 'a reload keeps the text, and Back brings it back from under an example', () =>
  withPlayground(PAGE, async (page) => {
    await paste(page, 'struct mine { int a; };');
    await soon(() => page.url(), /#1\./);
    await page.reload();
    await soon(source(page), 'struct mine { int a; };');
    await page.click('.cm-content');
    await page.keyboard.type(' // last');
    const entryCount = await page.evaluate('history.length');
    await page.selectOption('#examples', 'The layout language');
    await soon(texts(page, '#status'), /layout language/);
    // The entry is made once the state is compressed. Before that, Back would leave the page.
    await soon(() => page.evaluate('history.length'), entryCount + 1);
    await page.goBack();
    await soon(source(page), 'struct mine { int a; }; // last');
  }),
);

test.needing([browser], 'whatever a link holds stays text', () => {
  const markup = '"\'></script></pre><img src=x onerror=alert(1)>';
  const text = `#warning ${markup}\n#include "${markup.slice(2)}"\nstruct s { char a; long b; char c; void (*f)(char p[sizeof "<img src=x>"]); };`;
  const state = { files: [{ name: markup, text }], targets: ['x86_64-linux-gnu', markup], flags: '-f<img>' };
  return withPlayground(PAGE + fragment(state), async (page) => {
    await page.locator('.cell[aria-label^="f"]').hover();
    await page.click('#target-search');
    await page.keyboard.type('<img>');
    assert.equal(await page.locator('img').count(), 0);
    assert.deepEqual(await texts(page, '#tabs button, #chips li:last-child span')(), [markup, markup]);
    assert.match(`${await texts(page, 'td')()}`, /<img src=x>/);
    assert.ok(`${await texts(page, '#problems .warning')()}`.includes(markup));
  });
});

test.needing([browser], 'a damaged link says so, and opens the first example', () =>
  withBrowser(async (open) => {
    const files = [{ name: 'a.h', text: '' }];
    const states = [
      {},
      { files: [null] },
      { files, open: 3 },
      { files, targets: [{}] },
      { files: [{ name: 'a', text: ' '.repeat(2e7) }] },
    ];
    for (const hash of [fragment({ files }).slice(0, -6), '#1.%', '#elsewhere', ...states.map(fragment)]) {
      const page = await ready(await open(PAGE + hash));
      assert.match(await page.innerText('#notice'), /cut short or damaged/);
      assert.equal(await page.innerText('#tabs'), 'reading.h');
      await page.close();
    }
  }),
);

/** As the desktop would, with real files. */
async function drop(page, paths) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: paths, dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', { type, x: 300, y: 400, data });
}

test.needing([browser], 'dropped files include each other, however they were saved', () => {
  const disk = folderWith({
    'id.h': Buffer.from('\ufefftypedef short id;\r\n', 'utf16le'),
    'main.h':
      '\ufeff#include "id.h"\r\n#include <lib/types.h>\r\n#include <sys/types.h>\r\nstruct s { id a; key b; off_t c; };\r\n',
    'types.h': Buffer.from('/* café */ typedef int key;', 'latin1'),
    'logo.png': Buffer.from([0x89, 0x50, 0, 0]),
  });
  return withPlayground(PAGE, async (page) => {
    await drop(
      page,
      filesUnder(disk).map((name) => join(disk, name)),
    );
    await soon(rows(page), ['0 2 a', '2 2 hole', '4 4 b', '8 8 c']);
    assert.deepEqual(await texts(page, '#tabs li > :first-child')(), ['id.h', 'main.h', 'types.h']);
    await soon(texts(page, '#problems span, #notice'), [
      "the include 'lib/types.h' is taken for types.h",
      'Left out: logo.png is not text',
    ]);
    await page.getByRole('button', { name: 'types.h' }).click();
    await soon(source(page), '/* café */ typedef int key;');
    await paste(page, 'typedef char key;');
    await page.getByRole('button', { name: 'main.h' }).click();
    await soon(rows(page), ['0 2 a', '2 1 b', '3 5 hole', '8 8 c']);
  });
});

test.needing([browser], 'a folder keeps its paths, and between equal files none is guessed', () => {
  const disk = folderWith({ 'sdk/big/n.h': '#define N 9', 'sdk/small/n.h': '#define N 2', 'sdk/notes.md': '' });
  const state = fragment({ files: [{ name: 'a.h', text: '#include <n.h>\nstruct s { char a[N]; };' }] });
  const check = async (page) => {
    await drop(page, [join(disk, 'sdk')]);
    await soon(texts(page, '#tabs li > :first-child'), ['a.h', 'sdk/big/n.h', 'sdk/small/n.h']);
    await soon(texts(page, '#problems'), /cannot find the included file 'n.h'/);
    await page.fill('#flags', '-I sdk/small');
    await soon(rows(page), ['0 2 a']);
  };
  return withStaticHost(folder, (host) =>
    withPlayground(PAGE + state, async (fromDisk, open) => {
      await check(fromDisk);
      const withoutHandles = await ready(await open(`${host}page.html${state}`));
      await withoutHandles.evaluate('delete DataTransferItem.prototype.getAsFileSystemHandle');
      await check(withoutHandles);
    }),
  );
});

test.needing([browser], 'the dialog opens files too', () =>
  withPlayground(PAGE, async (page) => {
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.click('#open')]);
    await chooser.setFiles(join(folderWith({ 'a.layout': 'A = struct { a u16 }' }), 'a.layout'));
    await soon(rows(page), ['0 2 a']);
  }),
);

test.run();
