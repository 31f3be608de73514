// Prints the diagnostics of a command, an input at a time, and remembers any error.

import { type Diagnostic, LayoutError } from '../base/diagnostics/diagnostic';
import { Folder } from '../base/diagnostics/fold';
import type { Arguments } from './command';
import { printDiagnostic } from './terminal';

export class DiagnosticPrinter {
  hasErrors = false;
  private waiting: Diagnostic[] = [];
  private readonly added = new WeakSet<Diagnostic>();
  private readonly seen = new Set<string>();
  readonly keepsAll: boolean;
  private readonly folder: Folder | undefined;

  constructor(args: Arguments) {
    this.keepsAll = args.has('verbose') || args.text('format') === 'json';
    this.folder = this.keepsAll ? undefined : new Folder();
  }

  /** Holds one back until `flush`, to be folded with the others of its input. */
  readonly add = (diagnostic: Diagnostic): void => {
    // Alike targets report the very same objects.
    if (this.added.has(diagnostic)) return;
    this.added.add(diagnostic);
    this.waiting.push(diagnostic);
  };

  flush(): void {
    this.print(this.waiting.splice(0));
  }

  /** Flushes after the work, also if it throws. */
  around<Result>(work: () => Result): Result {
    try {
      return work();
    } finally {
      this.flush();
    }
  }

  /** For a command that goes on to its next input. Anything but a problem with this one is thrown on. */
  printThrown(error: unknown): void {
    if (!(error instanceof LayoutError)) throw error;
    this.print([error.diagnostic]);
  }

  /** Those of one input. Each is printed once, however many targets and inputs have it. */
  print(diagnostics: readonly Diagnostic[]): void {
    if (diagnostics.length === 0) return;
    this.hasErrors ||= diagnostics.some(({ severity }) => severity === 'error');
    const fresh = diagnostics.filter(({ severity, file, line, column, message }) => {
      const count = this.seen.size;
      return this.seen.add(`${severity}:${file}:${line}:${column}:${message}`).size > count;
    });
    for (const diagnostic of this.folder?.fold(fresh) ?? fresh) printDiagnostic(diagnostic);
  }
}
