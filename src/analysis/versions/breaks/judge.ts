// Judges the changes between two versions as a maintainer would: does old code, or old data, still work?
//
// It walks pairs of types, an old one and a new one, starting at the chosen types and going on to all that those hold
// or point to. Each pair is compared once. A pair has a title if both types go by one name of the project's, and its
// changes are listed under that name and nowhere else. A pair without a title comes from a field that now names another
// type, or from a system header. If such a pair has a break, that is told at the field.

import { spendHeap } from '../../../base/heap';
import type { SizelessTypedefReport, TypeReport } from '../../../output/report-types';
import { type Both, PairTable } from '../snapshot';
import { changes, type Found } from '../wording';
import { type Context, type Findings, type Gap, type Link, newFindings } from './findings';
import { compareSizeless } from './mentions';
import { compareDefinitions, NO_LAYOUT } from './types';

interface Node {
  types: Both<TypeReport>;
  title: string | undefined;
  findings: Findings;
  /** The untitled pairs that lead here. */
  holders: Node[];
  /** For an untitled pair: a break that it has, or that an untitled pair inside it has. */
  firstBreak: Found | undefined;
}

export interface TitledChanges {
  title: string;
  /** The old type and the new. */
  types: Both<TypeReport>;
  changes: Found[];
  gaps: Gap[];
}

export class Judge {
  private readonly queue: Node[] = [];
  private walkedCount = 0;
  private readonly nodes = new PairTable((types): Node => {
    const node: Node = { types, title: undefined, findings: newFindings(), holders: [], firstBreak: undefined };
    this.queue.push(node);
    return node;
  });

  constructor(private readonly context: Context) {}

  addChosen(name: string, types: Both<TypeReport>): void {
    this.nodes.get(types).title ??= name;
  }

  /** For two typedefs that have no layout. */
  addSizeless(typedefs: Both<SizelessTypedefReport>): void {
    // They stand in the table as types of no size, which have nothing further to compare.
    const [old, now] = typedefs.map(
      ({ name, place }): TypeReport => ({ name, place, kind: 'reference', aliasOf: '', ...NO_LAYOUT }),
    );
    const node = this.nodes.get([old, now]);
    node.title = typedefs[0].name;
    compareSizeless(this.context, typedefs, node.findings);
  }

  /** Compares the pairs that it has not compared yet, and those that they lead to. */
  walk(): void {
    for (; this.walkedCount < this.queue.length; this.walkedCount++) {
      const { types, findings } = this.queue[this.walkedCount];
      compareDefinitions(this.context, types, findings);
      for (const link of findings.links) this.nodes.get(link.types).title ??= link.title;
    }
  }

  /** After the walk: one for each titled pair, and one for each type that is pointed to and no longer defined. */
  *results(): Iterable<TitledChanges> {
    this.lendTitles();
    this.passBreaksUp();
    for (const node of this.queue) {
      const { title, types, findings } = node;
      const ofLinks = title === undefined ? [] : findings.links.flatMap((link) => this.changeAt(link) ?? []);
      if (title !== undefined) yield { title, types, changes: [...findings.changes, ...ofLinks], gaps: findings.gaps };
      else if (findings.gaps.length > 0) yield { title: types[1].name ?? '', types, changes: [], gaps: findings.gaps };
      for (const { name, type } of findings.lostTypes)
        yield {
          title: name,
          types: [type, type],
          changes: [{ ...changes.typeRemoved(type), breaking: true }],
          gaps: [],
        };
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
