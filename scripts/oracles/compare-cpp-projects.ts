// Compares real C++ libraries with Clang's dump of their layouts, or each header in a folder.
//
//   PROJECTS=DIR tsx scripts/oracles/compare-cpp-projects.ts [--setting NAME] [--missed] [PROJECT... | --folder DIR]

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import * as library from '../../src';
import { type Count, compareSource, type Outcome, type Setting } from './cpp/compare-source';
import { microsoftLibraryFlags } from './cpp/microsoft-library';
import { CPP_PROJECTS, inputOf } from './cpp/projects';
import { mapInParallel } from './toolchains';

const clangFor = (target: string, own: readonly string[] = [], flags: readonly string[] = []): Setting => ({
  target: `${target}:clang`,
  cc: ['clang-22', `--target=${target}`, ...own],
  flags,
});

const SETTINGS: Readonly<Record<string, () => Setting>> = {
  linux: () => clangFor('x86_64-linux-gnu'),
  'libc++': () => clangFor('x86_64-linux-gnu', [], ['-stdlib=libc++']),
  arm: () => clangFor('arm-linux-gnueabihf'),
  windows: () => clangFor('x86_64-pc-windows-msvc', microsoftLibraryFlags(), ['-std=c++17']),
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { setting: { type: 'string', default: 'linux' }, folder: { type: 'string' }, missed: { type: 'boolean' } },
});
const setting = SETTINGS[values.setting]();

function share({ all, laidOut }: Count): string {
  return `${laidOut} of ${all}${all === 0 ? '' : ` (${((100 * laidOut) / all).toFixed(1)}%)`}`;
}

function print(name: string, { classes, instances, wrong, missed }: Outcome): void {
  console.log(`${name}: classes ${share(classes)}, instances ${share(instances)}, ${wrong.length} wrong`);
  for (const line of wrong) console.log(`  WRONG ${line}`);
  for (const line of values.missed ? missed : []) console.log(`  missed ${line}`);
  if (wrong.length > 0) process.exitCode = 1;
}

function sum(outcomes: readonly Outcome[]): Outcome {
  const total = (key: 'classes' | 'instances'): Count => ({
    all: outcomes.reduce((count, each) => count + each[key].all, 0),
    laidOut: outcomes.reduce((count, each) => count + each[key].laidOut, 0),
  });
  return {
    classes: total('classes'),
    instances: total('instances'),
    wrong: outcomes.flatMap(({ wrong }) => wrong),
    missed: outcomes.flatMap(({ missed }) => missed),
  };
}

/** rust-bindgen's tests name their flags in a comment. */
async function compareFolder(folder: string): Promise<void> {
  const files = readdirSync(folder).filter((name) => name.endsWith('.hpp'));
  const outcomes = await mapInParallel(files, async (file) => {
    const source = readFileSync(join(folder, file), 'utf8');
    const own = /^\/\/ bindgen-flags:.* -- (.*)/m.exec(source)?.[1].match(/(?<!\S)-(?:std=|D|f(?!parse))\S+/g) ?? [];
    const outcome = await compareSource(
      library,
      { ...setting, flags: [...setting.flags, ...own, `-I${folder}`] },
      source,
    );
    const named = (lines: readonly string[]): string[] => lines.map((line) => `${file}: ${line}`);
    return outcome === undefined ? [] : [{ ...outcome, wrong: named(outcome.wrong), missed: named(outcome.missed) }];
  });
  print(`${outcomes.flat().length} of ${files.length} headers that Clang takes`, sum(outcomes.flat()));
}

async function compareProjects(): Promise<void> {
  const projects = CPP_PROJECTS.filter(({ name }) => positionals.length === 0 || positionals.includes(name));
  const outcomes = await mapInParallel(projects, async (project) => {
    const { source, flags } = inputOf(project);
    const outcome = await compareSource(library, { ...setting, flags: [...setting.flags, ...flags] }, source);
    if (outcome === undefined) console.log(`${project.name}: Clang refuses it`);
    else print(project.name, outcome);
    return outcome ?? [];
  });
  print('all', { ...sum(outcomes.flat()), missed: [] });
}

if (values.folder === undefined) compareProjects();
else compareFolder(values.folder);
