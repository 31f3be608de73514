// What is loaded only when it is used, by code that cannot wait for an `import()`. This is the one place for
// `require`: the build makes a file of each part named here. A line belongs here only if start-up shows its cost.

export const cFrontEnd = (): typeof import('../languages/c/input') => require('../languages/c/input');
export const cppFrontEnd = (): typeof import('../languages/cpp/input') => require('../languages/cpp/input');
export const codecs = (): typeof import('../codec') => require('../codec');
export const batch = (): typeof import('./batch/batch') => require('./batch/batch');
export const pool = (): typeof import('./batch/pool') => require('./batch/pool');
export const verify = (): typeof import('./verify/verify') => require('./verify/verify');
export const trees = (): typeof import('./trees') => require('./trees');
export const heapGauge = (): typeof import('./heap-gauge') => require('./heap-gauge');
export const tty = (): typeof import('node:tty') => require('node:tty');
