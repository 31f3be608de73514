// Compares every class of a real input with Clang's dump.

import type * as Library from '../../../src';
import { numbersLikeClangs, parseClangDump } from './clang-dump';
import { bareName, differences, type Numbers, ReportedClasses, spelt } from './numbers';
import { runOnCpp } from './run';

export interface Outcome {
  /** Those that are no instances of templates, and the instances that Clang has needed. */
  classes: Count;
  instances: Count;
  /** Each with its differences. One that we had put in doubt is among these too. */
  wrong: string[];
  /** Each with our reason. */
  missed: string[];
}

export interface Count {
  all: number;
  laidOut: number;
}

export interface Setting {
  target: string;
  /** Clang, with what it needs to find the system's headers. */
  cc: readonly string[];
  /** For both. */
  flags: readonly string[];
}

const DUMP = ['-fsyntax-only', '-Xclang', '-fdump-record-layouts-complete'];
/** What has no name in C++, and what is the compiler's or the standard library's own. */
const NOT_COMPARED = /\((?:unnamed|anonymous (?!namespace)|lambda)|^\w+ (?:std::|__)/;

/** The text that comes from the system's headers. A library's own may say that it is one. */
function systemPart(preprocessed: string, flags: readonly string[]): string {
  const folders = flags.flatMap((flag) => (flag.startsWith('-I') ? flag.slice(2) : []));
  const parts = preprocessed.split(/^# \d+ "(.*".*)\n/m);
  const isSystem = (marker: string): boolean =>
    /" .*3/.test(marker) && !folders.some((folder) => marker.startsWith(folder));
  return parts.filter((_, index) => index > 0 && index % 2 === 0 && isSystem(parts[index - 1])).join('');
}

/** Undefined if Clang refuses the source. */
export async function ownClasses({ cc, flags }: Setting, source: string): Promise<Map<string, Numbers> | undefined> {
  const command = [...cc, ...flags];
  const dump = await runOnCpp([...command, ...DUMP], source);
  if (!dump.succeeded) return undefined;
  const preprocessed = await runOnCpp([...command, '-E'], source);
  const ofSystem = parseClangDump(
    (await runOnCpp([...command, '-ferror-limit=0', '-undef', ...DUMP], systemPart(preprocessed.stdout, flags))).stdout,
  );
  const systemTemplates = new Set(Array.from(ofSystem.keys(), (name) => name.replace(/<.*/, '<')));
  const isOwn = (name: string): boolean => !NOT_COMPARED.test(name) && !systemTemplates.has(name.replace(/<.*/, '<'));
  const own = [...parseClangDump(dump.stdout)].filter(([name]) => isOwn(name));
  // That dump comes before the attributes after a closing brace, so each class that can be named is asked for again.
  const uses = own.map(([name], index) => `char lw_size${index}[sizeof(${spelt(name)}) + 1];\n`);
  const again = await runOnCpp(
    [...command, '-ferror-limit=0', '-fno-access-control', ...DUMP.with(-1, '-fdump-record-layouts')],
    `${source}\n;\n${uses.join('')}`,
  );
  const exact = parseClangDump(again.stdout);
  return new Map(own.map(([name, numbers]) => [name, exact.get(name) ?? numbers]));
}

/** Each class is asked for by Clang's name for it, through a typedef. */
export async function compareSource(
  library: typeof Library,
  setting: Setting,
  source: string,
): Promise<Outcome | undefined> {
  const theirs = await ownClasses(setting, source);
  if (theirs === undefined) return undefined;
  const names = [...theirs.keys()];
  const asked = names.map(spelt);
  const typedefs = asked.map((name, index) => `#line ${index + 1} "asked"\ntypedef ${name} lw_asked${index};\n`);
  const diagnostics: Library.Diagnostic[] = [];
  const report = library.layout(`${source}\n;\n${typedefs.join('')}`, {
    target: setting.target,
    lang: 'c++',
    flags: [...setting.flags],
    systemIncludes: true,
    onDiagnostic: (diagnostic) => diagnostics.push(diagnostic),
  });
  const classes = new ReportedClasses(report);
  const outcome: Outcome = {
    classes: { all: 0, laidOut: 0 },
    instances: { all: 0, laidOut: 0 },
    wrong: [],
    missed: [],
  };
  for (const [index, name] of names.entries()) {
    const count = bareName(name).includes('<') ? outcome.instances : outcome.classes;
    const type = classes.byName.get(`lw_asked${index}`);
    count.all++;
    if (type === undefined) {
      const cause = diagnostics.find(({ types }) => types?.includes(`lw_asked${index}`));
      const { file, line, message } = cause?.notes[0] ?? cause ?? { file: '', line: 0, message: 'it is incomplete' };
      outcome.missed.push(`${name}: ${file}:${line}: ${message}`);
      continue;
    }
    count.laidOut++;
    const found = differences(numbersLikeClangs(classes, type), theirs.get(name) ?? new Map());
    if (found.length > 0)
      outcome.wrong.push(`${name}${type.doubt === undefined ? '' : ' (in doubt)'}: ${found.slice(0, 4).join('; ')}`);
  }
  return outcome;
}
