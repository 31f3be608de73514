// Batches, and how time and memory grow.

import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { largeFile } from './large';
import { duration, mustAgree, outputOf, peakMegabytes, ratio, report, timeCommands } from './measure';
import { cly } from './peers';
import {
  fileWith,
  folderOfPrograms,
  LARGE_COUNT,
  MANY_COUNT,
  ours,
  program,
  SMALL_COUNT,
  scratch,
  TARGET,
} from './workloads';

const OUT = join(scratch, 'out');
const COMPARED_FILES = 300;

/** The cost of just moving the bytes. */
const READ_AND_WRITE = `
const fs = require('fs');
const [from, to] = process.argv.slice(2);
fs.mkdirSync(to);
for (const name of fs.readdirSync(from)) {
  const bytes = fs.readFileSync(from + '/' + name);
  fs.writeFileSync(to + '/' + name, Buffer.concat([bytes, bytes, bytes]));
}`;

function batch(folder: string, ...flags: string[]): string[] {
  return ours('batch', folder, '--target', TARGET, '--out', OUT, ...flags);
}

function clearOut(): void {
  rmSync(OUT, { recursive: true, force: true });
}

export function benchMany(): void {
  const folder = folderOfPrograms(MANY_COUNT, SMALL_COUNT);
  const [floor, whole] = timeCommands(
    11,
    [[process.execPath, fileWith('read-and-write.js', READ_AND_WRITE), folder, OUT], batch(folder)],
    clearOut,
  );
  report('a script that reads and writes', duration(floor));
  report('batch, whole process', duration(whole), `${ratio(whole, floor)} the script's time`);
  if (cly === undefined) return;
  const names = readdirSync(folder);
  for (const name of names.slice(0, COMPARED_FILES)) {
    mustAgree(
      outputOf([cly, '--target', TARGET, join(folder, name)]).equals(readFileSync(join(OUT, TARGET, name))),
      name,
    );
  }
  const list = fileWith('list', names.map((name) => join(folder, name)).join('\n'));
  const [peer] = timeCommands(1, [['xargs', '-a', list, '-P', '2', '-n', '1', cly, '--target', TARGET]]);
  report(
    'cly for each file, two at a time',
    duration(peer),
    `batch is ${ratio(peer, whole)} as fast`,
    `the script ${ratio(peer, floor)}`,
  );
}

export function benchScaling(): void {
  const heavy = folderOfPrograms(1000, 5000);
  const [one, two] = timeCommands(5, [batch(heavy, '--jobs', '1'), batch(heavy, '--jobs', '2')], clearOut);
  report('1,000 files of 5,000 declarations', `1 job ${duration(one)}`, `2 jobs ${duration(two)}`, ratio(one, two));
  const [light, full] = [folderOfPrograms(1000, 500), heavy].map((folder) =>
    peakMegabytes(batch(folder, '--jobs', '2')),
  );
  if (light !== undefined && full !== undefined)
    report('their peak memory', `${full.toFixed(0)} MB`, `${light.toFixed(0)} MB with a tenth of the contents`);
  rmSync(heavy, { recursive: true });

  const [many, tenMany] = timeCommands(
    3,
    [MANY_COUNT, MANY_COUNT * 10].map((files) => batch(folderOfPrograms(files, SMALL_COUNT))),
    clearOut,
  );
  report('ten times many', duration(tenMany), `${ratio(tenMany, many)} the time`);
  clearOut();
  const paths = [largeFile(), fileWith('huge.layout', program(LARGE_COUNT * 10))];
  const [large, tenLarge] = timeCommands(
    3,
    paths.map((path) => ours('--target', TARGET, path)),
  );
  report('ten times large', duration(tenLarge), `${ratio(tenLarge, large)} the time`);
}
