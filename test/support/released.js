// Asks a build what a release was asked. The compatibility test asks this checkout's, and
// scripts/record-release.js the release's own.

import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesUnder, folderWith, ROOT, read, run } from './machine';

export const RELEASED = join(ROOT, 'test/fixtures/released');

const WRITES_FILES = / (?:-o|--fix)(?: |$)/;

function runCli(root, args, cwd) {
  return run(process.execPath, [join(root, 'dist/node/cli.js'), ...args], { cwd });
}

/** By name, with a character for each byte. */
function contentsUnder(folder) {
  return new Map(filesUnder(folder).map((name) => [name, readFileSync(join(folder, name), 'latin1')]));
}

/** The exit code, the output, and any files that it wrote. `command` has a space between its words. */
export function outcomeOf(root, command, inputs) {
  const cwd = WRITES_FILES.test(command) ? folderWith() : inputs;
  if (cwd !== inputs) cpSync(inputs, cwd, { recursive: true });
  const { status, stdout } = runCli(root, command.split(' '), cwd);
  // A module of bindings carries a copy of the codecs' run-time code, which is private to it and gets their fixes.
  const outcome = { status, stdout: stdout.replace(read(root, 'dist/bindings-runtime.txt'), '(the runtime)\n') };
  if (cwd === inputs) return outcome;
  const before = contentsUnder(inputs);
  const written = [...contentsUnder(cwd)].filter(([name, contents]) => before.get(name) !== contents);
  return { ...outcome, files: Object.fromEntries(written) };
}

/** What a function of calls.js returns, as JSON can hold it. */
export function resultOf(library, call, inputs) {
  const result = call(library, (name) => read(inputs, name));
  return JSON.parse(JSON.stringify(result, (_, value) => (typeof value === 'bigint' ? `${value}n` : value)));
}

/** The default comes first. */
function compilersOf({ compiler, compilers }) {
  return [...new Set([compiler, ...compilers])].join(' ');
}

export function surfaceOf(root) {
  const library = require(join(root, 'dist/node/index.js'));
  const helpOf = (command) => runCli(root, [command, '--help'].filter(Boolean)).stdout;
  const commands = ['', ...helpOf('').match(/(?<=^ {2})[a-z]+(?= {2})/gm)];
  // Its prose and its examples name flags too, so only the list is read.
  const flagsOf = (command) => helpOf(command).match(/(?<=^ {2}(?:-\w, )?)--?[\w-]+/gm);
  return {
    entries: Object.keys(JSON.parse(read(root, 'package.json')).exports),
    exports: Object.keys(library).sort(),
    builderMethods: Object.getOwnPropertyNames(library.LayoutBuilder.prototype).sort(),
    flags: Object.fromEntries(commands.map((command) => [command, flagsOf(command)])),
    targets: Object.fromEntries(library.describeTargets().map((target) => [target.name, compilersOf(target)])),
  };
}
