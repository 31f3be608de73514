// Asks each compiler in targets/compilers.json for its ABI facts, and writes targets/abis.json and
// targets/targets.json. With --check it only compares.

import type { Compiler } from '../../src/base/options';
import { splitCommand } from '../../src/node/compiler';
import type { Abi, ByteOrder, TargetEntry } from '../../src/targets/abi';
import { type Reading, readAbi } from './abi-probe';
import { clangCommand, mapInParallel, microsoftCommand, type Toolchain, toolchains, writeData } from './toolchains';

const readings = new Map<string, Promise<Reading>>();

function readOnce(command: string[], family: Abi['family']): Promise<Reading> {
  const key = command.join(' ');
  const reading = readings.get(key) ?? readAbi(command, family);
  readings.set(key, reading);
  return reading;
}

/** The rules are those of the stand-in, and what the operating system decides comes from Clang. */
function standIn(gcc: Abi, clang: Abi): Abi {
  const { longDouble, vaList } = clang.scalars;
  const longDoubleDiffers = longDouble[0] !== gcc.scalars.longDouble[0];
  const scalars = {
    ...gcc.scalars,
    vaList: vaList[0] === gcc.scalars.vaList[0] ? gcc.scalars.vaList : vaList,
    ...(longDoubleDiffers && { longDouble }),
  };
  return { ...gcc, scalars, charIsSigned: clang.charIsSigned };
}

async function readToolchain(toolchain: Toolchain): Promise<{ byteOrder: ByteOrder; abis: [Compiler, Abi][] }> {
  const isMicrosoft = /-(?:windows|windows-msvc|uefi)(?: |$)/.test(toolchain.clang);
  const { abi: clang, byteOrder } = await readOnce(clangCommand(toolchain), isMicrosoft ? 'clang-msvc' : 'clang');
  const abis: [Compiler, Abi][] = [['clang', clang]];
  const gccCommand = toolchain.gcc ?? toolchain.gccLike;
  if (gccCommand !== undefined) {
    const gcc = await readOnce(splitCommand(gccCommand), 'gcc');
    if (gcc.byteOrder !== byteOrder) throw new Error(`the compilers of ${toolchain.names[0]} differ in byte order`);
    const abi = toolchain.gcc === undefined ? standIn(gcc.abi, clang) : gcc.abi;
    if (toolchain.clangIsStandIn) {
      const { long, pointer, vaList } = abi.scalars;
      abis[0] = ['clang', { ...clang, scalars: { ...clang.scalars, long, pointer, vaList }, wordBits: pointer[0] }];
    }
    abis.unshift(['gcc', { ...abi, bitIntAlignLimitBits: clang.bitIntAlignLimitBits }]);
  }
  if (toolchain.msvc !== undefined) {
    const imitation = await readOnce(microsoftCommand(toolchain), 'clang-msvc');
    abis.push(['msvc', { ...imitation.abi, family: 'msvc', ...toolchains.msvcPacking[toolchain.msvc] }]);
  }
  return { byteOrder, abis };
}

async function main(): Promise<void> {
  const results = await mapInParallel(toolchains.targets, readToolchain);
  const records: Record<string, Abi> = {};
  const keys = new Map<string, string>();
  const entries = toolchains.targets.map(({ names, default: compiler, usualCompiler }, index): TargetEntry => {
    const abis = results[index].abis.map(([owner, abi]) => {
      // A record is named after the first target that has it.
      const key = keys.get(JSON.stringify(abi)) ?? `${names[0]}:${owner}`;
      keys.set(JSON.stringify(abi), key);
      records[key] = abi;
      return [owner, key];
    });
    return {
      names,
      default: compiler,
      usualCompiler,
      byteOrder: results[index].byteOrder,
      abis: Object.fromEntries(abis),
    };
  });
  writeData('abis.json', records);
  writeData('targets.json', entries);
}

void main();
