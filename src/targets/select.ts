// Chooses several targets at once, and describes them all.

import { checkChoice, checkStrings, checkType } from '../base/arguments';
import type { Compiler, CompilerOptions, TargetOptions } from '../base/options';
import type { ByteOrder } from './abi';
import { ABIS, COMPILERS, TARGET_ENTRIES, TargetError, targetNames } from './catalog';
import { flagWords } from './compiler-flags';
import { targetLabel } from './flags';
import { hasFlags, resolveTarget } from './resolve';

export interface TargetSelection extends CompilerOptions {
  /** One or more of `NAME` or `NAME:COMPILER`. Defaults to the host. */
  target?: string | readonly string[];
  /** Every target that has the compiler and the flags asked for. */
  allTargets?: boolean;
}

/** One set of options for each distinct target. Every one of them resolves. */
export function selectTargets({
  target,
  allTargets,
  compiler,
  shortEnums,
  msBitfields,
  pack,
  flags,
}: TargetSelection): TargetOptions[] {
  const named = typeof target === 'string' ? [target] : target;
  checkStrings(named, 'options.target');
  checkType(allTargets, 'boolean', 'options.allTargets');
  checkChoice(compiler, COMPILERS, 'options.compiler');
  const words = hasFlags(flags) ? flagWords(flags) : undefined;
  const optionsFor = (name: string | undefined): TargetOptions => ({
    target: name,
    compiler,
    shortEnums,
    msBitfields,
    pack,
    flags: words,
  });
  const chosen = (named ?? []).map(optionsFor);
  if (allTargets) chosen.push(...targetNames().map(optionsFor).filter(exists));
  else if (chosen.length === 0) chosen.push(optionsFor(undefined));
  if (chosen.length === 0) throw new TargetError('unknown-flag', 'no target has that compiler with those flags');

  // One name with two compilers needs two labels, so the compilers are then spelt out.
  const byLabel = new Map(chosen.map((options) => [targetLabel(resolveTarget(options)), options]));
  const names = [...byLabel.keys()].map((label) => label.split(':')[0]);
  return [...byLabel].map(([label, options], index) => {
    const isShared = names.indexOf(names[index]) !== names.lastIndexOf(names[index]);
    if (!isShared) return options;
    // An interpreted name may have a compiler of its own, which the label does not allow for.
    const { typedName, compiler: own } = resolveTarget(options);
    return { ...options, target: typedName === undefined ? label : `${typedName}:${own}`, compiler: undefined };
  });
}

function exists(options: TargetOptions): boolean {
  try {
    resolveTarget(options);
    return true;
  } catch (error) {
    if (error instanceof TargetError) return false;
    throw error;
  }
}

export interface TargetInfo {
  name: string;
  /** The default. */
  compiler: Compiler;
  compilers: Compiler[];
  /** `ILP32`, `LP64`, `LLP64`, `IP16` or `IP32L64`. */
  dataModel: string;
  byteOrder: ByteOrder;
}

/** By the bits of `long` and of a pointer. */
const DATA_MODELS: Readonly<Record<string, string>> = {
  '64 64': 'LP64',
  '32 64': 'LLP64',
  '32 32': 'ILP32',
  '64 32': 'IP32L64',
  '32 16': 'IP16',
};

export function describeTargets(): TargetInfo[] {
  return TARGET_ENTRIES.flatMap(({ names, default: compiler, abis, byteOrder }) => {
    const { long, pointer } = ABIS[abis[compiler] ?? ''].scalars;
    const dataModel = DATA_MODELS[`${long[0]} ${pointer[0]}`];
    return names.map((name) => ({
      name,
      compiler,
      compilers: COMPILERS.filter((known) => known in abis),
      dataModel,
      byteOrder,
    }));
  }).sort((a, b) => (a.name < b.name ? -1 : 1));
}
