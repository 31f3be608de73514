// Writes a record's body with its members in another order. The parts that have no fields stay where they are, and the
// members take one another's places among them. A member goes to another gap between those parts only if it needs one
// of them, or one of them needs it.

import { addTo } from '../../base/add-to';
import { spendHeap } from '../../base/heap';
import type { MemberGroup, RecordPart, RecordText } from '../../core/record-source';

interface Member extends MemberGroup {
  part: RecordPart;
  /** How many fixed parts are before it in the source. */
  gap: number;
  /** The gaps that it may be in. */
  firstGap: number;
  lastGap: number;
}

/** An order is a list of indices of `members`. */
export class Arrangement {
  readonly members: Member[] = [];
  private readonly fixed: RecordPart[] = [];
  /** By gap: the sections whose members it can hold. */
  private readonly sections: Set<string>[] = [new Set()];

  constructor(readonly text: RecordText) {
    const { members, fixed, sections } = this;
    const { parts } = text;
    spendHeap(parts.length * 384);
    /** By part: its index among the members, or among the fixed parts. */
    const indices: number[] = [];
    for (const part of parts) {
      const needed = (isMember: boolean): number[] =>
        part.needs.filter((index) => parts[index].fields.length > 0 === isMember).map((index) => indices[index]);
      const gap = fixed.length;
      if (part.fields.length === 0) {
        for (const index of needed(true)) members[index].lastGap = Math.min(members[index].lastGap, gap);
        indices.push(fixed.push(part) - 1);
        sections.push(new Set());
      } else {
        const firstGap = needed(false).reduce((most, index) => Math.max(most, index + 1), 0);
        const { fields } = part;
        indices.push(members.push({ fields, needs: needed(true), part, gap, firstGap, lastGap: Infinity }) - 1);
      }
      sections[fixed.length].add(part.section);
    }
  }

  /** Whether the text may stand in the way of an order that the members themselves allow. */
  get isRestricted(): boolean {
    const { members, fixed, text } = this;
    const isInWay = ({ part, needs }: Member): boolean => part.section !== members[0].part.section || needs.length > 0;
    return text.editPosition === undefined || fixed.length > 0 || members.some(isInWay);
  }

  /** The nearest order that has a member of the right section in each place. */
  bySection(order: readonly number[]): number[] {
    const queues = new Map<string, number[]>();
    for (const index of order.toReversed()) {
      const { section } = this.members[index].part;
      addTo(queues, section, index);
    }
    return this.members.flatMap(({ part }) => queues.get(part.section)?.pop() ?? []);
  }

  /** The gap for each place, or undefined if the order cannot be written. */
  gapsFor(order: readonly number[]): number[] | undefined {
    const { members, sections } = this;
    const latest: number[] = [];
    for (let place = order.length - 1, gap = this.fixed.length; place >= 0; place--) {
      const { part, firstGap, lastGap } = members[order[place]];
      gap = Math.min(gap, lastGap);
      while (gap >= firstGap && !sections[gap].has(part.section)) gap--;
      if (gap < firstGap || part.section !== members[place].part.section) return undefined;
      latest.push(gap);
    }
    latest.reverse();
    let gap = 0;
    return order.map((index, place) => {
      const { part, firstGap } = members[index];
      gap = Math.min(Math.max(gap, firstGap, members[place].gap), latest[place]);
      while (!sections[gap].has(part.section)) gap++;
      return gap;
    });
  }

  /** What goes between the braces. */
  write(order: readonly number[]): string | undefined {
    const { members, fixed, text } = this;
    const gaps = this.gapsFor(order);
    if (gaps === undefined) return undefined;
    spendHeap((text.body.end - text.body.start) * 4);
    let body = text.opening;
    let written = 0;
    const writeFixed = (end: number): void => {
      for (; written < end; written++) body += fixed[written].lineBreaks + fixed[written].text;
    };
    for (const [place, index] of order.entries()) {
      writeFixed(gaps[place]);
      body += members[place].part.lineBreaks + members[index].part.text;
    }
    writeFixed(fixed.length);
    return body + text.closing;
  }
}
