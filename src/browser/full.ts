// The host for a page or a worker.

import { carried } from '#carried/all';
import { useHost } from '../base/host';
import { unpacking } from '../base/unpacking';
import { openC } from '../languages/c/input';
import { useCFrontEnd } from '../languages/inputs';

useHost(unpacking(carried));
useCFrontEnd(openC);

export { codec, parseHex } from '../codec';
export { batch, verify } from './node-only';
