// Groups targets by the layout that they give each type.

import { ArgumentError, checkObject } from '../../base/arguments';
import { LayoutError } from '../../base/diagnostics/diagnostic';
import { spendHeap, withinHeap } from '../../base/heap';
import { warnOfMisspeltKeys } from '../../base/option-names';
import type { Source } from '../../base/options';
import { declaredName } from '../../core/declarations';
import { mayBeInexact } from '../../core/exact';
import { withCore } from '../../core/pool';
import type { Program } from '../../core/program';
import { DEFAULT_FILE_NAME } from '../../languages/inputs';
import { targetLabel } from '../../targets/flags';
import { selectTargets } from '../../targets/select';
import { forEachTarget } from '../alike-targets';
import { Selection } from '../selection';
import { type Difference, Explainer } from './causes';
import { ExperimentRunner } from './experiments';
import { Fingerprints } from './fingerprints';
import { causeOf, described } from './messages';
import { type Member, TargetSet } from './target-sets';
import { type MeasuredUse, TypeCopies } from './type-copies';
import type { DiffTargetsOptions, TargetDiff, TargetGroup } from './types';

/** One of the layouts that a type has, as on the first target to give it. */
interface Variant {
  use: MeasuredUse;
  fingerprint: number;
  alignBits: number;
  targets: TargetSet;
}

interface ComparedType {
  name: string;
  variants: Variant[];
  /** The targets that have the type. */
  targets: TargetSet;
}

/** How much of the result will be shown, given each differing type's count of groups, and the count of targets. */
export type CauseLimit = (groupCounts: readonly number[], targetCount: number) => Shown;

export interface Shown {
  /** How many groups of each type are listed. */
  groupCount: number;
  /** Whether there is room for only the first difference of each. */
  isBrief: boolean;
}

/** The quick explainer serves to choose the group to compare with. */
interface Explainers {
  quick: Explainer;
  shown: Explainer;
}

export function diffTargets(source: Source, options: DiffTargetsOptions): TargetDiff {
  checkObject(options, 'options');
  return withinHeap(options.fileName ?? DEFAULT_FILE_NAME, () => {
    const result = sharedTargetDiff(source, options);
    for (const { groups } of result.types) {
      spendHeap(result.targets.length * 8 + groups.length * 128);
      for (const group of groups) {
        group.targets = group.targets.slice();
        spendHeap(group.differences.length * 128);
        group.field &&= { ...group.field };
        group.differences = group.differences.map((each) => ({ ...each, field: each.field && { ...each.field } }));
      }
    }
    return result;
  });
}

/** For printing only, since equal parts of the result may be one object. */
export function sharedTargetDiff(
  source: Source,
  options: DiffTargetsOptions,
  causeLimit: CauseLimit = () => ({ groupCount: Infinity, isBrief: false }),
): TargetDiff {
  warnOfMisspeltKeys(options);
  const chosen = selectTargets(options);
  if (chosen.length < 2) throw new ArgumentError('options.target', 'must name at least two different targets');
  const selection = new Selection(options);
  const members: Member[] = [];
  const collector = new VariantCollector(selection, new TargetSet(members));
  const errors = new Map<string, LayoutError>();
  const targets = forEachTarget(
    source,
    options,
    chosen,
    (program) => collector.add(program),
    (group, target) => {
      const label = targetLabel(target);
      try {
        members.push({ label, group: group() });
      } catch (error) {
        // An input that only some targets refuse is a difference like any other.
        if (!(error instanceof LayoutError) || errors.set(label, error).size === chosen.length) throw error;
      }
      return target;
    },
  );
  selection.checkFound();
  // A refusal says more than that nothing was compared.
  if (errors.size === 0) selection.checkCompared();

  const same: string[] = [];
  const differing: ComparedType[] = [];
  for (const type of collector.types.values()) {
    spendHeap(32);
    if (type.variants.length > 1 || type.targets.otherLabels.length > 0) differing.push(type);
    else if (members.length > 1) same.push(type.name);
  }
  const failed = [...collector.failures].filter((name) => !collector.types.has(name));
  const groupCounts = differing.map((type) => type.variants.length + Math.min(1, type.targets.otherLabels.length));
  const { groupCount, isBrief } = causeLimit(groupCounts, targets.length);
  const types = withCore(0, (core) => {
    const runner = new ExperimentRunner(core, targets[0]);
    const shown = new Explainer(runner, isBrief);
    const explainers = { quick: isBrief ? shown : new Explainer(runner, true), shown };
    return differing.map(({ name, variants, targets: { otherLabels } }) => {
      if (options.allTargets) variants.sort((a, b) => b.targets.labels.length - a.targets.labels.length);
      const groups = describe(variants, explainers, groupCount);
      if (otherLabels.length > 0) groups.push(absentOn(otherLabels));
      return { name, groups };
    });
  });
  return {
    version: 1,
    differs: errors.size > 0 || types.length > 0 || failed.length > 0,
    targets: targets.map(targetLabel),
    byteOrdersDiffer: targets.some(({ byteOrder }) => byteOrder !== targets[0].byteOrder),
    same,
    types,
    refusals: grouped(errors),
    failed,
  };
}

