// The caller's bytes as a DataView.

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

export interface Span {
  readonly source: unknown;
  readonly data: DataView;
  /** As of the last `refresh`. */
  readonly size: number;
  refresh(): void;
}

const NO_BYTES: Uint8Array = new Uint8Array(0);
const NO_DATA: DataView = new DataView(NO_BYTES.buffer);

function isBuffer(source: unknown): source is ArrayBufferLike {
  // `instanceof` would refuse one from another realm.
  return /^\[object (?:Shared)?ArrayBuffer\]$/.test(Object.prototype.toString.call(source));
}

function dataOf(source: ArrayBufferView | ArrayBufferLike): DataView {
  const { byteLength } = source;
  if (byteLength === 0) return NO_DATA;
  return ArrayBuffer.isView(source)
    ? new DataView(source.buffer, source.byteOffset, byteLength)
    : new DataView(source, 0, byteLength);
}

class PlainSpan implements Span {
  readonly source: ArrayBufferView | ArrayBufferLike;
  data: DataView;
  size: number;

  constructor(source: ArrayBufferView | ArrayBufferLike) {
    this.source = source;
    this.data = dataOf(source);
    this.size = source.byteLength;
  }

  refresh(): void {
    if (this.source.byteLength === this.size) return;
    this.data = dataOf(this.source);
    this.size = this.source.byteLength;
  }
}

/** When a Wasm memory grows, it empties its buffer and takes another. */
class MemorySpan implements Span {
  readonly source: { readonly buffer: ArrayBufferLike };
  size = 0;
  private current = NO_DATA;
  /** Its length is far quicker to ask than the memory's buffer. */
  private witness = NO_BYTES;

  constructor(source: { readonly buffer: ArrayBufferLike }) {
    this.source = source;
    this.refresh();
  }

  get data(): DataView {
    if (this.witness.length === 0) this.refresh();
    return this.current;
  }

  refresh(): void {
    const { buffer } = this.source;
    if (this.witness.length > 0 && buffer.byteLength === this.size) return;
    this.witness = new Uint8Array(buffer);
    this.current = dataOf(buffer);
    this.size = buffer.byteLength;
  }
}

function newSpan(source: Bytes): Span {
  if (ArrayBuffer.isView(source) || isBuffer(source)) return new PlainSpan(source);
  if (isBuffer(source?.buffer)) return new MemorySpan(source);
  throw new TypeError(`bytes must be a Uint8Array, a buffer or a Wasm memory, not ${describeValue(source)}`);
}

const NO_SPAN: Span = new PlainSpan(NO_BYTES);

/** A DataView takes longer to make than a record to read, so the last two are kept until the caller's turn ends. */
export class Spans {
  latest = NO_SPAN;
  private earlier = NO_SPAN;

  of(source: Bytes): Span {
    const { latest, earlier } = this;
    if (source === latest.source) return latest;
    this.latest = source === earlier.source ? earlier : newSpan(source);
    this.earlier = latest;
    if (latest === NO_SPAN) void Promise.resolve().then(() => this.forget());
    return this.latest;
  }

  private forget(): void {
    this.latest = this.earlier = NO_SPAN;
  }
}
