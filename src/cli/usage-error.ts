/** A command line that makes no sense. It exits with `Exit.Usage`. */
export class UsageError extends Error {}

export class MissingValueError extends UsageError {}
