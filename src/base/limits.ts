// The limits that both languages share. docs/limits.md states them.

export const MAX_INPUT_BYTES = 128 * 1024 * 1024;
export const MAX_NESTING = 256;
