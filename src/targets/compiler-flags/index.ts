// Resolves a target that has compiler flags, or whose name has to be interpreted.

import { checkStrings } from '../../base/arguments';
import { errorAt, LayoutError, startOf } from '../../base/diagnostics/diagnostic';
import { host } from '../../base/host';
import type { TargetOptions } from '../../base/options';
import type { Target } from '../abi';
import { applyFlags } from './apply';
import { type Reading, readFlags } from './reading';

const MAX_REMEMBERED_TARGETS = 2000;
const remembered = new Map<string, Target>();

/** With each `@FILE` read, so that the words mean the same later and in another thread. */
export function flagWords(flags: readonly string[]): readonly string[] {
  checkStrings(flags, 'options.flags');
  const file = flags.find((word) => /^@./.test(word));
  if (file === undefined) return flags;
  const words = host().expandResponseFiles?.(flags);
  if (words !== undefined) return words;
  const message = 'there are no files to read here, so give the flags themselves';
  throw new LayoutError(errorAt(startOf(file.slice(1)), { code: 'cannot-read', message }));
}

export function languageIn(flags: readonly string[]): Pick<Reading, 'lang' | 'suggestsCpp'> {
  return readFlags(flagWords(flags));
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
