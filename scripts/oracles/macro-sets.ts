// What each compiler predefines for a target. Where it cannot be run, the macros are another's, corrected with the
// facts in targets/systems.json.

import type { Compiler } from '../../src/base/options';
import { splitCommand } from '../../src/node/compiler';
import { withPrivateMacros } from '../../src/targets/private-macros';
import systems from '../../targets/systems.json';
import { type Macros, macrosOf, preprocess } from './macros';
import { clangCommand, microsoftCommand, type Toolchain } from './toolchains';

interface SystemFacts {
  /** A pattern for the names of the targets. */
  names: string;
  /** Without it, the facts are the C library's and hold for every compiler. */
  compiler?: string;
  /** The types that `int_fast8_t`, `int_fast16_t` and `int_fast32_t` equal. */
  fast?: string[];
  define?: Partial<Record<string, string>>;
  undefine?: string[];
}

const CLANG_IDENTITY = /^__(?:clang|llvm|VERSION__|GNUC|GXX_ABI|BITINT|OBJC|OPENCL|MEMORY_SCOPE|FPCLASS|CLANG)/;
const GCC_IDENTITY = /^__(?:VERSION__|GNUC|GXX_ABI)/;
const DATA_MODEL = /^_?_I?LP(?:32|64)|^__(?:U?INT|SIZE|PTRDIFF|LONG_(?:MAX|WIDTH)|POINTER_WIDTH)/;

/** Those of Clang's imitation that Microsoft's "Predefined macros" lists, or that its own headers rely on. */
const MICROSOFTS =
  /^_(?:MSC_|WIN(?:32|64)$|INTEGRAL_MAX_BITS|ISO_VOLATILE|MSVC_EXECUTION|M_(?!FP_CONTRACT)|_STDC_(?:HOSTED|VERSION)__)/;
/** What that page gives for `cl /std:c17`, and Clang does not. */
const ONLY_MICROSOFTS = '__STDC_NO_ATOMICS__ __STDC_NO_COMPLEX__ __STDC_NO_THREADS__ __STDC_NO_VLA__ _MT'.split(' ');

function only(macros: Macros, keeps: (name: string) => boolean): Macros {
  return new Map([...macros].filter(([name]) => keeps(name)));
}

function clangMacros(command: readonly string[]): Macros {
  // Clang computes this one, so -dM leaves it out.
  return macrosOf(command).set('__FLT_EVAL_METHOD__', ` ${preprocess(command, '__FLT_EVAL_METHOD__').trim()}`);
}

function withSystem(macros: Macros, { names: [name] }: Toolchain, compiler: Compiler): Macros {
  const all: readonly SystemFacts[] = systems;
  const facts = all.filter((each) => new RegExp(each.names).test(name) && compiler === (each.compiler ?? compiler));
  const fast = facts.find((each) => each.fast)?.fast ?? [];
  // GCC's own macros follow the C library, and Clang's do not.
  const prefix = compiler === 'gcc' ? '__' : '__LIBC__';
  for (const [index, like] of fast.entries()) {
    for (const [sign, fact] of ['', 'U'].flatMap((each) => [
      [each, 'TYPE'],
      [each, 'MAX'],
    ]))
      macros.set(`${prefix}${sign}INT_FAST${8 << index}_${fact}__`, macros.get(`__${sign}${like}_${fact}__`) ?? '');
    macros.set(`${prefix}INT_FAST${8 << index}_WIDTH__`, macros.get(`__${like}_WIDTH__`) ?? ` ${like.slice(3)}`);
  }
  for (const { define = {}, undefine = [] } of facts) {
    for (const [macro, body] of Object.entries(define)) macros.set(macro, ` ${body}`);
    for (const macro of undefine) macros.delete(macro);
  }
  return macros;
}

function microsoftMacros(toolchain: Toolchain): Macros {
  const imitation = withSystem(clangMacros(microsoftCommand(toolchain)), toolchain, 'msvc');
  const macros = only(imitation, (name) => MICROSOFTS.test(name) || name.startsWith('__LIBC_'));
  for (const name of ONLY_MICROSOFTS) macros.set(name, ' 1');
  // /std:c17 turns the conforming preprocessor on, and /arch:SSE2 is the default.
  macros.set('_MSVC_TRADITIONAL', ' 0');
  if (macros.has('_M_IX86')) macros.set('_M_IX86_FP', ' 2');
  for (const [name, rest] of imitation)
    if (withPrivateMacros(name) !== name) macros.set(withPrivateMacros(name), withPrivateMacros(rest));
  return macros;
}

export function macroSets(toolchain: Toolchain): [Compiler, Macros][] {
  const gcc = toolchain.gcc === undefined ? undefined : macrosOf(splitCommand(toolchain.gcc));
  let clang = clangMacros(clangCommand(toolchain));
  if (toolchain.clangIsStandIn && gcc !== undefined)
    clang = new Map([...only(clang, (name) => !DATA_MODEL.test(name)), ...only(gcc, (name) => DATA_MODEL.test(name))]);
  const sets: [Compiler, Macros][] = [['clang', withSystem(new Map(clang), toolchain, 'clang')]];
  if (gcc !== undefined) sets.push(['gcc', gcc]);
  if (toolchain.gccLike !== undefined) {
    const identity = only(macrosOf(splitCommand(toolchain.gccLike)), (name) => GCC_IDENTITY.test(name));
    const macros = new Map([...only(clang, (name) => !CLANG_IDENTITY.test(name)), ...identity]);
    sets.push(['gcc', withSystem(macros, toolchain, 'gcc')]);
  }
  if (toolchain.msvc !== undefined) sets.push(['msvc', microsoftMacros(toolchain)]);
  return sets;
}
