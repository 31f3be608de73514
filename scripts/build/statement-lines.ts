// Above an uncaught error, Node prints the line that threw it, and a minified file is one line. So each statement and
// each method gets a line of its own. Full formatting would do as well, but takes longer to load.

import type { Plugin } from 'rolldown';
import { parseAst } from 'rolldown/parseAst';

interface SyntaxNode {
  type?: string;
  start: number;
  end: number;
  value?: { type?: string };
}

/** A line break before one of these cannot change the meaning, as one after `return` would. */
function startsLine({ type = '', value }: SyntaxNode): boolean {
  if (type === 'Property') return value?.type?.endsWith('FunctionExpression') === true;
  return type !== 'BlockStatement' && /Statement$|Declaration$|Definition$|^SwitchCase$/.test(type);
}

function addBreaks(value: unknown, breaks: Set<number>): void {
  if (typeof value !== 'object' || value === null) return;
  const node = value as SyntaxNode;
  if (startsLine(node)) breaks.add(node.start);
  if (node.type === 'ThrowStatement') breaks.add(node.end);
  for (const child of Object.values(node)) addBreaks(child, breaks);
}

function withLines(code: string): string {
  const breaks = new Set([0]);
  addBreaks(parseAst(code), breaks);
  const starts = [...breaks].sort((a, b) => a - b);
  return starts.map((start, index) => code.slice(start, starts[index + 1])).join('\n');
}

export const statementLines: Plugin = {
  name: 'statement-lines',
  // This hook comes after the minifier.
  generateBundle(_, files) {
    for (const file of Object.values(files)) if (file.type === 'chunk') file.code = withLines(file.code);
  },
};
