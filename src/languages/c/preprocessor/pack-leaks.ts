// Finds the included files that leave `#pragma pack` changed for good. One that a later line undoes, as in a pair of
// "begin" and "end" headers, is no leak.

import { cProblems } from '../problems';
import type { Reporter } from '../reporter';
import type { Sources } from '../sources';

/** The pack value in words, and how many are pushed under it. */
export interface PackLevel {
  value: string;
  depth: number;
}

interface OpenFile {
  path: string;
  position: number;
  before: PackLevel;
  /** How many leaks and how many pragmas came before it. */
  leakCount: number;
  pragmaCount: number;
}

export class PackLeaks {
  private readonly openFiles: OpenFile[] = [];
  private readonly leaks: (OpenFile & { after: PackLevel })[] = [];
  private pragmaCount = 0;

  constructor(
    private readonly reporter: Reporter,
    private readonly sources: Sources,
  ) {}

  enterFile(path: string, position: number, before: PackLevel): void {
    this.openFiles.push({ path, position, before, leakCount: this.leaks.length, pragmaCount: this.pragmaCount });
  }

  leaveFile(now: PackLevel): void {
    const { leaks } = this;
    const file = this.openFiles.pop();
    if (file === undefined) return;
    const last = leaks.at(-1);
    if (now.value === file.before.value) {
      leaks.length = file.leakCount;
    } else if (last !== undefined && leaks.length > file.leakCount) {
      // Nothing is said of a system header's own lines, so the leak is put down to where that was included.
      if (this.sources.fileAt(last.position).isSystem)
        Object.assign(last, { path: file.path, position: file.position });
    } else if (last?.before.value === now.value && this.pragmaCount === file.pragmaCount + 1) {
      this.forgetLast();
    } else {
      leaks.push({ ...file, after: now });
    }
  }

  notePragma({ depth }: PackLevel): void {
    this.pragmaCount++;
    for (let leak = this.leaks.at(-1); leak !== undefined; leak = this.leaks.at(-1)) {
      if (leak.after.depth <= leak.before.depth || depth > leak.before.depth) break;
      this.forgetLast();
    }
  }

  report(): void {
    for (const { path, position, after } of this.leaks)
      this.reporter.warn(position, cProblems.packLeak(path, after.value));
  }

  /** The files that were opened under the leak are now judged by what came before it. */
  private forgetLast(): void {
    const { leaks } = this;
    const [{ before }] = leaks.splice(-1);
    for (const file of this.openFiles)
      if (file.leakCount > leaks.length) Object.assign(file, { before, leakCount: leaks.length });
  }
}
