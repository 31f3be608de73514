// What `verify` takes and returns.

import type { Options } from '../../base/options';
import type { ByteOrder } from '../../targets/abi';

export interface VerifyOptions extends Options {
  /** The compiler with its flags. A string is split at spaces, and quotes keep a word together. No shell is used. */
  cc: string | readonly string[];
  /** How many mismatches to shrink; default 1. */
  shrink?: number;
}

export interface Difference {
  /** The type, or the path of the field. */
  subject: string;
  property: 'size' | 'alignment' | 'offset' | 'field size';
  oursBits: bigint;
  compilerBits: bigint;
}

export interface Mismatch {
  name: string;
  differences: Difference[];
  /** The least layout-language source that still differs. */
  minimal?: string;
}

export interface SkippedType {
  name: string;
  reason: string;
}

/** Each declared type is counted once: as agreed, a mismatch, refused or unchecked. */
export interface Verification {
  agreed: number;
  /** How many numbers were compared in the types that agreed. */
  facts: number;
  mismatches: Mismatch[];
  /** The compiler would not compile these. */
  refused: SkippedType[];
  /** It compiled these, but there was no way to compare them in full. */
  unchecked: SkippedType[];
  byteOrder: { ours: ByteOrder; compiler: ByteOrder };
}
