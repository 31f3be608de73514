// The Report: what `layout` returns and `--format json` prints. Keys may be added, and none is ever removed.

import type { Diagnostic } from '../base/diagnostics/diagnostic';
import type { Compiler } from '../base/options';

export interface Report {
  version: 1;
  target: string;
  /** The name that was given, if it is not `target` but was taken for it. */
  typedName?: string;
  compiler: Compiler;
  types: NamedTypeReport[];
  constants: ConstantReport[];
  /** Present only when a C input has warnings or errors. */
  diagnostics?: Diagnostic[];
}

export interface ConstantReport {
  name: string;
  /** A decimal string in JSON. */
  value: bigint;
  /** Why the value may be wrong. */
  doubt?: string;
}

export type TypeReportKind =
  | 'builtin'
  | 'reference'
  | 'typedef'
  | 'struct'
  | 'union'
  | 'enum'
  | 'array'
  | 'opaque'
  | 'pointer'
  | 'complex'
  | 'vector'
  | 'atomic'
  | 'bitint';

export interface TypeReport {
  /** The declared name, the name of a built-in or the name referred to; null for a type written in place. */
  name: string | null;
  kind: TypeReportKind;
  sizeBits: number;
  /** Where the type goes in a record. */
  fieldAlignBits: number;
  /** What every object of the type is sure to have. */
  pointerAlignBits: number;
  /** On the MSVC targets, the part of the alignment that packing cannot lower; 8 elsewhere. */
  requiredAlignBits: number;
  /** For a declaration that is only a built-in or another name: that name. */
  aliasOf?: string;
  /** For a declaration: why its numbers may be wrong. */
  doubt?: string;
  /** For a struct or a union. */
  fields?: FieldReport[];
  /** For a typedef or an atomic: the type under it. */
  type?: TypeReport;
  /** For an array, a vector or a complex number. */
  element?: TypeReport;
  /** For an array: null if it has none. */
  length?: number | null;
  /** For an enum. Decimal strings in JSON. */
  values?: bigint[];
}

export interface NamedTypeReport extends TypeReport {
  name: string;
}

export interface FieldReport {
  /** Null for an unnamed bit-field or an anonymous member. */
  name: string | null;
  offsetBits: number;
  sizeBits: number;
  bitField: boolean;
  type: TypeReport;
}

/** What `layout` returns: a Report in which a type's `kind` tells which keys it is sure to have. */
export interface LayoutReport extends Report {
  types: (LayoutType & { name: string })[];
}

/** A TypeReport that narrows. That one stays an interface, so that programs can still extend it and build one. */
export type LayoutType = RecordType | EnumType | WrappingType | ArrayType | VectorType | LeafType;

export interface LayoutField extends FieldReport {
  type: LayoutType;
}

interface AnyType extends TypeReport {
  fields?: LayoutField[];
  type?: LayoutType;
  element?: LayoutType;
}

interface RecordType extends AnyType {
  kind: 'struct' | 'union';
  fields: LayoutField[];
}

interface EnumType extends AnyType {
  kind: 'enum';
  values: bigint[];
}

interface WrappingType extends AnyType {
  kind: 'typedef' | 'atomic';
  type: LayoutType;
}

interface ArrayType extends AnyType {
  kind: 'array';
  element: LayoutType;
  length: number | null;
}

interface VectorType extends AnyType {
  kind: 'vector' | 'complex';
  element: LayoutType;
}

interface LeafType extends AnyType {
  kind: 'builtin' | 'reference' | 'opaque' | 'pointer' | 'bitint';
}
