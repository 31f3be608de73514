// What the library is handed by the place where it runs. Each build has one host, which calls `useHost` as it loads:
// src/node/installed.ts, src/node/bundled.ts, src/browser/full.ts or src/browser/lite.ts.

import type { Disk, Trees } from './disk';

export interface Host {
  /** The compiled core. */
  coreBytes(): Uint8Array<ArrayBuffer>;
  /** The text of targets/NAME.json. */
  dataText(name: string): string;
  openDisk?(): Disk;
  trees?(): Trees;
  /** Puts each file's words in place of `@FILE`. */
  expandResponseFiles?(words: readonly string[]): string[];
  /** Whether the JavaScript heap can take so much more. A browser has no way to tell. */
  hasRoomFor?(bytes: number): boolean;
}

/** Not a `let`: webpack's minifier loses the assignment to one, and the bundle then has no host. */
const hosts: Host[] = [];

export function useHost(host: Host): void {
  hosts.unshift(host);
}

export function host(): Host {
  if (hosts.length === 0) throw new Error('no host is loaded: import src/index.ts or src/node/installed.ts first');
  return hosts[0];
}
