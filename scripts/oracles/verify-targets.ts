// Verifies every target against its compilers, and records the runs in targets/verified.json.
// The first command for each ABI record gets the long run, and every other command a short one.
//
//   tsx scripts/oracles/verify-targets.ts [LONG [SHORT [FILTER]]]     with arguments, nothing is recorded

import { execFileSync } from 'node:child_process';
import type { Compiler } from '../../src/base/options';
import { verifyRandom } from '../../src/node/verify/random';
import type { VerifiedRun } from '../../src/targets/verified';
import { realCompilers, writeData } from './toolchains';

const ODD = 0.5;
const [long = '20000', short = '500', filter = ''] = process.argv.slice(2);

function versionOf(compiler: Compiler, program: string): string {
  const flags = compiler === 'gcc' ? ['-dumpfullversion', '-dumpversion'] : ['-dumpversion'];
  return /^[\d.]*\d/.exec(execFileSync(program, flags, { encoding: 'utf8' }))?.[0] ?? '';
}

async function verifyOne(
  target: string,
  compiler: Compiler,
  cc: string[],
  count: number,
  seed: number,
): Promise<VerifiedRun> {
  const { agreed, mismatches, refused, unchecked } = await verifyRandom({
    target,
    compiler,
    cc,
    count,
    seed,
    odd: ODD,
  });
  console.log(
    `${target}:${compiler} ${agreed} agreed, ${mismatches.length} differ, ${refused.length} refused, ${unchecked.length} unchecked`,
  );
  for (const { minimal } of mismatches)
    if (minimal !== undefined) console.log(minimal.trimEnd().replace(/^/gm, '    '));
  for (const { name, reason } of [...refused.slice(0, 1), ...unchecked.slice(0, 1)])
    console.log(`    ${name}: ${reason}`);
  if (mismatches.length > 0) process.exitCode = 1;
  return {
    version: versionOf(compiler, cc[0]),
    generated: count,
    agreed,
    mismatches: mismatches.length,
    refused: refused.length,
  };
}

async function main(): Promise<void> {
  const results: Record<string, Partial<Record<Compiler, VerifiedRun>>> = {};
  for (const { name, compiler, label, index, cc, isFirstOfRecord } of realCompilers()) {
    const count = Number(isFirstOfRecord ? long : short);
    if (count === 0 || !new RegExp(filter).test(label)) continue;
    results[name] = { ...results[name], [compiler]: await verifyOne(name, compiler, cc, count, index + 1) };
  }
  if (process.argv.length === 2) writeData('verified.json', results);
}

void main();
