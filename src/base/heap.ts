// Turns a JavaScript heap that is about to fill up into the error `out-of-memory`, where V8 would abort.
//
// Code that builds objects or strings in proportion to its input calls `spendHeap(bytes)` first, with a rough figure:
// once for each declaration, field or macro, say. Only the order of magnitude matters, but err on the high side. The
// call is a subtraction, and the heap is measured once for each mebibyte spent. Typed arrays are outside the heap, and
// need no call. What it throws is no LayoutError, and must pass every `catch` up to `withinHeap`, which is around
// each library call and each command.

import { problems } from './diagnostics/catalog';
import { errorAt, LayoutError, startOf } from './diagnostics/diagnostic';
import { host } from './host';

const BYTES_BETWEEN_LOOKS = 1 << 20;

/** What V8 and Node throw for a string, an array, a Map, a Set or a buffer that cannot be so large. */
const TOO_LARGE = /^Invalid (?:string|array|typed array) length|maximum size exceeded|allocation failed|string longer/;

class HeapFull extends RangeError {}

let bytesUntilLook = BYTES_BETWEEN_LOOKS;
let depth = 0;
let sureRoomBytes: (() => number) | undefined;
let isMeasuring = false;

export function spendHeap(bytes: number): void {
  bytesUntilLook -= bytes;
  if (bytesUntilLook < 0) look(bytes);
}

function look(bytes: number): void {
  const sureBytes = isMeasuring ? 0 : (sureRoomBytes?.() ?? 0) - bytes;
  bytesUntilLook = Math.max(sureBytes, BYTES_BETWEEN_LOOKS);
  if (sureBytes > 0) return;
  isMeasuring = true;
  if (host().hasRoomFor?.(bytes) === false) throw new HeapFull('the JavaScript heap is nearly full');
}

export function isOutOfHeap(error: unknown): boolean {
  if (error instanceof HeapFull) return true;
  return error instanceof Error && !(error instanceof LayoutError) && TOO_LARGE.test(error.message);
}

export function outOfHeapError(file: string): LayoutError {
  return new LayoutError(errorAt(startOf(file), problems.outOfHeap()));
}

/** For a process that is ours alone, where the results of many small calls can add up. */
export function keepWatchingHeap(leastRoomBytes: () => number): void {
  sureRoomBytes = leastRoomBytes;
  depth++;
}

/** Blames `file` if the work runs out of heap. Small work is never measured, however full the caller's heap is. */
export function withinHeap<Result>(file: string, work: () => Result): Result {
  if (depth++ === 0) bytesUntilLook = BYTES_BETWEEN_LOOKS;
  try {
    return work();
  } catch (error) {
    throw isOutOfHeap(error) ? outOfHeapError(file) : error;
  } finally {
    depth--;
  }
}
