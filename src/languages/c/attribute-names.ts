// The names of attributes.

/** The attributes that change a layout. attribute-effects.ts acts on them. */
export const LAYOUT_ATTRIBUTES = ['aligned', 'packed', 'mode', 'vector_size', 'ms_struct', 'gcc_struct'];

/** Harmless, and known only to sparse, to MSVC or to a newer GCC than was asked. */
export const UNASKED_ATTRIBUTES: ReadonlySet<string> = new Set(
  `strict_flex_array hardbool bitwise nocast unsequenced reproducible intrin_type novtable uuid thread allocate restrict
  noalias no_init_all empty_bases`.split(/\s+/),
);

/** `__name__` means `name`. */
export function plainAttributeName(name: string): string {
  return name.length > 4 && name.startsWith('__') && name.endsWith('__') ? name.slice(2, -2) : name;
}
