// Sets of targets, made of whole groups of alike ones. Many types split the targets in the same way, so equal sets
// are one object, and each lists its targets once.

import { spendHeap } from '../base/heap';

export class TargetSet {
  private latest: TargetSet | undefined = undefined;
  private listed: string[] | undefined = undefined;

  /** With no arguments, the empty set. */
  constructor(
    private readonly rest?: TargetSet,
    private readonly group: number = -1,
  ) {}

  /** Groups are numbered from 0, and must be added in that order to all sets. */
  with(group: number): TargetSet {
    if (this.latest?.group !== group) this.latest = new TargetSet(this, group);
    return this.latest;
  }

  /** `members` is every target with its group, and the same in each call. */
  labels(members: readonly Member[]): string[] {
    if (this.listed === undefined) {
      spendHeap(members.length * 16);
      const holds = new Uint8Array(members.length);
      for (let set: TargetSet = this; set.rest !== undefined; set = set.rest) holds[set.group] = 1;
      this.listed = [];
      for (const member of members) if (holds[member.group] !== 0) this.listed.push(member.label);
    }
    return this.listed;
  }
}

export interface Member {
  label: string;
  group: number;
}
