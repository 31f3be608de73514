// The preprocessor's limits. docs/errors.md states them.

export const MAX_INCLUDE_DEPTH = 200;
export const MAX_INCLUDES = 100_000;
/** Counts a file each time that it is included. It also keeps a Position within 32 bits. */
export const MAX_INCLUDED_BYTES = 2 ** 30;
/** Tokens handled for one use of a macro in a file, with all that it expands to. */
export const MAX_TOKENS_PER_USE = 2 ** 21;
export const MAX_EXPANDED_TOKENS = 2 ** 26;
export const MAX_DIAGNOSTICS = 1000;
