// Runs the examples in the README and the docs. Those of a page share a folder, in order.

import assert from 'node:assert/strict';
import { cpSync, existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { library } from './support/library';
import { CLI, filesUnder, folderWith, program, ROOT, read, run } from './support/machine';
import { suite } from './support/suite';

const test = suite('docs');
const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);

function projectWithPackage() {
  const folder = folderWith({ 'package.json': '{}' });
  cpSync(join(ROOT, 'examples'), join(folder, 'examples'), { recursive: true });
  mkdirSync(join(folder, 'node_modules/.bin'), { recursive: true });
  symlinkSync(ROOT, join(folder, 'node_modules/layout-wasm'));
  symlinkSync(CLI, join(folder, 'node_modules/.bin/layout-wasm'));
  return folder;
}

function runSession(session, cwd) {
  const env = { ...process.env, PATH: join(cwd, 'node_modules/.bin') + delimiter + process.env.PATH };
  for (const step of session.split(/^\$ /m).slice(1)) {
    const [, command, shown] = /^(.*\n(?:> .*\n)*)([\s\S]*)$/.exec(step);
    const script = `exec 2>&1\n${command.replace(/^> /gm, '').replace('npx ', 'npx --no -- ')}`;
    const { stdout } = run('sh', ['-c', script], { cwd, env });
    const parts = shown.split('...').map((part) => part.replace(/[^\w\s]/g, '\\$&'));
    assert.match(stdout, new RegExp(`^${parts.join('[^]*')}$`), `${command}printed\n${stdout}`);
  }
}

function runScript(script, cwd) {
  writeFileSync(join(cwd, 'example.mjs'), script);
  const { stdout, stderr } = run(process.execPath, ['example.mjs'], { cwd });
  const shown = Array.from(script.matchAll(/\/\/ → (.*\n)/g), ([, line]) => line);
  assert.equal(stdout + stderr, shown.join(''));
}

for (const page of PAGES) {
  const text = read(ROOT, page);
  const folder = projectWithPackage();
  for (const [index, [, kind, body]] of Array.from(text.matchAll(/^```(console|js)\n([\s\S]*?)^```/gm)).entries()) {
    const programs = Array.from(body.matchAll(/(?<=--cc "?)[\w-]+|(?<=^\$ )git\b/gm), ([name]) => program(name));
    test.needing([program('sh'), ...programs], `${page}, example ${index + 1}`, () =>
      (kind === 'js' ? runScript : runSession)(body, folder),
    );
  }
}

test('links lead to files that exist', () => {
  for (const page of PAGES) {
    for (const [, link] of read(ROOT, page).matchAll(/\]\((?!https:)([^)#]+)/g)) {
      assert.ok(existsSync(join(ROOT, dirname(page), link)), `${page}: ${link}`);
    }
  }
});

test('every error code is listed', () => {
  const listed = read(ROOT, 'docs/errors.md');
  const sources = filesUnder(join(ROOT, 'src')).map((name) => read(ROOT, 'src', name));
  const codes = sources
    .join('')
    .matchAll(/(?:problem\(|code:|printError\(|this\.(?:add|fail)\(\s*\w+,)\s*'([a-z-]+)'/g);
  const unlisted = Array.from(codes, ([, code]) => code).filter((code) => !listed.includes(`\`${code}\``));
  assert.deepEqual(unlisted, []);
});

test('the count of targets is the real one', () => {
  assert.match(read(ROOT, 'README.md'), new RegExp(`on ${library.targets.length} targets`));
  assert.match(read(ROOT, 'docs/targets.md'), new RegExp(`There are ${library.targets.length} names`));
});

test.run();
