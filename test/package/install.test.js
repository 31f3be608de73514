import assert from 'node:assert/strict';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { LINUX } from '../support/library';
import { folderWith, program, ROOT, read, run } from '../support/machine';
import { suite } from '../support/suite';

const test = suite('installed package');

const USES = {
  'package.json': '{ "private": true }',
  'in/a.layout': 'A = long\n',
  'in/b.h': '#include <stdint.h>\ntypedef uint16_t b;\n',
  'use.mts': `import { annotate, LayoutError, type Report, layout } from 'layout-wasm';
    const report: Report = layout('A = int', { target: 'avr' });
    export const used: [string, number, string] = [annotate(''), report.types[0].sizeBits, LayoutError.name];`,
};

function succeed(command, args, cwd) {
  const { status, stdout, stderr } = run(command, args, { cwd });
  assert.equal(status, 0, stdout + stderr);
  return stdout;
}

function checkInstall(spec) {
  const cwd = folderWith(USES);
  succeed('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', spec], cwd);
  succeed('npx', ['--no', '--', 'layout-wasm', 'batch', 'in', '--target', LINUX], cwd);
  assert.equal(read(cwd, 'layout-out', LINUX, 'a.layout'), 'A = { size: 64, alignment: 64 }long\n');
  assert.match(read(cwd, 'layout-out', LINUX, 'b.h'), /size: 16/);
  const script = "import { annotate } from 'layout-wasm'; console.log(annotate('A = int', { target: 'avr' }))";
  assert.equal(
    succeed(process.execPath, ['--input-type=module', '-e', script], cwd),
    'A = { size: 16, alignment: 8 }int\n',
  );
  succeed(join(ROOT, 'node_modules/.bin/tsc'), ['--strict', '--noEmit', '--module', 'nodenext', 'use.mts'], cwd);
}

/** Packing and installing both build, so they work on a copy and leave this checkout's dist alone. */
function copyOfSources() {
  const copy = folderWith();
  const isSource = (path) => !/^(?:node_modules|dist|\.git|layout-out)$/.test(path.slice(ROOT.length + 1));
  cpSync(ROOT, copy, { recursive: true, filter: isSource });
  return copy;
}

test.needing([program('npm')], 'from npm pack', () => {
  const copy = copyOfSources();
  succeed('npm', ['ci', '--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund'], copy);
  const tarball = join(copy, succeed('npm', ['pack', '--silent'], copy).trim().split('\n').at(-1));
  assert.ok(existsSync(tarball));
  checkInstall(tarball);
});

test.needing([program('npm'), program('git')], 'from a git URL', () => {
  const copy = copyOfSources();
  succeed('git', ['init', '-q'], copy);
  succeed('git', ['add', '-A'], copy);
  succeed(
    'git',
    [
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@example.invalid',
      '-c',
      'commit.gpgsign=false',
      'commit',
      '-qm',
      'Copy',
    ],
    copy,
  );
  checkInstall(`git+${pathToFileURL(copy).href}`);
});

test.run();
