// What lies under the public surface, for timing each stage by itself.

import '../src/node/installed';

export { coreFor } from '../src/core/pool';
export { openInput } from '../src/languages/inputs';
export { resolveTarget } from '../src/targets/resolve';
