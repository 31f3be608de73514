// Takes a target's name as people type it for one of ours, with the flags and the macros that it implies.

import chips from '../../../targets/chips.json';
import { nearestNames } from '../../base/diagnostics/nearest';
import { targetNames } from '../catalog';
import { hostTargetName } from '../host';
import { type Interpretation, RULES, readingsOf } from './rules';
import { interpretTriple } from './triples';

export type { Interpretation };

/** A vendor can be any word, and the name goes into pages and paths. */
const PLAIN_NAME = /^(?:\w+\/)?[\w.+-]{1,100}$/;
/** As Docker, Go, Node and .NET have it: `linux/arm64`, `darwin-arm64`, `win-x64`. */
const SYSTEM_FIRST = /^(linux(?:-musl)?|darwin|macos|osx|ios|android|freebsd|win)(?:32|dows)?[-/](\w+)$/;

/** Undefined for a name that is unknown, or that could mean targets with different layouts. */
export function interpretName(typed: string): Interpretation | undefined {
  if (!PLAIN_NAME.test(typed)) return undefined;
  const name = typed.toLowerCase().replace(/^x86-64/, 'x86_64');
  const known = /^(?:native|native-native|host)$/.test(name) ? hostTargetName() : name;
  if (known !== undefined && targetNames().includes(known)) return { name: known, flags: [], macros: {} };
  return (
    readingsOf(name, RULES.plain)[0] ?? interpretChip(name) ?? interpretTriple(name.replace(SYSTEM_FIRST, '$2-$1'))
  );
}

function interpretChip(name: string): Interpretation | undefined {
  if (chips.avr.includes(name)) return { name: 'avr', flags: [`-mmcu=${name}`], macros: {} };
  const core = name.replace(/^cortex_?(?=[mr])/, 'cortex-');
  if (!chips.cortex.includes(core)) return undefined;
  const flags = [`-mcpu=${core}`, ...(core.startsWith('cortex-m') ? ['-mthumb'] : [])];
  return { name: 'arm-none-eabi', flags, macros: {} };
}

/** For the message about a name that is unknown. */
export function nearestChips(typed: string): string[] {
  return nearestNames(typed, [...chips.cortex, ...chips.avr], 2, 2);
}
