// Says what a character that no token starts with is, and how it may have got there.

import { quote } from '../diagnostics/escape';

export interface StrangeCharacter {
  description: string;
  hint?: string;
}

/** Describes the character that `bytes` starts with. */
export function describeCharacter(bytes: Uint8Array): StrangeCharacter {
  const first = bytes[0];
  const asByte = `byte 0x${first.toString(16).padStart(2, '0')}`;
  if (first === 0) return { description: 'NUL byte', hint: 'this is binary data, or UTF-16 without a byte-order mark' };
  if (first < 0x20 || first === 0x7f) return { description: `control character (${asByte})` };
  if (first < 0x80) return { description: `character ${quote(String.fromCharCode(first))}` };

  const [character] = new TextDecoder().decode(bytes.subarray(0, 4));
  if (character === '\ufffd' && first !== 0xef) {
    return { description: asByte, hint: 'text in a legacy code page can stand only in comments' };
  }
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  const lookalike = /[\u2010-\u2015\u2212]/.test(character) ? '-' : character.normalize('NFKC');
  const hint = /^[!-~]$/.test(lookalike)
    ? `did you mean the ASCII '${lookalike}'?`
    : 'only comments can go beyond ASCII';
  return { description: `character ${quote(character)} (U+${code})`, hint };
}
