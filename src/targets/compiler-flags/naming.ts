// Which target the name and the flags ask for. Apple's Clang takes the architecture and the system's version as flags.

import type { Problem } from '../../base/diagnostics/diagnostic';
import { quote } from '../../base/diagnostics/escape';
import { isKnownName, TargetError } from '../catalog';
import { splitSpec } from '../named';
import type { Interpretation } from '../names';
import { interpretName } from '../names';
import { flagProblems } from './problems';
import { take } from './switches';

const ARCHITECTURE = /^-arch=/;
const APPLE_SYSTEM = /^-m(?:[\w-]+-version-min|targetos)=/;
const APPLE_SYSTEM_PARTS = /^-m(?:targetos=)?([a-z]+)(-simulator)?(?:-version-min=)?([\d.]*)(-simulator|-macabi)?$/;

/** An unknown name is returned as it is. */
export function meaningOf(name: string): Interpretation {
  const interpreted = isKnownName(name) ? undefined : interpretName(name);
  return interpreted ?? { name, flags: [], macros: {} };
}

/** Where no target is named, Apple's flags mean macOS on any machine. */
export function defaultName(switches: readonly string[]): string {
  const [host] = splitSpec();
  const isForApple = switches.some((flag) => ARCHITECTURE.test(flag) || APPLE_SYSTEM.test(flag));
  return isForApple ? `${host.split('-')[0]}-apple-macosx` : host;
}

/** A universal build names several architectures, and we lay out for one. */
export function earlierArchitectures(switches: readonly string[]): Problem[] {
  const all = switches.filter((flag) => ARCHITECTURE.test(flag));
  return all
    .filter((flag) => flag !== all.at(-1))
    .map((flag) => flagProblems.unknown(flag.replace('=', ' '), 'comes before another -arch'));
}

/** Takes Apple's flags out of the list. */
export function withAppleFlags(
  typedName: string,
  meant: Interpretation,
  switches: string[],
  warnings: Problem[],
): Interpretation {
  const [architecture, system] = [take(switches, ARCHITECTURE), take(switches, APPLE_SYSTEM)];
  const written = [architecture?.replace('=', ' '), system].filter((flag) => flag !== undefined).join(' ');
  if (written === '') return meant;
  if (!meant.name.includes('-apple-')) {
    warnings.push(flagProblems.unknown(written, "is for Apple's systems"));
    return meant;
  }
  const [own, ...rest] = (typedName.includes('-apple-') ? typedName : meant.name).split('-');
  const tail = system === undefined ? rest.join('-') : appleSystem(system, meant.name);
  const other = meaningOf(`${architecture?.replace(ARCHITECTURE, '') ?? own}-${tail}`);
  if (!isKnownName(other.name))
    throw new TargetError('unknown-target', `no target is ${typedName} with ${quote(written)}`);
  return { ...other, macros: system === undefined ? { ...meant.macros, ...other.macros } : other.macros };
}

function appleSystem(flag: string, name: string): string {
  const [, system = '', simulator, version, environment = simulator] = APPLE_SYSTEM_PARTS.exec(flag) ?? [];
  const kept = environment ?? (name.endsWith('-sim') && !system.startsWith('macos') ? '-simulator' : '');
  return `apple-${system.replace('iphoneos', 'ios')}${version}${kept}`;
}
