// Compiles the core once and makes instances of it. Only this file knows the loader, which is deprecated upstream.

import { instantiateSync } from '@assemblyscript/loader';
import type { ClassMeasure } from '../../assembly/class-schema';
import type { Fault, Table } from '../../assembly/schema';
import { host } from '../base/host';

/** What assembly/index.ts exports. */
export type CoreExports = {
  memory: WebAssembly.Memory;
  moveTable(table: Table, capacity: number, keptRows: number): void;
  tableAddress(table: Table): number;
  abiAddress(): number;
  adoptAbi(): void;
  seedMembers(low: number, high: number): void;
  startRun(): number;
  layOutDeclarations(first: number): void;
  layOutTypes(first: number, end: number): void;
  layOutAgain(row: number): void;
  evaluateOperand(operand: number): void;
  isSigned(integer: number): number;
  alignofIsFieldAlign(type: number): number;
  isPlainClass(type: number): number;
  isEmptyClass(type: number): number;

  classMeasure(type: number, measure: ClassMeasure): number;
  setClassMeasure(type: number, measure: ClassMeasure, value: number): void;
  lendsTailPadding(type: number): number;
};

/** Thrown through the core when it stops. It is no Error, because a stack trace costs more than a small layout. */
export class CoreFault {
  constructor(
    readonly fault: Fault,
    readonly row: number,
    readonly detail: number,
  ) {}
}

/** The system will not give us a Wasm memory at all. */
export class MemoryError extends RangeError {
  readonly code = 'out-of-memory';

  constructor() {
    super(
      'cannot reserve Wasm memory: V8 sets aside about 10 GB of address space for it, which a limit such as ulimit -v ' +
        'forbids; raise the limit, or run Node with NODE_OPTIONS=--disable-wasm-trap-handler (Node 20.15 or later)',
    );
  }
}

const PAGE_BYTES = 65536;
const LEAST_MEMORY_BYTES = 8 * 1024 * 1024;

let compiled: WebAssembly.Module | undefined;

export function coreModule(): WebAssembly.Module {
  compiled ??= compile(host().coreBytes());
  return compiled;
}

function compile(bytes: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  try {
    return new WebAssembly.Module(bytes);
  } catch (cause) {
    const advice =
      "call layout-wasm from a worker if the page's thread may not compile it, and put 'wasm-unsafe-eval' in the " +
      'script-src of any content security policy';
    throw Object.assign(new Error(`cannot compile the Wasm core: ${advice} (${cause})`, { cause }), {
      code: 'cannot-compile',
    });
  }
}

/** Lets a worker use the module that the main thread compiled. */
export function adoptCoreModule(module: WebAssembly.Module): void {
  compiled = module;
}

export function randomWord(): number {
  return (Math.random() * 2 ** 32) | 0;
}

function reportFault(fault: Fault, row: number, detail: number): never {
  throw new CoreFault(fault, row, detail);
}

/** Pages cost nothing until they are written. */
function newMemory(bytes: number): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: Math.ceil(Math.max(bytes, LEAST_MEMORY_BYTES) / PAGE_BYTES) });
  } catch (error) {
    throw error instanceof RangeError ? new MemoryError() : error;
  }
}

export function instantiateCore(memoryBytes: number): CoreExports {
  const memory = newMemory(memoryBytes);
  // The loader's own exports wrap each function, and these need no wrapping.
  const exports = instantiateSync(coreModule(), { env: { memory }, host: { reportFault } }).instance
    .exports as CoreExports;
  exports.seedMembers(randomWord(), randomWord());
  return exports;
}
