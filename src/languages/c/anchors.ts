// The places in the main file for comments with layouts.

import { NONE } from '../../../assembly/schema';
import type { Rows } from './rows';
import type { Token } from './tokens/token';
import type { CType } from './types';
import type { Unit } from './unit';

const enum Column {
  Offset,
  /** NONE if the comment is for the type itself. */
  Field,
  /** The index of the type, shifted left, and the flags. */
  Owner,
  Count,
}

const enum Flag {
  /** The token before it is written there, and is not from a macro. */
  Written = 1,
  Hidden = 2,
}
const FLAG_BITS = 2;

export class Anchors {
  private readonly rows: Rows;
  private readonly owners: CType[] = [];
  private isInOrder = true;
  /** The text of a template has no one layout, so nothing is added while one is instantiated. */
  isClosed = false;

  constructor(private readonly unit: Unit) {
    this.rows = unit.workspace.emptyTable('anchors', Column.Count, unit.expectedFields);
  }

  get count(): number {
    return this.rows.count;
  }

  /** The comment goes right after the token. */
  add({ position, end, spelling }: Token, type: CType, field: number = NONE): void {
    const { rows, owners, unit } = this;
    const { bytes, length } = unit.main;
    if (end > length || this.isClosed || !unit.shows(position)) return;
    const { spellings } = unit.words;
    const isWritten = spellings.length(spelling) === 1 && spellings.byteAt(spelling, 0) === bytes[end - 1];
    if (owners.length === 0 || owners[owners.length - 1] !== type) owners.push(type);
    const row = rows.add();
    if (row > 0 && end < this.offset(row - 1)) this.isInOrder = false;
    rows.set(row, Column.Offset, end);
    rows.set(row, Column.Field, field);
    rows.set(row, Column.Owner, ((owners.length - 1) << FLAG_BITS) | (isWritten ? Flag.Written : 0));
  }

  setHidden(from: number, to: number, isHidden: boolean): void {
    for (let row = from; row < to; row++)
      this.rows.set(
        row,
        Column.Owner,
        (this.rows.get(row, Column.Owner) & ~Flag.Hidden) | (isHidden ? Flag.Hidden : 0),
      );
  }

  offset(anchor: number): number {
    return this.rows.get(anchor, Column.Offset);
  }

  field(anchor: number): number {
    return this.rows.get(anchor, Column.Field);
  }

  type(anchor: number): CType {
    return this.owners[this.rows.get(anchor, Column.Owner) >> FLAG_BITS];
  }

  followsWrittenToken(anchor: number): boolean {
    return (this.rows.get(anchor, Column.Owner) & Flag.Written) !== 0;
  }

  /** The anchors that get a comment, by their offsets. Only a macro's arguments can come out of order. */
  inUse(): Int32Array {
    const { core } = this.unit;
    const anchors = new Int32Array(this.count);
    let count = 0;
    for (let anchor = 0; anchor < anchors.length; anchor++) {
      const type = this.type(anchor);
      const field = this.field(anchor);
      if (type.cause !== undefined || type.row === NONE || this.rows.get(anchor, Column.Owner) & Flag.Hidden) continue;
      if (field === NONE || core.fieldName(field) !== NONE || core.fieldWidth(field) === NONE)
        anchors[count++] = anchor;
    }
    const used = anchors.subarray(0, count);
    return this.isInOrder ? used : used.sort((a, b) => this.offset(a) - this.offset(b) || a - b);
  }
}
