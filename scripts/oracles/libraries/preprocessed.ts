// Splits what `cc -E -dD` prints into macros and tokens, and notes which file each came from.

export interface Origin {
  path: string;
  includer: Origin | undefined;
}

export interface RawMacro {
  /** With their parentheses; empty for an object-like macro. */
  parameters: string;
  body: string;
  origin: Origin;
}

export interface Preprocessed {
  /** Those that the headers leave defined. */
  macros: Map<string, RawMacro>;
  predefined: Map<string, string>;
  /** A `#pragma pack` is one token. */
  tokens: string[];
  /** One for each token. */
  origins: Origin[];
}

const TOKEN =
  /(?:u8|[LuU])?(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')|\.?\d(?:[eEpP][+-]|[\w.])*|[\w$]+|\.\.\.|->|<<|>>|[<>=!]=|&&|\|\||\+\+|--|\S/g;

export function tokenise(text: string): string[] {
  return text.match(TOKEN) ?? [];
}

export function isIdentifier(token: string | undefined): boolean {
  return token !== undefined && /^[A-Za-z_$][\w$]*$/.test(token);
}

/** The index after the bracket that closes the one at `open`. */
export function afterBrackets(tokens: readonly string[], open: number): number {
  let at = open;
  let depth = 0;
  do {
    const token = tokens[at++];
    if (token === '(' || token === '[' || token === '{') depth++;
    else if (token === ')' || token === ']' || token === '}') depth--;
  } while (depth > 0 && at < tokens.length);
  return at;
}

export function splitAtCommas(tokens: readonly string[]): string[][] {
  const items: string[][] = [[]];
  for (let at = 0; at < tokens.length; ) {
    const end = afterBrackets(tokens, at);
    if (tokens[at] === ',') items.push([]);
    else items[items.length - 1].push(...tokens.slice(at, end));
    at = end;
  }
  return items;
}

export function parsePreprocessed(text: string): Preprocessed {
  const result: Preprocessed = { macros: new Map(), predefined: new Map(), tokens: [], origins: [] };
  let origin: Origin = { path: '<start>', includer: undefined };
  for (const line of text.split('\n')) {
    if (line === '') continue;
    const directive = /^\s*#\s*(\w+) ?(.*)/.exec(line);
    if (directive === null) {
      for (const token of tokenise(line)) {
        result.tokens.push(token);
        result.origins.push(origin);
      }
      continue;
    }
    const [, word, rest] = directive;
    if (word === 'define') {
      const [, name, parameters = '', body] = /^([\w$]+)(\([^)]*\))?\s*(.*?)\s*$/.exec(rest) ?? [];
      if (origin.path.startsWith('<')) result.predefined.set(name, body);
      else result.macros.set(name, { parameters, body, origin });
    } else if (word === 'undef') {
      (origin.path.startsWith('<') ? result.predefined : result.macros).delete(rest.trim());
    } else if (word === 'pragma' && /^\s*pack\b/.test(rest)) {
      result.tokens.push(`#${rest.replace(/\s/g, '')}`);
      result.origins.push(origin);
    } else if (/^\d/.test(word)) {
      const [, path, flag] = /^"(.*)" ?(\d)?/.exec(rest) ?? [];
      const includer = flag === '1' ? origin : flag === '2' ? origin.includer?.includer : origin.includer;
      if (flag === '1' || flag === '2' || path !== origin.path) origin = { path, includer };
    }
  }
  return result;
}
