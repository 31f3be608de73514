// The command line, scratch folders, and what this machine has.

import { spawn, spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { isSmallTool } from './quick/scope';

// uvu sets this, and a child's console.log would then colour its numbers.
delete process.env.FORCE_COLOR;

export const ROOT = resolve(__dirname, '../..');
export const CLI = join(ROOT, 'dist/node/cli.js');

export function program(name) {
  const path = (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
  return { name, path, isMet: path !== undefined, isHeavy: !isSmallTool(name) };
}

export function existing(path, name = path) {
  return { name, path, isMet: existsSync(path) };
}

export const conformance = existing(join(ROOT, '../shared/conformance'), 'the conformance data in ../shared');

export function run(command, args, options = {}) {
  return spawnSync(command, args, { encoding: 'utf8', maxBuffer: 1 << 30, timeout: 300_000, cwd: ROOT, ...options });
}

export function cli(args, options) {
  return run(process.execPath, [CLI, ...args], options);
}

/** For a test that acts while the command runs. */
export function startCli(args, options) {
  return startProcess([CLI, ...args], options);
}

export function startProcess(nodeArgs, options) {
  const child = spawn(process.execPath, nodeArgs, options);
  let stderr = '';
  child.stderr.on('data', (chunk) => {
    stderr += chunk;
  });
  const finished = new Promise((done) => child.on('close', (status, signal) => done({ status, signal, stderr })));
  return { child, finished };
}

const scratch = mkdtempSync(join(tmpdir(), 'layout-wasm-test-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** A new folder that holds the given files. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(scratch, 'case-'));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}

export function filesUnder(folder) {
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true }) : [];
  return names.filter((name) => statSync(join(folder, name), { throwIfNoEntry: false })?.isFile()).sort();
}

export function read(...parts) {
  return readFileSync(join(...parts), 'utf8');
}
