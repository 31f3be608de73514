// Bundles the host into dist/node. Start-up time matters, so there are few files, all CommonJS:
//
//   base.js   what annotating a layout file needs, shared by all, so that classes have one identity
//   the rest  one file for each entry point and each part that is loaded only when it is used

import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, relative, resolve } from 'node:path';
import { type BuildOptions, build, type Plugin } from 'esbuild';

const root = resolve(__dirname, '../..');
const outdir = join(root, 'dist/node');

const commands = readdirSync(join(root, 'src/cli/commands')).filter((file) => file !== 'annotate.ts');

const PARTS: Record<string, string> = {
  index: 'src/index.ts',
  cli: 'src/cli/start.ts',
  'cli-main': 'src/cli/main.ts',
  worker: 'src/node/batch/worker.ts',
  c: 'src/languages/c/input.ts',
  macros: 'src/targets/macros.ts',
  'flag-effects': 'src/targets/compiler-flags/effects.ts',
  'feature-answers': 'src/languages/c/preprocessor/feature-answers.ts',
  'compiler-flags': 'src/targets/compiler-flags/index.ts',
  processors: 'src/targets/compiler-flags/processors.ts',
  'target-names': 'src/targets/names/index.ts',
  'project-flags': 'src/node/project/index.ts',
  'cli-words': 'src/cli/compiler-words.ts',
  'cli-output': 'src/cli/output-file.ts',
  'cli-project': 'src/cli/project.ts',
  'cli-types': 'src/cli/chosen-types.ts',
  'heap-gauge': 'src/node/heap-gauge.ts',
  analysis: 'src/analysis/index.ts',
  json: 'src/output/json.ts',
  'c-writer': 'src/output/c/write.ts',
  ...Object.fromEntries(commands.map((file) => [`cli-${basename(file, '.ts')}`, `src/cli/commands/${file}`])),
};

/** Each file here is loaded by itself, when a target needs it. */
const LIBRARIES = 'targets/libraries';

const BASE_ROOTS = ['src/languages/annotate.ts', 'src/output/formats.ts'];
/** These hold state or classes that every command must share with the entry point. */
const CLI_SHARED = ['src/cli/command.ts', 'src/cli/terminal.ts'];
/** Constants are inlined only within a bundle, so each has its own copy of these. */
const INLINED = ['assembly/schema.ts', 'src/base/limits.ts', 'src/base/source/byte.ts'];

const common: BuildOptions = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  minifySyntax: true,
  packages: 'external',
  logLevel: 'warning',
};

/** Longer data gets a file of its own, which is neither scanned as source nor read again from the code cache. */
const MAX_INLINE_JSON_LENGTH = 200_000;

/** V8 parses JSON much faster than the same data as JavaScript. */
const quickJson: Plugin = {
  name: 'quick-json',
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/data-[\w-]+\.json$/ }, ({ path }) => ({ path, external: true }));
    bundler.onLoad({ filter: /targets[\\/][\w-]+\.json$/ }, ({ path }) => {
      const json = JSON.stringify(JSON.parse(readFileSync(path, 'utf8')));
      if (json.length <= MAX_INLINE_JSON_LENGTH)
        return { contents: `export default JSON.parse(${JSON.stringify(json)})`, loader: 'js' };
      writeFileSync(join(outdir, `data-${basename(path)}`), json);
      return { contents: `export default require('./data-${basename(path)}')`, loader: 'js' };
    });
  },
};

/**
 * A module that reads each of base.js's exports once. esbuild would call two getters at every use, which takes longer
 * than most of the functions that they return. So nothing in base.js may export a variable that changes.
 */
function baseAsConstants(): string {
  const names = Object.keys(require(join(outdir, 'base.js')));
  const constants = names.map((name) => `export const ${name} = /* @__PURE__ */ fromBase('${name}');`);
  return [`const base = require('base');`, 'function fromBase(name) { return base[name]; }', ...constants].join('\n');
}

/** Leaves out each source file that lives in another bundle, and requires that bundle instead. */
function linkTo(homes: ReadonlyMap<string, string>, self: string): Plugin {
  return {
    name: 'link',
    setup(bundler) {
      bundler.onResolve({ filter: /^\./ }, ({ path, resolveDir, kind }) => {
        const file = relative(root, resolve(resolveDir, path)).replaceAll('\\', '/');
        if (file.startsWith(`${LIBRARIES}/`)) return { path: `./library-${basename(file)}`, external: true };
        const home = homes.get(file) ?? homes.get(`${file}.ts`);
        if (kind === 'entry-point' || home === undefined || home === self) return undefined;
        if (home === 'base' && kind === 'import-statement') return { path: home, namespace: 'linked' };
        return { path: `./${home}.js`, external: true };
      });
      bundler.onResolve({ filter: /^base$/, namespace: 'linked' }, () => ({ path: './base.js', external: true }));
      bundler.onLoad({ filter: /^base$/, namespace: 'linked' }, () => ({ contents: baseAsConstants() }));
    },
  };
}

/**
 * esbuild turns each top-level `const` into a `var`, which V8 must reload and check at every use.
 * A `let` that is never assigned it treats as a constant. An enum reads its own name, and stays a `var`.
 */
function withConstants(code: string): string {
  return code.replace(/^var (?=[A-Za-z]\w* = )(?!.* \|\| \{\}\))/gm, 'let ');
}

function barrel(files: readonly string[]): BuildOptions['stdin'] {
  return { contents: files.map((file) => `export * from './${file}';`).join('\n'), resolveDir: root, loader: 'ts' };
}

async function main(): Promise<void> {
  rmSync(outdir, { recursive: true, force: true });
  mkdirSync(outdir, { recursive: true });
  const homes = new Map(Object.entries(PARTS).map(([name, file]) => [file, name]));
  const survey = await build({
    ...common,
    stdin: barrel(BASE_ROOTS),
    plugins: [linkTo(homes, 'base')],
    write: false,
    metafile: true,
  });
  const baseFiles = Object.keys(survey.metafile.inputs).filter(
    (file) => file.endsWith('.ts') && !INLINED.includes(file),
  );
  baseFiles.push('src/node/files.ts', 'src/node/names.ts', ...CLI_SHARED);
  for (const file of baseFiles) homes.set(file, 'base');

  const bundle = async (name: string, input: BuildOptions): Promise<void> => {
    const { outputFiles } = await build({
      ...common,
      ...input,
      write: false,
      plugins: [linkTo(homes, name), quickJson],
    });
    writeFileSync(join(outdir, `${name}.js`), withConstants(outputFiles[0].text));
  };
  await bundle('base', { stdin: barrel(baseFiles) });
  await Promise.all(Object.entries(PARTS).map(([name, file]) => bundle(name, { entryPoints: [file] })));

  for (const file of readdirSync(join(root, LIBRARIES)))
    copyFileSync(join(root, LIBRARIES, file), join(outdir, `library-${file}`));

  const names = Object.keys(require(join(outdir, 'index.js'))).join(', ');
  writeFileSync(
    join(outdir, 'index.mjs'),
    `import library from './index.js';\n\nexport const { ${names} } = library;\n`,
  );
  chmodSync(join(outdir, 'cli.js'), 0o755);
}

void main();
