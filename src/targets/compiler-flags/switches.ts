// The flags that turn something on or off, or choose among several: which of them count, and what the plainest mean.

import type { Problem } from '../../base/diagnostics/diagnostic';
import type { CompilerOptions } from '../../base/options';
import type { Abi, Target } from '../abi';
import { PACK_VALUES } from '../catalog';
import { flagProblems, refuseFlag } from './problems';

/** Other spellings of what the data knows. */
const SPELLINGS: readonly [RegExp, string][] = [
  [/^-ansi$/, '-std=c90'],
  [/^-O(?:[4-9]|\d\d+)$/, '-O3'],
  [/^-fsso-struct=native$|^-f(?:input|exec)-charset=utf-?8$/i, '-fno-ident'],
];

/** Flags that undo each other, beside a flag and its own negation or its other values. */
const RIVALS: readonly RegExp[] = [
  /^-O/,
  /^-f(?:no-)?(?:un)?signed-char$/,
  /^-f(?:no-)?(?:un)?signed-bitfields$/,
  /^-f(?:no-)?(?:hosted|freestanding)$/,
  /^-f(?:no-)?pi[ce]$/i,
  /^-m(?:16|31|32|64|x32)$/,
  /^-(?:E[BL]|m(?:big|little)(?:-endian)?)$/,
  /^-m(?:no-)?(?:thumb|arm)$/,
  /^-m(?:float-abi=.*|(?:soft|hard)-float)$/,
  /^-mlong-double-/,
  /^-m\d+bit-long-double$/,
  /^-m(?:arch=|ips(?!16|3d)\d)/,
  /^-m(?:[\w-]+-version-min|targetos)=/,
];

/** These change layouts, or the sizes of strings, in ways that nothing here follows. */
const UNFOLLOWED =
  /^-f(?:sso-struct=|randomize-layout-seed|plugin=.*rand|clang-abi-compat=(?!latest)|(?:wide-)?exec-charset=|(?:apple|xl)-pragma-pack$|no-bitfield-type-align$|ms-layout-compatibility=|borland-extensions$|preprocessed$)|^-m(?:long-double=|large$)/;

function topicOf(flag: string): string {
  const rivals = RIVALS.findIndex((pattern) => pattern.test(flag));
  if (rivals >= 0) return `${rivals}`;
  const positive = flag.replace(/^(-.)no-/, '$1');
  return /^-f(?:sanitize|plugin)=/.test(positive) ? positive : positive.replace(/=.*/s, '=');
}

/** The last of each topic, in the order given. */
export function lastOfEach(written: readonly string[]): string[] {
  const byTopic = new Map<string, string>();
  for (const flag of written.flatMap(spelt)) {
    if (flag === '-fno-sanitize=all')
      for (const topic of byTopic.keys()) if (topic.startsWith('-fsanitize=')) byTopic.delete(topic);
    byTopic.delete(topicOf(flag));
    byTopic.set(topicOf(flag), flag);
  }
  return [...byTopic.values()];
}

function spelt(flag: string): string[] {
  const [, name, list] = /^(-f(?:no-)?sanitize=)(.+)/.exec(flag) ?? [];
  if (list !== undefined) return list.split(',').map((each) => name + each);
  return [SPELLINGS.reduce((word, [pattern, spelling]) => word.replace(pattern, spelling), flag)];
}

/** Takes the last flag that matches out of the list. */
export function take(switches: string[], pattern: RegExp): string | undefined {
  const index = switches.findLastIndex((flag) => pattern.test(flag));
  return index < 0 ? undefined : switches.splice(index, 1)[0];
}

export function isOn(flag: string | undefined): boolean | undefined {
  return flag === undefined ? undefined : !/^-.no-/.test(flag);
}

export function takeUnfollowed(switches: string[]): Problem[] {
  const found = switches.filter((flag) => UNFOLLOWED.test(flag));
  return found.map(() => flagProblems.unfollowed(take(switches, UNFOLLOWED) ?? '')).reverse();
}

/** Takes out the flags that the library has options for. GCC's `-fpack-struct` without a number is not one of them. */
export function takeOptions(switches: string[], { compiler }: Target): CompilerOptions & { packsRecords: boolean } {
  const packTo = take(switches, /^-fpack-struct=/);
  const pack = packTo === undefined ? undefined : Number(/=(\d+)$/.exec(packTo)?.[1]);
  if (packTo !== undefined && !PACK_VALUES.includes(pack ?? 0))
    refuseFlag(packTo, `needs one of ${PACK_VALUES.join(', ')}`);
  const packs = isOn(take(switches, /^-f(?:no-)?pack-struct$/)) === true;
  return {
    shortEnums: isOn(take(switches, /^-f(?:no-)?short-enums$/)),
    msBitfields: isOn(take(switches, /^-m(?:no-)?ms-bitfields$/)),
    pack: pack ?? (packs && compiler !== 'gcc' ? 1 : undefined),
    packsRecords: packs && compiler === 'gcc',
  };
}

/** What the parser has to know, and no probe of sizes shows. Clang takes the flag for bit-fields, and ignores it. */
export function takeDialect(switches: string[], { compiler }: Target): Partial<Abi> {
  const msExtensions = isOn(switches.find((flag) => /^-f(?:no-)?ms-extensions$/.test(flag)));
  const impliesThem = switches.includes(compiler === 'gcc' ? '-fplan9-extensions' : '-fms-compatibility');
  const hasUnsigned = /^-f(?:un|no-)signed/.test(take(switches, /^-f(?:no-)?(?:un)?signed-bitfields$/) ?? '');
  return {
    ...((msExtensions !== undefined || impliesThem) && { msExtensions: msExtensions ?? true }),
    ...(hasUnsigned && compiler === 'gcc' && { unsignedBitFields: true }),
  };
}
