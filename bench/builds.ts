// What each trick of the build saves at start-up, by building without it.

import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { type BuildOptions, build, type Plugin } from 'rolldown';
import { installedBuild } from '../scripts/build/installed';
import { ROOT } from '../scripts/build/paths';
import { duration, ratio, report, timeCommands } from './measure';
import { fileWith, program, SMALL_COUNT, scratch, TARGET } from './workloads';

/** Reading certificates at start-up can take longer, and vary more, than all that is measured here. */
const QUIET_NODE = ['env', '-u', 'NODE_EXTRA_CA_CERTS', process.execPath];

type Change = (options: BuildOptions) => BuildOptions;

/** Returns the root of a package that has these programs, built with a change. */
export async function buildWith(name: string, change: Change, ...programs: string[]): Promise<string> {
  const root = join(scratch, name);
  mkdirSync(join(root, 'dist'), { recursive: true });
  for (const path of ['dist/core.wasm', 'targets', 'node_modules']) symlinkSync(join(ROOT, path), join(root, path));
  await build(programs.map((each) => change(installedBuild(each, join(root, 'dist/node')))));
  return root;
}

function withoutPlugin(name: string): Change {
  return (options) => ({ ...options, plugins: (options.plugins as Plugin[]).filter((each) => each.name !== name) });
}

const WITHOUT: Readonly<Record<string, Change>> = {
  'files on demand': withoutPlugin('on-demand'),
  minifying: (options) => ({ ...options, output: { ...options.output, minify: false } }),
  'JSON as text': withoutPlugin('json-as-text'),
  'libraries copied in': (options) => ({ ...options, external: /^(?:piscina|picomatch|fastest-|@assemblyscript)/ }),
};

export async function benchBuild(): Promise<void> {
  const input = fileWith('small.layout', program(SMALL_COUNT));
  const roots: string[] = [];
  for (const [index, change] of [(options: BuildOptions) => options, ...Object.values(WITHOUT)].entries())
    roots.push(await buildWith(`build-${index}`, change, 'index', 'cli', 'cli-main'));
  const callIn = (root: string, index: number): string =>
    fileWith(`call-${index}.js`, `require(${JSON.stringify(`${root}/dist/node`)}).annotate('A = int')`);

  for (const [what, argsFor] of Object.entries({
    'the command': (root: string) => [join(root, 'dist/node/cli.js'), '--target', TARGET, input],
    'the library': (root: string, index: number) => [callIn(root, index)],
  })) {
    const commands = [[fileWith('empty.js', '')], ...roots.map(argsFor)].map((args) => [...QUIET_NODE, ...args]);
    const [empty, ...wholes] = timeCommands(61, commands);
    const [asBuilt, ...others] = wholes.map((whole) => whole - empty);
    report(`${what}, beyond an empty Node`, duration(asBuilt));
    for (const [index, trick] of Object.keys(WITHOUT).entries())
      report(`  without ${trick}`, duration(others[index]), `${ratio(others[index], asBuilt)} the time`);
  }
}
