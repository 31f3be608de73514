// Microsoft's standard library, as Clang reads it.

import { join } from 'node:path';

/** The second word is the library's own folder. */
export function microsoftLibraryFlags(): string[] {
  const root = process.env.SYSROOTS;
  if (root === undefined) throw new Error('set SYSROOTS, as docs/libraries.md says');
  const folder = (name: string): string => join(root, 'microsoft', name);
  // The library is newer than the runtime's headers, which lack this macro.
  const version = ['-fms-compatibility-version=19.50', '-D_MSVC_CONSTEXPR='];
  return ['-isystem', folder('stl'), '-idirafter', folder('msvc'), '-idirafter', folder('winsdk/ucrt'), ...version];
}
