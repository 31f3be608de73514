// Reads targets/compilers.json, which says how to run each target's compilers.

import '../../src/node/installed';
import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { Compiler } from '../../src/base/options';
import { splitCommand } from '../../src/node/compiler';
import type { Abi } from '../../src/targets/abi';
import { ABIS, TARGET_ENTRIES } from '../../src/targets/catalog';

export interface Toolchain {
  names: string[];
  default: Compiler;
  /** Clang's arguments. */
  clang: string;
  /** The target's own GCC. */
  gcc?: string;
  /** A GCC for another system with the same rules, where Debian has none for this one. */
  gccLike?: string;
  /** Clang has no such target: `clang` is the nearest that it has, and gets the data model of `gcc`. */
  clangIsStandIn?: boolean;
  usualCompiler?: Compiler;
  /** A key of `msvcPacking`. */
  msvc?: string;
}

interface Toolchains {
  msvcPacking: Record<string, Pick<Abi, 'defaultPackBits' | 'largestPackBits' | 'pack16Bits'>>;
  targets: Toolchain[];
}

function dataPath(name: string): string {
  return join(__dirname, '../../targets', name);
}

export const toolchains: Toolchains = JSON.parse(readFileSync(dataPath('compilers.json'), 'utf8'));

export function clangCommand(toolchain: Toolchain): string[] {
  return ['clang-22', ...splitCommand(toolchain.clang)];
}

/** Clang as MSVC for the same processor. */
export function microsoftCommand({ clang }: Toolchain): string[] {
  return ['clang-22', splitCommand(clang)[0].replace(/-(?:windows-gnu|uefi)$/, '-windows-msvc')];
}

/** JSON with one line for each item, so that a change shows in a diff. */
export function linePerItem(data: object): string {
  if (Array.isArray(data)) return `[\n${data.map((item) => JSON.stringify(item)).join(',\n')}\n]\n`;
  const lines = Object.entries(data).map(([key, value]) => `${JSON.stringify(key)}: ${JSON.stringify(value)}`);
  return `{\n${lines.join(',\n')}\n}\n`;
}

/** Writes a file under targets/ or, with `--check`, fails the script if it would change. */
export function writeData(name: string, data: object): void {
  const text = linePerItem(data);
  if (!process.argv.includes('--check')) {
    writeFileSync(dataPath(name), text);
  } else if (readFileSync(dataPath(name), 'utf8') !== text) {
    console.error(`targets/${name} differs from what the compilers say`);
    process.exitCode = 1;
  }
}

/** Like `map`, with as many calls under way as there are cores. */
export async function mapInParallel<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  let next = 0;
  const drain = async (): Promise<void> => {
    for (let index = next++; index < items.length; index = next++) results[index] = await work(items[index]);
  };
  await Promise.all(Array.from({ length: availableParallelism() }, drain));
  return results;
}

export interface RealCompiler {
  name: string;
  compiler: Compiler;
  /** `NAME:COMPILER`. */
  label: string;
  /** The target's index. */
  index: number;
  cc: string[];
  /** Whether no earlier compiler has the same ABI record. */
  isFirstOfRecord: boolean;
  /** avr-gcc 5.4, which lacks much of today's C. */
  isOld: boolean;
}

/** Every compiler that can be run for its own target. */
export function realCompilers(): RealCompiler[] {
  const seen = new Set<string>();
  return toolchains.targets.flatMap((toolchain, index) => {
    const [name] = toolchain.names;
    const commands: [Compiler, string[]][] = toolchain.clangIsStandIn ? [] : [['clang', clangCommand(toolchain)]];
    if (toolchain.gcc !== undefined) commands.push(['gcc', splitCommand(toolchain.gcc)]);
    return commands.map(([compiler, cc]) => {
      const record = TARGET_ENTRIES[index].abis[compiler] ?? '';
      const isFirstOfRecord = !seen.has(record);
      seen.add(record);
      return {
        name,
        compiler,
        label: `${name}:${compiler}`,
        index,
        cc,
        isFirstOfRecord,
        isOld: ABIS[record].probedOldGcc === true,
      };
    });
  });
}

export function distinctCompilers(): RealCompiler[] {
  return realCompilers().filter(({ isFirstOfRecord }) => isFirstOfRecord);
}
