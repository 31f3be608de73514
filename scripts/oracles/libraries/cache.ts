// Keeps the compilers' answers between runs, for as long as the code that asks for them stays the same.

import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { digest, WORK_FOLDER } from './real-library';

function versionOf(...files: string[]): string {
  return digest(files.map((file) => readFileSync(join(__dirname, `${file}.ts`), 'utf8')));
}

const VERSIONS = {
  names: versionOf('preprocessed', 'declarations', 'visibility'),
  facts: versionOf(
    ...'preprocessed declarations constants macro-facts type-facts reading ../../../src/languages/c/library/recipes'.split(
      ' ',
    ),
  ),
};

/** The answers that were used last, which are the likeliest to be used next. */
const recent = new Map<string, unknown>();
const MAX_RECENT = 60;

/** The caller must not change the result. */
export async function cached<Result>(
  kind: keyof typeof VERSIONS,
  question: unknown,
  ask: () => Promise<Result>,
): Promise<Result> {
  const folder = join(WORK_FOLDER, `${kind}-${VERSIONS[kind]}`);
  const path = join(folder, `${digest(question)}.json`);
  if (!existsSync(path)) {
    const answer = JSON.stringify(await ask());
    const temporary = `${path}.${process.pid}`;
    mkdirSync(folder, { recursive: true });
    writeFileSync(temporary, answer);
    renameSync(temporary, path);
  }
  const result = recent.get(path) ?? JSON.parse(readFileSync(path, 'utf8'));
  recent.delete(path);
  recent.set(path, result);
  if (recent.size > MAX_RECENT) recent.delete([...recent.keys()][0]);
  return result;
}
