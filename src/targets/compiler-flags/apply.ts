// Makes a target from a name and the flags that go with it.

import { quote } from '../../diagnostics/escape';
import type { CompilerOptions, TargetOptions } from '../../options';
import type { Target } from '../abi';
import type { Interpretation } from '../names';
import { versionMacros } from '../names/versions';
import { isKnownName, namedTarget, splitSpec, TargetError, withOptions } from '../resolve';
import type { Effects } from './effects';
import { flagProblems } from './problems';
import { type Reading, readFlags } from './reading';
import { appleName, finalPlace, startingName } from './siblings';
import { lastOfEach, take, takeDialect, takeOptions, takeUnfollowed } from './switches';

const FOR_APPLE = /^-m(?:[\w-]+-version-min|targetos)=/;
const FOR_PROCESSOR = /^-(?:m|E[BL]$)/;

function meaningOf(name: string): Interpretation {
  const interpreted = isKnownName(name)
    ? undefined
    : (require('../names/index') as typeof import('../names/index')).interpretName(name);
  return interpreted ?? { name, flags: [], macros: {} };
}

export function applyFlags(options: TargetOptions, given: readonly string[]): Target {
  const asked = readFlags(given);
  const spec = options.target ?? asked.target;
  const [typedName, suffix] = splitSpec(spec ?? (asked.switches.some(isForApple) ? appleHost() : undefined));
  let meant = meaningOf(typedName);
  const words = [...meant.flags, ...given];
  const reading = meant.flags.length === 0 ? asked : readFlags(words);
  const { preprocessor, warnings } = reading;
  const switches = lastOfEach(reading.switches);
  const forCompiler = [...(options.target === undefined && asked.compiler ? [`--target=${spec}`] : []), ...switches];
  meant = withAppleFlags(typedName, meant, switches, reading);

  const chosen = options.compiler ?? (options.target === undefined ? asked.compiler : undefined) ?? meant.compiler;
  const named = namedTarget(meant.name, suffix, { compiler: chosen });
  const start = namedTarget(startingName(named, switches), named.compiler, {});
  const { packsRecords, ...flagged } = takeOptions(switches, start);
  const merged: CompilerOptions = {
    shortEnums: options.shortEnums ?? flagged.shortEnums,
    msBitfields: options.msBitfields ?? flagged.msBitfields,
  };
  const dialect = takeDialect(switches, start);
  warnings.push(...takeUnfollowed(switches));

  const effects = effectsOf(start, switches, meant.macros);
  const { abi, byteOrder } = effects?.machine ?? start;
  const place = finalPlace(start, switches);
  const layoutWords = [
    ...(effects?.layoutFlags ?? []),
    packsRecords ? '-fpack-struct' : '',
    dialect.unsignedBitFields ? '-funsigned-bitfields' : '',
  ].filter(Boolean);
  if (abi.leastRecordAlignBits !== undefined)
    warnings.push(flagProblems.unfollowed(layoutWords.at(-1) ?? '', 'raises the alignment of small records'));
  return {
    ...place,
    ...(spec !== undefined && typedName !== place.name && { typedName }),
    isAssumed: named.isAssumed && merged.shortEnums === undefined,
    byteOrder,
    abi: withOptions({ ...abi, ...dialect }, merged, place),
    pack: options.pack ?? flagged.pack ?? 0,
    flags: {
      switches: forCompiler.filter((flag) => !effects?.inertFlags.has(flag)),
      layoutWords,
      preprocessor,
      macros: effects?.macros,
      packsRecords,
      hasOwnModel: (['int', 'long', 'pointer'] as const).some(
        (type) => abi.scalars[type][0] !== start.abi.scalars[type][0],
      ),
      warnings: [...warnings, ...(effects?.warnings ?? [])],
    },
  };
}

function isForApple(flag: string): boolean {
  return flag.startsWith('-arch=') || FOR_APPLE.test(flag);
}

function appleHost(): string {
  return `${splitSpec()[0].split('-')[0]}-apple-macosx`;
}

