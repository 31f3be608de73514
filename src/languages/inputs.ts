// Chooses the front end for an input.

import { checkOptions, checkSource } from '../base/arguments';
import { LayoutError } from '../base/diagnostics/diagnostic';
import { escapeControls } from '../base/diagnostics/escape';
import { withinHeap } from '../base/heap';
import type { Language, Options, Source, SourceOptions, TargetOptions } from '../base/options';
import { warnProcess } from '../base/process-warning';
import type { Core } from '../core/core';
import { withCore } from '../core/pool';
import type { Input, Program } from '../core/program';
import { languageIn } from '../targets/compiler-flags';
import { reportFlags } from '../targets/compiler-flags/warnings';
import { hasFlags, resolveTarget } from '../targets/resolve';
import { parseLayoutLanguage } from './layout/input';
import { layOutPacked } from './layout/packed-records';

export const DEFAULT_FILE_NAME = '<input>';

/** Of the flags, only `-x` is about the input. The rest come with the target. */
export interface InputOptions extends SourceOptions, Pick<TargetOptions, 'flags'> {
  /** Set where all the inputs of a core have the same options, and included files need be read only once. */
  keepsHeaders?: boolean;
}

export type FrontEnd = (core: Core, source: Source, fileName: string, options: InputOptions) => Input;

let openC: FrontEnd | undefined;

/** The host hands in the C front end, so that it can load that late, or leave it out. */
export function useCFrontEnd(frontEnd: FrontEnd): void {
  openC = frontEnd;
}

export function languageOf({ lang, fileName, flags }: InputOptions): Language {
  if (lang !== undefined) return lang;
  if (fileName !== undefined && /\.[hci]$/i.test(fileName)) return 'c';
  return (hasFlags(flags) ? languageIn(flags) : undefined) ?? 'layout';
}

export function openInput(core: Core, source: Source, options: InputOptions): Input {
  const fileName = options.fileName ?? DEFAULT_FILE_NAME;
  if (languageOf(options) === 'layout') {
    const input = parseLayoutLanguage(core, source, fileName);
    if (!hasFlags(options.flags)) return input;
    return {
      layOut: (target) => (target.flags?.packsRecords ? layOutPacked(input, target) : input.layOut(target)),
    };
  }
  if (openC === undefined)
    throw new TypeError("'layout-wasm/lite' reads only the layout language; for C, import 'layout-wasm'");
  return openC(core, source, fileName, options);
}

let hasWarnedOfDoubt = false;

/** Hands a program's diagnostics to the caller. With nobody to hear them, an error or a doubt must not pass unseen. */
export function reportDiagnostics<Laid extends Pick<Program, 'diagnostics'>>(
  program: Laid,
  { onDiagnostic }: SourceOptions,
): Laid {
  for (const diagnostic of program.diagnostics) {
    if (onDiagnostic !== undefined) onDiagnostic(diagnostic);
    else if (diagnostic.severity === 'error') throw new LayoutError(diagnostic);
    else if (diagnostic.code === 'doubt' && !hasWarnedOfDoubt) {
      hasWarnedOfDoubt = true;
      const { file, line, column, message } = diagnostic;
      warnProcess(
        escapeControls(
          `${file}:${line}:${column}: ${message} (this is said once; onDiagnostic receives every warning)`,
        ),
      );
    }
  }
  return program;
}

/** Checks a library call's arguments, lays the source out, and lends the result to `use`. */
export function withProgram<Result>(source: Source, options: Options, use: (program: Program) => Result): Result {
  checkSource(source);
  checkOptions(options);
  const target = resolveTarget(options);
  reportFlags([target], options);
  return withInput(source, options, (input) => use(reportDiagnostics(input.layOut(target), options)));
}

/** Lends `use` the input, on a core of its own. */
export function withInput<Result>(source: Source, options: InputOptions, use: (input: Input) => Result): Result {
  return withinHeap(options.fileName ?? DEFAULT_FILE_NAME, () =>
    withCore(source.length, (core) => use(openInput(core, source, options))),
  );
}
