// The names that the declarations in records declare and use, as the parsers report them. It is kept only where orders
// are to be proposed, since a member must not move above what it uses.

import { spendHeap } from '../../base/heap';
import type { Span } from '../../core/record-source';
import { within } from './source-map';
import type { CType } from './types';

export type NameRole =
  /** A name in a class's own scope: a type, a function, or a member of any kind. */
  | 'declared'
  /** A tag that is declared by this mention, as in `struct later *p`. */
  | 'new tag'
  /** A name after `struct`, `union`, `class` or `enum`, which needs no declaration before it. */
  | 'tag'
  /** A name that is looked up, or may be: the parser does not look into the text that it skips. */
  | 'used'
  /** A used name in a place where it can be a data member: the `a` of `sizeof a`, `int b = a` and `counted_by(a)`. */
  | 'read'
  /** In a member's default initialiser: the name of a call, or a `this` that is handed on. */
  | 'called'
  /** In a constructor's list: a name that the value of `member` reads. */
  | 'read for member';

export interface LoggedName {
  role: NameRole;
  name: string;
  start: number;
  /** The class, for a role that means nothing to the records round it. */
  owner?: CType | undefined;
  member?: string | undefined;
}

export class NameLog {
  private readonly names: LoggedName[] = [];
  private isSorted = true;

  add(role: NameRole, name: string, start: number, owner?: CType, member?: string): void {
    spendHeap(128);
    this.names.push({ role, name, start, owner, member });
    this.isSorted = false;
  }

  /** The names in a record's body, in the order of the text. */
  of(record: CType, body: Span): LoggedName[] {
    if (!this.isSorted) this.names.sort((a, b) => a.start - b.start);
    this.isSorted = true;
    return within(this.names, body).filter(({ owner }) => owner === undefined || owner === record);
  }
}
