// Which names each header has when it is included by itself.

import { findDeclarations } from './declarations';
import { parsePreprocessed } from './preprocessed';
import { fileName, writtenForm } from './reading';
import { includeLines, type RealLibrary, runOnEach } from './real-library';

export interface Visibility {
  /** For each key, as in a Reading: the headers that have it, by the way that they write it. */
  names: Record<string, Record<string, number[]>>;
  /** The headers that take a name from each file. */
  files: Record<string, number[]>;
}

const END = '__lw_end_of_source';

/** A header is given as its index in `headers`. */
export async function readVisibility(
  real: RealLibrary,
  flags: readonly string[],
  headers: readonly string[],
): Promise<Visibility> {
  const sources = headers.map((header) => `${includeLines([header])}${END}\n`);
  const { text } = await runOnEach([...real.cc, ...flags, '-E', '-dD'], sources);
  const outputs = text.split(END).slice(0, -1);
  if (outputs.length !== headers.length) throw new Error(`${real.target} ${flags}: a header stops the compiler`);
  const { names, files }: Visibility = { names: Object.create(null), files: Object.create(null) };
  for (const [index, output] of outputs.entries()) {
    const source = parsePreprocessed(output);
    const paths = new Map<string, string>();
    const add = (key: string, written: string, origin: Parameters<typeof fileName>[0]): void => {
      names[key] ??= {};
      names[key][`=${written}`] ??= [];
      names[key][`=${written}`].push(index);
      if (!paths.has(origin.path)) paths.set(origin.path, fileName(origin, real));
    };
    for (const [name, macro] of source.macros) add(`#${name}`, writtenForm(macro), macro.origin);
    for (const [name, { origin }] of findDeclarations(source, () => 0)) add(name, '', origin);
    for (const file of new Set(paths.values())) files[file] = [...(files[file] ?? []), index];
  }
  return { names, files };
}

/** Those of these headers that the compiler takes, each after the ones before it. */
export async function usableHeaders(real: RealLibrary, wanted: readonly string[]): Promise<string[]> {
  let headers = [...new Set(wanted)].filter((header) => real.files.has(header));
  for (;;) {
    const { errors } = await runOnEach([...real.cc, '-fsyntax-only'], [includeLines(headers)]);
    if (errors === undefined) return headers;
    const line = Number(/source-0\.c:(\d+)/.exec(errors)?.[1] ?? Number.NaN);
    if (Number.isNaN(line)) throw new Error(errors);
    console.error(`${real.target} leaves out ${headers[line - 1]}: ${/error: (.*)/.exec(errors)?.[1]}`);
    headers = headers.filter((_, index) => index !== line - 1);
  }
}
