// Finds the names that are worth asking a compiler about.

import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

export interface Harvest {
  /** By operator, the names that some text asks it about. */
  tested: Map<string, Set<string>>;
  /** Whatever might be a name. */
  words: Set<string>;
  warnings: Set<string>;
}

const TEST = /\b(__(?:has|is)_\w+)\s*\(\s*(?:&quot;|")?([\w:+=#-]+)(?:&quot;|")?\s*\)/g;
/** Libraries wrap the operators, as in `__glibc_has_attribute` and `SDL_HAS_BUILTIN`. */
const WRAPPED_TEST =
  /_has_(?:clang_|gnuc_)?(builtin|attribute|feature|extension|warning)_*\s*\(\s*"?([\w+=-]+)"?\s*[,)]/gi;

function* filesIn(path: string): Iterable<string> {
  if (!statSync(path).isDirectory()) yield path;
  else
    for (const entry of readdirSync(path, { withFileTypes: true }))
      if (!entry.isSymbolicLink()) yield* filesIn(join(path, entry.name));
}

/** `headers` give only the tests in them. `texts`, which are manuals and the compilers' own files, give every word. */
export function harvest(headers: readonly string[], texts: readonly string[]): Harvest {
  const result: Harvest = { tested: new Map(), words: new Set(), warnings: new Set() };
  const note = (operator: string, name: string): void =>
    void result.tested.set(operator, (result.tested.get(operator) ?? new Set<string>()).add(name));
  for (const root of [...headers, ...texts]) {
    for (const path of filesIn(root)) {
      const raw = readFileSync(path, 'latin1');
      const text = path.endsWith('.html') ? raw.replace(/<[^>]*>/g, '') : raw;
      for (const [, operator, name] of text.matchAll(TEST)) note(operator, name);
      for (const [, kind, name] of text.matchAll(WRAPPED_TEST)) note(`__has_${kind.toLowerCase()}`, name);
      if (!texts.includes(root)) continue;
      for (const [name] of text.matchAll(/-W[\w+=#-]+/g)) result.warnings.add(name);
      // Clang's table of warnings has them without the -W.
      if (path.includes('DiagnosticGroups'))
        for (const [name] of text.matchAll(/[a-z#][\w+=#-]+/gi)) result.warnings.add(`-W${name}`);
      for (const [word] of text.matchAll(/\b[A-Za-z_]\w{1,63}\b/g)) {
        // A linker keeps a string that ends another only once.
        result.words.add(word).add(word.replace(/^(?:__builtin|kw)_/, ''));
        if (path.endsWith('.html') && word.startsWith('__builtin_')) note('__has_builtin', word);
      }
    }
  }
  return result;
}
