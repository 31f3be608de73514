// Builds the JavaScript in dist/, once the core is there.

import { chmodSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'rolldown';
import { bindingsRuntime } from './bindings-runtime';
import { bundlerBuilds, carriedModules } from './for-bundlers';
import { installedBuild, moduleWrapper, PROGRAMS } from './installed';
import { copiedPackages, notices } from './notices';
import { DIST } from './paths';
import { playgroundPage } from './playground';

function emptyFolder(name: string): string {
  const folder = join(DIST, name);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  return folder;
}

async function main(): Promise<void> {
  const [node, bundler] = ['node', 'bundler'].map(emptyFolder);
  const results = await build([
    ...Object.keys(PROGRAMS).map((program) => installedBuild(program, node)),
    ...bundlerBuilds(bundler),
  ]);
  writeFileSync(join(node, 'index.mjs'), moduleWrapper(Object.keys(require(join(node, 'index.js')))));
  chmodSync(join(node, 'cli.js'), 0o755);
  for (const [file, text] of Object.entries(carriedModules())) writeFileSync(join(bundler, file), text);
  writeFileSync(join(DIST, 'bindings-runtime.txt'), bindingsRuntime());
  writeFileSync(join(DIST, 'NOTICES.txt'), notices(copiedPackages(results)));
  writeFileSync(join(DIST, 'playground.html'), await playgroundPage(copiedPackages(results.slice(-1))));
}

void main();
