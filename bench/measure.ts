// Times whole commands from outside, and calls in process with tinybench. Every figure is a median.

import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Bench, type BenchOptions } from 'tinybench';
import { gnuTime } from './peers';
import { scratch } from './workloads';

const OUTPUT = join(scratch, 'stdout');

/** Returns seconds. Standard output goes to a file. */
function runOnce([program, ...args]: readonly string[]): number {
  const output = openSync(OUTPUT, 'w');
  const started = performance.now();
  const { status, stderr } = spawnSync(program, args, { stdio: ['ignore', output, 'pipe'], maxBuffer: 1 << 26 });
  const seconds = (performance.now() - started) / 1000;
  closeSync(output);
  // `diff` exits 1 on a difference, and it, a batch or C++ may tell of some types that are refused.
  const hasFindings =
    status === 1 &&
    args.some((word) => word === 'diff' || word === 'batch' || word.endsWith('.cpp')) &&
    !/error\[(?:internal|out-of-memory|worker-died)\]/.test(`${stderr}`);
  if (status !== 0 && !hasFindings) throw new Error(`${program} ${args.join(' ')} failed: ${stderr}`);
  return seconds;
}

export function outputOf(command: readonly string[]): Buffer {
  runOnce(command);
  return readFileSync(OUTPUT);
}

/** The commands take turns, so that a slow spell of the machine falls on all of them. */
export function timeCommands(rounds: number, commands: readonly (readonly string[])[], prepare?: () => void): number[] {
  const samples = commands.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, command] of commands.entries()) {
      prepare?.();
      samples[index].push(runOnce(command));
    }
  }
  return samples.map((seconds) => seconds.sort((a, b) => a - b)[seconds.length >> 1]);
}

export function peakMegabytes(command: readonly string[]): number | undefined {
  if (gnuTime === undefined) return undefined;
  const report = join(scratch, 'memory');
  runOnce([gnuTime, '-q', '-f', '%M', '-o', report, ...command]);
  return (Number(readFileSync(report, 'utf8')) * 1024) / 1e6;
}

/** Seconds for one call of each, once warm. */
export function timeCalls(calls: readonly (() => unknown)[], options?: BenchOptions): number[] {
  const bench = new Bench({
    time: 1500,
    iterations: 15,
    warmupTime: 500,
    warmupIterations: 5,
    throws: true,
    ...options,
  });
  for (const [index, call] of calls.entries()) bench.add(`${index}`, call, { async: false });
  return bench.runSync().map(({ result }) => ('latency' in result ? result.latency.p50 / 1000 : Number.NaN));
}

/** The same in several short rounds, so that a slow spell of the machine falls on all of them. */
export function timeInTurns(calls: readonly (() => unknown)[]): number[] {
  const rounds = Array.from({ length: 7 }, () =>
    timeCalls(calls, { time: 100, iterations: 2, warmupTime: 50, warmupIterations: 1 }),
  );
  return calls.map((_, index) => rounds.map((seconds) => seconds[index]).sort((a, b) => a - b)[rounds.length >> 1]);
}

export function mustAgree(agrees: boolean, what: string): void {
  if (!agrees) throw new Error(`no ratio is given, since the outputs differ: ${what}`);
}

export function duration(seconds: number): string {
  if (seconds >= 1) return `${seconds.toFixed(2)} s`;
  return seconds >= 1e-3 ? `${(seconds * 1e3).toPrecision(3)} ms` : `${(seconds * 1e6).toPrecision(3)} µs`;
}

export function ratio(numerator: number, denominator: number): string {
  return `${(numerator / denominator).toPrecision(3)}x`;
}

export function report(what: string, ...figures: (string | false | undefined)[]): void {
  console.log(`  ${what.padEnd(36)} ${figures.filter((figure) => typeof figure === 'string').join(', ')}`);
}
