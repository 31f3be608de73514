// The parts of the build, in order. Paths are files or folders, from the root of the repository.

export interface Part {
  name: string;
  /** Everything that the steps read. A path that is missing here lets `--if-stale` keep old code. */
  inputs: readonly string[];
  outputs: readonly string[];
  /** Node's arguments for each command. */
  steps: readonly (readonly string[])[];
}

/** npm lists the installed versions in the second file. */
const TOOLS = ['package-lock.json', 'node_modules/.package-lock.json', 'scripts/build/parts.ts'];
const TYPESCRIPT = [...TOOLS, 'src', 'assembly', 'targets', 'scripts/build', 'package.json', 'tsconfig.json'];

export const PARTS: readonly Part[] = [
  {
    name: 'core',
    inputs: [...TOOLS, 'assembly', 'asconfig.json'],
    outputs: ['dist/core.wasm'],
    steps: [['--enable-source-maps', 'node_modules/assemblyscript/bin/asc.js', '--config', 'asconfig.json']],
  },
  {
    name: 'host',
    inputs: [...TYPESCRIPT, 'playground', 'LICENSE', 'dist/core.wasm'],
    outputs: ['dist/node', 'dist/bundler', 'dist/bindings-runtime.txt', 'dist/NOTICES.txt', 'dist/playground.html'],
    steps: [['-r', 'tsx/cjs', 'scripts/build/host.ts']],
  },
  {
    name: 'types',
    inputs: [...TYPESCRIPT, 'tsconfig.types.json'],
    outputs: ['dist/index.d.ts', 'dist/index.d.mts'],
    steps: [
      ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.types.json'],
      ['-r', 'tsx/cjs', 'scripts/build/types.ts'],
    ],
  },
];
