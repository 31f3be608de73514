// The memory under the tables. Each table is one block from a bump allocator. A table that outgrows
// its block moves to a new one, and keeps it from then on, so that later inputs allocate nothing.

import { reportFault } from './host';
import { columnCount, Fault, NONE, Table } from './schema';

const PAGE_BYTES: u64 = 65536;
const MAX_PAGES: u64 = 65535;
const BLOCK_ALIGN: u64 = 64;

const addresses = memory.data(Table.Count * 4, 4);
const capacities = memory.data(Table.Count * 4, 4);
let nextFree: u64 = __heap_base;

export function tableAddress(table: Table): usize {
  return load<u32>(addresses + table * 4);
}

export function tableCapacity(table: Table): i32 {
  return load<i32>(capacities + table * 4);
}

function rowBytes(table: Table): u64 {
  return u64(columnCount(table)) * 4;
}

/** Moves a table to a zeroed block of `capacity` rows, and takes its first `keptRows` along. */
export function moveTable(table: Table, capacity: i32, keptRows: i32): void {
  const address = allocate(u64(capacity) * rowBytes(table));
  memory.copy(address, tableAddress(table), usize(u64(keptRows) * rowBytes(table)));
  store<u32>(addresses + table * 4, u32(address));
  store<i32>(capacities + table * 4, capacity);
}

/** The address of a row in one of the core's own tables, which grows to hold it. That may move the other rows. */
export function reachRow(table: Table, row: i32): usize {
  const capacity = tableCapacity(table);
  if (row >= capacity) moveTable(table, max(row * 2, 64), capacity);
  return tableAddress(table) + usize(row) * usize(rowBytes(table));
}

export function clearTable(table: Table): void {
  memory.fill(tableAddress(table), 0, usize(u64(tableCapacity(table)) * rowBytes(table)));
}

function allocate(bytes: u64): usize {
  const start = (nextFree + BLOCK_ALIGN - 1) & ~(BLOCK_ALIGN - 1);
  const pages = (start + bytes + PAGE_BYTES - 1) / PAGE_BYTES;
  const missingPages = i32(pages) - memory.size();
  if (pages > MAX_PAGES || (missingPages > 0 && memory.grow(missingPages) < 0)) {
    reportFault(Fault.OutOfMemory, NONE, NONE);
  }
  nextFree = start + bytes;
  return usize(start);
}
