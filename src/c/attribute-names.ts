// Which attributes each compiler knows.

import type { Target } from '../targets/abi';

function setOf(names: string): ReadonlySet<string> {
  return new Set(names.split(/\s+/));
}

/** Those that change a layout. attributes.ts acts on them. */
const LAYOUT = setOf('aligned packed mode vector_size');

const IN_BOTH =
  setOf(`alias alloc_align alloc_size always_inline artificial assume_aligned cdecl cleanup cold common const
  constructor deprecated destructor error fallthrough fastcall flatten format format_arg gnu_inline hot ifunc leaf malloc
  may_alias ms_abi naked no_instrument_function no_sanitize no_sanitize_address no_sanitize_thread no_split_stack
  no_stack_protector nocommon noinline nonnull nonstring noreturn nothrow pure regparm retain returns_nonnull returns_twice
  section sentinel stdcall sysv_abi target thiscall tls_model transparent_union unavailable unused used visibility
  warn_unused_result warning weak weakref`);

const IN_GCC =
  setOf(`access copy designated_init externally_visible no_icf no_reorder noclone noinit noipa noplt optimize
  persistent scalar_storage_order simd symver warn_if_not_aligned`);

const IN_CLANG =
  setOf(`address_space align_value annotate availability btf_decl_tag btf_type_tag counted_by counted_by_or_null
  diagnose_if enable_if enum_extensibility ext_vector_type flag_enum guarded_by lockable capability no_randomize_layout
  nodebug noderef noescape overloadable preferred_type pt_guarded_by randomize_layout sized_by sized_by_or_null swift_name
  swift_private`);

/** Harmless, but only some targets or newer compilers have them, so `__has_attribute` does not claim them. */
const ELSEWHERE =
  setOf(`strict_flex_array dllimport dllexport selectany interrupt signal progmem pcs long_call short_call
  force_align_arg_pointer preserve_access_index hardbool bitwise nocast objc_bridge objc_bridge_mutable objc_boxable
  maybe_unused nodiscard _Noreturn unsequenced reproducible intrin_type novtable uuid thread allocate restrict noalias
  no_init_all empty_bases`);

const STANDARD_VERSIONS: Readonly<Record<string, number>> = {
  deprecated: 201904,
  fallthrough: 201904,
  maybe_unused: 201904,
  nodiscard: 202003,
};

/** `__name__` means `name`. */
export function plainAttributeName(name: string): string {
  return name.length > 4 && name.startsWith('__') && name.endsWith('__') ? name.slice(2, -2) : name;
}

export function isHarmlessAttribute(name: string): boolean {
  return IN_BOTH.has(name) || IN_GCC.has(name) || IN_CLANG.has(name) || ELSEWHERE.has(name);
}

export function layoutAttributeNames(): string[] {
  return [...LAYOUT, 'ms_struct', 'gcc_struct'];
}

export function hasAttribute(written: string, { compiler, abi }: Target): boolean {
  const name = plainAttributeName(written.replace(/^(?:gnu|__gnu__)\s*::\s*/, ''));
  if (compiler === 'msvc') return false;
  if (name === 'ms_struct' || name === 'gcc_struct') return abi.hasMsStruct;
  return LAYOUT.has(name) || IN_BOTH.has(name) || (compiler === 'gcc' ? IN_GCC : IN_CLANG).has(name);
}

/** What `__has_c_attribute` says. */
export function standardAttributeVersion(written: string, target: Target): number {
  if (written.includes('::')) return Number(hasAttribute(written, target));
  const name = plainAttributeName(written);
  return Object.hasOwn(STANDARD_VERSIONS, name) ? STANDARD_VERSIONS[name] : 0;
}
