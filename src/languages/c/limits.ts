// The limits of the C front end. docs/limits.md states them.

export const MAX_INCLUDE_DEPTH = 200;
export const MAX_INCLUDES = 100_000;
/** Counts a file each time that it is included. It also keeps a Position within 32 bits. */
export const MAX_INCLUDED_BYTES = 2 ** 30;
/** Tokens handled for one use of a macro in a file, with all that it expands to. */
export const MAX_TOKENS_PER_USE = 2 ** 21;
export const MAX_EXPANDED_TOKENS = 2 ** 26;
/** A longer initialiser is counted, and its values are forgotten. */
export const MAX_RECORDED_TOKENS = 4096;
/** Tokens of initialisers and parameters that are read again, which nested ones can make exponential. */
export const MAX_REPLAYED_TOKENS = 2 ** 21;
export const MAX_DIAGNOSTICS = 1000;

// These bound what is kept to save work. Past them nothing is refused.

/** Of 12 bytes each. */
export const MAX_KEPT_TOKENS = 2 ** 21;
/** The spellings, the tables, and the headers of a batch. */
export const MAX_WORKSPACE_BYTES = 64 * 2 ** 20;

/** A generous guess at what reading one token leaves on the JavaScript heap. */
export const HEAP_BYTES_PER_TOKEN = 256;
