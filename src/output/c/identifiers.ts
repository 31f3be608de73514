// Turns names of the layout language into names that are free in C.

/** C's keywords, and the macros outside the reserved name space that some compiler or stddef.h defines. */
const TAKEN = new Set(
  `alignas alignof asm auto bool break case const constexpr continue default defined do else enum extern false for goto if
  inline nullptr register restrict return static static_assert switch thread_local true typeof typeof_unqual void volatile
  while offsetof NULL size_t ptrdiff_t wchar_t max_align_t linux unix sun i386 sparc mips powerpc PPC AVR MSP430 WIN32 WIN64
  WINNT MIPSEB MIPSEL R3000 R4000 LANGUAGE_C mc68000 mc68020 vector pixel _cdecl _fastcall _stdcall _thiscall _pascal _mips
  _asm _inline _declspec _alignof _vectorcall _int8 _int16 _int32 _int64 _uuidof FP_FAST_FMA FP_FAST_FMAF`.split(/\s+/),
);

/** Different names stay different: only an escaped name can start with `lw_`. */
export function cIdentifier(name: string): string {
  return TAKEN.has(name) || /^(?:_[A-Z_]|lw\d*_)/.test(name) ? `lw_${name}` : name;
}

/** A name for a type that was written in place. No result of `cIdentifier` looks like it. */
export function helperIdentifier(owner: string, index: number): string {
  return `lw${index}_${owner}`;
}
