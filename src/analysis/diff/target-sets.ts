// Sets of targets, made of whole groups of alike ones. Many types split the targets in the same way, so equal sets
// are one object, and each lists its targets once.

import { spendHeap } from '../../base/heap';

export interface Member {
  label: string;
  group: number;
}

export class TargetSet {
  private latest: TargetSet | undefined = undefined;
  private inside: string[] | undefined = undefined;
  private outside: string[] | undefined = undefined;

  /** An empty set. `members` is to hold every target by the time that a list is asked for. */
  constructor(
    private readonly members: readonly Member[],
    private readonly rest?: TargetSet,
    private readonly group: number = -1,
  ) {}

  /** Groups are numbered from 0, and must be added in that order to all sets. */
  with(group: number): TargetSet {
    if (this.latest?.group !== group) this.latest = new TargetSet(this.members, this, group);
    return this.latest;
  }

  get labels(): string[] {
    this.inside ??= this.list(1);
    return this.inside;
  }

  get otherLabels(): string[] {
    this.outside ??= this.list(0);
    return this.outside;
  }

  private list(wanted: 0 | 1): string[] {
    const { members } = this;
    spendHeap(members.length * 16);
    const holds = new Uint8Array(members.length);
    for (let set: TargetSet = this; set.rest !== undefined; set = set.rest) holds[set.group] = 1;
    const labels: string[] = [];
    for (let index = 0; index < members.length; index++)
      if (holds[members[index].group] === wanted) labels.push(members[index].label);
    return labels;
  }
}
