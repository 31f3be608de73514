// The files of the installed package.

import { readFileSync } from 'node:fs';
import { errorCode } from './files';

/** This module is two folders deep in the package, as source and once built. */
export function packageFile(path: string): string {
  return `${__dirname}/../../${path}`;
}

export function readPackageFile(path: string): Buffer<ArrayBuffer> {
  try {
    return readFileSync(packageFile(path));
  } catch (cause) {
    if (errorCode(cause) !== 'ENOENT') throw cause;
    throw new Error(`layout-wasm's ${path} is missing; if this is a bundle, add 'module' to the bundler's conditions`, {
      cause,
    });
  }
}
