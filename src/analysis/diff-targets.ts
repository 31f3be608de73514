// Groups targets by the layout that they give each type.

import { ArgumentError, checkObject } from '../arguments';
import { warnOfMisspeltKeys } from '../base/option-names';
import { LayoutError } from '../diagnostics/diagnostic';
import { withPrograms } from '../inputs';
import type { Source } from '../options';
import type { Target } from '../targets/abi';
import { targetLabel } from '../targets/flags';
import { selectTargets } from '../targets/select';
import { explainParting, type Side } from './causes';
import { Fingerprints } from './fingerprints';
import { Selection } from './selection';
import { Shapes } from './shapes';
import type { DiffTargetsOptions, TargetDiff, TargetGroup } from './types';

interface Group extends Side {
  targets: string[];
}

export function diffTargets(source: Source, options: DiffTargetsOptions): TargetDiff {
  checkObject(options, 'options');
  warnOfMisspeltKeys(options);
  const chosen = selectTargets(options);
  if (chosen.length < 2) throw new ArgumentError('options.target', 'must name at least two different targets');
  const selection = new Selection(options);
  const fingerprints = new Fingerprints(false);
  const byType = new Map<string, Map<string, Group>>();
  const errors = new Map<string, LayoutError>();
  const targets = withPrograms(source, options, chosen, (layOut, target): Target => {
    const label = targetLabel(target);
    try {
      const program = layOut();
      for (const { name, use } of selection.types(program, new Shapes(program))) {
        const groups = byType.get(name) ?? new Map<string, Group>();
        const key = `${fingerprints.of(use.shape)} ${use.alignBits}`;
        if (groups.get(key)?.targets.push(label) === undefined) groups.set(key, { use, target, targets: [label] });
        byType.set(name, groups);
      }
    } catch (error) {
      // An input that only some targets refuse is a difference like any other.
      if (!(error instanceof LayoutError) || errors.set(label, error).size === chosen.length) throw error;
    }
    return target;
  });
  selection.checkFound();

  const labels = targets.map(targetLabel);
  const result: TargetDiff = {
    version: 1,
    differs: errors.size > 0,
    targets: labels,
    byteOrdersDiffer: targets.some(({ byteOrder }) => byteOrder !== targets[0].byteOrder),
    same: [],
    types: [],
    refusals: grouped(errors),
  };
  const laidOut = labels.filter((label) => !errors.has(label));
  for (const [name, byKey] of byType) {
    const groups = [...byKey.values()];
    if (options.allTargets) groups.sort((a, b) => b.targets.length - a.targets.length);
    const present = new Set(groups.flatMap((group) => group.targets));
    const absent = laidOut.filter((label) => !present.has(label));
    if (groups.length === 1 && absent.length === 0) {
      result.same.push(name);
      continue;
    }
    const described = describe(groups, fingerprints);
    if (absent.length > 0)
      described.push({
        targets: absent,
        sizeBits: null,
        alignBits: null,
        comparedWith: null,
        field: null,
        cause: 'it is not declared, or cannot be laid out',
      });
    result.types.push({ name, groups: described });
    result.differs = true;
  }
  return result;
}

/** Two groups that part from a third in the same way are then compared with each other, so each says something new. */
function describe(groups: readonly Group[], fingerprints: Fingerprints): TargetGroup[] {
  const firstWithParting = new Map<string, number>();
  return groups.map((group, index): TargetGroup => {
    const layout = { targets: group.targets, sizeBits: group.use.shape.sizeBits, alignBits: group.use.alignBits };
    if (index === 0) return { ...layout, comparedWith: null, field: null, cause: null };
    for (let comparedWith = 0; ; ) {
      const parting = explainParting(groups[comparedWith], group, fingerprints);
      const key = JSON.stringify([comparedWith, parting]);
      const closer = firstWithParting.get(key);
      if (closer === undefined) {
        firstWithParting.set(key, index);
        return { ...layout, comparedWith, ...parting };
      }
      comparedWith = closer;
    }
  });
}

function grouped(errors: ReadonlyMap<string, LayoutError>): TargetDiff['refusals'] {
  const groups = new Map<string, TargetDiff['refusals'][number]>();
  for (const [label, { diagnostic }] of errors) {
    const key = JSON.stringify(diagnostic);
    if (groups.get(key)?.targets.push(label) === undefined) groups.set(key, { targets: [label], diagnostic });
  }
  return [...groups.values()];
}
