// The macros that exist before the first line: the compiler's own, and `-D` and `-U`.

import { refuseArgument } from '../../../base/arguments';
import { oncePer } from '../../../base/once-per';
import type { SourceOptions } from '../../../base/options';
import type { Target } from '../../../targets/abi';
import { isMacroName } from '../../../targets/compiler-flags/words';
import { predefinedMacros } from '../../../targets/macros';
import type { WatchedTarget } from '../watched-target';

export { isPredefinedAnywhere } from '../../../targets/macros';

/** What `-undef` leaves: the standard's macros, and those that only the built-in headers see. */
const KEPT_BY_UNDEF = /^(?:__STDC_(?:_|VERSION__|HOSTED__|UTF_|EMBED_)|__LW__|__LIBC_)/;

export const predefinedText = oncePer((target: Target): string => {
  const lacksPredefined = target.flags?.preprocessor.lacksPredefined;
  let text = '';
  for (const [name, rest] of predefinedMacros(target))
    if (!lacksPredefined || KEPT_BY_UNDEF.test(name) || target.cpp?.addsMacro(name)) text += `#define ${name}${rest}\n`;
  return text;
});

/** The definitions, and then the files of `-imacros`, a token that marks their end, and the files of `-include`. */
export function commandLineText({ flags, dialect }: WatchedTarget, { defines }: SourceOptions): string | undefined {
  if (flags === undefined && defines === undefined) return undefined;
  const { defines: flagged = [], macroFiles = [], includedFiles = [] } = flags?.preprocessor ?? {};
  const lines = [...flagged, ...Object.entries(defines ?? {})].map(([name, body]) => {
    if (!isMacroName(name)) refuseArgument('options.defines', 'given the name of a macro', name);
    // The blank line keeps a backslash at the end from taking in the next definition.
    return body === null ? `#undef ${name}\n` : `#define ${name} ${body.replace(/[\r\n]/g, ' ')}\n\n`;
  });
  // A compiler that was asked for its macros has given those of C.
  if (flags?.preprocessor.lacksPredefined && dialect.cppYear !== 0) lines.push('#undef __STDC_VERSION__\n');
  const include = (path: string): string => `#include "${path.replaceAll('\\', '/')}"\n`;
  if (macroFiles.length > 0) lines.push(...macroFiles.map(include), ';\n');
  return [...lines, ...includedFiles.map(include)].join('');
}

/** The predefined macros whose names a program may use too, such as `linux`, with spaces between. */
export function plainMacros(target: Target): string {
  return (
    predefinedText(target)
      .match(/(?<=^#define )[A-Za-z]\w*/gm)
      ?.join(' ') ?? ''
  );
}
