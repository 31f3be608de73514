// The C front end: large against Clang, a small call against the layout language, and a batch of real headers.

import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Report } from '../src';
import { largeFile } from './large';
import { duration, mustAgree, outputOf, peakMegabytes, ratio, report, timeCalls, timeCommands } from './measure';
import { clang, DUMP_LAYOUTS, linuxHeaders } from './peers';
import { fileWith, library, ours, scratch, TARGET, withoutAssertions } from './workloads';

const FOR_CLANG = ['--target', `${TARGET}:clang`];

const FIVE_IN_C = `struct a { char x; int y; short z; };
struct b { double d; char c[3]; unsigned f : 3; };
struct c { struct a a; long l; void *p; };
union d { int i; float f; char b[8]; };
struct e { struct b b; union d d; unsigned long long n; };`;
const FIVE_IN_LAYOUT = `A = struct { x char, y int, z short }
B = struct { d double, c [3]char, f unsigned int:3 }
C = struct { a A, l long, p ptr }
D = union { i int, f float, b [8]char }
E = struct { b B, d D, n unsigned long long }`;
const CALLS = 100;

function asC(layoutPath: string): string {
  return outputOf(ours(...FOR_CLANG, '--format', 'c', layoutPath)).toString();
}

export function benchC(): void {
  benchTenTimes(benchLargeC());
  benchFiveStructs();
  benchLinuxHeaders();
}

/** Clang first has to accept our assertions, and is then timed without them. Returns the C. */
function benchLargeC(): string {
  const asserted = asC(largeFile());
  const path = fileWith('large.c', withoutAssertions(asserted));
  const commands = [ours(...FOR_CLANG, '--format', 'json', path), ours(...FOR_CLANG, path)];
  const sizesIn = (command: string[]): Map<string, number> => {
    const { types }: Report = JSON.parse(outputOf(command).toString());
    return new Map(types.map(({ name, sizeBits }) => [name, sizeBits]));
  };
  const inC = sizesIn(commands[0]);
  for (const [name, sizeBits] of sizesIn(ours(...FOR_CLANG, '--format', 'json', largeFile())))
    mustAgree(inC.get(name) === sizeBits, `${name} in C and in the layout language`);
  if (clang !== undefined) {
    outputOf([clang, `--target=${TARGET}`, '-w', '-fsyntax-only', fileWith('asserted.c', asserted)]);
    commands.push([clang, `--target=${TARGET}`, ...DUMP_LAYOUTS, path]);
  }

  const seconds = timeCommands(7, commands);
  const megabytes = commands.map((command) => peakMegabytes(command));
  for (const [index, what] of ['large as C, --format json', 'large as C, annotated', "Clang's dump"].entries()) {
    const [time, memory] = [seconds.at(index), megabytes.at(index)];
    const [peerTime, peerMemory] = index < 2 ? [seconds.at(2), megabytes.at(2)] : [];
    if (time === undefined) continue;
    report(
      what,
      duration(time),
      peerTime !== undefined && `${ratio(time, peerTime)} Clang's time`,
      memory !== undefined && `${memory.toFixed(0)} MB`,
      memory !== undefined && peerMemory !== undefined && `${ratio(memory, peerMemory)} its memory`,
    );
  }
  return withoutAssertions(asserted);
}

/** Ten copies of large, each with names of its own. */
function benchTenTimes(c: string): void {
  const copies = Array.from({ length: 10 }, (_, copy) => c.replace(/\b(?=(?:lw\w*_)?[A-Z]\d)/g, `c${copy}`));
  const commands = [copies[0], copies.join('')].map((text, index) => ours(...FOR_CLANG, fileWith(`${index}.c`, text)));
  const [one, ten] = timeCommands(3, commands);
  const [memory, tenMemory] = commands.map((command) => peakMegabytes(command));
  report(
    'ten times large as C',
    duration(ten),
    `${ratio(ten, one)} the time`,
    memory !== undefined && tenMemory !== undefined && `${ratio(tenMemory, memory)} the memory`,
  );
}

function benchFiveStructs(): void {
  const calls = [
    () => library.layout(FIVE_IN_LAYOUT, { target: TARGET }),
    () => library.layout(FIVE_IN_C, { target: TARGET, lang: 'c' }),
    () => library.layout(`#include <stdint.h>\n${FIVE_IN_C}`, { target: TARGET, lang: 'c' }),
  ];
  const sizes = calls.map((call) => call().types.map(({ sizeBits }) => sizeBits));
  mustAgree(new Set(sizes.map(String)).size === 1, 'five structs in the two languages');
  const repeated = calls.map((call) => (): void => {
    for (let round = 0; round < CALLS; round++) call();
  });
  const [inLayout, inC, withHeader] = timeCalls(repeated).map((seconds) => seconds / CALLS);
  report(
    'layout() of five structs in C',
    duration(inC),
    `${ratio(inC, inLayout)} the layout language's ${duration(inLayout)}`,
  );
  report('the same after <stdint.h>', duration(withHeader));
}

function benchLinuxHeaders(): void {
  const folder = linuxHeaders;
  if (folder === undefined) return;
  const out = join(scratch, 'out');
  const commands = ['1', '2'].map((jobs) => ours('batch', folder, '--target', TARGET, '--out', out, '--jobs', jobs));
  const [one, two] = timeCommands(11, commands, () => rmSync(out, { recursive: true, force: true }));
  const count = readdirSync(out, { recursive: true }).filter((name) => `${name}`.endsWith('.h')).length;
  report(`batch of ${count} Linux headers`, `1 job ${duration(one)}`, `2 jobs ${duration(two)}`, ratio(one, two));
}
