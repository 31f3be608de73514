// Measures this thread's heap against the limit at which V8 aborts.

import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { resourceLimits } from 'node:worker_threads';

const MEBIBYTE = 2 ** 20;
const DEFAULT_YOUNG_MEBIBYTES = 48;

/** V8 may give up from four fifths, and a growing array or Map needs room for two copies. */
const COLLECTED_SHARE = 0.75;
/** Lower, so that collections do not follow each other closely. */
const REFUSED_SHARE = 0.67;

const limitBytes = oldGenerationBytes();
let collectGarbage: (() => void) | undefined;

/** What counts as used includes garbage, so nothing is refused before that is collected. */
export function hasRoomFor(bytes: number): boolean {
  if (getHeapStatistics().used_heap_size + bytes < limitBytes * COLLECTED_SHARE) return true;
  collectGarbage ??= collector();
  collectGarbage();
  return getHeapStatistics().used_heap_size + bytes < limitBytes * REFUSED_SHARE;
}

/** The limit that V8 reports includes the young generation, where nothing can stay. That is three semi-spaces. */
function oldGenerationBytes(): number {
  const wholeBytes = getHeapStatistics().heap_size_limit;
  const old = flagValue('max-old-space-size');
  if (old !== undefined) return Math.min(old * MEBIBYTE, wholeBytes);
  const semiSpace = flagValue('max-semi-space-size');
  const young =
    semiSpace === undefined ? (resourceLimits?.maxYoungGenerationSizeMb ?? DEFAULT_YOUNG_MEBIBYTES) : 3 * semiSpace;
  return wholeBytes > young * MEBIBYTE ? wholeBytes - young * MEBIBYTE : wholeBytes;
}

/** The last one wins, and 0 asks for the default. */
function flagValue(name: string): number | undefined {
  const words = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ').replaceAll('_', '-');
  return Number(Array.from(words.matchAll(new RegExp(`--${name}=(\\d+)`, 'g'))).at(-1)?.[1]) || undefined;
}

/** V8 gives `gc` only to a context that is made while its flag is on. */
function collector(): () => void {
  const exposed = (): (() => void) | undefined => runInNewContext('globalThis.gc');
  try {
    let collect = exposed();
    if (collect !== undefined) return collect;
    setFlagsFromString('--expose-gc');
    collect = exposed();
    setFlagsFromString('--no-expose-gc');
    return collect ?? (() => {});
  } catch {
    return () => {};
  }
}
