// What LayoutBuilder's methods take.

/** Stands for a type until its builder is reset. */
export type TypeHandle = number & { readonly brand: 'TypeHandle' };

export type Whole = number | bigint;

export type BuiltinName =
  | 'unit'
  | 'bool'
  | 'char'
  | 'signed char'
  | 'unsigned char'
  | 'short'
  | 'unsigned short'
  | 'int'
  | 'signed'
  | 'unsigned'
  | 'unsigned int'
  | 'long'
  | 'unsigned long'
  | 'long long'
  | 'unsigned long long'
  | 'float'
  | 'double'
  | 'long double'
  | 'ptr'
  | `${'i' | 'u'}${8 | 16 | 32 | 64 | 128}`
  | 'f32'
  | 'f64';

export interface FieldAnnotations {
  /** `@align(N)` in bytes, or `true` for a bare `@align`. */
  align?: number | true;
  /** `@attr_packed`. */
  packed?: boolean;
}

export interface TypeAnnotations extends FieldAnnotations {
  /** `@pragma_pack(N)` in bytes. */
  pragmaPack?: number;
}

export interface OpaqueLayout {
  sizeBits: Whole;
  fieldAlignBits: Whole;
  /** Defaults to `fieldAlignBits`. */
  pointerAlignBits?: Whole;
  /** Defaults to 8. */
  requiredAlignBits?: Whole;
}
