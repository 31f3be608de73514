// Chooses the front end for an input.

import { checkOptions, checkSource } from '../base/arguments';
import { problems } from '../base/diagnostics/catalog';
import { type Diagnostic, LayoutError } from '../base/diagnostics/diagnostic';
import { escapeControls } from '../base/diagnostics/escape';
import { withinHeap } from '../base/heap';
import type { Options, Source, SourceOptions } from '../base/options';
import { warnProcess } from '../base/process-warning';
import type { Core } from '../core/core';
import { withCore } from '../core/pool';
import type { Input, Program } from '../core/program';
import { reportFlags } from '../targets/compiler-flags/warnings';
import { hasFlags, resolveTarget } from '../targets/resolve';
import { type InputOptions, languageOf, mayBeCpp } from './choice';
import { parseLayoutLanguage } from './layout/input';
import { layOutPacked } from './layout/packed-records';

export const DEFAULT_FILE_NAME = '<input>';

export type FrontEnd = (core: Core, source: Source, fileName: string, options: InputOptions) => Input;

const frontEnds: { c?: FrontEnd; 'c++'?: FrontEnd } = {};

/** The host hands these in, so that it can load them late, or leave them out. */
export function useFrontEnds(openC: FrontEnd, openCpp: FrontEnd): void {
  Object.assign(frontEnds, { c: openC, 'c++': openCpp });
}

export function openInput(core: Core, source: Source, options: InputOptions): Input {
  const fileName = options.fileName ?? DEFAULT_FILE_NAME;
  const language = languageOf(options, source);
  if (language === 'layout') {
    const input = parseLayoutLanguage(core, source, fileName, options);
    if (!hasFlags(options.flags)) return input;
    return {
      layOut: (target) => (target.flags?.packsRecords ? layOutPacked(input, target) : input.layOut(target)),
    };
  }
  const open = (name: 'c' | 'c++'): Input => {
    const input = frontEnds[name]?.(core, source, fileName, options);
    if (input !== undefined) return input;
    throw new TypeError("'layout-wasm/lite' reads only the layout language; for C, import 'layout-wasm'");
  };
  return language === 'c' && mayBeCpp(options) ? cOrCpp(open('c'), () => open('c++')) : open(language);
}

/** A header that is C++ for one target is that for the later ones too. */
function cOrCpp(c: Input, openCpp: () => Input): Input {
  let found: { input: Input; note: Diagnostic } | undefined;
  return {
    close: () => {
      c.close?.();
      found?.input.close?.();
    },
    layOut: (target) => {
      try {
        if (found === undefined) return c.layOut(target);
      } catch (error) {
        if (!(error instanceof LayoutError) || error.code !== 'c-plus-plus') throw error;
        found = { input: openCpp(), note: { ...error.diagnostic, ...problems.readAsCpp(), severity: 'warning' } };
      }
      const program = found.input.layOut(target);
      return Object.assign(program, { diagnostics: [found.note, ...program.diagnostics] });
    },
  };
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
export function withProgram<Result>(
  source: Source,
  options: Options & InputOptions,
  use: (program: Program) => Result,
): Result {
  checkSource(source);
  checkOptions(options);
  const target = resolveTarget(options);
  reportFlags([target], options);
  return withInput(source, options, (input) => use(reportDiagnostics(input.layOut(target), options)));
}

/** Lends `use` the input, on a core of its own. */
export function withInput<Result>(source: Source, options: InputOptions, use: (input: Input) => Result): Result {
  return withinHeap(options.fileName ?? DEFAULT_FILE_NAME, () =>
    withCore(source.length, (core) => {
      const input = openInput(core, source, options);
      try {
        return use(input);
      } finally {
        input.close?.();
      }
    }),
  );
}
