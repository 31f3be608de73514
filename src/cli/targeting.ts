// Settles the targets and the flags of each input, and says how the names were understood.

import { quote } from '../base/diagnostics/escape';
import type { TargetOptions } from '../base/options';
import type { DatabaseSource } from '../node/project/database';
import { interpretName } from '../targets/names';
import { resolveTarget } from '../targets/resolve';
import type { Choice } from './choice';
import type { Arguments } from './command';
import type { DiagnosticPrinter } from './diagnostic-printer';
import { targetSelection } from './shared-flags';
import { printNote } from './terminal';

export interface Targeting {
  /** The inputs, where `-` is standard input. */
  paths: readonly string[];
  printer: DiagnosticPrinter;
  /** Whether the output itself says what a target's name was taken for. */
  namesTargets?: boolean;
  /** Whether `--cc` is a compiler to compare with, and not one to ask. */
  keepsCc?: boolean;
  /** In place of what `--compile-commands` names. */
  database?: DatabaseSource;
}

/** Returns the choice for each of the paths. Without a project, that is the same for any path. */
export async function chooseTargets(args: Arguments, targeting: Targeting): Promise<(path: string) => Choice> {
  const typed = targetSelection(args);
  const cc = targeting.keepsCc ? undefined : args.text('cc');
  const byPath =
    cc === undefined && !args.has('compile-commands')
      ? undefined
      : await (await import('./project')).projectChoices(args, typed, cc, targeting);
  // This also refuses a wrong target or flag before standard input is waited for. A database has notes of its own.
  const [first = typed] = byPath?.values() ?? [];
  if (typed.target.length > 0 || !args.has('compile-commands'))
    for (const target of first.target.length > 0 || first.allTargets ? first.target : [undefined])
      tellTypedName({ ...first, target }, targeting.namesTargets);
  return (path) => byPath?.get(path) ?? typed;
}

export function tellTypedName(options: TargetOptions, isQuiet: boolean = false): void {
  const { typedName, name, compiler } = resolveTarget(options);
  if (typedName === undefined || isQuiet) return;
  const { flags = [], macros = {} } = interpretName(typedName) ?? {};
  const [version] = Object.entries(macros)
    .filter(([, body]) => /^\d\d/.test(body))
    .map(([macro, body]) => `${macro}=${body}`);
  const implied = [...flags, ...(version === undefined ? [] : [version])].join(' ');
  printNote(`${quote(typedName)} is taken for ${name}, ${compiler}${implied === '' ? '' : `, with ${implied}`}`);
}
