// Standard output and standard error. Writes are synchronous, so a slow pipe holds us up and loses nothing.

import { fstatSync } from 'node:fs';
import type { Diagnostic } from '../base/diagnostics/diagnostic';
import { escapeControls } from '../base/diagnostics/escape';
import { renderDiagnostic } from '../base/diagnostics/render';
import { errorCode, fileProblem, writeAll } from '../node/files';
import * as onDemand from '../node/on-demand';
import { Exit } from './command';

const STDOUT = 1;
const STDERR = 2;

/** This is quicker to ask than `node:tty` is to load. */
function isFileOrPipe(descriptor: 1 | 2): boolean {
  try {
    const stats = fstatSync(descriptor);
    return stats.isFile() || stats.isFIFO() || stats.isSocket();
  } catch {
    return false;
  }
}

export function isTerminal(descriptor: 1 | 2): boolean {
  if (isFileOrPipe(descriptor)) return false;
  return onDemand.tty().isatty(descriptor) && process.env.TERM !== 'dumb';
}

/** Where standard output goes while it is held back for a file. */
let captured: ((output: Uint8Array | string) => void) | undefined;

export function captureOutput(take: (output: Uint8Array | string) => void): void {
  captured = take;
}

export function hasColour(descriptor: 1 | 2): boolean {
  return !process.env.NO_COLOR && isTerminal(descriptor) && !(descriptor === STDOUT && captured !== undefined);
}

let errorsAsJson = false;

export function reportErrorsAsJson(): void {
  errorsAsJson = true;
}

let isOutputClosed = false;

/** Whether the reader has seen enough, as with `| head`. The command still runs to its end, for its exit code. */
export function outputIsClosed(): boolean {
  return isOutputClosed;
}

export function writeOut(output: Uint8Array | string): void {
  if (isOutputClosed) return;
  if (captured !== undefined) {
    captured(output);
    return;
  }
  try {
    writeAll(STDOUT, typeof output === 'string' ? Buffer.from(output) : output);
  } catch (error) {
    isOutputClosed = errorCode(error) === 'EPIPE' || errorCode(error) === 'ECONNRESET';
    if (isOutputClosed) return;
    printDiagnostic(fileProblem(error, 'write', '<stdout>'));
    process.exit(Exit.Failed);
  }
}

export function writeErr(text: string): void {
  try {
    writeAll(STDERR, Buffer.from(text));
  } catch {
    // There is nowhere left to say so.
  }
}

export function printDiagnostic(diagnostic: Diagnostic): void {
  writeErr(errorsAsJson ? `${JSON.stringify(diagnostic)}\n` : renderDiagnostic(diagnostic, hasColour(STDERR)));
}

/** For an error that has no place in a file. */
export function printError(code: string, message: string, hint?: string): void {
  if (errorsAsJson) writeErr(`${JSON.stringify({ severity: 'error', code, message, hint })}\n`);
  else
    writeErr(
      `layout-wasm: error[${code}]: ${escapeControls(message)}\n${hint === undefined ? '' : `  hint: ${hint}\n`}`,
    );
}

const toldNotes = new Set<string>();

/** Says, once, how an argument was understood. */
export function printNote(message: string): void {
  if (toldNotes.size === toldNotes.add(message).size) return;
  writeErr(
    `${errorsAsJson ? JSON.stringify({ severity: 'info', message }) : `layout-wasm: note: ${escapeControls(message)}`}\n`,
  );
}
