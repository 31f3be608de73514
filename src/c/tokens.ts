// C's tokens and identifiers.

import type { Compiler } from '../targets/abi';
import { AVR_SPACES, X86_SPACES } from './address-spaces';
import type { Dialect } from './dialect';
import type { Doubt } from './doubt';
import type { Macro } from './preprocessor/macro';
import type { Binding, CType } from './types';

/**
 * A punctuator, the usual spelling of a keyword, or one of `name`, `number`, `string`, `character`,
 * `other`, `directive` (a `#` that starts a line), `pragma` and `end`.
 */
export type Kind = string;

/** An identifier, with all that it means. Scopes keeps the meanings that a block hides. */
export class Word {
  kind: Kind = 'name';
  macro: Macro | undefined = undefined;
  binding: Binding | undefined = undefined;
  tag: CType | undefined = undefined;
  /** Why its macro, or its having none, may not be the compiler's. */
  doubt: Doubt | undefined = undefined;

  constructor(readonly text: string) {}
}

export class Token {
  /** Met while its own macro was expanding, so never to be expanded. */
  isPainted = false;
  /** Why the compiler may see something else here, or just before. */
  doubt: Doubt | undefined = undefined;

  constructor(
    readonly kind: Kind,
    readonly text: string,
    readonly word: Word | undefined,
    /** With `end`, where it is in a file. A token from a macro's body has the whole use of the macro. */
    readonly position: number,
    readonly end: number,
    readonly isSpaced: boolean,
  ) {}

  at(position: number, end: number, isSpaced: boolean = this.isSpaced): Token {
    const token = new Token(this.kind, this.text, this.word, position, end, isSpaced);
    token.isPainted = this.isPainted;
    return token;
  }
}

export function endToken(position: number): Token {
  return new Token('end', '', undefined, position, position, false);
}

export function spellTokens(tokens: readonly Token[]): string {
  return tokens.map(({ text, isSpaced }, index) => (isSpaced && index > 0 ? ` ${text}` : text)).join('');
}

const PLAIN_KEYWORDS =
  'void char short int long float double unsigned struct union enum typedef extern sizeof _Bool _Atomic _BitInt _Alignas _Alignof _Static_assert _Generic __auto_type __int128 __builtin_offsetof';

/** The spellings of each other kind. `inert` is a specifier or a qualifier that has no bearing on layout. */
const KEYWORDS: Readonly<Record<Kind, string>> = {
  const: 'const __const __const__',
  volatile: 'volatile __volatile __volatile__',
  signed: 'signed __signed __signed__',
  _Complex: '_Complex __complex __complex__',
  typeof: '__typeof __typeof__ __typeof_unqual __typeof_unqual__',
  __alignof__: '__alignof __alignof__',
  asm: '__asm __asm__',
  __attribute__: '__attribute __attribute__',
  __declspec: '__declspec',
  __extension__: '__extension__',
  inert:
    'static auto register __inline __inline__ __restrict __restrict__ _Noreturn _Thread_local __thread _Nullable _Nonnull _Null_unspecified __cdecl __stdcall __fastcall __thiscall __vectorcall',
};

const MICROSOFT_KEYWORDS: Readonly<Record<Kind, string>> = {
  char: '__int8 _int8',
  short: '__int16 _int16',
  int: '__int32 _int32',
  __int64: '__int64 _int64',
  __alignof__: '_alignof',
  __declspec: '_declspec',
  pointerWidth: '__ptr32 __ptr64',
  inert: '__forceinline _inline _cdecl _stdcall _fastcall __unaligned __w64 __sptr __uptr',
};

/** The keywords that are names in other dialects. Clang has macros for its address spaces. */
function dialectKeywords({ version, isC23, isStrict, processor }: Dialect, compiler: Compiler): Record<Kind, string> {
  const spaces = processor === 'avr' ? AVR_SPACES : processor === 'x86' ? X86_SPACES : [];
  return {
    typeof: isStrict && !isC23 ? '' : 'typeof',
    asm: isStrict ? '' : 'asm',
    inert: version >= 199901 ? 'inline restrict' : isStrict ? '' : 'inline',
    addressSpace: compiler === 'gcc' && !isStrict ? spaces.join(' ') : '',
  };
}

const keywordLists = new WeakMap<Dialect, ReadonlyMap<string, Kind>>();

function keywordsOf(dialect: Dialect, compiler: Compiler): ReadonlyMap<string, Kind> {
  const known = keywordLists.get(dialect);
  if (known !== undefined) return known;
  const keywords = new Map(PLAIN_KEYWORDS.split(' ').map((keyword) => [keyword, keyword]));
  const sets = [KEYWORDS, dialectKeywords(dialect, compiler), dialect.hasMicrosoftKeywords ? MICROSOFT_KEYWORDS : {}];
  for (const [kind, spellings] of sets.flatMap(Object.entries))
    for (const spelling of spellings.match(/\w+/g) ?? []) keywords.set(spelling, kind);
  keywordLists.set(dialect, keywords);
  return keywords;
}

export class Words {
  readonly all = new Map<string, Word>();

  constructor(dialect: Dialect, compiler: Compiler) {
    for (const [spelling, kind] of keywordsOf(dialect, compiler)) this.get(spelling).kind = kind;
  }

  get(text: string): Word {
    let word = this.all.get(text);
    if (word === undefined) {
      word = new Word(text);
      this.all.set(text, word);
    }
    return word;
  }
}
