// The caller's bytes as a DataView, which is made anew when a Wasm memory has grown.

import { CodecError } from './codec-error';
import { describeValue, type Step } from './misfit';

/** A Uint8Array or any other view, a buffer, or a `WebAssembly.Memory`. */
export type Bytes = ArrayBufferLike | { readonly buffer: ArrayBufferLike };

/** How a view was reached. The first step is the name of the type. */
export interface Trail {
  readonly up: Trail | undefined;
  readonly step: Step;
  /** On the way to the flexible array: its length just now. */
  readonly count: (() => number) | undefined;
}

export const DETACHED_HINT = "a Wasm memory's buffer is emptied when it grows, so pass the memory itself";

const NO_BYTES: Uint8Array = new Uint8Array(0);
const NO_DATA: DataView = new DataView(NO_BYTES.buffer);

export class Span {
  readonly source: unknown;
  data: DataView = NO_DATA;
  size = 0;
  /** Its length ceases to be `size` when the buffer is detached or resized. */
  witness: Uint8Array = NO_BYTES;

  constructor(source: Bytes) {
    this.source = source;
    this.open();
  }

  open(): void {
    const witness = bytesIn(this.source);
    // One that was emptied stays stale, so that each use of a view fails.
    if (witness.length === 0 && this.size > 0) return;
    this.witness = witness;
    this.size = witness.length;
    if (this.size > 0) this.data = new DataView(witness.buffer, witness.byteOffset, this.size);
  }
}

function isBuffer(source: unknown): source is ArrayBufferLike {
  // `instanceof` would refuse one from another realm.
  return /^\[object (?:Shared)?ArrayBuffer\]$/.test(Object.prototype.toString.call(source));
}

function bytesIn(source: unknown): Uint8Array {
  if (source instanceof Uint8Array) return source;
  const buffer: unknown = isBuffer(source) ? source : (source as { buffer?: unknown } | undefined)?.buffer;
  if (!isBuffer(buffer))
    throw new TypeError(`bytes must be a Uint8Array, a buffer or a Wasm memory, not ${describeValue(source)}`);
  if (buffer.byteLength === 0) return NO_BYTES;
  if (ArrayBuffer.isView(source)) return new Uint8Array(buffer, source.byteOffset, source.byteLength);
  return new Uint8Array(buffer, 0, buffer.byteLength);
}

// A DataView takes longer to make than a record to read, so the last two are kept until the caller's turn ends.

const NO_SPAN = new Span(NO_BYTES);
let latestSpan = NO_SPAN;
let earlierSpan = NO_SPAN;

function forgetSpans(): void {
  latestSpan = earlierSpan = NO_SPAN;
}

function otherSpan(source: Bytes): Span {
  if (source === earlierSpan.source) return earlierSpan;
  const span = new Span(source);
  if (latestSpan === NO_SPAN) void Promise.resolve().then(forgetSpans);
  earlierSpan = latestSpan;
  latestSpan = span;
  return span;
}

export function spanOf(source: Bytes): Span {
  const span = latestSpan;
  return source === span.source ? span : otherSpan(source);
}

/** False also in any unusual case. */
export function surelyHolds(span: Span, offset: number, size: number): boolean {
  return (
    typeof offset === 'number' &&
    offset >>> 0 === offset &&
    offset + size <= span.size &&
    span.witness.length === span.size
  );
}

function reopened(span: Span): DataView {
  span.open();
  if (span.witness.length === span.size) return span.data;
  throw new CodecError('too-few-bytes', '', `the bytes of this view are gone; ${DETACHED_HINT}`);
}

export function live(span: Span): DataView {
  return span.witness.length === span.size ? span.data : reopened(span);
}
