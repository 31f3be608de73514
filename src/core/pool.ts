// Lends out cores. One serves nearly every program; a second appears when a callback calls back in.

import { Core } from './core';
import { MemoryError } from './wasm';

/** Wasm memory never shrinks, so a core that a huge input has grown is dropped. */
const MAX_KEPT_BYTES = 256 * 1024 * 1024;
const TABLE_BYTES_PER_INPUT_BYTE = 12;

const idle: Core[] = [];

/**
 * The old core if it suits an input of this length, or else a new one. A core can grow, but the first
 * growth in a process makes V8 check every access to a typed array from then on.
 */
export function coreFor(inputLength: number, old: Core | undefined): Core {
  const wantedBytes = Math.min(inputLength * TABLE_BYTES_PER_INPUT_BYTE, MAX_KEPT_BYTES);
  const oldBytes = old?.memoryBytes ?? 0;
  if (old !== undefined && oldBytes >= wantedBytes && oldBytes <= MAX_KEPT_BYTES) return old;
  try {
    return new Core(Math.min(wantedBytes * 1.5, MAX_KEPT_BYTES));
  } catch (error) {
    // There may be address space for only one.
    if (error instanceof MemoryError && old !== undefined) return old;
    throw error;
  }
}

export function withCore<Result>(inputLength: number, use: (core: Core) => Result): Result {
  const core = coreFor(inputLength, idle.pop());
  try {
    return use(core);
  } finally {
    if (core.memoryBytes <= MAX_KEPT_BYTES) idle.push(core);
  }
}
