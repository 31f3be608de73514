// Output that is held back, outside the JavaScript heap, to replace a file in one step.

import { problem } from '../base/diagnostics/catalog';
import { errorAt, LayoutError, startOf } from '../base/diagnostics/diagnostic';
import { replaceFileDespiteSignals } from '../node/replace';
import { printNote } from './terminal';

/** The most that a Buffer has in Node 20. */
const MAX_BYTES = 2 ** 32 - 1;
const BLOCK_BYTES = 1 << 20;

export class HeldOutput {
  length = 0;
  private readonly blocks: Buffer[] = [];

  constructor(private readonly path: string) {}

  add(output: Uint8Array | string): void {
    const bytes = typeof output === 'string' ? Buffer.from(output) : output;
    if (this.length + bytes.length > MAX_BYTES) {
      const message = 'the output for a file is held in memory, and this is over 4 GiB';
      throw new LayoutError(errorAt(startOf(this.path), problem('out-of-memory', message, 'redirect standard output')));
    }
    for (let copied = 0; copied < bytes.length; ) {
      const at = this.length % BLOCK_BYTES;
      if (at === 0) this.blocks.push(Buffer.allocUnsafe(BLOCK_BYTES));
      const piece = bytes.subarray(copied, copied + BLOCK_BYTES - at);
      this.blocks[this.blocks.length - 1].set(piece, at);
      copied += piece.length;
      this.length += piece.length;
    }
  }

  save(): Promise<void> {
    return replaceFileDespiteSignals(this.path, Buffer.concat(this.blocks, this.length));
  }
}

/** The file may now be stale. */
export function tellNotWritten(path: string): void {
  printNote(`${path} is not written, as the errors left no result for it`);
}
