// Gathers a writer's chunks for a caller that wants the result in one piece.

import { problems } from '../base/diagnostics/catalog';
import { errorAt, LayoutError, type Problem } from '../base/diagnostics/diagnostic';
import { spendHeap } from '../base/heap';
import type { Sink } from '../base/sink';
import type { Program } from '../core/program';

type Writer = (sink: Sink) => void;

/** V8's limit. */
const MAX_STRING_LENGTH = 2 ** 29 - 24;
const MAX_ARRAY_BYTES = 2 ** 32 - 1;
const SMALL_BYTES = 1 << 16;

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

function refuse(program: Program, problem: Problem): never {
  throw new LayoutError(errorAt(program.placeOf(0), problem));
}

/** Pages that are never written cost nothing, so a generous `expectedBytes` saves copying. */
export function collectBytes(program: Program, expectedBytes: number, write: Writer): Uint8Array {
  let bytes = new Uint8Array(0);
  let length = 0;
  write((chunk) => {
    const needed = length + chunk.length;
    if (needed > MAX_ARRAY_BYTES)
      refuse(program, problems.outputTooLarge('a Uint8Array', 'the command line streams it'));
    if (needed > bytes.length) {
      const capacity = needed < SMALL_BYTES ? needed : Math.max(needed * 2, expectedBytes);
      const larger = new Uint8Array(Math.min(capacity, MAX_ARRAY_BYTES));
      if (length > 0) larger.set(bytes.subarray(0, length));
      bytes = larger;
    }
    bytes.set(chunk, length);
    length = needed;
  });
  return length === bytes.length ? bytes : bytes.subarray(0, length);
}

/** Writers end their chunks between characters, so each can be decoded alone. */
export function collectText(program: Program, write: Writer): string {
  let text = '';
  write((chunk) => {
    const piece = decoder.decode(chunk);
    if (text.length + piece.length > MAX_STRING_LENGTH) {
      refuse(program, problems.outputTooLarge('a JavaScript string', 'use annotateBytes, or the command line'));
    }
    spendHeap(piece.length * 2);
    text += piece;
  });
  return text;
}
