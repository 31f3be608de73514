// dist/bundler: ES modules that hold all they need, for a bundler to take in or a page to import.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateRawSync } from 'node:zlib';
import type { BuildOptions } from 'rolldown';
import type { Carried } from '../../src/base/unpacking';
import { DIST, ROOT } from './paths';

const HOSTS: Readonly<Record<string, string>> = {
  node: 'src/node/bundled.ts',
  browser: 'src/browser/full.ts',
  lite: 'src/browser/lite.ts',
};

export function bundlerBuilds(dir: string): BuildOptions[] {
  return Object.entries(HOSTS).map(([name, host]) => ({
    cwd: ROOT,
    input: 'src/index.ts',
    platform: 'neutral',
    external: [/^node:/, /^#carried\//],
    resolve: { mainFields: ['module', 'main'] },
    plugins: [{ name: 'host', resolveId: (source) => (source === '#host' ? join(ROOT, host) : undefined) }],
    transform: { target: 'es2022' },
    optimization: { inlineConst: { mode: 'all', pass: 2 } },
    output: {
      file: join(dir, `${name}.mjs`),
      format: 'esm',
      paths: (id) => id.replace(/^#carried\/(.*)/, './carried-$1.mjs'),
      comments: { annotation: true, legal: false, jsdoc: false },
    },
  }));
}

/** The files that `targetData` reads. The flags can change an ABI, so the layout language needs their data too. */
const FOR_BOTH_LANGUAGES = ['flags', 'processors', 'macro-groups', 'macro-sets'];

function packed(path: string): string {
  return deflateRawSync(readFileSync(path), { level: 9 }).toString('base64');
}

function packedData(names: readonly string[]): Carried['data'] {
  return Object.fromEntries(names.map((name) => [name, packed(join(ROOT, 'targets', `${name}.json`))]));
}

/** The modules behind `#carried/*`, by file name. */
export function carriedModules(): Record<string, string> {
  const libraries = readdirSync(join(ROOT, 'targets/libraries')).map((file) => `libraries/${file.slice(0, -5)}`);
  const lite: Carried = { core: packed(join(DIST, 'core.wasm')), data: packedData(FOR_BOTH_LANGUAGES) };
  const forC = JSON.stringify(packedData(['feature-tests', 'cpp', 'cpp-library', ...libraries]));
  return {
    'carried-lite.mjs': `export const carried = ${JSON.stringify(lite)};\n`,
    'carried-all.mjs': `import { carried as lite } from './carried-lite.mjs';
export const carried = { core: lite.core, data: { ...lite.data, ...${forC} } };\n`,
  };
}
