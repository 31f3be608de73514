// The names of the texts that are in no file.

/** The built-in headers are under this. */
export const BUILT_IN = '<built-in>';
/** It holds the definitions of `-D`, and includes the files of `-include`. */
export const COMMAND_LINE = '<command line>';
