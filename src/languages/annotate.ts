// The library's main calls.

import { refuseArgument } from '../base/arguments';
import type { Options, Source } from '../base/options';
import { collectBytes, collectText } from './collect';
import { withProgram } from './inputs';
import { lendChunks } from './lend';

/** Annotated output is about four times its input. */
const ROOM_PER_INPUT_BYTE = 6;

/** The source with its layouts put in. Bytes that are not UTF-8 become U+FFFD; `annotateBytes` keeps them. */
export function annotate(source: Source, options: Options = {}): string {
  return withProgram(source, options, (program) => collectText(program, (sink) => program.writeAnnotated(sink)));
}

/** The same as `annotate`, undecoded. The result is the caller's to keep. */
export function annotateBytes(source: Source, options: Options = {}): Uint8Array {
  return withProgram(source, options, (program) =>
    collectBytes(program, source.length * ROOM_PER_INPUT_BYTE, (sink) => program.writeAnnotated(sink)),
  );
}

/**
 * The same as `annotateBytes`, in chunks and with no result to allocate. `write` is lent each chunk, which is valid
 * only until it returns.
 */
export function annotateTo(source: Source, write: (chunk: Uint8Array) => void, options: Options = {}): void {
  if (typeof write !== 'function') refuseArgument('write', 'a function', write);
  withProgram(source, options, (program) => lendChunks(program, write, (sink) => program.writeAnnotated(sink)));
}
