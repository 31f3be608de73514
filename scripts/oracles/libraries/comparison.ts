// Compares a built-in library with the real one, through the public interface.

import { type Diagnostic, layout, type Options, verify } from '../../../src';
import { askConstants } from './constants';
import { findDeclarations } from './declarations';
import { preprocess } from './reading';
import { includeLines, type RealLibrary } from './real-library';

export interface Tally {
  numbers: number;
  /** Names that we refuse, or put in doubt. */
  leftOut: string[];
  wrong: string[];
}

/** The compiler's own headers have these, and other checks cover them. */
function isCompilers(path: string, { compilerFolders }: RealLibrary): boolean {
  return compilerFolders.some((folder) => path.startsWith(folder));
}

/** An address is a constant too, and the linker would have to fill it in. */
function ifInteger(expression: string): string {
  return `__builtin_choose_expr(__builtin_classify_type(${expression}) < 5, ${expression}, 0.5)`;
}

function optionsFor({ target, compiler }: RealLibrary, flags: readonly string[], diagnostics: Diagnostic[]): Options {
  return { target, compiler, flags, lang: 'c', onDiagnostic: (diagnostic) => diagnostics.push(diagnostic) };
}

/** The size, the alignment and the offsets of each type that we declare. */
async function compareTypes(real: RealLibrary, flags: readonly string[], source: string, tally: Tally): Promise<void> {
  const diagnostics: Diagnostic[] = [];
  const options = { ...optionsFor(real, flags, diagnostics), allTypes: true, cc: real.cc, shrink: 0 };
  const { facts, mismatches, refused } = await verify(source, options);
  tally.numbers += facts;
  for (const { name, differences } of mismatches)
    tally.wrong.push(`${name} differs in the ${differences[0].property} of ${differences[0].subject}`);
  for (const { name, reason } of refused) tally.leftOut.push(`${name} is only ours (${reason})`);
  for (const { code, message } of diagnostics) (code === 'doubt' ? tally.leftOut : tally.wrong).push(message);
}

/** Each line is a check of one name, which declares a type if it fails. */
function runChecks(
  real: RealLibrary,
  flags: readonly string[],
  source: string,
  checks: readonly [string, string][],
  tally: Tally,
): void {
  const diagnostics: Diagnostic[] = [];
  const text = checks.map(
    ([, check], index) => `#line 1 "check-${index}"\n${check.replaceAll('@', `check_${index}`)}\n`,
  );
  const { types } = layout(source + text.join(''), optionsFor(real, flags, diagnostics));
  const answers = new Map(types.map((type) => [type.name, type]));
  for (const [index, [claim]] of checks.entries()) {
    const answer = answers.get(`check_${index}`);
    if (answer === undefined || answer.doubt !== undefined) tally.leftOut.push(claim);
    else if (answer.sizeBits === 16) tally.numbers++;
    else tally.wrong.push(`not so: ${claim}`);
  }
}

/** `others` are macros that other headers have, and these may lack. */
export async function compareLibrary(
  real: RealLibrary,
  flags: readonly string[],
  headers: readonly string[],
  others: Iterable<string> = [],
): Promise<Tally> {
  const tally: Tally = { numbers: 0, leftOut: [], wrong: [] };
  const cc = [...real.cc, ...flags];
  const source = includeLines(headers);
  await compareTypes(real, flags, source, tally);

  const preprocessed = await preprocess(cc, headers);
  const { macros, predefined } = preprocessed;
  const own = [...macros].filter(([, { origin }]) => !isCompilers(origin.path, real));
  const types = [...findDeclarations(preprocessed, () => 0)]
    .filter(([name, { origin }]) => !name.includes('{') && !isCompilers(origin.path, real))
    .map(([name]) => name);
  const expressions = [
    ...own.flatMap(([name, { parameters, body }]) => (parameters === '' && /^[^{};]+$/.test(body) ? name : [])),
    ...types.flatMap((name) => [`sizeof(${name})`, `(${name})-1 < (${name})0`]),
  ];
  const constants = await askConstants(cc, source, expressions.map(ifInteger));
  const defined = (name: string, isDefined: boolean): [string, string] => [
    `${name} is ${isDefined ? '' : 'un'}defined`,
    `#if${isDefined ? '' : 'n'}def ${name}\ntypedef char @[2];\n#else\ntypedef char @[1];\n#endif`,
  ];
  const checks = [
    ...own.map(([name]) => defined(name, true)),
    ...[...others].filter((name) => !macros.has(name) && !predefined.has(name)).map((name) => defined(name, false)),
    ...expressions.flatMap((expression, index): [string, string][] => {
      const { type, value } = constants[index] ?? {};
      if (type === undefined) return [];
      const holds = `(${expression}) == (${type})${BigInt.asUintN(64, value ?? 0n)}ULL && sizeof(${expression}) == sizeof(${type})`;
      return [[`${expression} is (${type})${value}`, `typedef char @[1 + (${holds})];`]];
    }),
  ];
  runChecks(real, flags, source, checks, tally);
  return tally;
}
