// One thread's part of a batch. Every thread takes the next file from a shared counter, reads it
// and writes its outputs itself, so that no contents ever pass between threads.

import { join } from 'node:path';
import { refusedC } from '../../analysis/check/refused-c';
import { type Diagnostic, LayoutError } from '../../base/diagnostics/diagnostic';
import { withinHeap } from '../../base/heap';
import type { Core } from '../../core/core';
import { coreFor } from '../../core/pool';
import type { Input } from '../../core/program';
import type { InputOptions } from '../../languages/choice';
import { openInput } from '../../languages/inputs';
import { hasFailedWholly, writeFormat } from '../../output/formats';
import type { Target } from '../../targets/abi';
import { resolveTarget } from '../../targets/resolve';
import { wouldOverwrite } from '../file-kinds';
import { FileReader, fileProblem } from '../files';
import { isEarlierOutput } from './earlier-output';
import { OutputFolder } from './output-folder';
import type { Job } from './plan';

const SUFFIXES = { annotated: '', json: '.json', c: '.c' } as const;

export interface SharedWork {
  job: Job;
  staging: string;
  /** One word: the index of the next file that nobody has taken. */
  cursor: Int32Array;
}

/** What a thread has done since it last said. */
export interface Progress {
  finished: number[];
  failures: number;
  refused: number;
  /** A list for each file that has any. */
  diagnostics: Diagnostic[][];
  inputBytes: number;
  outputBytes: number;
  /** Whether the thread has found no more to take. */
  exhausted: boolean;
}

export function noProgress(): Progress {
  return { finished: [], failures: 0, refused: 0, diagnostics: [], inputBytes: 0, outputBytes: 0, exhausted: false };
}

export class Runner {
  /** Made at once, so that a thread that cannot have one takes no file. */
  private core: Core = coreFor(0, undefined);
  private readonly reader = new FileReader();
  private readonly outputReader = new FileReader();
  /** The bytes of the file in hand. */
  private source: Uint8Array = new Uint8Array();
  private readonly folder: OutputFolder;
  private readonly targets: Target[];
  /** It has a `fileName` to replace, since V8 is slow to add a key to a copy. */
  private readonly inputOptions: InputOptions;
  private readonly steps = this.allSteps();
  private progress = noProgress();
  /** Those of the file in hand. */
  private diagnostics: Diagnostic[] = [];
  private isRefused = false;
  private readonly noted = new Set<string>();

  constructor(
    private readonly work: SharedWork,
    private readonly thread: number,
  ) {
    this.folder = new OutputFolder(work.job.out, join(work.staging, String(thread)));
    this.inputOptions = { ...work.job.source, fileName: '', keepsHeaders: true };
    this.targets = work.job.targets.map(({ options }) => resolveTarget(options));
  }

  /** Works for about so long. The main thread, which has others to serve, can stop between two targets of one file. */
  runFor(milliseconds: number): Progress {
    const deadline = Date.now() + milliseconds;
    do this.progress.exhausted = this.steps.next().done === true;
    while (!this.progress.exhausted && Date.now() < deadline);
    const { progress } = this;
    this.progress = noProgress();
    return progress;
  }

  /** For a file that another thread took and never finished. */
  abandon(file: number): Diagnostic[] {
    this.diagnostics = [];
    for (const target of this.targets.keys()) if (this.mayReplace(file, target)) this.removeOutput(file, target);
    return this.diagnostics;
  }

  private *allSteps(): Generator<void> {
    const { job, cursor } = this.work;
    for (let file = Atomics.add(cursor, 0, 1); file < job.paths.length; file = Atomics.add(cursor, 0, 1)) {
      const input = this.open(file);
      for (let target = 0; target < this.targets.length; target++) {
        if (target > 0 && this.thread === 0) yield;
        if (!this.mayReplace(file, target)) continue;
        if (input === undefined) this.removeOutput(file, target);
        else this.writeOutput(input, file, target);
      }
      this.finish(file);
      yield;
    }
  }

