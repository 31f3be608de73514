// Holds what we make of a list of flags against what the compiler makes of it.

import { predefinedText } from '../../../src/languages/c/preprocessor/predefined';
import { abiFacts, type Facts, splitFact } from '../../../src/targets/compiler-flags/facts';
import { resolveTarget } from '../../../src/targets/resolve';
import { changedNames } from './learn';
import { type Command, isNoise, macroFacts, probedFacts } from './observe';

/** What the probe of an ABI cannot see, and what a target's own record corrects. */
const NOT_PROBED = /^(?:\?|\.(?:msExtensions|unsignedBitFields|bitIntAlignLimitBits)$|__LIBC_|__FLT_EVAL_METHOD__)/;

function ourFacts(target: string, flags: readonly string[]): Facts {
  const resolved = resolveTarget({ target, flags });
  const macros = predefinedText(resolved)
    .split('\n')
    .slice(0, -1)
    .map((line) => splitFact(line.slice('#define '.length)));
  return new Map([...macros.filter(([name]) => !isNoise(name)), ...abiFacts(resolved)]);
}

/** Each macro and fact of the ABI that differs, as `NAME: ours, the compiler's`. Undefined if the compiler refuses the flags. */
export async function differences(
  target: string,
  cc: Command,
  flags: readonly string[],
): Promise<string[] | undefined> {
  const command = [...cc, ...flags];
  const macros = await macroFacts(command);
  const abi = macros && (await probedFacts(command, cc));
  if (macros === undefined || abi === undefined) return undefined;
  const [before, after] = [ourFacts(target, flags), new Map([...macros, ...abi])];
  return changedNames({ before, after })
    .filter((name) => !NOT_PROBED.test(name))
    .map((name) => `${name}:${before.get(name) ?? ' none'},${after.get(name) ?? ' none'}`);
}
