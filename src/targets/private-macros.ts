// The built-in headers are written in terms of GCC's and Clang's macros, which MSVC does not predefine. For `msvc`
// those macros, and the headers' uses of them, get a prefix that no user's `#if` asks about.

const ABOUT_TYPES =
  /\b__(?=(?:U?INT|SIZE_|PTRDIFF|WCHAR|WINT|SIG_ATOMIC|CHAR|SCHAR|SHRT|LONG|LLONG|FLT|DBL|LDBL|DECIMAL|BOOL|CLANG_ATOMIC|x86_64__|i386__))/g;

export function withPrivateMacros(text: string): string {
  return text.replace(ABOUT_TYPES, '__LW__');
}

export function withoutPrivateMacros(text: string): string {
  return text.replaceAll('__LW__', '__');
}
