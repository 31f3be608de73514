// Node prints the line that threw an uncaught error before the message, and a pipe takes only the first 64 KiB.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { filesUnder, folderWith, ROOT, read, run } from '../support/machine';
import { suite } from '../support/suite';

const test = suite('uncaught errors');

const WIDE = `'s = struct {' + Array.from({ length: 500 }, (_, at) => 'm' + at + ' u8,').join('') + '}'`;

/** A call for each kind of error and each part of the build, with the line that names the error. */
const CALLS = {
  layout: [`lw.annotate('A = nope' + ' '.repeat(1e6) + 'B = int')`, /^LayoutError: 'nope' is not declared$/m],
  c: [`lw.layout('struct s { nope a; };', { lang: 'c' })`, /^LayoutError: .*'nope'/m],
  cpp: [`lw.layout('class c : nope {};', { lang: 'c++' })`, /^LayoutError: .*'nope'/m],
  argument: ['lw.annotate(1)', /TypeError\]?: source must be/m],
  target: [`lw.layout('', { target: 'nope' })`, /TypeError\]?: .*'nope'/m],
  builder: ['new lw.LayoutBuilder().end()', /Error\]?: \w/m],
  decode: [`lw.codec(${WIDE}, { type: 's' }).decode(new Uint8Array(1))`, /^CodecError: .*500 bytes/m],
  view: [`lw.codec(${WIDE}, { type: 's' }).view(new Uint8Array(500)).m499 = 256`, /^CodecError: .*256/m],
  hex: [`lw.parseHex('0g')`, /^LayoutError: /m],
  batch: [`lw.batch('.', { jobs: -1 })`, /TypeError\]?: .*jobs/m],
  verify: [`lw.verify('A = int', { cc: './no-such-program' })`, /Error\]?: .*no-such-program/m],
};

const required = (path) => ['main.cjs', `const lw = require(${JSON.stringify(join(ROOT, path))});`];
const imported = (path) => ['main.mjs', `import * as lw from '${pathToFileURL(join(ROOT, path))}';`];

for (const [label, [file, opening], kinds] of [
  ['require', required('dist/node/index.js'), Object.keys(CALLS)],
  ['import', imported('dist/node/index.mjs'), ['layout', 'decode', 'batch']],
  ['a bundle for Node', imported('dist/bundler/node.mjs'), ['c']],
  ['a bundle for browsers', imported('dist/bundler/browser.mjs'), ['argument']],
  ['the lite bundle', imported('dist/bundler/lite.mjs'), ['decode']],
]) {
  test(`with ${label}, it is a short line, the message and the stack`, () => {
    for (const [call, message] of kinds.map((kind) => CALLS[kind])) {
      const cwd = folderWith({ [file]: `${opening}\n${call};\n` });
      const { status, stderr } = run(process.execPath, [file], { cwd });
      assert.ok(status === 1 && stderr.length < 4000, `${call}: status ${status}, ${stderr.length} characters`);
      assert.match(stderr, message);
      assert.match(stderr, /^ {4}at /m);
    }
  });
}

test('no long line of any build throws, or makes an error', () => {
  const files = filesUnder(join(ROOT, 'dist')).filter((name) => /\.m?js$/.test(name));
  const lines = files.flatMap((name) => read(ROOT, 'dist', name).split('\n'));
  const throwing = lines.filter((line) => /\bthrow[ (]|\bnew [\w.$]*Error\b|\bsuper\(/.test(line));
  assert.ok(throwing.length > 500);
  assert.deepEqual(
    throwing.filter((line) => line.length > 500).map((line) => line.slice(0, 100)),
    [],
  );
});

test.run();
