// Keeps users' text from acting on a terminal.

// Control characters, line separators, the marks that reorder text, and the bytes of a file name that are not UTF-8.
const UNSAFE = /[\p{Cc}\udc80-\udcff\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;

export function escapeControls(text: string): string {
  return text.replace(UNSAFE, (character: string): string => {
    const code = character.charCodeAt(0) % 0xdc00;
    return code < 0x100 ? `\\x${code.toString(16).padStart(2, '0')}` : `\\u{${code.toString(16)}}`;
  });
}

const MAX_QUOTED_LENGTH = 80;

/** A piece of the input for use in a message: short, harmless and in quotes. */
export function quote(text: string): string {
  return `'${escapeControls(text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}...` : text)}'`;
}

/** A JSON string that is as harmless. */
export function jsonEscaped(text: string, escaped: RegExp = UNSAFE): string {
  return JSON.stringify(text).replace(escaped, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
