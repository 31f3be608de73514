// Compares the C front end with a compiler on random C.

import { type Compiler, type Diagnostic, layout, verify } from '../../src';
import { compile } from '../../src/node/compiler';
import { hasMicrosoftC } from '../../src/targets/abi';
import { resolveTarget } from '../../src/targets/resolve';
import { randomC } from './random-c';

export interface RandomCResult {
  agreed: number;
  /** Each is a wrong number, with its line of C. */
  wrong: string[];
  /** Lines that the compiler takes and we refuse with an error. */
  refused: string[];
}

/** Takes out the lines that the compiler refuses, until it takes the rest. */
async function acceptedLines(cc: readonly string[], lines: readonly string[]): Promise<string[]> {
  const { output, messages } = await compile(cc, `${lines.join('\n')}\n`);
  if (output !== undefined) return [...lines];
  const bad = new Set(
    Array.from(messages.matchAll(/^probe\.c:(\d+):[\d:]* (?:fatal )?error/gm), (match) => Number(match[1]) - 1),
  );
  if (bad.size === 0) throw new Error(messages);
  return acceptedLines(
    cc,
    lines.filter((_, index) => !bad.has(index)),
  );
}

/** Takes out the lines where we warn that we may not follow the compiler. docs/targets.md lists those. */
function withoutDoubts(lines: readonly string[], target: string, compiler: Compiler): string[] {
  const doubted = new Set<number>();
  const onDiagnostic = ({ severity, code, line }: Diagnostic): void => {
    if (severity === 'warning' && code === 'unsupported') doubted.add(line - 1);
  };
  layout(`${lines.join('\n')}\n`, { target, compiler, lang: 'c', onDiagnostic });
  return lines.filter((_, index) => !doubted.has(index));
}

export async function checkRandomC(
  target: string,
  compiler: Compiler,
  command: readonly string[],
  seed: number,
  count: number,
  generate: typeof randomC = randomC,
): Promise<RandomCResult> {
  const cc = compiler === 'gcc' ? command : [...command, '-ferror-limit=0'];
  const { abi } = resolveTarget({ target, compiler });
  const written = await acceptedLines(cc, generate(seed, count, hasMicrosoftC(abi)));
  const lines = await acceptedLines(cc, withoutDoubts(written, target, compiler));
  const refused: string[] = [];
  const onDiagnostic = ({ severity, code, line, column, message }: Diagnostic): void => {
    if (severity === 'error' && code !== 'failed-type') refused.push(`${message}, at ${column}: ${lines[line - 1]}`);
  };
  const { agreed, mismatches } = await verify(`${lines.join('\n')}\n`, {
    target,
    compiler,
    lang: 'c',
    cc,
    shrink: 0,
    onDiagnostic,
  });
  const wrong = mismatches.map(({ name, differences: [{ property, subject, oursBits, compilerBits }] }) => {
    const line = lines.find((each) => new RegExp(`\\b${name.split(' ').at(-1)}\\b`).test(each));
    return `${property} of ${subject} is ${oursBits}, not ${compilerBits}: ${line}`;
  });
  return { agreed, wrong, refused };
}
