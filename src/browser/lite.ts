// The host for 'layout-wasm/lite', which leaves out the C front end and its data, and all that needs Node.

import { carried } from '#carried/lite';
import { useHost } from '../base/host';
import { unpacking } from '../base/unpacking';

useHost(unpacking(carried));

export { codec, parseHex } from '../codec';
export { batch, verify } from './node-only';
