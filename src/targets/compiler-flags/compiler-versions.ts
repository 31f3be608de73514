// The flags with which Clang poses as some version of MSVC or of GCC.

import { versionMacros } from '../names/versions';
import type { Effects } from './effects';
import { take } from './switches';

const GNU_MACROS = ['__GNUC__', '__GNUC_MINOR__', '__GNUC_PATCHLEVEL__'];

/** Takes them out of the list. */
export function applyCompilerVersions(effects: Effects, switches: string[]): void {
  const microsoft = /=(\d\d)\.?(\d\d?)?\.?(\d+)?/.exec(take(switches, /^-f(?:msc|ms-compatibility)-version=/) ?? '');
  if (microsoft !== null && effects.facts.has('_MSC_VER')) {
    const version = microsoft.slice(1).map((part) => Number(part ?? 0));
    effects.define(versionMacros('msvc', version) ?? {});
  }
  const gnu = take(switches, /^-fgnuc-version=/)
    ?.match(/\d+/g)
    ?.map(Number);
  if (gnu === undefined || effects.target.compiler !== 'clang') return;
  for (const [index, name] of GNU_MACROS.entries()) {
    if (gnu[0] > 0) effects.define({ [name]: `${gnu[index] ?? 0}` });
    else effects.facts.delete(name);
  }
}
