// Finds a record's field by name. A short record is searched; a long one goes into a hash index the
// first time, so that many lookups into it stay linear.

import { moveTable, tableAddress, tableCapacity } from './arena';
import { fieldAt, layoutOf, Member, memberAt, typeAt } from './rows';
import { currentRun } from './run';
import { LayoutFlag, MemberColumn, NONE, Table } from './schema';

const SEARCHED_FIELDS = 16;
const FIRST_CAPACITY = 256;

let memberCount = 0;
let multiplier: u64 = 1;

/** The host supplies a random seed, so that no input can be made to collide. */
export function seedMembers(low: u32, high: u32): void {
  multiplier = (u64(high) << 32) | low | 1;
}

export function forgetMembers(): void {
  memberCount = 0;
}

/** The first field of that name, or NONE. */
export function findField(record: i32, name: i32): i32 {
  let row = typeAt(record).inner;
  for (let searched = 0; searched < SEARCHED_FIELDS; searched++) {
    if (row === NONE || fieldAt(row).name === name) return row;
    row = fieldAt(row).next;
  }
  if (!layoutOf(record).has(LayoutFlag.Indexed)) indexFields(record);
  const slot = slotFor(record, name);
  return slot.run === currentRun ? slot.field : NONE;
}

function indexFields(record: i32): void {
  for (let row = typeAt(record).inner; row !== NONE; row = fieldAt(row).next) {
    if (memberCount * 2 >= tableCapacity(Table.Members)) growIndex();
    insert(record, fieldAt(row).name, row);
  }
  const layout = layoutOf(record);
  layout.flags |= LayoutFlag.Indexed;
}

function insert(record: i32, name: i32, field: i32): void {
  const slot = slotFor(record, name);
  if (slot.run === currentRun) return;
  slot.record = record;
  slot.name = name;
  slot.field = field;
  slot.run = currentRun;
  memberCount++;
}

/** The slot that holds the key, or the free one where it belongs. */
function slotFor(record: i32, name: i32): Member {
  const mask = tableCapacity(Table.Members) - 1;
  let hash = ((u64(record) << 32) | u32(name)) * multiplier;
  hash = (hash ^ (hash >> 32)) * multiplier;
  let index = i32(hash >> 32) & mask;
  let slot = memberAt(index);
  while (slot.run === currentRun && (slot.record !== record || slot.name !== name)) {
    index = (index + 1) & mask;
    slot = memberAt(index);
  }
  return slot;
}

function growIndex(): void {
  const oldAddress = tableAddress(Table.Members);
  const oldCapacity = tableCapacity(Table.Members);
  moveTable(Table.Members, max(FIRST_CAPACITY, oldCapacity * 2), 0);
  memberCount = 0;
  for (let index = 0; index < oldCapacity; index++) {
    const member = changetype<Member>(oldAddress + usize(index) * MemberColumn.Count * 4);
    if (member.run === currentRun) insert(member.record, member.name, member.field);
  }
}
