// The host for a page or a worker.

import { carried } from '#carried/all';
import { useHost } from '../base/host';
import { unpacking } from '../base/unpacking';
import { openC } from '../languages/c/input';
import { openCpp } from '../languages/cpp/input';
import { useFrontEnds } from '../languages/inputs';

useHost(unpacking(carried));
useFrontEnds(openC, openCpp);

export { codec, parseHex } from '../codec';
export { batch, verify } from './node-only';
