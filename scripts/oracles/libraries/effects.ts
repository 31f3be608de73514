// Which names each setting changes, found by reading the library again with it.

import type { Effect } from '../../../src/languages/c/library/facts';
import type { Setting } from '../../../src/languages/c/library/modes';
import { type RealBuild, readBatch } from './builds';
import { hashes } from './groups';

export async function effectOf(setting: Setting, builds: readonly RealBuild[]): Promise<Effect> {
  const changes = new Set<string>();
  const removes = new Set<string>();
  let readings = 0;
  for (const build of builds) {
    for (const [batch, headers] of build.batches.entries()) {
      if (!headers.includes(setting.header ?? 'stdlib.h')) continue;
      const before = await readBatch(build, batch, setting.base ?? '');
      for (const trial of setting.trials) {
        // The headers refuse some values, and then there is nothing to get wrong.
        const after = await readBatch(build, batch, trial).catch(() => undefined);
        if (after === undefined) continue;
        readings++;
        for (const key of new Set([...Object.keys(before), ...Object.keys(after)])) {
          const isMacro = key.startsWith('#');
          const isSame = JSON.stringify(before[key]?.fact) === JSON.stringify(after[key]?.fact);
          if (isSame || key === `#${setting.macro}` || (!isMacro && setting.base !== undefined)) continue;
          if (after[key] === undefined && setting.trials.length === 1) removes.add(key);
          else if (isMacro || (key in before && key in after)) changes.add(key);
        }
      }
    }
  }
  if (readings === 0) console.error(`${builds[0].real.target} takes no trial of ${setting.macro}`);
  return { changes: hashes(changes), removes: hashes(removes) };
}
