// The builds for bundlers carry the core and the large data in their code, deflated and in base 64.
// That takes them to a third of their size, and each file is unpacked only when it is first used.

import { inflateSync } from 'fflate/browser';
import type { Host } from './host';

export interface Carried {
  core: string;
  /** By the name under targets/. */
  data: Readonly<Record<string, string>>;
}

function unpack(base64: string): Uint8Array<ArrayBuffer> {
  const characters = atob(base64);
  const bytes = new Uint8Array(characters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = characters.charCodeAt(at);
  return inflateSync(bytes);
}

export function unpacking({ core, data }: Carried): Host {
  return { coreBytes: () => unpack(core), dataText: (name) => new TextDecoder().decode(unpack(data[name])) };
}
