// Stands in for the headers of the standard library, which are never read. Any of them brings in all that we have of it.

import { NONE } from '../../../../assembly/schema';
import { oncePer } from '../../../base/once-per';
import type { Target } from '../../../targets/abi';
import { targetData } from '../../../targets/data';
import type { FoundHeader } from '../../c/preprocessor/includes';
import { BUILT_IN, Content } from '../../c/sources';
import type { Unit } from '../../c/unit';
import { dataModelOf, EDITIONS, type LibraryData } from './facts';
import { modelsOf, threadModels } from './models';

const TYPES = '__lw_types';
const THREADS = '__lw_threads';
const OF_C =
  /^c(assert|ctype|errno|fenv|float|inttypes|limits|locale|math|setjmp|signal|std(?:arg|bool|def|int|io|lib)|string|time|uchar|wchar|wctype)$/;
const NEEDS_THREADS = /^(?:mutex|shared_mutex|condition_variable|thread|future)$/;
/** Programs rely on these for `FILE`, `time_t` and the like. */
const BRINGS_C = /stream$|^(?:string|ios|iomanip|locale|chrono|memory|algorithm|functional|stdexcept|mutex|thread)$/;
const MARKS_REAL_LIBRARY = ['_GLIBCXX', '_LIBCPP', 'yvals'];

const data = (): LibraryData => targetData('cpp-library');

export function standardHeader(unit: Unit, name: string, found: FoundHeader | undefined): FoundHeader | undefined {
  const text = name.includes('.') ? undefined : unit.target.ask(headerText, name);
  // A project for a small chip may have a <vector> of its own.
  const own = found?.content;
  if (text === undefined || (own instanceof Content && !MARKS_REAL_LIBRARY.some((mark) => own.includes(mark))))
    return found;
  return { content: unit.workspace.contentOf(`${BUILT_IN}/${name}`, text), searchIndex: NONE, isSystem: true };
}

const texts = oncePer((_: Target) => new Map<string, string | undefined>());

function headerText(target: Target, name: string): string | undefined {
  const known = texts(target);
  if (!known.has(name)) known.set(name, newText(target, name));
  return known.get(name);
}

function includeIfAny(header: string): string {
  return `#if __has_include(<${header}>)\n#include <${header}>\n#endif\n`;
}

function once(name: string, text: string): string {
  return `#ifndef __LAYOUT_WASM_${name}\n#define __LAYOUT_WASM_${name}\n${text}\n#endif\n`;
}

function unpacked(text: string): string {
  return `#pragma pack(push)\n#pragma pack()\n${text}\n#pragma pack(pop)`;
}

const PACKING_PROBE = '{ char __lw_byte; long double __lw_number; };';

/** Only Microsoft's headers shield their classes from the packing in force, and we have not read the others packed. */
function packingCheck(library: string, name: string): string {
  if (library === 'microsoft') return '';
  const message = `<${name}> is included under #pragma pack, which changes the library's classes`;
  return once(
    name,
    `struct __lw_in_${name} ${PACKING_PROBE}\nstatic_assert(sizeof(__lw_in_${name}) == sizeof(__lw_unpacked), "${message}");`,
  );
}

function newText(target: Target, name: string): string | undefined {
  const { library, year = 0 } = target.cpp ?? {};
  if (library === undefined) return undefined;
  if (name === TYPES)
    return once(
      name,
      `#include <stddef.h>\n#include <stdint.h>\n${macrosOf(library, year)}\n${sizesOf(target, library)}\n${unpacked(`struct __lw_unpacked ${PACKING_PROBE}\n${modelsOf(library, year)}`)}`,
    );
  if (name === THREADS) return once(name, unpacked(threadModels(library)));
  if (!` ${data().headers[library]} `.includes(` ${name} `)) return undefined;
  const inC = OF_C.exec(name)?.[1];
  return [
    `#include <${TYPES}>\n`,
    inC === undefined ? packingCheck(library, name) : `#include <${inC}.h>\n`,
    ...(BRINGS_C.test(name) ? ['stdio.h', 'stdlib.h', 'time.h', 'wchar.h'].map(includeIfAny) : []),
    NEEDS_THREADS.test(name) ? `#include <${THREADS}>\n` : '',
  ].join('');
}

/** A program may have set one, as it may `_GLIBCXX_USE_CXX11_ABI`. */
function macrosOf(library: string, year: number): string {
  const { groups, sets } = data();
  const macros = sets[`${library} ${year}`].split(' ').flatMap((group) => groups[Number(group)].split('\n'));
  const lines = macros.map((macro) =>
    macro.startsWith('__cpp') ? `#define ${macro}` : `#ifndef ${macro.split(' ')[0]}\n#define ${macro}\n#endif`,
  );
  const debugLevel =
    '#ifndef _ITERATOR_DEBUG_LEVEL\n#ifdef _DEBUG\n#define _ITERATOR_DEBUG_LEVEL 2\n#else\n#define _ITERATOR_DEBUG_LEVEL 0\n#endif\n#endif';
  // The makers of these toolchains build it so.
  const secondAbi =
    '#if (defined __wasm__ || defined __Fuchsia__) && !defined _LIBCPP_ABI_VERSION\n#define _LIBCPP_ABI_VERSION 2\n#endif';
  return [library === 'libc++' ? secondAbi : '', ...lines, library === 'microsoft' ? debugLevel : ''].join('\n');
}

/** These change the library's types in ways that were not read. */
const UNREAD_SETTINGS = `defined _GLIBCXX_DEBUG || _LIBCPP_ABI_VERSION > 2 || defined _LIBCPP_ABI_UNSTABLE || _ITERATOR_DEBUG_LEVEL == 1 \\
  || (defined _HAS_ITERATOR_DEBUGGING && !_HAS_ITERATOR_DEBUGGING && _ITERATOR_DEBUG_LEVEL)`;

/** Each is a macro `__lw_NAME` for the arguments of `__lw_opaque`. Without one, its type is refused. */
function sizesOf(target: Target, library: string): string {
  const isPacked = target.pack !== 0 || target.flags?.packsRecords === true;
  const defines = (edition: string): string =>
    (isPacked ? '' : (data().sizes[edition]?.[dataModelOf(target.abi)] ?? '')).replace(
      /(\w+)=(\S+) ?/g,
      '#define __lw_$1 $2\n',
    );
  const other = Object.hasOwn(EDITIONS, library)
    ? `#elif ${EDITIONS[library][1]}\n${defines(`${library} ${EDITIONS[library][0]}`)}`
    : '';
  return `#if ${UNREAD_SETTINGS}\n${other}#else\n${defines(library)}#endif`;
}
