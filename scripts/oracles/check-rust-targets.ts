// Holds every target name that rustc knows against rustc's own description of it.
//
//   tsx scripts/oracles/check-rust-targets.ts

import { predefinedText } from '../../src/languages/c/preprocessor/predefined';
import { splitCommand } from '../../src/node/compiler';
import { resolveTarget } from '../../src/targets/resolve';
import { describeTargets } from '../../src/targets/select';
import { type Macros, macrosOf } from './macros';
import { clangFlags, type RustSpec, rustSpecs } from './rust-specs';
import { clangCommand, toolchains } from './toolchains';

/** What the name itself says of the processor. A GCC's other macros are left to its own defaults. */
const SPELT_BY_NAME =
  /^__(?:riscv_(?:xlen|flen|mul|atomic|compressed|vector|32e|float_abi_\w+)|ARM_(?:ARCH|PCS_VFP|NEON)|thumb2__)$/;

function differences(ours: Macros, theirs: Macros, counts: (name: string) => boolean): string[] {
  const names = [...new Set([...ours.keys(), ...theirs.keys()])];
  return names.filter((name) => counts(name) && ours.get(name) !== theirs.get(name));
}

function* problemsOf(name: string, spec: RustSpec, compilers: readonly string[]): Iterable<string> {
  const toolchain = toolchains.targets.find(({ names }) => names.includes(name));
  if (toolchain === undefined) return;
  const wanted = macrosOf(['clang-22', ...splitCommand(clangFlags(name, spec))]);
  const wrong = differences(macrosOf(clangCommand(toolchain)), wanted, () => true);
  if (wrong.length > 0) yield `needs ${clangFlags(name, spec)}, for ${wrong.slice(0, 5).join(' ')}`;

  for (const compiler of compilers) {
    const target = resolveTarget({ target: `${name}:${compiler}` });
    const lines = predefinedText(target).matchAll(/^#define (\w+)(.*)/gm);
    const macros: Macros = new Map(Array.from(lines, ([, macro, rest]) => [macro, rest]));
    const isWindows = spec.os === 'windows' || compiler === 'msvc';
    if (target.abi.scalars.pointer[0] !== spec['target-pointer-width']) yield `${compiler} has another pointer width`;
    if (target.byteOrder !== (spec['target-endian'] ?? 'little')) yield `${compiler} has another byte order`;
    if (macros.has('__linux__') !== /^(?:linux|android)$/.test(spec.os ?? '')) yield `${compiler} is wrong on Linux`;
    if (macros.has('_WIN32') !== isWindows) yield `${compiler} is wrong on Windows`;
    if (compiler !== 'gcc') continue;
    // Debian's GCC for ARM Linux prefers Thumb where the name leaves it open.
    const counts = (macro: string): boolean =>
      SPELT_BY_NAME.test(macro) && (macro !== '__thumb2__' || /^thumb/.test(name));
    for (const macro of differences(macros, wanted, counts)) yield `gcc differs in ${macro}`;
  }
}

const specs = rustSpecs();
const ours = new Map(describeTargets().map(({ name, compilers }) => [name, compilers]));
let problemCount = 0;
for (const [name, spec] of Object.entries(specs)) {
  for (const problem of problemsOf(name, spec, ours.get(name) ?? [])) {
    console.log(`${name}: ${problem}`);
    problemCount++;
  }
}
const absent = Object.keys(specs).filter((name) => !ours.has(name));
console.log(
  `${Object.keys(specs).length - absent.length} names, ${problemCount} problems; not ours: ${absent.join(' ')}`,
);
if (problemCount > 0) process.exitCode = 1;