function withAppleFlags(
  typedName: string,
  meant: Interpretation,
  switches: string[],
  reading: Reading,
): Interpretation {
  const [architecture, version] = [take(switches, /^-arch=/), take(switches, FOR_APPLE)];
  const written = [architecture?.replace('=', ' '), version].filter((flag) => flag !== undefined).join(' ');
  if (written === '') return meant;
  if (!meant.name.includes('-apple-')) {
    reading.warnings.push(flagProblems.unknown(written, "is for Apple's systems"));
    return meant;
  }
  if (new Set(reading.switches.filter((flag) => flag.startsWith('-arch='))).size > 1)
    reading.warnings.push(
      flagProblems.unknown('-arch', 'is given for several architectures; each but the last is left out'),
    );
  const spelling = typedName.includes('-apple-') ? typedName : meant.name;
  const other = meaningOf(appleName(spelling, architecture?.slice('-arch='.length), version));
  if (!isKnownName(other.name))
    throw new TargetError('unknown-target', `no target is ${typedName} with ${quote(written)}`);
  return { ...other, macros: version === undefined ? { ...meant.macros, ...other.macros } : other.macros };
}

/** The data is loaded only if a flag or a macro needs it. */
function effectsOf(start: Target, all: readonly string[], macros: Interpretation['macros']): Effects | undefined {
  if (all.length === 0 && Object.keys(macros).length === 0) return undefined;
  const switches = [...all];
  const effects = new (require('./effects') as typeof import('./effects')).Effects(start);
  const microsoftVersion = take(switches, /^-f(?:msc|ms-compatibility)-version=/)?.split('=')[1];
  const gnuVersion = take(switches, /^-fgnuc-version=/)?.split('=')[1];
  const wantedBits = /^-m(32|64)$/.exec(switches.find((flag) => /^-m(?:32|64)$/.test(flag)) ?? '')?.[1];
  if (Number(wantedBits) === start.abi.scalars.pointer[0] && !start.name.endsWith('x32'))
    take(switches, /^-m(?:32|64)$/);

  const forProcessor = switches.filter((flag) => FOR_PROCESSOR.test(flag));
  if (forProcessor.length > 0)
    (require('./processors') as typeof import('./processors')).applyProcessorFlags(effects, forProcessor);
  for (const flag of switches) if (!FOR_PROCESSOR.test(flag)) effects.apply(flag);
  refuseUnmet(all, effects);

  effects.define(macros);
  if (microsoftVersion !== undefined && effects.facts.has('_MSC_VER')) {
    const [, ...parts] = /^(\d\d)\.?(\d\d?)?\.?(\d+)?/.exec(microsoftVersion) ?? [];
    effects.define(
      versionMacros(
        'msvc',
        parts.map((part) => Number(part ?? 0)),
      ) ?? {},
    );
  }
  if (gnuVersion !== undefined && start.compiler === 'clang') {
    const parts = gnuVersion.split('.').map(Number);
    for (const [index, name] of ['__GNUC__', '__GNUC_MINOR__', '__GNUC_PATCHLEVEL__'].entries())
      if (parts[0] > 0) effects.define({ [name]: `${parts[index] || 0}` });
      else effects.facts.delete(name);
  }
  return effects;
}

/** With the wrong size of pointer or order of bytes every number is wrong, so a warning would not do. */
function refuseUnmet(switches: readonly string[], { machine: { abi, byteOrder }, facts, target }: Effects): void {
  const bits = abi.scalars.pointer[0];
  const unmet = switches.find(
    (flag) =>
      (/^-m(?:x?32|abi=ilp32[efd]?|arch=rv32.*)$/.test(flag) && bits !== 32) ||
      (/^-m(?:64|abi=lp64[efd]?|arch=rv64.*)$/.test(flag) && bits !== 64) ||
      (flag.startsWith('-mcpu=') && Number(facts.get('__riscv_xlen') ?? bits) !== bits) ||
      (byteOrder === 'big' ? /^-(?:EL|mlittle-endian)$/ : /^-(?:EB|mbig-endian)$/).test(flag),
  );
  if (unmet !== undefined)
    throw new TargetError('unknown-flag', `${target.compiler} for target ${target.name} has no flag ${quote(unmet)}`);
}
