// Which C the chosen compiler reads. Its predefined macros say so, and they follow flags such as `-std=`.

import { oncePer } from '../../base/once-per';
import { hasMicrosoftC, type Target } from '../../targets/abi';
import { predefinedValue } from '../../targets/macros';

export interface Dialect {
  /** `__STDC_VERSION__`, or 0 for C90. */
  readonly version: number;
  readonly isC23: boolean;
  /** The year of the standard of C++, or 0 for C. */
  readonly cppYear: number;
  /** As with `-std=c11`, and not `-std=gnu11`. */
  readonly isStrict: boolean;
  /** `__int64`, `__ptr32`, `__declspec(align)` and their kin. */
  readonly hasMicrosoftKeywords: boolean;
  readonly processor: 'x86' | 'arm' | 'aarch64' | 'avr' | 'other';
  readonly hasMac68k: boolean;
}

export const dialectOf = oncePer(readDialect);

const PROCESSOR_MACROS: readonly (readonly [Dialect['processor'], ...string[]])[] = [
  ['x86', '__x86_64__', '__i386__', '_M_X64', '_M_IX86'],
  ['aarch64', '__aarch64__', '_M_ARM64'],
  ['arm', '__arm__', '_M_ARM'],
  ['avr', '__AVR__'],
];

function readDialect(target: Target): Dialect {
  const has = (macro: string): boolean => predefinedValue(target, macro) !== undefined;
  const version = Number.parseInt(predefinedValue(target, '__STDC_VERSION__') ?? '0', 10);
  const isMicrosoft = hasMicrosoftC(target.abi);
  const processor = PROCESSOR_MACROS.find(([, ...macros]) => macros.some(has))?.[0] ?? 'other';
  return {
    version,
    isC23: version >= 202311,
    cppYear: target.cpp?.year ?? 0,
    isStrict: has('__STRICT_ANSI__'),
    hasMicrosoftKeywords: target.compiler === 'clang' ? (target.abi.msExtensions ?? isMicrosoft) : isMicrosoft,
    processor,
    hasMac68k: has('__APPLE__') && (processor === 'arm' || has('__i386__')),
  };
}
