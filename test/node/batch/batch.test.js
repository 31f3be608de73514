import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { Pace } from '../../../src/node/batch/pace';
import { anyTarget, LINUX, library, MSVC } from '../../support/library';
import { CLI, cli, filesUnder, folderWith, program, read, run, startCli } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('batch');

const GOOD = 'A = int\n';
const ANNOTATED = 'A = { size: 32, alignment: 32 }int\n';
const batchIn = (cwd, ...args) => cli(['batch', '--target', LINUX, ...args], { cwd });
const outputs = (cwd) => filesUnder(join(cwd, 'layout-out', LINUX));

/** Enough work for the workers to start and take a share. */
const bigFiles = Object.fromEntries(
  Array.from({ length: 60 }, (_, index) => [
    `${index}.layout`,
    library.generate({ index, count: 2000 }).concat(' '.repeat(300_000)),
  ]),
);
const bigFolder = folderWith(bigFiles);
const TEN_TARGETS = library.targets.slice(0, 10).flatMap((target) => ['--target', target]);

test('a batch equals its files done one by one, with any number of jobs', async () => {
  const holds = async (jobs, targets, isBig) => {
    const files = isBig
      ? bigFiles
      : Object.fromEntries([0, 1, 2].map((index) => [`d${index}/f.cly`, library.generate({ seed: jobs, index })]));
    const out = folderWith();
    const result = await library.batch([isBig ? bigFolder : folderWith(files)], { out, jobs, target: targets });
    assert.deepEqual(
      [result.files, result.failures, readdirSync(out).length],
      [Object.keys(files).length, 0, targets.length],
    );
    for (const folder of readdirSync(out)) {
      for (const [name, source] of Object.entries(files)) {
        assert.ok(read(out, folder, name) === library.annotate(source, { target: folder.replace('+', ':') }), name);
      }
    }
  };
  const targets = fc.uniqueArray(anyTarget, { minLength: 1, maxLength: 2 });
  await fc.assert(fc.asyncProperty(fc.integer({ min: 1, max: 4 }), targets, fc.boolean(), holds), {
    seed: 1,
    numRuns: 6,
    examples: [[3, [LINUX, MSVC], true]],
  });
});

test('it walks folders for its extensions, and --include replaces them', () => {
  const cwd = folderWith({ 'in/a.layout': GOOD, 'in/my é/b.txt': GOOD, 'in/c.h': 'typedef int t;', 'in/d.md': GOOD });
  const { status, stderr } = batchIn(cwd, 'in');
  assert.deepEqual([status, outputs(cwd)], [0, ['a.layout', 'c.h', 'my é/b.txt']]);
  assert.match(stderr, /^3 files, 0 failed, in .* files\/s/);
  batchIn(cwd, 'in', '--include', '*.md', '--format', 'json', '--out', 'o');
  assert.deepEqual(filesUnder(join(cwd, 'o')), [`${LINUX}/d.md.json`]);
  assert.equal(JSON.parse(read(cwd, 'o', LINUX, 'd.md.json')).types[0].sizeBits, 32);
});

test('--all-targets writes a folder for each', () => {
  const cwd = folderWith({ 'a.layout': GOOD });
  cli(['batch', 'a.layout', '--all-targets'], { cwd });
  assert.deepEqual(readdirSync(join(cwd, 'layout-out')).sort(), library.targets);
});

test('shards part the files, and a new file moves no other', () => {
  const names = Array.from({ length: 30 }, (_, index) => `${index}.cly`);
  const shardsOf = (list) =>
    [1, 2, 3].map((part) => {
      const cwd = folderWith(Object.fromEntries(list.map((name) => [name, GOOD])));
      batchIn(cwd, '.', '--shard', `${part}/3`);
      return outputs(cwd).filter((name) => names.includes(name));
    });
  const shards = shardsOf(names);
  assert.deepEqual(shards.flat().sort(), names.toSorted());
  assert.ok(shards.every((shard) => shard.length > 0));
  assert.deepEqual(shardsOf([...names, '00.cly']), shards);
});

test('a bad file is reported, loses its old output, and the rest go on', () => {
  const cwd = folderWith({ 'a.layout': GOOD, 'b.layout': GOOD });
  batchIn(cwd, '.');
  writeFileSync(join(cwd, 'a.layout'), '\nA = ?');
  const { status, stderr } = batchIn(cwd, '.');
  assert.deepEqual([status, outputs(cwd)], [1, ['b.layout']]);
  assert.match(stderr, /a\.layout:2:5: error.*\n(?:.*\n)*2 files, 1 failed/);
});

