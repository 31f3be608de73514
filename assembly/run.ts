// A run is the layout of one input for one target. Results carry the number of the run that wrote
// them, so starting a run forgets them all without touching them.

import { clearTable } from './arena';
import { layOutBuiltins } from './builtins';
import { forgetMembers } from './members';
import { Table } from './schema';

export let currentRun = 0;

/** Returns the run's number. */
export function startRun(): i32 {
  // A fuzzer gets through 2^31 runs in under an hour.
  if (currentRun === i32.MAX_VALUE) {
    clearTable(Table.Layouts);
    clearTable(Table.Values);
    clearTable(Table.Members);
    layOutBuiltins();
    currentRun = 0;
  }
  currentRun++;
  forgetMembers();
  return currentRun;
}
