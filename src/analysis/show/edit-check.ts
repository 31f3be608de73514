// Proves edits before they are offered. The input is read again with an edit in place: the record must have the same
// members in the promised order and the promised size, and nothing else may have gone wrong.
//
// One reading checks a whole batch of edits. Those that it leaves in doubt are tried again without the others. A new
// error is blamed on an edit by its line if it can be, and by halving the batch if not.
//
// Each edit must be right by itself, so two that could make up for one another never share a batch: those that one
// assertion measures are kept apart, and one whose size goes into any other expression is read alone.

import { addTo } from '../../base/add-to';
import { type Diagnostic, LayoutError, type SourcePlace } from '../../base/diagnostics/diagnostic';
import { spendHeap } from '../../base/heap';
import type { Program } from '../../core/program';
import type { InputOptions } from '../../languages/choice';
import { withInput } from '../../languages/inputs';
import { EditedFiles, type TextEdit, withoutOverlaps } from './edited-files';
import { type EditOutcome, outcomesOf, type Promised } from './edited-records';
import { type MeasuredEdits, measuredEdits } from './measured-edits';

export interface Edit extends TextEdit, Promised {}

/** The readings are limited, so that the time stays linear: to this many, or to so many rows of a small input's tables. */
const LEAST_READINGS = 128;
const ROWS_TO_READ = 2 ** 22;

const DIFFERS = 'the new text, read again, does not give these members and this size';
const LOSES_TYPE = 'with the new order, another type could not be laid out';
const UNCHECKED = 'there are too many edits to check at once; choose this type alone';

/** Returns why each edit that failed did. */
export function failedEdits(program: Program, edits: readonly Edit[], options: InputOptions): Map<Edit, string> {
  return edits.length === 0 ? new Map() : new EditCheck(program, edits, options).run();
}

/** What one reading has found. */
interface Findings {
  /** The problems that the input did not have, or had less often. */
  problems: Diagnostic[];
  losesType: boolean;
  outcomes: Map<Edit, EditOutcome>;
}

class EditCheck {
  private readonly failures = new Map<Edit, string>();
  private readonly problemCounts: ReadonlyMap<string, number>;
  private readonly oldProblems: ReadonlySet<string>;
  private readonly measured: MeasuredEdits<Edit>;
  private measuredByLine: Map<string, Edit[]> | undefined = undefined;

  constructor(
    private readonly program: Program,
    private readonly edits: readonly Edit[],
    private readonly options: InputOptions,
  ) {
    spendHeap(edits.length * 512);
    this.problemCounts = countsOf(program.diagnostics);
    this.oldProblems = new Set(program.diagnostics.map((each) => lineKey(each) + problemKey(each)));
    this.measured = measuredEdits(program, edits);
  }

  run(): Map<Edit, string> {
    const { core } = this.program;
    const rows = core.typeCount + core.fieldCount + this.program.source().length / 16;
    let readingsLeft = Math.max(LEAST_READINGS, ROWS_TO_READ / (rows + 1024));
    // The shared batches come first, since a reading settles the most there.
    for (const batches of [this.sharedBatches(), Array.from(this.measured.untraced, (edit) => [edit])]) {
      for (const batch of batches) {
        if (readingsLeft-- <= 0) {
          for (const edit of batch) this.failures.set(edit, UNCHECKED);
          continue;
        }
        const [apart, overlapping] = withoutOverlaps(batch);
        batches.push(...[...this.check(apart), overlapping].filter(({ length }) => length > 0));
      }
    }
    return this.failures;
  }

  /** No two edits that one assertion measures are in the same batch. */
  private sharedBatches(): Edit[][] {
    const { byAssertion, untraced } = this.measured;
    const indices = new Map<Edit, number>();
    const rivals = new Map<Edit, Set<Edit>[]>();
    for (const edits of byAssertion.values()) for (const edit of edits) addTo(rivals, edit, edits);
    const batches: Edit[][] = [this.edits.filter((edit) => !rivals.has(edit) && !untraced.has(edit))];
    for (const [edit, sets] of rivals) {
      if (untraced.has(edit)) continue;
      const taken = new Set(sets.flatMap((set) => [...set].map((rival) => indices.get(rival))));
      let index = 1;
      while (taken.has(index)) index++;
      indices.set(edit, index);
      batches[index] ??= [];
      batches[index].push(edit);
    }
    return batches.filter(({ length }) => length > 0);
  }

