// Groups targets by the layout that they give each type.

import { ArgumentError, checkObject } from '../../base/arguments';
import { LayoutError } from '../../base/diagnostics/diagnostic';
import { spendHeap, withinHeap } from '../../base/heap';
import { warnOfMisspeltKeys } from '../../base/option-names';
import type { Source } from '../../base/options';
import { declaredName } from '../../core/declarations';
import { mayBeInexact } from '../../core/exact';
import type { Program } from '../../core/program';
import { DEFAULT_FILE_NAME } from '../../languages/inputs';
import { targetLabel } from '../../targets/flags';
import { selectTargets } from '../../targets/select';
import { forEachTarget } from '../alike-targets';
import { Selection } from '../selection';
import { Shapes } from '../shapes';
import { Explainer, type Parting, type Side } from './causes';
import { Fingerprints } from './fingerprints';
import { type Member, TargetSet } from './target-sets';
import type { DiffTargetsOptions, TargetDiff, TargetGroup } from './types';

/** One of the layouts that a type has, as on the first target to give it. */
interface Variant extends Side {
  fingerprint: number;
  alignBits: number;
  targets: TargetSet;
}

interface ComparedType {
  name: string;
  variants: Variant[];
  /** Those that have the type. */
  targets: TargetSet;
}

/** How many of each type's groups need a cause, given the counts of differing types and of targets. */
export type CauseLimit = (typeCount: number, targetCount: number) => number;

export function diffTargets(source: Source, options: DiffTargetsOptions): TargetDiff {
  checkObject(options, 'options');
  return withinHeap(options.fileName ?? DEFAULT_FILE_NAME, () => {
    const result = sharedTargetDiff(source, options);
    for (const { groups } of result.types) {
      spendHeap(result.targets.length * 8 + groups.length * 128);
      for (const group of groups) {
        group.targets = group.targets.slice();
        group.field &&= { ...group.field };
      }
    }
    return result;
  });
}

/** For printing only, since equal parts of the result may be one object. */
export function sharedTargetDiff(
  source: Source,
  options: DiffTargetsOptions,
  causeLimit: CauseLimit = () => Infinity,
): TargetDiff {
  warnOfMisspeltKeys(options);
  const chosen = selectTargets(options);
  if (chosen.length < 2) throw new ArgumentError('options.target', 'must name at least two different targets');
  const selection = new Selection(options);
  const members: Member[] = [];
  const comparison = new Comparison(selection, new TargetSet(members));
  const errors = new Map<string, LayoutError>();
  const targets = forEachTarget(
    source,
    options,
    chosen,
    (program) => comparison.add(program),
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

  const same: string[] = [];
  const differing: ComparedType[] = [];
  for (const type of comparison.types.values()) {
    spendHeap(32);
    if (type.variants.length === 1 && type.targets.otherLabels.length === 0) same.push(type.name);
    else differing.push(type);
  }
  const explainer = new Explainer();
  const causeCount = causeLimit(differing.length, targets.length);
  const types = differing.map(({ name, variants, targets: { otherLabels } }) => {
    if (options.allTargets) variants.sort((a, b) => b.targets.labels.length - a.targets.labels.length);
    const groups = describe(variants, explainer, causeCount);
    if (otherLabels.length > 0) groups.push(absentOn(otherLabels));
    return { name, groups };
  });
  return {
    version: 1,
    differs: errors.size > 0 || types.length > 0,
    targets: targets.map(targetLabel),
    byteOrdersDiffer: targets.some(({ byteOrder }) => byteOrder !== targets[0].byteOrder),
    same,
    types,
    refusals: grouped(errors),
  };
}

/** Gathers the layouts of each type. Only one that is new is copied out of the tables. */
class Comparison {
  readonly types = new Map<string, ComparedType>();
  private readonly fingerprints = new Fingerprints(false);
  /** In the order of the last program, which the next one most likely has too. */
  private readonly lastTypes: ComparedType[] = [];
  private groupCount = 0;

  constructor(
    private readonly selection: Selection,
    private readonly noTargets: TargetSet,
  ) {}

  /** Returns a number for the program's group of targets. */
  add(program: Program): number {
    const { core, target } = program;
    const fingerprints = this.fingerprints.of(program);
    const shapes = new Shapes(program, fingerprints);
    const declarations = this.selection.declarations(program);
    // A program that is refused must add nothing.
    if (mayBeInexact(core)) for (const row of declarations) shapes.of(core.declarationBody(row));
    const group = this.groupCount++;
    for (let index = 0; index < declarations.length; index++) {
      const body = core.declarationBody(declarations[index]);
      const type = this.typeNamed(declaredName(program, declarations[index]), index);
      const fingerprint = fingerprints.numberOf(body);
      const alignBits = core.alignBits(body);
      let variant = withLayout(type.variants, fingerprint, alignBits);
      if (variant === undefined) {
        variant = { use: shapes.of(body), target, fingerprint, alignBits, targets: this.noTargets };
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
function describe(variants: readonly Variant[], explainer: Explainer, causeCount: number): TargetGroup[] {
  spendHeap(variants.length * 256);
  const groups: TargetGroup[] = [];
  for (const variant of variants) {
    const group: TargetGroup = {
      targets: variant.targets.labels,
      sizeBits: variant.use.shape.sizeBits,
      alignBits: variant.alignBits,
      comparedWith: null,
      field: null,
      cause: null,
    };
    for (let closer = groups.length === 0 || groups.length >= causeCount ? -1 : 0; closer >= 0; ) {
      const { field, cause } = explainer.explain(variants[closer], variant);
      group.comparedWith = closer;
      group.field = field;
      group.cause = cause;
      closer = groups.findIndex((other) => other.comparedWith === group.comparedWith && isSameParting(other, group));
    }
    groups.push(group);
  }
  return groups;
}

function isSameParting({ field: a, cause }: Parting, { field: b, cause: otherCause }: Parting): boolean {
  if (a === null || b === null) return a === b && cause === otherCause;
  const isSamePlace = a.path === b.path && a.offsetBits === b.offsetBits && a.earlierOffsetBits === b.earlierOffsetBits;
  return isSamePlace && a.sizeBits === b.sizeBits && a.earlierSizeBits === b.earlierSizeBits && cause === otherCause;
}

function absentOn(targets: string[]): TargetGroup {
  const cause = 'it is not declared, or cannot be laid out';
  return { targets, sizeBits: null, alignBits: null, comparedWith: null, field: null, cause };
}

function grouped(errors: ReadonlyMap<string, LayoutError>): TargetDiff['refusals'] {
  const groups = new Map<string, TargetDiff['refusals'][number]>();
  for (const [label, { diagnostic }] of errors) {
    const key = JSON.stringify(diagnostic);
    if (groups.get(key)?.targets.push(label) === undefined) groups.set(key, { targets: [label], diagnostic });
  }
  return [...groups.values()];
}
