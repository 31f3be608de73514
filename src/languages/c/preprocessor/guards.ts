// Include guards. One only keeps its text from being read twice, so a doubt about its macro does not matter.

import type { Token } from '../tokens/token';
import type { Workspace } from '../workspace';
import type { DirectiveLine } from './directives';
import type { Inclusion } from './inclusion';

const GUARD_NAME = /_(?:H|HPP|INC|INCLUDED?|DEFINED|DECLARED|GUARD)_*$/i;

/**
 * A guard shows two of three signs: its name, a `#define` of that name as a flag, and having the whole rest of the
 * file. One that only gives its macro a default is none.
 */
export function isGuard(
  workspace: Workspace,
  { list, lexed, file, onTrouble }: Inclusion,
  name: Token,
  line: DirectiveLine,
  isNested: boolean,
): boolean {
  const written = list.toArray(0, line.from, line.to).map(({ text }) => text);
  const condition = (name.known === 'ifndef' ? '!defined ' : '') + written.join(' ');
  const macro = /^! ?defined (?:\( )?(\w+)(?: \))?$/.exec(condition)?.[1];
  if (macro === undefined) return false;
  const hasGuardName = GUARD_NAME.test(macro);
  if (!hasGuardName && isNested) return false;
  const { content } = file;
  const end = lexed.endOfBranch(line.end, onTrouble);
  const text = content.text.slice(line.end, end);
  const definition = new RegExp(`#[ \\t]*define[ \\t]+${macro}\\b[ \\t]*1?[ \\t]*(?:$|/[/*].*)`, 'm').exec(text);
  let last = workspace.lineAt(file, file.base + end);
  let hasRestOfFile = last.tokens[1]?.known === 'endif';
  while (hasRestOfFile && last.end < file.base + content.length) {
    last = workspace.lineAt(file, last.end + 1);
    hasRestOfFile = last.tokens.length === 0;
  }
  if (definition === null) return hasGuardName && hasRestOfFile;
  return hasGuardName || (hasRestOfFile && definition[0] !== text.trim());
}
