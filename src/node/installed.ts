// The host where Node, Bun or Deno runs the package as it was installed. It reads the package's own files and loads
// its parts only when they are used, which is what keeps start-up short.

import { useHost } from '../base/host';
import type { Source } from '../base/options';
import { useFrontEnds } from '../languages/inputs';
import type { FileListener, PoolStarter } from './batch/batch';
import type { BatchOptions, BatchResult } from './batch/types';
import { IncludeFiles } from './include-files';
import * as onDemand from './on-demand';
import { readPackageFile } from './package-files';
import { expandResponseFiles } from './response-files';
import type { Verification, VerifyOptions } from './verify/types';

type Codecs = ReturnType<typeof onDemand.codecs>;

useHost({
  coreBytes: () => readPackageFile('dist/core.wasm'),
  dataText: (name) => readPackageFile(`targets/${name}.json`).toString(),
  openDisk: () => new IncludeFiles(),
  trees: onDemand.trees,
  expandResponseFiles,
  hasRoomFor: (bytes) => onDemand.heapGauge().hasRoomFor(bytes),
});
useFrontEnds(
  (...input) => onDemand.cFrontEnd().openC(...input),
  (...input) => onDemand.cppFrontEnd().openCpp(...input),
);

export const codec: Codecs['codec'] = (source, options) => onDemand.codecs().codec(source, options);
export const parseHex: Codecs['parseHex'] = (text) => onDemand.codecs().parseHex(text);

export function batch(
  paths: string | readonly string[],
  options?: BatchOptions,
  onFile?: FileListener,
): Promise<BatchResult> {
  // Bun 1.3 hangs or crashes when piscina ends its workers.
  const newPool: PoolStarter | undefined = process.versions.bun
    ? undefined
    : (...pool) => onDemand.pool().startPool(...pool);
  return onDemand.batch().batch(paths, options, onFile, newPool);
}

export function verify(source: Source, options: VerifyOptions): Promise<Verification> {
  return onDemand.verify().verify(source, options);
}