test('it never changes an input, or writes outside OUT', () => {
  const cwd = folderWith({
    [`${LINUX}/a.layout`]: GOOD,
    'x/a.layout': GOOD,
    'y/a.layout': GOOD,
    'z/sub/a.layout': GOOD,
  });
  assert.match(batchIn(cwd, LINUX, '--out', '.').stderr, /input-in-output/);
  assert.match(batchIn(cwd, 'x', 'y').stderr, /output-clash/);
  mkdirSync(join(cwd, 'layout-out', LINUX), { recursive: true });
  symlinkSync(join(cwd, 'x/a.layout'), join(cwd, 'layout-out', LINUX, 'a.layout'));
  symlinkSync(join(cwd, 'y'), join(cwd, 'layout-out', LINUX, 'sub'));
  assert.deepEqual([batchIn(cwd, 'x').status, batchIn(cwd, 'z').status], [0, 1]);
  assert.deepEqual(
    [LINUX, 'x', 'y', `layout-out/${LINUX}`].map((folder) => read(cwd, folder, 'a.layout')),
    [GOOD, GOOD, GOOD, ANNOTATED],
  );
});

test('an unreadable file, a link loop and an empty folder each give a message', () => {
  const cwd = folderWith({ 'in/a.layout': GOOD, 'empty/notes.md': '' });
  symlinkSync('nowhere', join(cwd, 'in/broken.layout'));
  symlinkSync('.', join(cwd, 'in/loop'));
  const { status, stderr } = batchIn(cwd, 'in', 'empty', 'absent');
  assert.deepEqual([status, outputs(cwd)], [1, ['a.layout']]);
  for (const message of [/broken\.layout.*cannot-read/, /link-loop/, /no-inputs/, /absent.*cannot-read/])
    assert.match(stderr, message);
});

test.needing([program('sh')], 'a write that runs out of room leaves no short file', () => {
  const cwd = folderWith({ 'big.layout': bigFiles['0.layout'], 'small.layout': GOOD });
  const { status, stderr } = run(
    'sh',
    ['-c', 'ulimit -f 20 && exec "$@"', 'sh', process.execPath, CLI, 'batch', '.', '--target', LINUX],
    { cwd },
  );
  assert.deepEqual([status, filesUnder(join(cwd, 'layout-out'))], [1, [`${LINUX}/small.layout`]]);
  assert.match(stderr, /cannot-write/);
});

test('a dead worker is a message and exit 1', () => {
  const dies = `if (!require('node:worker_threads').isMainThread) require('node:fs').renameSync = () => process.exit(3);`;
  const cwd = folderWith({ 'dies.js': dies });
  const env = { ...process.env, NODE_OPTIONS: `--require "${join(cwd, 'dies.js')}"` };
  const { status, stderr } = cli(['batch', bigFolder, '--jobs', '2', ...TEN_TARGETS], { cwd, env });
  assert.equal(status, 1);
  assert.match(stderr, /worker-died/);
});

for (const signal of ['SIGKILL', 'SIGINT']) {
  test(`after ${signal} every file under a final name is whole`, async () => {
    const cwd = folderWith();
    const out = join(cwd, 'layout-out');
    const { child, finished } = startCli(['batch', bigFolder, '--all-targets'], { cwd });
    while (!existsSync(join(out, library.targets[9]))) await sleep(5);
    child.kill(signal);
    const { status } = await finished;
    const written = filesUnder(out).filter((path) => !path.startsWith('.'));
    assert.ok(written.length > 0 && written.length < 60 * library.targets.length);
    for (const [target, name] of written.map((path) => path.split('/'))) {
      assert.ok(read(out, target, name) === library.annotate(bigFiles[name], { target }), name);
    }
    if (signal === 'SIGINT')
      assert.deepEqual([status, readdirSync(out).filter((name) => name.startsWith('.'))], [130, []]);
  });
}

test('workers join a batch only once its pace shows work enough for them', () => {
  const wantedBy = (secondsEach, files) => {
    const pace = new Pace(files);
    const wanted = Array.from({ length: files }, (_, done) => pace.workersWanted((done + 1) * secondsEach, done + 1));
    return [wanted.findIndex(Boolean) + 1, wanted.find(Boolean)];
  };
  assert.deepEqual(wantedBy(1 / 256, 1000), [0, undefined]);
  // At a second and a half, 6 files are done and 23.5 seconds are left.
  assert.deepEqual(wantedBy(0.25, 100), [6, 7]);
});

test("a header that a batch keeps is read afresh under each file's own macros", () => {
  const shared =
    '#ifndef SHARED_H\n#define SHARED_H\n#if WIDE\ntypedef long t;\n#else\ntypedef char t;\n#endif\n#endif\n';
  const sources = Array.from({ length: 6 }, (_, index) => [
    `in/${index}.h`,
    `#define WIDE ${index % 2}\n#include <shared.h>\n#include <shared.h>\nstruct s { t a; };\n`,
  ]);
  const cwd = folderWith({ 'include/shared.h': shared, ...Object.fromEntries(sources) });
  assert.equal(batchIn(cwd, 'in', '-I', 'include').status, 0);
  const texts = sources.map((_, index) => read(cwd, 'layout-out', LINUX, `${index}.h`));
  assert.deepEqual(
    texts.map((text) => /size: (\d+)/.exec(text)[1]),
    ['8', '64', '8', '64', '8', '64'],
  );
});

test.run();
