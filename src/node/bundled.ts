// The host where a bundler has taken the package into a program for Node. No file of ours is beside that program, so
// the data is carried, and a batch has no script to start a worker from.

import { carried } from '#carried/all';
import { useHost } from '../base/host';
import { unpacking } from '../base/unpacking';
import { openC } from '../languages/c/input';
import { openCpp } from '../languages/cpp/input';
import { useFrontEnds } from '../languages/inputs';
import { hasRoomFor } from './heap-gauge';
import { IncludeFiles } from './include-files';
import { expandResponseFiles } from './response-files';
import * as trees from './trees';

useHost({
  ...unpacking(carried),
  openDisk: () => new IncludeFiles(),
  trees: () => trees,
  expandResponseFiles,
  hasRoomFor,
});
useFrontEnds(openC, openCpp);

export { codec, parseHex } from '../codec';
export { batch } from './batch/batch';
export { verify } from './verify/verify';
