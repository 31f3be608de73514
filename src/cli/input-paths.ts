// The files that a command's arguments name, with folders searched, and their targets.

import { resolve } from 'node:path';
import type { TargetOptions } from '../base/options';
import { findInputs } from '../node/find-inputs';
import { statIfAny } from '../node/identity';
import { selectTargets } from '../targets/select';
import type { Choice } from './choice';
import type { Arguments } from './command';
import type { DiagnosticPrinter } from './diagnostic-printer';
import { searchOptions } from './shared-flags';

export function isFolder(path: string): boolean {
  return path !== '-' && statIfAny(path)?.isDirectory() === true;
}

export function inputPaths(args: Arguments, printer: DiagnosticPrinter): string[] {
  const paths = args.positionals.flatMap((path) => {
    if (!isFolder(path)) return [path];
    const { files, errors } = findInputs([path], searchOptions(args));
    printer.print(errors);
    return files.map((file) => file.path);
  });
  const seen = new Set<string>();
  return paths.filter((path) => seen.size < seen.add(path === '-' ? path : resolve(path)).size);
}

/** The targets of each path. With all targets, working them out for each of many files would show. */
export function targetLists(choiceFor: (path: string) => Choice): (path: string) => TargetOptions[] {
  const lists = new Map<Choice, TargetOptions[]>();
  return (path) => {
    const choice = choiceFor(path);
    const list = lists.get(choice) ?? selectTargets(choice);
    lists.set(choice, list);
    return list;
  };
}
