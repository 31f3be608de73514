// What the comparison of two versions has found so far.

import { spendHeap } from '../../base/heap';
import type { TypeReport } from '../../output/report-types';
import { fileOf } from './pairing';
import type { Change, DiffVersionsOptions, Unchecked } from './types';
import type { Found } from './wording';

export interface Rules extends Pick<DiffVersionsOptions, 'breaking' | 'allowAppend' | 'strict'> {
  /** Whether every type is wanted, and so the enumerators outside them too. */
  isEverything: boolean;
  /** Whether folders are compared, and not two files. */
  hasManyFiles: boolean;
}

/** Each change once, though many files may include its type. Those of one type stay together. */
export class Listing {
  readonly unchecked: Unchecked[] = [];
  private readonly byType = new Map<string, Map<string, Change>>();
  private readonly toldGaps = new Set<string>();

  constructor(private readonly rules: Rules) {}

  get changes(): Change[] {
    return Array.from(this.byType.values()).flatMap((each) => Array.from(each.values()));
  }

  /** `at` is the type, or its file. */
  add(type: string, at: Pick<TypeReport, 'place'> | string, change: Found): void {
    spendHeap(512);
    const where = this.rules.hasManyFiles ? { file: typeof at === 'string' ? at : fileOf(at) } : undefined;
    const key = `${type} ${where?.file}`;
    const listed = this.byType.get(key) ?? new Map<string, Change>();
    this.byType.set(key, listed.set(change.message, { type, ...change, ...where }));
  }

  addGap(type: string | null, message: string, isFailure: boolean): void {
    spendHeap(384);
    if (this.toldGaps.size < this.toldGaps.add(`${type} ${message}`).size)
      this.unchecked.push({ type, message, severity: isFailure || this.rules.strict ? 'error' : 'warning' });
  }
}
