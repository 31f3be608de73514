// Advice for mistakes that come from writing C out of habit.

import { didYouMean } from '../../base/diagnostics/nearest';
import type { Text } from './text';
import { KNOWN_WORDS, Token } from './tokens';

const LOOKAHEAD_BYTES = 200;

/** For a field that starts at `position` and looks like `unsigned int a[2];`. */
export function fieldHint(text: Text, position: number): string | undefined {
  const source = text.slice(position, Math.min(position + LOOKAHEAD_BYTES, text.end));
  const match = /^((?:\w+[ \t]+)*?\w+)(?:[ \t]+|[ \t]*(\*+)[ \t]*)(\w+)((?:\[\w*\])*)(\s*:\s*\w+)?\s*([;,}])/.exec(
    source,
  );
  if (match === null) return undefined;
  const [, type, stars, name, lengths, width, terminator] = match;
  const isTypeWord = (word: string): boolean => KNOWN_WORDS.slice(0, Token.Const).includes(word);
  if (isTypeWord(name)) return undefined;
  if (terminator !== ';' && lengths === '' && !isTypeWord(type.split(/\s/)[0])) return undefined;
  const spelling = stars ? 'ptr' : type.replace(/^(struct|union|enum)\s+/, '');
  return `a field's name comes before its type: '${name} ${lengths}${spelling}${width?.replace(/\s/g, '') ?? ''},'`;
}

export function declarationHint(token: Token): string | undefined {
  if (token < Token.Typedef || token > Token.Enum) return undefined;
  return `write 'Name = ${KNOWN_WORDS[token]} ...'; or, if this is C, name the file .h or pass --lang c`;
}

export function annotationHint(name: string): string | undefined {
  if (name === 'packed') return "did you mean 'attr_packed'?";
  if (name === 'pack') return "did you mean 'pragma_pack'?";
  return didYouMean(name, KNOWN_WORDS.slice(Token.PragmaPack, Token.Align + 1));
}
