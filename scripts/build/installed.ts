// dist/node: what Node, Bun and Deno load from an installed package. It is CommonJS, which Node 20 starts soonest.
//
// Each trick is here because `npm run bench -- build` shows it to pay: see docs/performance.md.

import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import type { BuildOptions, Plugin } from 'rolldown';
import { ROOT } from './paths';
import { statementLines } from './statement-lines';

/** They share no file, since a part that two of them need would be a further file for both to open. */
export const PROGRAMS: Readonly<Record<string, string>> = {
  index: 'src/index.ts',
  cli: 'src/cli/start.ts',
  'cli-main': 'src/cli/main.ts',
  worker: 'src/node/batch/worker.ts',
};

/** Makes a file of each module that src/node/on-demand.ts requires. Without this, every start would load them all. */
function onDemand(program: string): Plugin {
  return {
    name: 'on-demand',
    async resolveId(source, importer, { kind }) {
      if (kind !== 'require-call' || !importer?.endsWith('on-demand.ts') || !source.startsWith('.')) return undefined;
      const { id = source } = (await this.resolve(source, importer)) ?? {};
      const fileName = `${program}-${relative(`${ROOT}/src`, id).replace(/\.ts$/, '').replace(/[\\/]/g, '-')}.js`;
      this.emitFile({ type: 'chunk', id, fileName });
      return { id: `./${fileName}`, external: true };
    },
  };
}

/** V8 parses JSON faster than the same data as JavaScript, which shows in the library's start. */
const jsonAsText: Plugin = {
  name: 'json-as-text',
  load: {
    filter: { id: /targets[\\/][\w-]+\.json$/ },
    handler(id) {
      const json = JSON.stringify(JSON.parse(readFileSync(id, 'utf8')));
      return { code: `export default JSON.parse(${JSON.stringify(json)})`, moduleType: 'js' };
    },
  },
};

const KEPT_NAMES = { keepNames: { function: true, class: true } };

export function installedBuild(program: string, dir: string): BuildOptions {
  return {
    cwd: ROOT,
    input: { [program]: PROGRAMS[program] },
    platform: 'node',
    // The small libraries are copied in: Node takes longer to find them than to run them.
    external: ['piscina'],
    plugins: [onDemand(program), jsonAsText, statementLines],
    makeAbsoluteExternalsRelative: false,
    optimization: { inlineConst: { mode: 'all', pass: 2 } },
    checks: { preferBuiltinFeature: false },
    output: {
      dir,
      format: 'cjs',
      chunkFileNames: `${program}-[name].js`,
      dynamicImportInCjs: false,
      esModule: true,
      strict: true,
      comments: false,
      // Less text to scan at each start. Names stay, for stack traces and profiles.
      // Statements stay apart, so that each can have its line.
      minify: { compress: { ...KEPT_NAMES, sequences: false, joinVars: false }, mangle: KEPT_NAMES },
    },
  };
}

/** `import` gets the very objects that `require` does, so that there is one LayoutError. */
export function moduleWrapper(names: readonly string[]): string {
  return `import library from './index.js';\n\nexport const { ${names.join(', ')} } = library;\n`;
}
