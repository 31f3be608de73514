// One file of 100,000 declarations.

import { readFileSync } from 'node:fs';
import { buildWith } from './builds';
import { duration, mustAgree, outputOf, peakMegabytes, ratio, report, timeCalls, timeCommands } from './measure';
import { cly } from './peers';
import { fileWith, LARGE_COUNT, library, ours, program, TARGET } from './workloads';

const PAGE_BYTES = 4096;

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

export async function benchLarge(): Promise<void> {
  const path = largeFile();
  const bytes = readFileSync(path);
  const command = ours('--target', TARGET, path);
  const output = library.annotateBytes(bytes, { target: TARGET });
  mustAgree(outputOf(command).equals(output), 'the library and the command');
  report('size', `${(bytes.length / 1e6).toFixed(1)} MB in`, `${(output.length / 1e6).toFixed(1)} MB out`);

  const whole = timeProcesses(path);
  if (clySeconds !== undefined) report('cly, whole process', duration(clySeconds));
  reportAgainstCly('whole process', whole);
  reportWarmCalls(bytes, output);
  reportJson(path);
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
  await reportStages(bytes);
}

function reportAgainstCly(what: string, seconds: number): void {
  report(what, duration(seconds), clySeconds !== undefined && `${ratio(clySeconds, seconds)} cly`);
}

function reportWarmCalls(bytes: Uint8Array, output: Uint8Array): void {
  const options = { target: TARGET };
  const chunks: Buffer[] = [];
  library.annotateTo(bytes, (chunk) => chunks.push(Buffer.from(chunk)), options);
  mustAgree(Buffer.concat(chunks).equals(output), 'annotateTo and annotateBytes');
  const [streamed, collected, pages] = timeCalls([
    () => library.annotateTo(bytes, () => {}, options),
    () => library.annotateBytes(bytes, options),
    () => touchFreshPages(output.length),
  ]);
  reportAgainstCly('annotateTo, warm', streamed);
  reportAgainstCly('annotateBytes, warm', collected);
  report("its result's fresh pages alone", duration(pages));
}

/** What any function pays that returns so many new bytes. */
function touchFreshPages(length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let at = 0; at < length; at += PAGE_BYTES) bytes[at] = 1;
  return bytes;
}

function reportJson(path: string): void {
  const commands = [ours('--target', TARGET, path), ours('--target', TARGET, '--format', 'json', path)];
  const json = outputOf(commands[1]);
  const { types, constants } = JSON.parse(json.toString());
  mustAgree(types.length + constants.length === LARGE_COUNT, 'the JSON and the input');
  const [annotated, seconds] = timeCommands(11, commands);
  const size = `${(json.length / 1e6).toFixed(1)} MB out`;
  report(
    '--format json, whole process',
    duration(seconds),
    `${ratio(seconds, annotated)} the time of annotating`,
    size,
  );
}

async function reportStages(bytes: Uint8Array): Promise<void> {
  const root = await buildWith(
    'stages',
    (options) => ({ ...options, input: { index: 'bench/internals.ts' } }),
    'index',
  );
  const internals: typeof import('./internals') = require(`${root}/dist/node/index.js`);
  const core = internals.coreFor(bytes.length, undefined);
  const target = internals.resolveTarget({ target: TARGET });
  const [parsing] = timeCalls([() => internals.openInput(core, bytes, {})]);
  const input = internals.openInput(core, bytes, {});
  const laidOut = input.layOut(target);
  const [layingOut, writing] = timeCalls([() => input.layOut(target), () => laidOut.writeAnnotated(() => {})]);
  report('stages, warm', `parsing ${duration(parsing)}`, `core ${duration(layingOut)}`, `writing ${duration(writing)}`);
}
