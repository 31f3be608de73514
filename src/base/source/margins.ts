// A lexer wants some bytes of its own on both sides of the source. A source that was read with them need not be copied.

export const MARGIN_BEFORE = 512;
export const MARGIN_AFTER = 32;

const sources = new WeakSet<Uint8Array>();

/** An array to read a source into. */
export function roomWithMargins(length: number): Uint8Array {
  return new Uint8Array(new ArrayBuffer(MARGIN_BEFORE + length + MARGIN_AFTER), MARGIN_BEFORE, length);
}

/** The start of such an array, whose rest is then for a lexer to write to. */
export function sourceIn(room: Uint8Array, length: number): Uint8Array {
  const source = room.subarray(0, length);
  sources.add(source);
  return source;
}

/** The source with its margins, if it has any. */
export function withMargins(source: Uint8Array): Uint8Array | undefined {
  return sources.has(source) ? new Uint8Array(source.buffer) : undefined;
}
