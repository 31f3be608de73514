// Learns how a project is compiled: from its compilation database, or from the compiler itself.

export { askCompiler } from './ask-compiler';
export { Database } from './database';
export type { Entry } from './entry';
export { type Invocation, readInvocation } from './invocation';
