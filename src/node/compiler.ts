// Runs a C compiler on a piece of source and returns what it wrote. It uses no shell, and never
// runs or links the result.

import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { quote } from '../base/diagnostics/escape';
import { spendHeap } from '../base/heap';

const TIME_LIMIT_MS = 10 * 60 * 1000;
const MAX_MESSAGE_BYTES = 1 << 28;

/** The compiler could not be started, or does not work at all. */
export class CompilerError extends Error {
  override readonly name = 'CompilerError';
}

export interface Compilation {
  /** Undefined if the compiler failed. */
  output: Buffer | undefined;
  messages: string;
}

/** Splits a command into words. Quotes keep a word together, and nothing else is special. */
export function splitCommand(command: string): string[] {
  const words = command.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+|["']/g) ?? [];
  if (words.some((word) => word === '"' || word === "'"))
    throw new CompilerError(`a quote is not closed in ${quote(command)}`);
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

export async function compile(command: readonly string[], source: string | Uint8Array): Promise<Compilation> {
  const folder = await mkdtemp(join(tmpdir(), 'layout-wasm-'));
  try {
    const sourcePath = join(folder, 'probe.c');
    const outputPath = join(folder, 'probe.o');
    await writeFile(sourcePath, source);
    const { succeeded, messages } = await run([...command, '-w', '-c', sourcePath, '-o', outputPath]);
    const output = succeeded ? await readFile(outputPath).catch(() => undefined) : undefined;
    spendHeap(messages.length * 3);
    return { output, messages: messages.toString().replaceAll(sourcePath, 'probe.c') };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

function run([program, ...words]: readonly string[]): Promise<{ succeeded: boolean; messages: Buffer }> {
  // The C locale keeps the word "error" in the messages, and Clang leaves no crash report behind.
  const env = { ...process.env, LC_ALL: 'C', CLANG_CRASH_DIAGNOSTICS_DIR: join(words.at(-1) ?? '', '..') };
  return new Promise((resolve, reject) => {
    const child = execFile(
      program,
      words,
      { env, timeout: TIME_LIMIT_MS, maxBuffer: MAX_MESSAGE_BYTES, encoding: 'buffer' },
      (error, stdout, stderr) => {
        if (error?.killed) reject(new CompilerError(`${quote(program)} did not finish in ten minutes`));
        else if (typeof error?.code === 'string')
          reject(new CompilerError(`cannot run ${quote(program)} (${error.code})`));
        else resolve({ succeeded: error === null, messages: Buffer.concat([stderr, stdout]) });
      },
    );
    child.stdin?.end();
  });
}
