// The Report: what `layout` returns and `--format json` prints. Keys may be added, and none is ever removed.
// report.schema.json describes the same, and a key that an older report lacks is optional in both.

import type { Diagnostic, SourcePlace } from '../base/diagnostics/diagnostic';
import type { Compiler } from '../base/options';
import type { FieldRole } from '../core/roles';
import type { ByteOrder } from '../targets/abi';
import type { FloatFormat } from '../targets/float-formats';

export interface Report {
  version: 1;
  target: string;
  /** The name that was given, if it is not `target` but was taken for it. */
  typedName?: string;
  compiler: Compiler;
  byteOrder?: ByteOrder;
  /** True if it has only the types that were asked for by name. */
  isPartial?: boolean;
  types: NamedTypeReport[];
  constants: ConstantReport[];
  /** The types that those above refer or point to, and that are not among them. */
  definitions?: NamedTypeReport[];
  /** Where there are any: the records and enums that are only a parameter, a result or a template's argument. */
  mentioned?: NamedTypeReport[];
  sizelessTypedefs?: SizelessTypedefReport[];
  /** Present only when a C input has warnings or errors. */
  diagnostics?: Diagnostic[];
}

/** A typedef of a function, of `void` or of an incomplete type. */
export interface SizelessTypedefReport {
  name: string;
  place: SourcePlace;
  type: MentionReport;
}

export interface ConstantReport {
  name: string;
  /** A decimal string in JSON. */
  value: bigint;
  /** Why the value may be wrong. */
  doubt?: string;
  /** For one in a system header. */
  isSystem?: true;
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

/** On a scalar, and on any other name for one. */
export interface ScalarReport {
  scalar?: 'signed' | 'unsigned' | 'floating' | 'boolean' | 'pointer';
  floatFormat?: FloatFormat;
}

export interface PointeeReport extends ScalarReport {
  /** Without its own qualifiers. */
  name: string;
  /** A `reference` is defined in the report's `types` or `definitions`. The last three have no size. */
  kind: 'builtin' | 'reference' | 'void' | 'function' | 'incomplete';
  isConst: boolean;
  sizeBits?: number;
  refersTo?: string;
  /** For a typedef of an `incomplete` type: the name of that type. */
  aliasOf?: string;
  /** Where it is `incomplete` because of an error, and not because the source leaves it so. */
  failure?: { message: string; isUndeclared: boolean };
  /** For a function, if its parameters can be read. */
  signature?: SignatureReport;
}

export interface SignatureReport {
  result: MentionReport;
  parameters: MentionReport[];
  isVariadic: boolean;
  /** As in `stdcall` or `regparm(3)`. Absent for the target's usual one. */
  convention?: string;
}

/** A parameter, a result or a template's argument, with every typedef taken off. */
export interface MentionReport extends ScalarReport {
  name: string;
  /** Absent for a pointer, and for a type that has no size. */
  sizeBits?: number;
  failure?: PointeeReport['failure'];
  /** For a pointer. It and `signature` are left out a few levels down. */
  pointee?: MentionReport;
  signature?: SignatureReport;
}

export interface TypeReport extends ScalarReport {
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
  /** For a declaration. */
  place?: SourcePlace;
  /** For a declaration in a system header. */
  isSystem?: true;
  /** For a reference whose name more than one type has: the name of its own in `definitions`. */
  refersTo?: string;
  /** For a struct or a union. */
  fields?: FieldReport[];
  /** For a C++ class that has virtual functions: those to which it gives new slots in its vtable, in that order. */
  virtualFunctions?: { name: string; signature?: SignatureReport }[];
  /** For an instance of a template: those of its arguments that are types. */
  typeArguments?: MentionReport[];
  /** For a typedef or an atomic: the type under it. */
  type?: TypeReport;
  /** For an array, a vector or a complex number. */
  element?: TypeReport;
  /** For a vector, and for an array: null if it has none. */
  length?: number | null;
  /** For an enum. Decimal strings in JSON. */
  values?: bigint[];
  /** For an enum: the name of each value. In the layout language, only one that is written as a constant has any. */
  names?: (string | null)[];
  /** For a pointer in C, and a pointer to a member in C++. */
  pointee?: PointeeReport;
  /** For a `_BitInt`: how many of its bits hold the value. */
  widthBits?: number;
}

export interface NamedTypeReport extends TypeReport {
  name: string;
}

export interface FieldReport {
  /** Null for an unnamed bit-field, an anonymous member, or what has a `role`. */
  name: string | null;
  offsetBits: number;
  /** In C++ it is less than the type's where other fields may overlap the rest. */
  sizeBits: number;
  bitField: boolean;
  type: TypeReport;
  place?: SourcePlace;
  /** For a part of a C++ class that is no member. */
  role?: FieldRole;
  /** Where `scalar_storage_order` has set it. Otherwise the report's holds. */
  byteOrder?: ByteOrder;
  /** The field that `counted_by` names. */
  countedBy?: string;
}

/** What `layout` returns: a Report in which a type's `kind` tells which keys it is sure to have. */
export interface LayoutReport extends Report {
  byteOrder: ByteOrder;
  types: (LayoutType & { name: string })[];
  definitions: (LayoutType & { name: string })[];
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
