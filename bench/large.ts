// One file of 100,000 declarations.

import { readFileSync } from 'node:fs';
import { duration, mustAgree, outputOf, peakMegabytes, ratio, report, timeCalls, timeCommands } from './measure';
import { clang, cly, DUMP_LAYOUTS } from './peers';
import { fileWith, LARGE_COUNT, library, ours, program, TARGET } from './workloads';

/** The bundle under the public surface, for timing each stage by itself. */
const internals: typeof import('../src/core/pool') &
  typeof import('../src/inputs') &
  typeof import('../src/targets/resolve') = require('../dist/node/base.js');

let clySeconds: number | undefined;

export function largeFile(): string {
  return fileWith('large.layout', program(LARGE_COUNT));
}

/** What cly takes for the file as a process. */
export function clyOnLarge(): number | undefined {
  if (cly !== undefined && clySeconds === undefined) timeProcesses(largeFile());
  return clySeconds;
}

/** Returns our time, and notes cly's once its output is seen to be ours. */
function timeProcesses(path: string): number {
  const command = ours('--target', TARGET, path);
  const peers = cly === undefined ? [] : [[cly, '--target', TARGET, path]];
  for (const peer of peers) mustAgree(outputOf(peer).equals(outputOf(command)), 'cly on large');
  const seconds = timeCommands(11, [command, ...peers]);
  clySeconds = seconds.at(1);
  return seconds[0];
}

export function benchLarge(): void {
  const path = largeFile();
  const bytes = readFileSync(path);
  const command = ours('--target', TARGET, path);
  const output = library.annotateBytes(bytes, { target: TARGET });
  mustAgree(outputOf(command).equals(output), 'the library and the command');
  report('size', `${(bytes.length / 1e6).toFixed(1)} MB in`, `${(output.length / 1e6).toFixed(1)} MB out`);

  const whole = timeProcesses(path);
  const peer = clySeconds;
  const [warm] = timeCalls([() => library.annotateBytes(bytes, { target: TARGET })]);
  if (peer !== undefined) report('cly, whole process', duration(peer));
  report('annotateBytes, warm', duration(warm), peer !== undefined && `${ratio(peer, warm)} cly`);
  report('whole process', duration(whole), peer !== undefined && `${ratio(peer, whole)} cly`);
  const [memory, peerMemory] = [
    peakMegabytes(command),
    cly === undefined ? undefined : peakMegabytes([cly, '--target', TARGET, path]),
  ];
  if (memory !== undefined) {
    report(
      'peak memory',
      `${memory.toFixed(0)} MB`,
      peerMemory !== undefined && `${((100 * memory) / peerMemory).toFixed(0)}% of cly's ${peerMemory.toFixed(0)} MB`,
    );
  }
  reportStages(bytes);
  if (clang !== undefined) compareClang(clang, path, whole);
}

function reportStages(bytes: Uint8Array): void {
  const core = internals.coreFor(bytes.length, undefined);
  const target = internals.resolveTarget({ target: TARGET });
  const [parsing] = timeCalls([() => internals.openInput(core, bytes, {})]);
  const input = internals.openInput(core, bytes, {});
  const laidOut = input.layOut(target);
  const [layingOut, writing] = timeCalls([() => input.layOut(target), () => laidOut.writeAnnotated(() => {})]);
  report('stages, warm', `parsing ${duration(parsing)}`, `core ${duration(layingOut)}`, `writing ${duration(writing)}`);
}

/** Clang first has to accept our assertions, and is then timed without them. */
function compareClang(program: string, path: string, oursSeconds: number): void {
  const c = outputOf(ours('--target', `${TARGET}:clang`, '--format', 'c', path)).toString();
  outputOf([program, `--target=${TARGET}`, '-w', '-fsyntax-only', fileWith('asserted.c', c)]);
  const plain = fileWith('plain.c', c.replace(/^(?:_Static_assert|\/\*).*\n/gm, ''));
  const [seconds] = timeCommands(3, [[program, `--target=${TARGET}`, ...DUMP_LAYOUTS, plain]]);
  report('Clang on the same types in C', duration(seconds), `our process is ${ratio(seconds, oursSeconds)} as fast`);
}
