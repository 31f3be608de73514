// Gathers the files of an old and a new version, for any number of targets, and gives a verdict for each target.

import { checkType, refuseArgument } from '../../base/arguments';
import { problem } from '../../base/diagnostics/catalog';
import { type Diagnostic, errorAt, LayoutError, startOf } from '../../base/diagnostics/diagnostic';
import type { Tree } from '../../base/disk';
import type { Options, Source, TargetOptions } from '../../base/options';
import type { InputOptions } from '../../languages/choice';
import { DEFAULT_FILE_NAME, reportDiagnostics, withProgram } from '../../languages/inputs';
import type { Report } from '../../output/report-types';
import type { Target } from '../../targets/abi';
import { targetLabel } from '../../targets/flags';
import { resolveTarget } from '../../targets/resolve';
import { AlikeTargets } from '../alike-targets';
import { nothingCompared, Selection } from '../selection';
import { giveSameSnapshots, lastPartOf, type Sought, snapshotOf } from './from-source';
import type { Rules } from './listing';
import { snapshotOfReport, targetOfReport } from './saved-report';
import type { Snapshot } from './snapshot';
import type { DiffVersionsOptions, Unchecked, VersionDiff } from './types';
import { type Verdict, verdictOn } from './verdict';

export const enum Side {
  Old,
  New,
}

/** One file of a version. */
export interface Entry {
  side: Side;
  /** What the file is called in both versions. */
  key: string;
  targets: readonly TargetOptions[];
}

interface OnTarget {
  target: Target;
  versions: [old: Map<string, Snapshot>, now: Map<string, Snapshot>];
}

/** All of the old version's files must be added before any of the new one's. */
export class VersionComparison {
  private readonly selection: Selection;
  private readonly byTarget = new Map<string, OnTarget>();
  /** The files that could not be read at all, by key. */
  private readonly unread = new Map<string, Diagnostic>();
  /** For each side, a report of its own that is for none of some targets. */
  private readonly otherReports: ({ file: string; report: Report } | undefined)[] = [];
  private readonly fileNames: ReadonlySet<string>;
  private readonly trees = new Set<Tree>();
  private readonly gaps: string[] = [];
  private lastFile = DEFAULT_FILE_NAME;

  constructor(
    private readonly options: DiffVersionsOptions,
    /** The paths of the files of both versions, where folders or several files are compared. */
    private readonly manyFiles: readonly string[] | undefined,
  ) {
    this.fileNames = new Set(manyFiles?.map(lastPartOf));
    checkType(options.breaking, 'boolean', 'options.breaking');
    checkType(options.allowAppend, 'boolean', 'options.allowAppend');
    if (options.allowAppend && !options.breaking)
      refuseArgument('options.breaking', 'true where fields may be appended', options.breaking);
    this.selection = new Selection(options);
  }

  addSource(entry: Entry, source: Source, input: InputOptions, tree: Tree | undefined): void {
    const { fileName = DEFAULT_FILE_NAME } = input;
    const options: Options & InputOptions = {
      ...this.options,
      ...input,
      usesOnlyAskedTypes: true,
      disk: tree,
      hidesBuiltInTypes: this.options.breaking,
    };
    const sought = this.soughtIn(entry);
    const alike = new AlikeTargets<Snapshot>(entry.targets.length, options, giveSameSnapshots);
    this.lastFile = fileName;
    if (tree !== undefined) this.trees.add(tree);
    for (const targetOptions of entry.targets) {
      const target = resolveTarget(targetOptions);
      const snapshot = alike.resultFor(target, (watch) =>
        withProgram(source, { ...options, ...targetOptions, onDiagnostic: () => {} }, (program) => {
          tree?.checkIncludes(program.diagnostics);
          return snapshotOf(reportDiagnostics(watch(program), options), fileName, this.selection, sought);
        }),
      );
      this.on(target).versions[entry.side].set(entry.key, snapshot);
    }
  }

  addReport({ side, key, targets }: Entry, report: Report, file: string): void {
    const own = targetOfReport(report);
    const snapshot = snapshotOfReport(report, file, this.selection, this.options.strict === true);
    this.lastFile = file;
    for (const target of targets.map(resolveTarget)) {
      const { versions } = this.on(target);
      if (target.entry !== own.entry || target.compiler !== own.compiler) this.otherReports[side] = { file, report };
      else {
        reportDiagnostics(snapshot.facts, this.options);
        versions[side].set(key, snapshot);
      }
    }
  }

