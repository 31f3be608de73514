// Reads ARCHITECTURE[-VENDOR]-SYSTEM. Each part has its own spellings, and together they must make a name that we know.

import { targetNames } from '../catalog';
import { type Interpretation, matches, RULES, readingsOf } from './rules';

/** The vendors in our own names that say nothing about the system. */
const OUR_VENDORS = /-(?:unknown|pc|apple|w64|ibm|sun|wrs|none(?=-linux))(?=-)/;
const NO_VENDOR = /^(?:unknown|pc|none|arm)?$/;
/** These name no system, so the word before one may be a system that we don't know, and not a vendor. */
const NO_SYSTEM = /^(?:none|elf|eabi|unknown|gnu|freestanding)/;
/** Zig's version of the kernel or of Windows, which no macro shows, and its word for "no ABI to choose". */
const ZIG_EXTRAS = /(?<=linux|windows)\.[\w.]+|(?<=(?:os|bsd|catalyst|dragonfly|freestanding|wasi)[\d.]*)-none$/g;

let byShortName: Map<string, string> | undefined;

/** Our name that is this one, or else the first that is but for its vendor. */
function knownName(name: string): string | undefined {
  byShortName ??= new Map([
    ...targetNames()
      .reverse()
      .map((known) => [known.replace(OUR_VENDORS, ''), known] as const),
    ...targetNames().map((known) => [known, known] as const),
  ]);
  return byShortName.get(name);
}

function asWritten(name: string): Interpretation {
  return { name, flags: [], macros: {} };
}

function systemReadings(architecture: string, parts: readonly string[]): Interpretation[] {
  const rules = RULES.systems.filter((rule) => matches(rule.architectures ?? '.*', architecture));
  const [vendor, ...rest] = parts;
  const mayBeVendor = (): boolean => !NO_SYSTEM.test(rest[0]) && readingsOf(vendor, rules).length === 0;
  const hasVendor = rest.length > 0 && (NO_VENDOR.test(vendor) || mayBeVendor());
  const spellings = hasVendor ? [parts.join('-'), rest.join('-')] : [parts.join('-')];
  const readings = spellings.map((system) => readingsOf(system, rules)).find(({ length }) => length > 0);
  return readings ?? spellings.map(asWritten);
}

export function interpretTriple(triple: string): Interpretation | undefined {
  const [architecture, ...parts] = triple.replace(ZIG_EXTRAS, '').split('-');
  const spelt = readingsOf(architecture, RULES.architectures);
  const systems = systemReadings(architecture, parts);
  for (const { name: ours, flags } of spelt.length > 0 ? spelt : [asWritten(architecture)]) {
    for (const system of systems) {
      const name = knownName(`${ours}-${system.name}`);
      if (name !== undefined) return { ...system, name, flags: [...flags, ...system.flags] };
    }
  }
  return undefined;
}
