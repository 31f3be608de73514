// The files that a command's arguments name, with folders searched.

import { findInputs } from '../node/find-inputs';
import { statIfAny } from '../node/identity';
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
  return [...new Set(paths)];
}
