// Judges the changes between two versions as a maintainer would: does old code, or old data, still work?
//
// It walks pairs of types, an old one and a new one, starting at the chosen types and going on to all that those hold
// or point to. Each pair is compared once. A pair has a title if both types go by one name of the project's, and its
// changes are listed under that name and nowhere else. A pair without a title comes from a field that now names another
// type, or from a system header. If such a pair has a break, that is told at the field.

import { spendHeap } from '../../../base/heap';
import type { TypeReport } from '../../../output/report-types';
import { type Both, PairTable } from '../snapshot';
import type { Found } from '../wording';
import { type Context, type Findings, type Gap, type Link, newFindings } from './findings';
import { compareDefinitions } from './types';

interface Node {
  types: Both<TypeReport>;
  title: string | undefined;
  findings: Findings;
  /** The untitled pairs that lead here. */
  holders: Node[];
  /** For an untitled pair: a break that it has, or that an untitled pair inside it has. */
  firstBreak: Found | undefined;
}

export interface Verdict {
  title: string;
  /** The old type and the new. */
  types: Both<TypeReport>;
  changes: Found[];
  gaps: Gap[];
}

export class Judge {
  private readonly queue: Node[] = [];
  private readonly nodes = new PairTable((types): Node => {
    const node: Node = { types, title: undefined, findings: newFindings(), holders: [], firstBreak: undefined };
    this.queue.push(node);
    return node;
  });

  constructor(private readonly context: Context) {}

  addChosen(name: string, types: Both<TypeReport>): void {
    this.nodes.get(types).title ??= name;
  }

  /** One for each titled pair, and one for each type that is pointed to and no longer defined. */
  *verdicts(): Iterable<Verdict> {
    for (const node of this.queue) {
      compareDefinitions(this.context, node.types, node.findings);
      for (const link of node.findings.links) this.nodes.get(link.types).title ??= link.title;
    }
    this.lendTitles();
    this.passBreaksUp();
    for (const node of this.queue) {
      const { title, types, findings } = node;
      const ofLinks = title === undefined ? [] : findings.links.flatMap((link) => this.changeAt(link) ?? []);
      if (title !== undefined) yield { title, types, changes: [...findings.changes, ...ofLinks], gaps: findings.gaps };
      else if (findings.gaps.length > 0) yield { title: types[1].name ?? '', types, changes: [], gaps: findings.gaps };
      for (const { name, type, change } of findings.lostTypes)
        yield { title: name, types: [type, type], changes: [change], gaps: [] };
    }
  }

  /** A typedef that now stands for another type lends that pair its name, unless another typedef has. */
  private lendTitles(): void {
    for (const { title, findings } of this.queue)
      for (const link of findings.links) if (link.isAlias) this.nodes.get(link.types).title ??= title;
  }

  private passBreaksUp(): void {
    const broken: Node[] = [];
    for (const node of this.queue.filter(({ title }) => title === undefined)) {
      spendHeap(node.findings.links.length * 16);
      for (const link of node.findings.links) this.nodes.get(link.types).holders.push(node);
      node.firstBreak = node.findings.changes.find(({ breaking }) => breaking);
      if (node.firstBreak !== undefined) broken.push(node);
    }
    for (const { holders, firstBreak } of broken) {
      for (const holder of holders.filter((each) => each.firstBreak === undefined)) {
        holder.firstBreak = firstBreak;
        broken.push(holder);
      }
    }
  }

  private changeAt({ types, describe }: Link): Found | undefined {
    const { title, firstBreak } = this.nodes.get(types);
    return title === undefined ? describe(firstBreak) : undefined;
  }
}
