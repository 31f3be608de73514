// Stands in for the calls that need files and processes, so that a module which names them still loads.

const needsNode = (call: string) => (): Promise<never> =>
  Promise.reject(new TypeError(`${call} needs Node: it is not in the browser's build, nor in 'layout-wasm/lite'`));

export const batch = needsNode('batch');
export const verify = needsNode('verify');
