// The kinds of token, and the spellings that have the same number in every reading.

/** Every prefix of one is here too, apart from `..`. */
// biome-ignore format: a table
export const PUNCTUATORS = [
  '(', ')', '[', ']', '{', '}', ',', ';', '.', '->', '++', '--', '&', '*', '+', '-', '~', '!', '/', '%', '<<', '>>',
  '<', '>', '<=', '>=', '==', '!=', '^', '|', '&&', '||', '?', ':', '::', '...', '=', '*=', '/=', '%=', '+=', '-=',
  '<<=', '>>=', '&=', '^=', '|=', '#', '##',
] as const;

export const DIGRAPHS = { '<:': '[', ':>': ']', '<%': '{', '%>': '}', '%:': '#', '%:%:': '##' } as const;

/** Each is the usual spelling of a keyword, or stands for several. An `inert` one has no bearing on layout. */
// biome-ignore format: a table
export type Keyword =
  | 'void' | 'char' | 'short' | 'int' | 'long' | 'float' | 'double' | 'signed' | 'unsigned' | '_Bool' | '_Complex'
  | '__int64' | '__int128' | '_BitInt' | 'struct' | 'union' | 'enum' | 'typeof' | '__auto_type' | 'typedef' | 'extern'
  | 'const' | 'volatile' | '_Atomic' | '_Alignas' | 'sizeof' | '_Alignof' | '__alignof__' | '_Static_assert'
  | '_Generic' | '__builtin_offsetof' | 'asm' | '__attribute__' | '__declspec' | '__extension__'
  | 'inert' | 'addressSpace' | 'pointerWidth'
  | 'class' | 'namespace' | 'template' | 'typename' | 'using' | 'decltype' | 'operator' | 'friend' | 'virtual'
  | 'explicit' | 'noexcept' | 'access' | 'cast' | '&&' | '||' | '!' | '!=' | '&' | '|' | '^' | '~' | '&=' | '|=' | '^=';

/** What a token is by its characters alone. */
export const enum Form {
  End,
  Name,
  Number,
  String,
  Character,
  Other,
  /** A `#pragma` on its way to the parser. */
  Pragma,
  /** The `<name>` of an `#include`, without the brackets. */
  Header,
  /** Each of PUNCTUATORS is a form, from here on. */
  Punctuator,
}

/** By Form. */
export const KINDS = [
  ...(['end', 'name', 'number', 'string', 'character', 'other', 'pragma', 'header'] as const),
  ...PUNCTUATORS,
] as const;

export type Kind = (typeof KINDS)[number] | Keyword;

/** The names that mean something in some places without being keywords. A token can be tested for one without a string. */
// biome-ignore format: a table
export const KNOWN_NAMES = [
  'if', 'ifdef', 'ifndef', 'elif', 'elifdef', 'elifndef', 'else', 'endif',
  'define', 'undef', 'include', 'include_next', 'import', 'pragma', 'line', 'defined',
  '_Pragma', '__pragma', '__VA_ARGS__', '__VA_OPT__',
  'static', 'auto', 'constexpr', 'thread_local', 'static_assert', 'alignas', 'alignof', 'typeof_unqual', '__packed',
  'restrict', '__restrict', '__restrict__', 'strlen', 'true', 'class', 'for', 'case', 'default',
] as const;

export type KnownName = (typeof KNOWN_NAMES)[number];

/** The first spellings are the end, a pragma, KNOWN_NAMES, PUNCTUATORS and DIGRAPHS, in that order. */
export const enum Fixed {
  End,
  Pragma,
  KnownNames,
}

export const FIXED_SPELLINGS: readonly (readonly [text: string, form: Form])[] = [
  ['', Form.End],
  ['', Form.Pragma],
  ...KNOWN_NAMES.map((name) => [name, Form.Name] as const),
  ...PUNCTUATORS.map((text) => [text, KINDS.indexOf(text)] as const),
  ...Object.entries(DIGRAPHS).map(([text, kind]) => [text, KINDS.indexOf(kind)] as const),
];

export function fixedSpelling(text: KnownName | (typeof PUNCTUATORS)[number]): number {
  return FIXED_SPELLINGS.findIndex(([fixed]) => fixed === text);
}

const KNOWN_BY_SPELLING = [undefined, undefined, ...KNOWN_NAMES];

export function knownName(spelling: number): KnownName | undefined {
  return spelling < KNOWN_BY_SPELLING.length ? KNOWN_BY_SPELLING[spelling] : undefined;
}
