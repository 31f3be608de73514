// The limits of the C++ front end. docs/limits.md states them.

/** Instances of templates, and constants, that are being worked out one inside another. */
export const MAX_INSTANTIATION_DEPTH = 128;
/** The levels of nesting in all of those together, which keeps the stack within bounds. */
export const MAX_NESTING_IN_INSTANCES = 512;
export const MAX_INSTANCES = 100_000;
/** Tokens of templates that are read again. */
export const MAX_INSTANTIATED_TOKENS = 2 ** 24;
export const MAX_ARGUMENTS = 1024;
/** The bases of one class, direct or not. */
export const MAX_ANCESTORS = 1024;
/** A longer name is cut short in the output. */
export const MAX_NAME_LENGTH = 1000;
