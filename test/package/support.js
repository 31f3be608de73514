// The package as users get it: packed from a copy of the sources, and installed into a project of its own.

import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, program, ROOT, run } from '../support/machine';

export const npm = program('npm');
export const QUIETLY = ['--prefer-offline', '--no-audit', '--no-fund'];

export const tool = (name) => join(ROOT, 'node_modules/.bin', name);

export function succeed(command, args, cwd) {
  const { status, stdout, stderr } = run(command, args, { cwd, env: { ...process.env, NO_COLOR: '1' } });
  assert.equal(status, 0, stdout + stderr);
  return stdout;
}

/** Packing and installing both build, so they work on a copy and leave this checkout's dist alone. */
export function copyOfSources() {
  const copy = folderWith();
  const isSource = (path) => !/^(?:node_modules|dist|\.git|layout-out)$/.test(path.slice(ROOT.length + 1));
  cpSync(ROOT, copy, { recursive: true, filter: isSource });
  return copy;
}

let packed;

export function tarball() {
  if (packed === undefined) {
    const copy = copyOfSources();
    succeed('npm', ['ci', '--ignore-scripts', ...QUIETLY], copy);
    packed = join(copy, succeed('npm', ['pack', '--silent'], copy).trim().split('\n').at(-1));
  }
  return packed;
}

export function projectWith(files, spec = tarball()) {
  const cwd = folderWith({ 'package.json': '{ "private": true }', ...files });
  succeed('npm', ['install', ...QUIETLY, spec], cwd);
  return cwd;
}