/** Gathers the layouts of each type. Only one that is new is copied out of the tables. */
class VariantCollector {
  readonly types = new Map<string, ComparedType>();
  /** The names of the types that an error has cost on some target. */
  readonly failures = new Set<string>();
  private readonly fingerprints = new Fingerprints();
  /** In the order of the last program, which the next one most likely has too. */
  private readonly lastTypes: ComparedType[] = [];
  private groupCount = 0;

  constructor(
    private readonly selection: Selection,
    private readonly noTargets: TargetSet,
  ) {}

  /** Returns a number for the program's group of targets. */
  add(program: Program): number {
    const { core } = program;
    const fingerprints = this.fingerprints.of(program);
    const copies = new TypeCopies(program, fingerprints);
    const declarations = this.selection.declarations(program);
    // A program that is refused must add nothing.
    if (mayBeInexact(core)) for (const row of declarations) copies.of(core.declarationBody(row));
    // A type that is asked for, and that no target has, is an error by itself.
    for (const { severity, types = [] } of this.selection.isEverything ? program.diagnostics : [])
      if (severity === 'error') for (const name of types) this.failures.add(name);
    const group = this.groupCount++;
    for (let index = 0; index < declarations.length; index++) {
      const body = core.declarationBody(declarations[index]);
      const type = this.typeNamed(declaredName(program, declarations[index]), index);
      const fingerprint = fingerprints.numberOf(body);
      const alignBits = core.alignBits(body);
      let variant = withLayout(type.variants, fingerprint, alignBits);
      if (variant === undefined) {
        variant = { use: copies.of(body), fingerprint, alignBits, targets: this.noTargets };
        type.variants.push(variant);
      }
      variant.targets = variant.targets.with(group);
      type.targets = type.targets.with(group);
      spendHeap(128);
    }
    return group;
  }

  private typeNamed(name: string, index: number): ComparedType {
    if (index < this.lastTypes.length && this.lastTypes[index].name === name) return this.lastTypes[index];
    let type = this.types.get(name);
    if (type === undefined) {
      spendHeap(256);
      type = { name, variants: [], targets: this.noTargets };
      this.types.set(name, type);
    }
    this.lastTypes[index] = type;
    return type;
  }
}

function withLayout(variants: readonly Variant[], fingerprint: number, alignBits: number): Variant | undefined {
  for (let index = 0; index < variants.length; index++) {
    const variant = variants[index];
    if (variant.fingerprint === fingerprint && variant.alignBits === alignBits) return variant;
  }
  return undefined;
}

/** Two groups that part from a third in the same way are then compared with each other, so each says something new. */
function describe(variants: readonly Variant[], { quick, shown }: Explainers, causeCount: number): TargetGroup[] {
  spendHeap(variants.length * 256);
  const groups: TargetGroup[] = [];
  for (const { use, targets, alignBits } of variants) {
    const group = unexplained(targets.labels, use.sizeBits, alignBits);
    if (groups.length > 0 && groups.length < causeCount) {
      let closest = 0;
      for (;;) {
        const candidates = groups.filter(({ comparedWith }) => comparedWith === closest);
        if (candidates.length === 0) break;
        const [difference] = quick.explain([variants[closest].use, use]).differences;
        const closer = candidates.find((candidate) => isSameDifference(candidate, difference));
        if (closer === undefined) break;
        closest = groups.indexOf(closer);
      }
      const types = [variants[closest].use, use] as const;
      const { differences, isCut } = shown.explain(types);
      spendHeap(differences.length * 256);
      group.comparedWith = closest;
      group.differences = differences.map((difference) => described(difference, types));
      group.field = group.differences[0].field;
      group.cause = group.differences[0].cause;
      group.hasMoreDifferences = isCut;
    }
    groups.push(group);
  }
  return groups;
}

function unexplained(targets: string[], sizeBits: number | null, alignBits: number | null): TargetGroup {
  return {
    targets,
    sizeBits,
    alignBits,
    comparedWith: null,
    field: null,
    cause: null,
    differences: [],
    hasMoreDifferences: false,
  };
}

function isSameDifference({ field: a, cause }: TargetGroup, other: Difference): boolean {
  const b = other.field;
  const otherCause = causeOf(other);
  if (a === null || b === null) return a === b && cause === otherCause;
  const isSamePlace = a.path === b.path && a.offsetBits === b.offsetBits && a.earlierOffsetBits === b.earlierOffsetBits;
  return isSamePlace && a.sizeBits === b.sizeBits && a.earlierSizeBits === b.earlierSizeBits && cause === otherCause;
}

function absentOn(targets: string[]): TargetGroup {
  return { ...unexplained(targets, null, null), cause: 'it is not declared, or cannot be laid out' };
}

function grouped(errors: ReadonlyMap<string, LayoutError>): TargetDiff['refusals'] {
  const groups = new Map<string, TargetDiff['refusals'][number]>();
  for (const [label, { diagnostic }] of errors) {
    const key = JSON.stringify(diagnostic);
    if (groups.get(key)?.targets.push(label) === undefined) groups.set(key, { targets: [label], diagnostic });
  }
  return [...groups.values()];
}
