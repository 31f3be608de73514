// Each bundler takes the packed package in with no plug-in, and its output runs away from node_modules.

import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import * as esbuild from 'esbuild';
import webpack from 'webpack';
import { browser, withBrowser } from '../support/browser';
import { filesUnder, folderWith, run } from '../support/machine';
import { withStaticHost } from '../support/static-host';
import { suite } from '../support/suite';
import { APPS, IN_A_BROWSER, ON_NODE } from './apps';
import { npm, projectWith, succeed, tool } from './support';

const test = suite('bundlers');

let project;

/** Each writes `file` into `out`, and fails on a warning about us. */
const BUNDLERS = {
  async esbuild({ entry, platform, isModule, out, file }) {
    const format = isModule ? 'esm' : platform === 'node' ? 'cjs' : 'iife';
    const options = { absWorkingDir: project, bundle: true, minify: true, platform, format, logLevel: 'silent' };
    assert.deepEqual(
      (await esbuild.build({ ...options, entryPoints: [entry], outfile: join(out, file) })).warnings,
      [],
    );
  },
  vite({ entry, platform, isModule, out, file }) {
    const output = { format: isModule ? 'es' : 'cjs', entryFileNames: file };
    const build = { outDir: out, ssr: platform === 'node', rolldownOptions: { input: entry, output } };
    writeFileSync(
      join(project, 'vite.config.mjs'),
      `export default ${JSON.stringify({ build, ssr: { noExternal: true } })}`,
    );
    assert.doesNotMatch(succeed(tool('vite'), ['build'], project), /externalized/);
  },
  async webpack({ entry, platform, isModule, out, file }) {
    const stats = await promisify(webpack)({
      context: project,
      entry: `./${entry}`,
      mode: 'production',
      target: platform === 'node' ? 'node20' : 'web',
      output: { path: out, filename: file, module: isModule },
      experiments: { outputModule: isModule },
      performance: false,
    });
    assert.deepEqual([...stats.compilation.errors, ...stats.compilation.warnings], []);
  },
};

async function bundled(bundler, entry, platform, isModule) {
  project ??= projectWith(APPS);
  const [out, file] = [folderWith(), isModule ? 'app.mjs' : 'app.js'];
  await BUNDLERS[bundler]({ entry, platform, isModule, out, file });
  return [out, file];
}

const LISTEN = 'window.found = new Promise((done) => addEventListener("message", ({ data }) => done(data)));';

/** What the module posts, from the page and from a worker. */
async function foundInBrowser(folder, file, head = '') {
  writeFileSync(
    join(folder, 'page.html'),
    `${head}<script>${LISTEN}</script><script type="module" src="${file}"></script>`,
  );
  const found = [];
  await withStaticHost(folder, (host) =>
    withBrowser(async (open) => {
      const page = await open(`${host}page.html`, { ownFiles: host });
      found.push(await page.evaluate('found'));
      found.push(
        await page.evaluate(
          `new Promise((done) => { new Worker('${file}', { type: 'module' }).onmessage = ({ data }) => done(data); })`,
        ),
      );
    }),
  );
  return found;
}

for (const bundler of Object.keys(BUNDLERS)) {
  test.needing([npm], `${bundler}, for Node`, async () => {
    for (const [entry, isModule] of [
      ['imports.mjs', true],
      ['imports.mjs', false],
      ['requires.cjs', false],
    ]) {
      const [out, file] = await bundled(bundler, entry, 'node', isModule);
      assert.deepEqual(JSON.parse(succeed(process.execPath, [file], out)), ON_NODE);
    }
  });

  test.needing([npm, browser], `${bundler}, for a page and a worker`, async () => {
    const [out, file] = await bundled(bundler, 'browser.mjs', 'browser', true);
    assert.deepEqual(filesUnder(out), [file]);
    assert.deepEqual(await foundInBrowser(out, file), [IN_A_BROWSER, IN_A_BROWSER]);
  });

  test.needing([npm], `${bundler}, without C`, async () => {
    const [out, file] = await bundled(bundler, 'lite.mjs', 'browser', true);
    const [annotated, refusal] = JSON.parse(succeed(process.execPath, [file], out));
    assert.equal(annotated, 'A = { size: 32, alignment: 32 }long');
    assert.match(refusal, /for C, import 'layout-wasm'/);
    const code = readFileSync(join(out, file), 'utf8');
    assert.doesNotMatch(code, /libraries\/glibc|feature-tests|__has_include|members-disagree/);
    assert.ok(code.length < 500_000, `${code.length}`);
  });
}

test.needing([npm], "a bundle for Node that was made without the 'module' condition says so", () => {
  const outfile = join(folderWith(), 'app.js');
  const stdin = { contents: "require('layout-wasm').annotate('')", resolveDir: projectWith({}) };
  esbuild.buildSync({ stdin, outfile, bundle: true, platform: 'node', conditions: [] });
  assert.match(run(process.execPath, [outfile]).stderr, /add 'module' to the bundler's conditions/);
});

const TRIES_TO_COMPILE = `
  import { annotate } from './node_modules/layout-wasm/dist/bundler/browser.mjs';
  try { postMessage(annotate('A = int', { target: 'avr' })); } catch ({ code, message }) { postMessage(code + ': ' + message); }`;

// Before version 115, Chromium refused this on a page's own thread.
const AS_OLD_CHROMIUM =
  '<script>WebAssembly.Module = function () { throw new RangeError("larger than 4KB"); }</script>';
const policy = (more) =>
  `<meta http-equiv="Content-Security-Policy" content="script-src 'self' 'unsafe-inline' ${more}">`;

test.needing(
  [npm, browser],
  'a page can import it with no bundler, and is told what to do if it may not compile',
  async () => {
    const folder = projectWith({ 'app.mjs': TRIES_TO_COMPILE });
    const annotated = 'A = { size: 16, alignment: 8 }int';
    assert.deepEqual(await foundInBrowser(folder, 'app.mjs', policy("'wasm-unsafe-eval'")), [annotated, annotated]);
    for (const head of [policy(''), AS_OLD_CHROMIUM]) {
      const [onPage, inWorker] = await foundInBrowser(folder, 'app.mjs', head);
      assert.match(onPage, /^cannot-compile: .*from a worker.*'wasm-unsafe-eval'/);
      assert.equal(inWorker, annotated);
    }
  },
);

test.run();
