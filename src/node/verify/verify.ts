// Checks our layouts against a real compiler's.

import { dirname } from 'node:path';
import { DeclarationKind } from '../../../assembly/schema';
import { checkInteger, checkObject, refuseArgument } from '../../base/arguments';
import { LayoutError } from '../../base/diagnostics/diagnostic';
import { isOutOfHeap, outOfHeapError, spendHeap } from '../../base/heap';
import type { Language, Options, Source } from '../../base/options';
import { DEFAULT_FILE_NAME, withProgram } from '../../languages/inputs';
import type { CUnit } from '../../output/c/facts';
import { cPreamble, cUnits } from '../../output/c/units';
import { spellFlags } from '../../targets/compiler-flags/spelling';
import { resolveTarget } from '../../targets/resolve';
import { splitCommand } from '../compiler';
import { type Comparison, compareUnits } from './compare';
import { shrink } from './shrink';
import { printSketch, type Sketch, sketchOf } from './sketch';
import type { Verification, VerifyOptions } from './types';

/** The probes name private members. */
const FOR_CPP = ['-fno-access-control', '-x', 'c++'];

interface Compared extends Comparison {
  units: CUnit[];
  isType: boolean[];
  lang: Language;
}

export async function verify(source: Source, options: VerifyOptions): Promise<Verification> {
  checkObject(options, 'options');
  try {
    return await verifySource(source, options);
  } catch (error) {
    throw isOutOfHeap(error) ? outOfHeapError(options.fileName ?? DEFAULT_FILE_NAME) : error;
  }
}

async function verifySource(source: Source, options: VerifyOptions): Promise<Verification> {
  checkInteger(options.shrink, 0, 1000, 'options.shrink');
  const cc = commandOf(options.cc);
  const target = resolveTarget(options);
  const flagsFor = (lang: Language): string[] => (target.flags ? spellFlags(target.flags, lang) : []);
  const command = [...cc, ...flagsFor('layout')];
  const { units, isType, outcomes, byteOrder, lang } = await compare(source, options, (lang) =>
    lang === 'layout'
      ? command
      : [...cc, ...withPreprocessorOptions(flagsFor(lang), options), ...(lang === 'c++' ? FOR_CPP : [])],
  );
  const result: Verification = {
    agreed: 0,
    facts: 0,
    mismatches: [],
    refused: [],
    unchecked: [],
    byteOrder: { ours: target.byteOrder, compiler: byteOrder },
  };

  const differing = new Set<number>();
  let shrinksLeft = options.shrink ?? 1;
  for (const [index, outcome] of outcomes.entries()) {
    const { name, declaration, uses } = units[index];
    if (!isType[index]) continue;
    spendHeap(256);
    if (outcome.verdict === 'agreed') {
      result.agreed++;
      result.facts += outcome.facts;
    } else if (outcome.verdict !== 'differs') {
      result[outcome.verdict].push({ name, reason: outcome.reason });
    } else {
      // A type that holds a differing one has nothing new to show.
      const isFirstCause = !uses.some((used) => differing.has(used));
      differing.add(declaration);
      // The layout language, in which a case is shrunk, has no classes.
      const minimal =
        isFirstCause && lang !== 'c++' && shrinksLeft-- > 0
          ? await minimise(source, options, declaration, command)
          : undefined;
      result.mismatches.push({ name, differences: outcome.differences, ...(minimal !== undefined && { minimal }) });
    }
  }
  return result;
}

function commandOf(cc: VerifyOptions['cc']): readonly string[] {
  const words = typeof cc === 'string' ? splitCommand(cc) : cc;
  const isCommand =
    Array.isArray(words) && words.length > 0 && words[0] !== '' && words.every((word) => typeof word === 'string');
  return isCommand ? words : refuseArgument('options.cc', 'a command', cc);
}

/** The compiler must see a C input as we did. */
function withPreprocessorOptions(flags: readonly string[], options: Options): string[] {
  return [
    ...(options.fileName === undefined ? [] : ['-iquote', dirname(options.fileName)]),
    ...(options.includePaths ?? []).map((path) => `-I${path}`),
    ...flags,
    ...Object.entries(options.defines ?? {}).map(([name, body]) => (body === null ? `-U${name}` : `-D${name}=${body}`)),
  ];
}

async function compare(
  source: Source,
  options: Options,
  commandFor: (lang: Language) => readonly string[],
): Promise<Compared> {
  const { units, isType, preamble, lang } = withProgram(source, options, (program) => {
    const all = Array.from(cUnits(program));
    const ownText = program.lang === 'layout' ? new Uint8Array(0) : program.source();
    return {
      lang: program.lang,
      units: all,
      isType: all.map((unit) => program.core.declarationKind(unit.declaration) === DeclarationKind.Type),
      preamble: Buffer.concat([ownText, Buffer.from(`\n${cPreamble(program)}`)]),
    };
  });
  return { units, isType, lang, ...(await compareUnits(units, preamble, commandFor(lang), lang === 'c++')) };
}

async function minimise(
  source: Source,
  options: Options,
  declaration: number,
  command: readonly string[],
): Promise<string | undefined> {
  const quiet = { ...options, onDiagnostic: (): void => {} };
  const start = withProgram(source, quiet, (program) => sketchOf(program, program.core.declarationBody(declaration)));
  const { target, compiler, shortEnums, msBitfields, pack, flags } = options;
  const targetOptions: Options = {
    target,
    compiler,
    shortEnums,
    msBitfields,
    pack,
    flags,
    lang: 'layout',
    onDiagnostic: quiet.onDiagnostic,
  };

  const smallest = await shrink(start, async (candidates: readonly Sketch[]) => {
    const texts = candidates.map((candidate, index) => printSketch(candidate, `T${index}`));
    spendHeap(texts.reduce((bytes, { length }) => bytes + length * 2, 0));
    const { units, outcomes } = await compare(
      texts.filter((text) => isValid(text, targetOptions)).join(''),
      targetOptions,
      () => command,
    );
    const differing = new Set(
      units.filter((_, index) => outcomes[index].verdict === 'differs').map(({ name }) => name),
    );
    return candidates.map((_, index) => differing.has(`T${index}`));
  });
  return smallest && printSketch(smallest, 'T');
}

function isValid(source: string, options: Options): boolean {
  try {
    return withProgram(source, options, () => true);
  } catch (error) {
    if (error instanceof LayoutError && error.code !== 'out-of-memory') return false;
    throw error;
  }
}