  /** Returns the batches that are still to be checked. */
  private check(batch: readonly Edit[]): Edit[][] {
    const { failures } = this;
    const files = new EditedFiles(batch);
    const { problems, losesType, outcomes } = this.read(batch, files);
    const isClean = problems.length === 0 && !losesType;
    const blamed = isClean ? new Map<Edit, string>() : this.blame(batch, files, problems);
    for (const edit of batch) {
      const reason = blamed.get(edit) ?? (outcomes.get(edit) === 'has another size' ? DIFFERS : undefined);
      if (reason !== undefined) failures.set(edit, reason);
    }
    const left = batch.filter((edit) => !failures.has(edit) && !(isClean && outcomes.get(edit) === 'passes'));
    if (left.length < batch.length) return [left];
    if (left.length > 1) return [left.slice(0, left.length >> 1), left.slice(left.length >> 1)];
    const [problem] = problems;
    failures.set(left[0], problem === undefined ? (losesType ? LOSES_TYPE : DIFFERS) : reasonFor(problem));
    return [];
  }

  private read(batch: readonly Edit[], files: EditedFiles<Edit>): Findings {
    const { program } = this;
    const source = files.bytesOf(undefined) ?? program.source();
    const editedFiles = new Map(files.includedPaths.map((path) => [path, files.bytesOf(path)]));
    const options = { ...this.options, lang: program.lang, reorder: false, editedFiles };
    try {
      return withInput(source, options, (input) => {
        const edited = input.layOut(program.target);
        return {
          problems: this.newAmong(edited.diagnostics),
          losesType: edited.core.declarationCount < program.core.declarationCount,
          outcomes: outcomesOf(program, edited, batch),
        };
      });
    } catch (error) {
      if (!(error instanceof LayoutError) || error.code === 'out-of-memory') throw error;
      return { problems: [error.diagnostic], losesType: true, outcomes: new Map() };
    }
  }

  private newAmong(diagnostics: readonly Diagnostic[]): Diagnostic[] {
    const counts = countsOf(diagnostics);
    const isNew = (key: string): boolean => (counts.get(key) ?? 0) > (this.problemCounts.get(key) ?? 0);
    return diagnostics.filter((diagnostic) => isNew(problemKey(diagnostic)));
  }

  /** A problem is an edit's fault if no other in the batch has text on its line, or is measured there. */
  private blame(batch: readonly Edit[], files: EditedFiles<Edit>, problems: readonly Diagnostic[]): Map<Edit, string> {
    const members = new Set(batch);
    const mainFile = this.program.locate(0).file;
    const blamed = new Map<Edit, string>();
    for (const problem of problems) {
      const { file } = problem;
      const { firstLine, lastLine, edits } = files.originOf(file === mainFile ? undefined : file, problem.line);
      const suspects = new Set(batch.length === 1 ? batch : edits);
      let isOld = false;
      for (let line = firstLine; line <= lastLine && suspects.size < 2; line++) {
        isOld ||= this.oldProblems.has(lineKey({ file, line }) + problemKey(problem));
        for (const edit of this.measuredOn(lineKey({ file, line }))) if (members.has(edit)) suspects.add(edit);
      }
      const [only] = suspects;
      if (suspects.size === 1 && !isOld && !blamed.has(only))
        blamed.set(only, reasonFor(problem, firstLine === lastLine ? lineKey({ file, line: firstLine }) : undefined));
    }
    return blamed;
  }

  private measuredOn(line: string): readonly Edit[] {
    if (this.measuredByLine === undefined) {
      this.measuredByLine = new Map();
      for (const [position, edits] of this.measured.byAssertion) {
        const key = lineKey(this.program.locate(position));
        for (const edit of edits) addTo(this.measuredByLine, key, edit);
      }
    }
    return this.measuredByLine.get(line) ?? [];
  }
}

function reasonFor({ message }: Diagnostic, line?: string): string {
  return `with the new order${line === undefined ? '' : `, at ${line}`}: ${message}`;
}

function lineKey({ file, line }: Pick<SourcePlace, 'file' | 'line'>): string {
  return `${file}:${line}`;
}

/** A message may name a line, which an edit can move. */
function problemKey({ code, message }: Diagnostic): string {
  return ` ${code} ${message.replace(/(?<=:|line )\d+/g, '')}`;
}

function countsOf(diagnostics: readonly Diagnostic[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const key of diagnostics.map(problemKey)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}
