// Lends out cores. One serves nearly every program; a second appears when a callback calls back in.

import { Core } from './core';

/** Wasm memory never shrinks, so a core that a huge input has grown is dropped. */
const MAX_KEPT_BYTES = 256 * 1024 * 1024;

const idle: Core[] = [];

export function withCore<Result>(use: (core: Core) => Result): Result {
  const core = idle.pop() ?? new Core();
  try {
    return use(core);
  } finally {
    if (core.memoryBytes <= MAX_KEPT_BYTES) idle.push(core);
  }
}
