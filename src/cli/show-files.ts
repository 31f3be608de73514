// `show` for several files.

import { forEachTarget } from '../analysis/alike-targets';
import { Selection } from '../analysis/selection';
import { showTargets } from '../analysis/show/show';
import type { RecordView, ShowReport, ViewOptions } from '../analysis/show/types';
import { spendHeap } from '../base/heap';
import type { TargetOptions } from '../base/options';
import { declaredName, spellingsOf } from '../core/declarations';
import type { InputOptions } from '../languages/choice';
import { resolveTarget } from '../targets/resolve';
import type { DiagnosticPrinter } from './diagnostic-printer';

export interface ShowInput {
  source: Uint8Array;
  options: InputOptions & ViewOptions & { fileName: string };
  targets: readonly TargetOptions[];
}

export type FileReport = ShowReport & { file?: string; typedName?: string };

export function showInput({ source, options, targets }: ShowInput): FileReport[] {
  return showTargets(source, options, targets).map((report, index) => {
    const { typedName } = resolveTarget(targets[index]);
    return typedName === undefined ? report : { ...report, typedName };
  });
}

/** A bad file is reported, and the rest go on. */
export function showFiles(
  inputs: readonly ShowInput[],
  types: readonly string[],
  printer: DiagnosticPrinter,
): FileReport[] {
  const typesByInput = types.length === 0 ? undefined : assignTypes(inputs, types, printer);
  return inputs.flatMap((input) => {
    const type = typesByInput?.get(input);
    if (typesByInput !== undefined && type === undefined) return [];
    const { options } = input;
    try {
      const reports = printer.around(() => showInput({ ...input, options: { ...options, type } }));
      return reports.map((report) => ({ file: options.fileName, ...report }));
    } catch (error) {
      printer.printThrown(error);
      return [];
    }
  });
}

/** A type is shown with each input that defines it or, if none does, with the first that includes it. */
function assignTypes(
  inputs: readonly ShowInput[],
  types: readonly string[],
  printer: DiagnosticPrinter,
): Map<ShowInput, string[]> {
  const selection = new Selection({ type: types });
  const found: { input: ShowInput; spellings: string[]; isOwn: boolean }[] = [];
  for (const input of inputs) {
    try {
      printer.around(() =>
        forEachTarget(
          input.source,
          { ...input.options, allTypes: false },
          input.targets,
          (program) => {
            for (const row of selection.declarations(program))
              found.push({ input, spellings: spellingsOf(declaredName(program, row)), isOwn: program.isShown(row) });
          },
          (search) => search(),
        ),
      );
    } catch (error) {
      printer.printThrown(error);
    }
  }
  selection.checkFound();

  const byInput = new Map<ShowInput, string[]>();
  for (const name of types) {
    const holders = found.filter(({ spellings }) => spellings.includes(name));
    const owners = holders.filter(({ isOwn }) => isOwn);
    for (const { input } of owners.length > 0 ? owners : holders.slice(0, 1))
      byInput.set(input, [...(byInput.get(input) ?? []), name]);
  }
  return byInput;
}

/** One report for each target, in which a record's name tells its file. */
export function mergedByTarget(reports: readonly FileReport[]): ShowReport[] {
  const merged = new Map<string, ShowReport>();
  const renamed = new Map<readonly RecordView[], RecordView[]>();
  for (const { file, records, ...heading } of reports) {
    const key = JSON.stringify(heading);
    const report = merged.get(key) ?? { ...heading, records: [] };
    merged.set(key, report);
    const named = renamed.get(records) ?? records.map((record) => inFile(record, file));
    renamed.set(records, named);
    spendHeap(named.length * 16);
    for (const record of named) report.records.push(record);
  }
  return [...merged.values()];
}

function inFile(record: RecordView, file: string | undefined): RecordView {
  spendHeap(256);
  return { ...record, name: `${record.name} in ${file}` };
}
