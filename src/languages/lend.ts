// Hands a writer's chunks to a caller's function. That may do anything: change a chunk, transfer its memory, or call
// the library, whose writers all share one buffer. So it gets a copy, which is cheap while the chunk is in the cache.

import type { Sink } from '../base/sink';
import { buffer, prepareBuiltinNotes } from '../core/note-bytes';
import type { Program } from '../core/program';

/** Undefined while it is lent out. */
let spare: Uint8Array | undefined;

export function lendChunks(program: Program, borrow: Sink, write: (sink: Sink) => void): void {
  let copy = spare;
  spare = undefined;
  try {
    write((chunk) => {
      if (chunk.length === 0) return;
      // Memory that was transferred has no length.
      if (copy === undefined || copy.length < chunk.length)
        copy = new Uint8Array(Math.max(chunk.length, buffer.length));
      copy.set(chunk);
      borrow(copy.subarray(0, chunk.length));
      prepareBuiltinNotes(program.core);
    });
  } finally {
    if (copy?.length === buffer.length) spare = copy;
  }
}
