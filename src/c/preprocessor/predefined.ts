// The macros that exist before the first line: the compiler's own, the computed ones, and `-D` and `-U`.

import { refuseArgument } from '../../arguments';
import type { SourceOptions } from '../../options';
import type { Target } from '../../targets/abi';
import { isMacroName } from '../../targets/compiler-flags/words';
import { ownMacros } from '../../targets/macros';
import { withPrivateMacros } from '../../targets/private-macros';
import { BUILT_IN, COMMAND_LINE, Content } from '../sources';

export { isPredefinedAnywhere } from '../../targets/macros';

/** What `-undef` leaves: the standard's macros, and those that only the built-in headers see. */
const NOT_KEPT_BY_UNDEF = /^#define (?!__STDC_(?:_|VERSION__|HOSTED__|UTF_|EMBED_)|__LW__|__LIBC_).*\n?/gm;

const texts = new WeakMap<Target, string>();
const contents = new WeakMap<Target, Content>();
const values = new WeakMap<Target, Map<string, string | undefined>>();

function predefinedText(target: Target): string {
  let text = texts.get(target);
  if (text === undefined) {
    const flagged = target.flags?.macros;
    const lines = flagged && Array.from(flagged, ([name, rest]) => name + rest).filter((line) => line[0] !== '?');
    text = (lines?.join('\n') ?? ownMacros(target))
      .replace(/(?<=^__ARM_SIZEOF_MINIMAL_ENUM )\d/m, target.abi.shortEnums ? '1' : '4')
      .replace(/^/gm, '#define ');
    texts.set(target, text);
  }
  return text;
}

export function predefinedContent(target: Target): Content {
  let content = contents.get(target);
  if (content === undefined) {
    const text = predefinedText(target);
    content = new Content(
      BUILT_IN,
      target.flags?.preprocessor.lacksPredefined ? text.replace(NOT_KEPT_BY_UNDEF, '') : text,
    );
    contents.set(target, content);
  }
  return content;
}

/**
 * The body of one of the compiler's macros. For `msvc`, it may be one that only the built-in headers see. `-undef`
 * hides a macro but not what it tells of the compiler, and `-D` then stands for the compiler's own word.
 */
export function predefinedValue(target: Target, macro: string): string | undefined {
  let byName = values.get(target);
  if (byName === undefined) {
    const { lacksPredefined, defines = [] } = target.flags?.preprocessor ?? {};
    byName = new Map(lacksPredefined ? defines.map(([name, body]) => [name, body ?? undefined]) : []);
    values.set(target, byName);
  }
  if (!byName.has(macro)) {
    const name = target.compiler === 'msvc' ? withPrivateMacros(macro) : macro;
    byName.set(macro, new RegExp(`#define ${name} (.*)`).exec(predefinedText(target))?.[1]);
  }
  return byName.get(macro);
}

/** The definitions, and then the files of `-imacros`, a token that marks their end, and the files of `-include`. */
export function commandLineContent({ flags }: Target, { defines }: SourceOptions): Content | undefined {
  if (flags === undefined && defines === undefined) return undefined;
  const { defines: flagged = [], macroFiles = [], includedFiles = [] } = flags?.preprocessor ?? {};
  const lines = [...flagged, ...Object.entries(defines ?? {})].map(([name, body]) => {
    if (!isMacroName(name)) refuseArgument('options.defines', 'given the name of a macro', name);
    // The blank line keeps a backslash at the end from taking in the next definition.
    return body === null ? `#undef ${name}\n` : `#define ${name} ${body.replace(/[\r\n]/g, ' ')}\n\n`;
  });
  const include = (path: string): string => `#include "${path.replaceAll('\\', '/')}"\n`;
  if (macroFiles.length > 0) lines.push(...macroFiles.map(include), ';\n');
  return new Content(COMMAND_LINE, [...lines, ...includedFiles.map(include)].join(''));
}