  private open(file: number): Input | undefined {
    const { paths } = this.work.job;
    try {
      const bytes = this.reader.readPath(paths[file], true);
      this.source = bytes;
      this.progress.inputBytes += bytes.length;
      this.core = coreFor(bytes.length, this.core);
      return withinHeap(paths[file], () =>
        openInput(this.core, bytes, { ...this.inputOptions, fileName: paths[file] }),
      );
    } catch (error) {
      this.diagnostics.push(fileProblem(error, 'read', paths[file]));
      return undefined;
    }
  }

  private mayReplace(file: number, target: number): boolean {
    const { paths, targets, format, source } = this.work.job;
    if (!targets[target].mayBeShared) return true;
    const name = this.outputName(file, target);
    if (!this.folder.holdsRegularFile(name)) return true;
    const path = this.folder.pathOf(name);
    try {
      const old = this.outputReader.readPath(path, true);
      const options = { ...source, ...targets[target].options, fileName: paths[file] };
      if (Buffer.compare(old, this.source) === 0 || isEarlierOutput(old, format, options)) return true;
      throw wouldOverwrite(path, 'the output of a batch', 'choose another folder with --out, or remove the file');
    } catch (error) {
      // No input is this large, but an output can be.
      if (error instanceof LayoutError && error.code === 'input-too-large') return true;
      this.diagnostics.push(fileProblem(error, 'read', path));
      return false;
    }
  }

  private writeOutput(input: Input, file: number, target: number): void {
    const name = this.outputName(file, target);
    try {
      withinHeap(this.work.job.paths[file], () => {
        const program = input.layOut(this.targets[target]);
        for (const diagnostic of program.diagnostics) this.note(diagnostic, target);
        if (hasFailedWholly(program)) return this.removeOutput(file, target);
        if (this.work.job.format === 'c') this.noteRefusals(refusedC(program), target);
        this.progress.outputBytes += this.folder.write(name, (sink) =>
          writeFormat(program, this.work.job.format, sink),
        );
      });
    } catch (error) {
      if (error instanceof LayoutError) this.note(error.diagnostic, target);
      else this.diagnostics.push(fileProblem(error, 'write', this.folder.pathOf(name)));
      this.removeOutput(file, target);
    }
  }

  private noteRefusals(warnings: readonly Diagnostic[], target: number): void {
    for (const warning of warnings) this.note(warning, target);
    this.isRefused ||= warnings.length > 0;
  }

  /** A problem that many targets share is told once, with the first of them. */
  private note(diagnostic: Diagnostic, target: number): void {
    const { severity, code, file, line, column, types } = diagnostic;
    const key = `${severity} ${code} ${file}:${line}:${column} ${types?.[0]}`;
    if (this.targets.length === 1) this.diagnostics.push(diagnostic);
    else if (!this.noted.has(key)) {
      this.noted.add(key);
      this.diagnostics.push({ ...diagnostic, message: `${diagnostic.message} (for ${this.targets[target].name})` });
    }
  }

  private removeOutput(file: number, target: number): void {
    const name = this.outputName(file, target);
    try {
      this.folder.remove(name);
    } catch (error) {
      this.diagnostics.push({
        ...fileProblem(error, 'write', this.folder.pathOf(name)),
        hint: 'this file is out of date',
      });
    }
  }

  private outputName(file: number, target: number): string {
    const { targets, relatives, format } = this.work.job;
    return `${targets[target].folder}/${relatives[file]}${SUFFIXES[format]}`;
  }

  private finish(file: number): void {
    const { progress, diagnostics } = this;
    progress.finished.push(file);
    if (diagnostics.length === 0) return;
    if (diagnostics.some(({ severity }) => severity === 'error')) progress.failures++;
    if (this.isRefused) progress.refused++;
    this.isRefused = false;
    progress.diagnostics.push(diagnostics);
    this.diagnostics = [];
    this.noted.clear();
  }
}