  /** The file is then left out of both versions, and fails every verdict. */
  addUnread(key: string, error: Diagnostic): void {
    this.unread.set(key, error);
  }

  /** For something else that is known not to be compared. */
  addGap(message: string): void {
    this.gaps.push(message);
  }

  results(): VersionDiff[] {
    const [firstUnread] = this.unread.values();
    if (firstUnread !== undefined && this.byTarget.size === 0) throw new LayoutError(firstUnread);
    const rules: Rules = {
      ...this.options,
      isEverything: this.selection.isEverything,
      hasManyFiles: this.manyFiles !== undefined,
    };
    const verdicts = new VerdictCache();
    const ofFiles = this.uncheckedFiles();
    const results = Array.from(this.byTarget.values(), ({ target, versions }): VersionDiff => {
      this.checkHasTarget(target, versions);
      for (const version of versions) for (const key of this.unread.keys()) version.delete(key);
      const { differs, ...rest } = verdicts.get(versions, () => verdictOn(versions, rules, ofFiles));
      return { version: 1, differs, target: target.name, compiler: target.compiler, ...rest };
    });
    if (results.every(({ unchecked }) => unchecked.every(({ severity }) => severity !== 'error')))
      this.selection.checkFound();
    for (const result of results) this.checkCompared(result, results.length > 1);
    return results;
  }

  private on(target: Target): OnTarget {
    const label = targetLabel(target);
    const entry = this.byTarget.get(label) ?? { target, versions: [new Map(), new Map()] };
    this.byTarget.set(label, entry);
    return entry;
  }

  private soughtIn({ side, key }: Entry): Sought {
    const olds = side === Side.Old ? [] : Array.from(this.byTarget.values(), ({ versions }) => versions[0].get(key));
    const snapshots = Array.from(new Set(olds)).flatMap((snapshot) => snapshot ?? []);
    return {
      types: new Set(snapshots.flatMap(({ chosen }) => Array.from(chosen.keys()))),
      files: this.fileNames,
      enumerators: new Set(snapshots.flatMap(({ report }) => report.constants.map(({ name }) => name))),
    };
  }

  private checkHasTarget(target: Target, versions: OnTarget['versions']): void {
    for (const [side, version] of versions.entries()) {
      const other = this.otherReports[side];
      if (version.size > 0 || other === undefined) continue;
      const message = `this report is for ${other.report.target} with ${other.report.compiler}, not for ${target.name} with ${target.compiler}`;
      const hint = 'leave out --target and --compiler, or save a report for each target with batch --json';
      throw new LayoutError(errorAt(startOf(other.file), problem('other-target', message, hint)));
    }
  }

  private uncheckedFiles(): Unchecked[] {
    const unread = Array.from(this.unread.values(), ({ file, message }) => `${file} could not be read: ${message}`);
    const gaps = [...Array.from(this.trees).flatMap((tree) => tree.gaps()), ...this.gaps];
    return [
      ...unread.map((message): Unchecked => ({ type: null, message, severity: 'error' })),
      ...gaps.map((message): Unchecked => ({ type: null, message, severity: 'warning' })),
    ];
  }

  /** A pass on nothing would mean nothing. */
  private checkCompared({ differs, compared, changes, target }: VersionDiff, namesTarget: boolean): void {
    if (differs || compared.types + compared.enumerators > 0) return;
    const on = namesTarget ? ` on ${target}` : '';
    if (changes.length > 0) throw nothingCompared(this.lastFile, `the old version has none of these types${on}`);
    this.selection.checkCompared();
    throw nothingCompared(this.lastFile, `neither version has a type${on}`);
  }
}

/** Alike targets share their snapshots, and so their verdicts. */
class VerdictCache {
  private readonly numbers = new Map<Snapshot, number>();
  private readonly verdicts = new Map<string, Verdict>();

  get(versions: OnTarget['versions'], make: () => Verdict): Verdict {
    const numberOf = (snapshot: Snapshot): number => {
      if (!this.numbers.has(snapshot)) this.numbers.set(snapshot, this.numbers.size);
      return this.numbers.get(snapshot) ?? 0;
    };
    const key = versions.map((version) => Array.from(version.values(), numberOf).join()).join(' ');
    const verdict = this.verdicts.get(key) ?? make();
    this.verdicts.set(key, verdict);
    return verdict;
  }
}
