// The command line keeps V8's bytecode beside its bundles. Each test has an install of its own.

import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, ROOT, read, run, startProcess } from '../support/machine';
import { suite } from '../support/suite';

const test = suite('code cache');
const ARGS = ['--target', 'avr', 'a.layout'];
const EXPECTED = 'A = { size: 32, alignment: 8 }long';

function install() {
  const cwd = folderWith({ 'a.layout': 'A = long', 'a.h': 'struct a { long x; };' });
  cpSync(join(ROOT, 'dist'), join(cwd, 'dist'), {
    recursive: true,
    filter: (path) => !/cache$|bundler$/.test(path),
  });
  symlinkSync(join(ROOT, 'targets'), join(cwd, 'targets'));
  const folder = join(cwd, 'dist/node');
  const cli = join(folder, 'cli.js');
  const caches = () => readdirSync(folder).filter((name) => name.endsWith('.cache'));
  return {
    cwd,
    cli,
    folder,
    caches,
    mainCache: () => join(folder, `cli-main.js.${process.version}-${process.arch}.cache`),
    /** A file that is written again gets a new ctime. */
    versions: () => caches().map((name) => `${name} ${statSync(join(folder, name)).ctimeMs}`),
    output(args = ARGS, { nodeFlags = [], env = {} } = {}) {
      const options = { cwd, env: { ...process.env, NODE_DISABLE_COMPILE_CACHE: '', ...env } };
      const { status, stdout, stderr } = run(process.execPath, [...nodeFlags, cli, ...args], options);
      assert.deepEqual([status, stderr], [0, '']);
      return stdout;
    },
  };
}

test('the first run writes it, and later ones only read it', () => {
  const { output, caches, versions } = install();
  output(['--version']);
  assert.equal(output(ARGS, { env: { NODE_DISABLE_COMPILE_CACHE: '1' } }), EXPECTED);
  assert.deepEqual(caches(), []);
  for (const [args, bundle] of [
    [ARGS, 'cli-main.js'],
    [['--target', 'avr', 'a.h'], 'cli-main-languages-c-input.js'],
  ]) {
    const first = output(args);
    const written = versions();
    assert.ok(written.some((name) => name.startsWith(bundle)));
    assert.match(first, /size: 32, alignment: 8/);
    assert.equal(output(args), first);
    assert.deepEqual(versions(), written);
  }
});

test('a bundle that changes, but keeps its length, is compiled again', () => {
  const { output, folder } = install();
  output();
  writeFileSync(
    join(folder, 'cli-main.js'),
    read(folder, 'cli-main.js').replaceAll('show the version', 'SHOW THE VERSION'),
  );
  assert.match(output(['--help']), /SHOW THE VERSION/);
});

test('other V8 flags, and a file that is cut short or foreign, only make it be written again', () => {
  const { output, versions, mainCache } = install();
  output();
  const whole = readFileSync(mainCache());
  const onlyStamp = whole.subarray(0, (whole.indexOf('\n') + 8) & ~7);
  for (const bytes of [whole.subarray(0, whole.length >> 1), whole.subarray(0, 100), onlyStamp, '', 'not bytecode']) {
    writeFileSync(mainCache(), bytes);
    assert.equal(output(), EXPECTED);
    assert.ok(statSync(mainCache()).size > whole.length >> 1);
  }
  const before = versions();
  assert.equal(output(ARGS, { nodeFlags: ['--no-opt'] }), EXPECTED);
  assert.notDeepEqual(versions(), before);
  assert.equal(output(), EXPECTED);
});

test('a file that is damaged anywhere is not used, and the same run replaces it', () => {
  const { output, versions, caches, folder } = install();
  output();
  const zeroBlock = (bytes, at) => bytes.fill(0, at, at + 512);
  const flipBit = (bytes, at) => bytes.fill(bytes[at] ^ 1, at, at + 1);
  for (const [damage, share] of [
    [zeroBlock, 0.1],
    [zeroBlock, 0.3],
    [flipBit, 0.2],
    [flipBit, 0.45],
    [flipBit, 0.8],
  ]) {
    const damaged = caches().map((name) => {
      const bytes = readFileSync(join(folder, name));
      writeFileSync(join(folder, name), damage(bytes, Math.floor(bytes.length * share)));
      return [name, bytes];
    });
    assert.equal(output(), EXPECTED);
    for (const [name, bytes] of damaged) assert.ok(!readFileSync(join(folder, name)).equals(bytes), name);
  }
  const written = versions();
  assert.equal(output(), EXPECTED);
  assert.deepEqual(versions(), written);
});

test('a run in which V8 has dropped bytecode leaves the fuller cache as it is', () => {
  const { output, caches, folder, cwd } = install();
  const sizeOf = (name) => statSync(join(folder, name)).size;
  writeFileSync(join(cwd, 'drop.js'), "process.on('exit', () => process.env.DROP && [gc(), gc(), gc()]);");
  const nodeFlags = ['--expose-gc', '--stress-flush-code', '--no-sparkplug', '-r', './drop.js'];
  output(ARGS, { nodeFlags });
  const before = caches().map((name) => [name, sizeOf(name)]);
  output(['show', 'a.layout'], { nodeFlags, env: { DROP: '1' } });
  assert.deepEqual(
    before.filter(([name, size]) => sizeOf(name) < size),
    [],
  );
});

test('where it cannot be written, the command works and leaves nothing', () => {
  const { output, caches, mainCache, cwd } = install();
  // Permissions do not stop root.
  const readOnly = `require('node:fs').accessSync = () => { throw Object.assign(new Error(), { code: 'EROFS' }); };`;
  writeFileSync(join(cwd, 'read-only.js'), readOnly);
  assert.equal(output(ARGS, { nodeFlags: ['-r', './read-only.js'] }), EXPECTED);
  assert.deepEqual(caches(), []);
  mkdirSync(mainCache());
  assert.equal(output(), EXPECTED);
  rmSync(mainCache(), { recursive: true });
  assert.ok(caches().every((name) => !name.startsWith('cli-main.js')));
});

test('processes that start together leave one whole cache', async () => {
  const { output, caches, versions, cli, cwd } = install();
  const runs = Array.from({ length: 4 }, () => startProcess([cli, ...ARGS], { cwd }).finished);
  for (const { status, stderr } of await Promise.all(runs)) assert.deepEqual([status, stderr], [0, '']);
  const written = versions();
  assert.ok(caches().every((name) => name.endsWith(`${process.arch}.cache`)));
  assert.equal(output(), EXPECTED);
  assert.deepEqual(versions(), written);
});

test.run();
