// Puts proposed source into a file as a user would, and compares texts without the help of our own lexer.

import type { SourceEdit } from '../../../src';

const TOKEN = /\/\*[\s\S]*?\*\/|\/\/(?:\\\r?\n|.)*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\w+|\S/g;
/** What `source` has round a record that is packed by a pragma. */
const PACKING = /^#pragma pack\(push, \d+\)\r?\n([\s\S]*)\n#pragma pack\(pop\)$/;

/** With the comments. */
export function sortedTokens(text: string): string[] {
  return (text.match(TOKEN) ?? []).sort();
}

export function applied(text: string, { place, oldText, newText }: SourceEdit): string {
  const lines = text.split(/(?<=\n)/);
  const before =
    lines.slice(0, place.line - 1).join('') + [...lines[place.line - 1]].slice(0, place.column - 1).join('');
  if (!text.startsWith(oldText, before.length)) throw new Error(`the old text is not at ${place.file}:${place.line}`);
  return before + newText + text.slice(before.length + oldText.length);
}

/** Replaces the text round a line that has just the tokens and comments of `source`. Undefined if there is none. */
export function withDeclaration(text: string, source: string, line: number): string | undefined {
  const declaration = PACKING.exec(source)?.[1].trimEnd() ?? source;
  const tokens = [...text.matchAll(TOKEN)];
  const lineStart = text.split('\n', line - 1).join('\n').length;
  const onLine = tokens.findIndex(({ index }) => index >= lineStart);
  // A record that is the type of a member is given a semicolon in place of that member.
  for (const written of [declaration, declaration.slice(0, -1)]) {
    const [first] = written.match(TOKEN) ?? [];
    const wanted = sortedTokens(written);
    for (let from = Math.max(0, onLine - wanted.length); from < Math.min(onLine + 100, tokens.length); from++) {
      const run = tokens[from][0] === first ? tokens.slice(from, from + wanted.length) : [];
      if (
        run
          .map(([token]) => token)
          .sort()
          .join(' ') !== wanted.join(' ')
      )
        continue;
      const last = run[run.length - 1];
      return text.slice(0, run[0].index) + written + text.slice(last.index + last[0].length);
    }
  }
  return undefined;
}

/** Whether only whole lines have moved, so that each has its indentation and its comment. */
export function hasSameLines(first: string, second: string): boolean {
  const [a, b] = [first, second].map((text) =>
    text
      .split('\n')
      .map((line) => line.trimEnd())
      .sort()
      .join('\n'),
  );
  return a === b;
}
