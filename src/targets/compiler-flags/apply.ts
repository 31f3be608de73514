// Makes a target from a name and the flags that go with it. Each step takes the flags that are its own out of the list.

import type { TargetOptions } from '../../base/options';
import type { Target } from '../abi';
import { TARGET_ENTRIES } from '../catalog';
import { namedTarget, splitSpec, withOptions } from '../named';
import { effectsOf } from './effects';
import { defaultName, earlierArchitectures, meaningOf, withAppleFlags } from './naming';
import { flagProblems } from './problems';
import { readFlags } from './reading';
import { finalPlace, startingName } from './siblings';
import { lastOfEach, takeDialect, takeOptions, takeUnfollowed } from './switches';

export function applyFlags(options: TargetOptions, given: readonly string[]): Target {
  const asked = readFlags(given);
  const spec = options.target ?? asked.target;
  const impliedCompiler = options.target === undefined ? asked.compiler : undefined;
  const [typedName, suffix] = splitSpec(spec ?? defaultName(asked.switches));
  const typed = meaningOf(typedName);
  const reading = typed.flags.length === 0 ? asked : readFlags([...typed.flags, ...given]);
  const warnings = [...reading.warnings, ...earlierArchitectures(reading.switches)];
  const switches = lastOfEach(reading.switches);
  const forCompiler = [...(impliedCompiler ? [`--target=${spec}`] : []), ...switches];

  const meant = withAppleFlags(typedName, typed, switches, warnings);
  const named = namedTarget(meant.name, suffix, { compiler: options.compiler ?? impliedCompiler ?? meant.compiler });
  const start = namedTarget(startingName(named, switches), named.compiler, {});
  const { packsRecords, ...flagged } = takeOptions(switches, start);
  const { shortEnums = flagged.shortEnums, msBitfields = flagged.msBitfields, pack = flagged.pack ?? 0 } = options;
  const dialect = takeDialect(switches, start);
  warnings.push(...takeUnfollowed(switches));

  const hasEffects = switches.length > 0 || Object.keys(meant.macros).length > 0;
  const effects = hasEffects ? effectsOf(start, switches, meant.macros) : undefined;
  const { abi, byteOrder } = effects?.machine ?? start;
  const place = finalPlace(start, switches);
  const layoutWords = [...(effects?.layoutFlags ?? [])];
  if (abi.leastRecordAlignBits !== undefined)
    warnings.push(flagProblems.unfollowed(layoutWords.at(-1) ?? '', 'raises the alignment of small records'));
  if (packsRecords) layoutWords.push('-fpack-struct');
  if (dialect.unsignedBitFields) layoutWords.push('-funsigned-bitfields');
  const isResized = (type: 'int' | 'long' | 'pointer'): boolean => abi.scalars[type][0] !== start.abi.scalars[type][0];
  return {
    ...place,
    ...(spec !== undefined && typedName !== place.name && { typedName }),
    isAssumed: named.isAssumed && shortEnums === undefined,
    byteOrder,
    abi: withOptions({ ...abi, ...dialect }, { shortEnums, msBitfields }, place),
    pack,
    flags: {
      switches: forCompiler.filter((flag) => !effects?.inertFlags.has(flag)),
      layoutWords,
      preprocessor: reading.preprocessor,
      cpp: reading.cpp,
      macros: effects?.macros,
      packsRecords,
      hasOwnModel:
        isResized('int') ||
        isResized('long') ||
        isResized('pointer') ||
        byteOrder !== TARGET_ENTRIES[place.entry].byteOrder,
      warnings: [...warnings, ...(effects?.warnings ?? [])],
    },
  };
}
