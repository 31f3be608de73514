/** For a library call, which has nowhere else to say it. */
export function warnProcess(message: string): void {
  if (typeof process === 'undefined') console.warn(`layout-wasm: ${message}`);
  else process.emitWarning(message, 'LayoutWasmWarning');
}
