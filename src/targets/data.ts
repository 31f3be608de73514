// The large files of targets/, each parsed when it is first needed. The small ones are simply imported.

import { host } from '../base/host';

const parsed = new Map<string, unknown>();

/** targets/NAME.json. The script that writes a file vouches for its shape. */
export function targetData<Data>(name: string): Data {
  if (!parsed.has(name)) parsed.set(name, JSON.parse(host().dataText(name)));
  return parsed.get(name) as Data;
}
