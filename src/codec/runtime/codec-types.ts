import type { Bytes } from './span';

/** `length` is that of a flexible array at the end, in elements. It wins over `counted_by`. */
export interface TypeCodec<Value, Input = Value, View = Value> {
  /** Without the elements of a flexible array. */
  readonly sizeBytes: number;
  decode(bytes: Bytes, offset?: number, length?: number): Value;
  /** Padding is zero. */
  encode(value: Input): Uint8Array;
  /** Getters and setters over the caller's bytes. */
  view(bytes: Bytes, offset?: number, length?: number): View;
  /** With the elements of a flexible array, which need not be there yet. */
  sizeAt(bytes: Bytes, offset?: number, length?: number): number;
}
