// Fetches the compiled core. This is all that ties the core to Node.

import { readFileSync } from 'node:fs';

export function readCoreBytes(): Uint8Array<ArrayBuffer> {
  // The same path serves from src/core and from dist/node.
  return readFileSync(`${__dirname}/../../dist/core.wasm`);
}
