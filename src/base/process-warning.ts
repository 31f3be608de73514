/** For a library call, which has nowhere else to say it. */
export function warnProcess(message: string): void {
  const { process } = globalThis;
  if (process?.emitWarning === undefined) console.warn(`layout-wasm: ${message}`);
  else process.emitWarning(message, 'LayoutWasmWarning');
}
