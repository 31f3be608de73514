// `--compile-commands` and `--cc`. What the user typed wins over what the project says.

import { isAbsolute, relative } from 'node:path';
import { errorAt, LayoutError, startOf, warningAt } from '../base/diagnostics/diagnostic';
import { quote } from '../base/diagnostics/escape';
import { askCompiler, Database, type Entry, type Invocation, readInvocation } from '../node/project';
import { TARGET_ENTRIES } from '../targets/catalog';
import { hostTargetName } from '../targets/host';
import { splitSpec } from '../targets/named';
import { interpretName } from '../targets/names';
import { resolveTarget } from '../targets/resolve';
import { type Choice, onlyTarget } from './choice';
import type { Arguments } from './command';
import type { Targeting } from './targeting';
import { printNote } from './terminal';
import { UsageError } from './usage-error';

const MAX_LISTED_FILES = 3;

/** Inputs that are compiled alike get the same object. */
export async function projectChoices(
  args: Arguments,
  typed: Choice,
  cc: string | undefined,
  { paths, printer, database: from }: Targeting,
): Promise<Map<string, Choice>> {
  if (cc !== undefined && (typed.target.length > 1 || typed.allTargets))
    throw new UsageError('--cc asks one compiler about one target');
  const settled = new Map<string, Choice>();
  const settle = async (choice: Choice): Promise<Choice> => {
    const key = JSON.stringify(choice);
    const result = settled.get(key) ?? (cc === undefined ? choice : await asked(cc, choice));
    settled.set(key, result);
    return result;
  };

  const databasePath = args.text('compile-commands');
  if (databasePath === undefined) {
    const choice = await settle(typed);
    return new Map(paths.map((path) => [path, choice]));
  }
  const database = new Database(from ?? { path: databasePath });
  const byPath = new Map<string, Choice>();
  for (const [entry, { own, borrowers }] of usersByEntry(database, paths)) {
    const invocation = readInvocation(entry);
    const choice = await settle(
      cc === undefined ? withEntry(typed, invocation, database) : forAsking(typed, invocation),
    );
    for (const path of [...own, ...borrowers]) byPath.set(path, choice);
    const source = shortPath(entry.file);
    const target = choice.target.length > 1 || choice.allTargets ? '' : ` (${describe(choice)})`;
    if (borrowers.length > 0) printNote(`${borrowing(borrowers, args.has('verbose'))} the flags of ${source}${target}`);
    else if (paths.length === 1) printNote(`${source} has flags of its own${target}`);
    printer.print(invocation.warnings.map((problem) => warningAt(startOf(database.path), problem)));
  }
  return byPath;
}

function usersByEntry(database: Database, paths: readonly string[]): Map<Entry, Record<'own' | 'borrowers', string[]>> {
  const users = new Map<Entry, Record<'own' | 'borrowers', string[]>>();
  for (const path of paths) {
    const { entry, isOwn } = database.entryFor(path);
    const lists = users.get(entry) ?? { own: [], borrowers: [] };
    users.set(entry, lists);
    lists[isOwn ? 'own' : 'borrowers'].push(path);
  }
  return users;
}

function withFlags(typed: Choice, flags: readonly string[]): Choice {
  return { ...typed, flags: [...flags, ...(typed.flags ?? [])] };
}

/** The compiler that is asked knows its own target, unless the entry's is a cross target that Clang has to be told. */
function forAsking(typed: Choice, { target, flags }: Invocation): Choice {
  const isCross = target !== undefined && target !== hostTargetName() && interpretName(target) !== undefined;
  return { ...withFlags(typed, flags), ...(isCross && !namesTarget(typed) && { target: [target] }) };
}

function namesTarget({ target, flags = [] }: Choice): boolean {
  return target.length > 0 || flags.includes('-target');
}

function withEntry(typed: Choice, { program, target, compiler, flags }: Invocation, database: Database): Choice {
  const choice = withFlags(typed, flags);
  if (typed.allTargets || (typed.target.length === 0 && namesTarget(typed))) return choice;
  if (typed.target.length === 0) {
    if (target === undefined || interpretName(target) === undefined) {
      const reason =
        target === undefined ? 'which does not say its target' : `whose target ${quote(target)} is unknown`;
      const message = `the compiler is ${quote(program)}, ${reason}`;
      const hint = 'name the target with --target, or let --cc ask the compiler';
      throw new LayoutError(errorAt(startOf(database.path), { code: 'unknown-target', message, hint }));
    }
    choice.target = [target];
  }
  // Apple's `gcc` is Clang, and a target that the user names need not have the project's compiler.
  const hasCompiler = (spec: string): boolean => {
    const name = interpretName(splitSpec(spec)[0])?.name ?? '';
    return TARGET_ENTRIES.some(({ names, abis }) => names.includes(name) && (compiler ?? '') in abis);
  };
  if (choice.target.every(hasCompiler)) choice.compiler ??= compiler;
  return choice;
}

async function asked(cc: string, choice: Choice): Promise<Choice> {
  const { options, defaults } = await askCompiler(cc, onlyTarget(choice));
  if (defaults.length > 0) printNote(`${quote(cc)} acts as if given ${defaults.join(' ')}, and so do we`);
  return { ...options, target: options.target === undefined ? [] : [options.target] };
}

function describe(choice: Choice): string {
  const { name, compiler } = resolveTarget(onlyTarget(choice));
  return `${name}, ${compiler}`;
}

function borrowing(paths: readonly string[], listsAll: boolean): string {
  const names = paths.map((path) => (path === '-' ? '<stdin>' : path));
  if (names.length === 1) return `${names[0]} borrows`;
  const shown = listsAll || names.length <= MAX_LISTED_FILES + 1 ? names.length - 1 : MAX_LISTED_FILES;
  const rest = names.length - shown;
  return `${names.slice(0, shown).join(', ')} and ${rest === 1 ? names[shown] : `${rest} more`} borrow`;
}

function shortPath(path: string): string {
  const short = relative('.', path);
  return isAbsolute(short) || short.length > path.length ? path : short;
}
