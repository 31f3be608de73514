// What `show`, `diff` and `check` have in common: most of their flags, and the options that those become.

import type { SourceOptions } from '../base/options';
import type { Arguments, Command, Exit } from './command';
import { DiagnosticPrinter } from './diagnostic-printer';
import {
  COMPILER_FLAGS_NOTE,
  MANY_TARGET_FLAGS,
  REPORT_FLAGS,
  SOURCE_FLAGS,
  sourceOptions,
  TYPE_FLAG,
  wantsJson,
} from './shared-flags';

export interface Analysis {
  asJson: boolean;
  printer: DiagnosticPrinter;
  options: SourceOptions & { type: string[] };
}

/** `own` has only the flags that the others lack. */
export function analysisCommand(
  own: Pick<Command, 'usage' | 'about' | 'flags' | 'examples'>,
  run: (args: Arguments, analysis: Analysis) => Promise<Exit>,
): Command {
  return {
    ...own,
    flags: [TYPE_FLAG, ...own.flags, ...REPORT_FLAGS, ...MANY_TARGET_FLAGS, ...SOURCE_FLAGS],
    footnote: COMPILER_FLAGS_NOTE,
    run(args) {
      const printer = new DiagnosticPrinter(args);
      const options = { ...sourceOptions(args), type: args.all('type'), onDiagnostic: printer.add };
      return run(args, { asJson: wantsJson(args), printer, options });
    },
  };
}
