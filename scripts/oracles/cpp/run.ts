// Runs a compiler on C++.

import { execFile } from 'node:child_process';

export interface Run {
  succeeded: boolean;
  stdout: string;
  stderr: string;
}

export function run([program, ...words]: readonly string[], input: string = '', cwd?: string): Promise<Run> {
  return new Promise((resolve, reject) => {
    const options = { maxBuffer: 1 << 29, cwd, env: { ...process.env, LC_ALL: 'C' } };
    const child = execFile(program, words, options, (error, stdout, stderr) => {
      if (typeof error?.code === 'string') reject(error);
      else resolve({ succeeded: error === null, stdout, stderr });
    });
    child.stdin?.on('error', () => {}).end(input);
  });
}

export function runOnCpp(command: readonly string[], source: string): Promise<Run> {
  return run([...command, '-w', '-x', 'c++', '-'], source);
}

/** The values of constant expressions, read from the messages of a compiler that has to name them. */
export async function valuesOf(
  command: readonly string[],
  declarations: string,
  expressions: readonly string[],
): Promise<(number | undefined)[]> {
  const questions = expressions.map((text, index) => `lw_answer<${index}, (${text})> lw_${index};\n`);
  const limit = command[0].includes('clang') ? ['-ferror-limit=0'] : [];
  const source = `${declarations}\ntemplate <int, long> struct lw_answer;\n${questions.join('')}`;
  const { stderr } = await runOnCpp([...command, ...limit, '-fsyntax-only'], source);
  const values = new Map(
    Array.from(stderr.matchAll(/error: .*lw_answer<(\d+), (\d+)[lL]?>/g), ([, at, value]) => [at, value]),
  );
  return expressions.map((_, index) => (values.has(`${index}`) ? Number(values.get(`${index}`)) : undefined));
}
