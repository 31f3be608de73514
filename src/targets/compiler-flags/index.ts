// Resolves a target that has compiler flags, or whose name has to be interpreted.

import { checkStrings } from '../../base/arguments';
import type { Language, TargetOptions } from '../../base/options';
import type { Target } from '../abi';
import { applyFlags } from './apply';
import { readFlags } from './reading';

export { layOutPacked } from '../../languages/layout/packed-records';
export { spellFlags } from './spelling';
export { flagDiagnostics, reportFlags } from './warnings';

const MAX_REMEMBERED_TARGETS = 2000;
const remembered = new Map<string, Target>();

/** With each `@FILE` read, so that the words mean the same later and in another thread. */
export function flagWords(flags: readonly string[]): readonly string[] {
  checkStrings(flags, 'options.flags');
  if (!flags.some((word) => word.startsWith('@'))) return flags;
  return (require('../../node/response-files') as typeof import('../../node/response-files')).expandResponseFiles(
    flags,
  );
}

/** What `-x` asks for. */
export function languageIn(flags: readonly string[]): Language | undefined {
  return readFlags(flagWords(flags)).lang;
}

export function targetWithFlags(options: TargetOptions, flags: readonly string[]): Target {
  const words = flagWords(flags);
  const key = JSON.stringify([options, words]);
  let target = remembered.get(key);
  if (target === undefined) {
    target = applyFlags(options, words);
    if (remembered.size >= MAX_REMEMBERED_TARGETS) remembered.clear();
    remembered.set(key, target);
  }
  return target;
}
