// The macros that exist before the first line: the compiler's own, and `-D` and `-U`.

import { refuseArgument } from '../../../base/arguments';
import { oncePer } from '../../../base/once-per';
import type { SourceOptions } from '../../../base/options';
import type { Target } from '../../../targets/abi';
import { splitFact } from '../../../targets/compiler-flags/facts';
import { isMacroName } from '../../../targets/compiler-flags/words';
import { ownMacros } from '../../../targets/macros';
import { withPrivateMacros } from '../../../targets/private-macros';
import type { WatchedTarget } from '../watched-target';

export { isPredefinedAnywhere } from '../../../targets/macros';

/** What `-undef` leaves: the standard's macros, and those that only the built-in headers see. */
const KEPT_BY_UNDEF = /^(?:__STDC_(?:_|VERSION__|HOSTED__|UTF_|EMBED_)|__LW__|__LIBC_)/;
const MINIMAL_ENUM = '__ARM_SIZEOF_MINIMAL_ENUM';

/** What follows each name after `#define`, with those that `-undef` hides. */
export const predefinedMacros = oncePer((target: Target): ReadonlyMap<string, string> => {
  const macros = new Map<string, string>();
  for (const [name, rest] of target.flags?.macros ?? ownMacros(target).split('\n').map(splitFact))
    if (name[0] !== '?') macros.set(name, rest);
  if (macros.has(MINIMAL_ENUM)) macros.set(MINIMAL_ENUM, target.abi.shortEnums ? ' 1' : ' 4');
  return macros;
});

export const predefinedText = oncePer((target: Target): string => {
  const lacksPredefined = target.flags?.preprocessor.lacksPredefined;
  let text = '';
  for (const [name, rest] of predefinedMacros(target))
    if (!lacksPredefined || KEPT_BY_UNDEF.test(name)) text += `#define ${name}${rest}\n`;
  return text;
});

/**
 * The body of one of the compiler's macros. For `msvc`, it may be one that only the built-in headers see. `-undef`
 * hides a macro but not what it tells of the compiler, and `-D` then stands for the compiler's own word.
 */
export function predefinedValue(target: Target, macro: string): string | undefined {
  const flags = target.flags?.preprocessor;
  const given = flags?.lacksPredefined ? flags.defines.findLast(([name]) => name === macro) : undefined;
  if (given !== undefined) return given[1] ?? undefined;
  const rest = predefinedMacros(target).get(target.compiler === 'msvc' ? withPrivateMacros(macro) : macro);
  return rest?.startsWith(' ') ? rest.slice(1) : undefined;
}

/** The definitions, and then the files of `-imacros`, a token that marks their end, and the files of `-include`. */
export function commandLineText({ flags }: WatchedTarget, { defines }: SourceOptions): string | undefined {
  if (flags === undefined && defines === undefined) return undefined;
  const { defines: flagged = [], macroFiles = [], includedFiles = [] } = flags?.preprocessor ?? {};
  const lines = [...flagged, ...Object.entries(defines ?? {})].map(([name, body]) => {
    if (!isMacroName(name)) refuseArgument('options.defines', 'given the name of a macro', name);
    // The blank line keeps a backslash at the end from taking in the next definition.
    return body === null ? `#undef ${name}\n` : `#define ${name} ${body.replace(/[\r\n]/g, ' ')}\n\n`;
  });
  const include = (path: string): string => `#include "${path.replaceAll('\\', '/')}"\n`;
  if (macroFiles.length > 0) lines.push(...macroFiles.map(include), ';\n');
  return [...lines, ...includedFiles.map(include)].join('');
}

/** Those whose names a program may use too, such as `linux`, with spaces between. */
export function plainMacros(target: Target): string {
  return (
    predefinedText(target)
      .match(/(?<=^#define )[A-Za-z]\w*/gm)
      ?.join(' ') ?? ''
  );
}
