// A file's text without the comments that an earlier annotation left in it, since another order makes them wrong.

import { spendHeap } from '../../../base/heap';
import { type Edit, OldComments } from '../old-comments';
import { firstAfter } from '../source-map';
import type { Content } from '../sources';
import type { Workspace } from '../workspace';

export class TextWithoutNotes {
  private readonly removals: Edit[] = [];

  constructor(
    private readonly content: Content,
    workspace: Workspace,
  ) {
    if (!content.includes('bits')) return;
    const old = new OldComments(content.text);
    workspace.lexed(content).forEachComment((start, end) => old.consider(start, end));
    spendHeap(old.count * 64);
    for (let note = 0; note < old.count; note = old.afterRun(note)) this.removals.push(old.removal(note));
  }

  isNote(offset: number): boolean {
    return this.removals[this.firstEndingAfter(offset)]?.start <= offset;
  }

  slice(start: number, end: number): string {
    const { content, removals } = this;
    let kept = '';
    let copied = start;
    for (let next = this.firstEndingAfter(start); removals[next]?.start < end; next++) {
      kept += content.decode(copied, removals[next].start) + removals[next].text;
      copied = removals[next].end;
    }
    return kept + content.decode(copied, end);
  }

  private firstEndingAfter(offset: number): number {
    return firstAfter(this.removals.length, (at) => this.removals[at].end, offset);
  }
}
