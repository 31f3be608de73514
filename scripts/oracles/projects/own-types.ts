// Lists what a project's own files declare when the real compiler reads them. Agreement on the numbers that we print
// says nothing of the types and members that we miss.

import { readFileSync } from 'node:fs';
import { layout, type Report } from '../../../src';
import type { Platform } from './platforms';
import { membersOf, type PrintedReport } from './printed-numbers';

/** Each type and constant by name, and each member as `TYPE.PATH`. */
export function namesIn({ types, constants }: Report | PrintedReport): string[] {
  return [
    ...types.flatMap((type) => [type.name, ...membersOf(type).map(({ path }) => `${type.name}.${path}`)]),
    ...constants.map(({ name }) => name),
  ];
}

const LINE_MARKER = /^# \d+ "(.*)".*$/gm;

function isUnder(path: string, folders: readonly string[]): boolean {
  return folders.some((folder) => path.startsWith(`${folder}/`));
}

/** The stretches of `cc -E` output, by its line markers. */
function stretchesOf(preprocessed: string, folders: readonly string[]): { isOwn: boolean; text: string }[] {
  const [, ...parts] = preprocessed.split(LINE_MARKER);
  const stretches: { isOwn: boolean; text: string }[] = [];
  for (let index = 0; index < parts.length; index += 2) {
    const isOwn = isUnder(parts[index], folders);
    const last = stretches.at(-1);
    if (last?.isOwn === isOwn) last.text += parts[index + 1];
    else stretches.push({ isOwn, text: parts[index + 1] });
  }
  return stretches;
}

/** The tags that are defined outside all braces, found without our parser. */
function outerTags(text: string): string[] {
  const tags: string[] = [];
  let depth = 0;
  const pieces = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\b(struct|union|enum)\s+(\w+)\s*(?=\{)|[{}]/g;
  for (const [piece, keyword, tag] of text.matchAll(pieces)) {
    if (piece === '{') depth++;
    else if (piece === '}') depth--;
    else if (keyword !== undefined && depth === 0) tags.push(`${keyword} ${tag}`);
  }
  return tags;
}

export function ownNames(
  preprocessed: string,
  folders: readonly string[],
  { target, compiler }: Platform,
): Set<string> {
  const stretches = stretchesOf(preprocessed, folders);
  // A report leaves out what is included, so the system's text is handed over as included files.
  const source = stretches.map(({ isOwn, text }, index) => (isOwn ? text : `\n#include "${index}"\n`)).join('');
  const report = layout(source, {
    target,
    compiler,
    lang: 'c',
    resolveInclude: ({ name }) => ({ path: name, source: stretches[Number(name)].text }),
    onDiagnostic: () => {},
  });
  return new Set([...namesIn(report), ...outerTags(source)]);
}

/** Says if the project's files look as if they define a type, in any branch of their `#if`s. */
export function declarationTest(preprocessed: string, folders: readonly string[]): (name: string) => boolean {
  const paths = new Set(Array.from(preprocessed.matchAll(LINE_MARKER), ([, path]) => path));
  const text = [...paths]
    .filter((path) => isUnder(path, folders))
    .map((path) => readFileSync(path, 'latin1'))
    .join('\n');
  const tags = Array.from(
    text.matchAll(/\b(struct|union|enum)\s+(\w+)\s*\{/g),
    ([, keyword, tag]) => `${keyword} ${tag}`,
  );
  const typedefs = Array.from(
    text.matchAll(/(?:\btypedef\b[^;{}]*?|\}\s*)\b(\w+)\s*(?:\[[^;]*\])?;/g),
    ([, name]) => name,
  );
  const names = new Set([...tags, ...typedefs]);
  return (name) => names.has(name);
}
