// What `codec` takes and returns.

import type { Options } from '../base/options';
import type { TypeCodec } from './runtime/codec-types';
import type { Bytes } from './runtime/span';

export interface CodecOptions extends Options {
  /** A C tag may go without its keyword, and may be in an included file. */
  type: string;
  /** Decode each array of `char` as a string. */
  strings?: boolean;
  /** For a flexible array at the end: its length, the path of the field that holds that, or `rest` for all the bytes. */
  length?: number | string;
  /** False never tries to make code at run time, which a content security policy would report. */
  compile?: boolean;
}

export interface Codec<Value = Record<string, unknown>, Input = Value> extends TypeCodec<Value, Input> {
  /** Each value with its place, in words for people. */
  explain(bytes: Bytes, offset?: number, length?: number): ExplainedValue[];
}

export interface ExplainedValue {
  /** As in `items[2].id`, or `data[8..15]` for a run of elements. */
  path: string;
  /** From the start of the record. */
  offsetBits: number;
  sizeBits: number;
  /** An enum has its name here, a pointer is in hex, and text is in quotes. */
  text: string;
}
