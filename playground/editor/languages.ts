// Colours and indentation for both languages. This runs on the page's own thread, so it only cuts tokens, in linear
// time: on a bad paste, CodeMirror's C++ grammar held the page for 23 s, and its C mode for minutes.

import { type Language, StreamLanguage, type StringStream } from '@codemirror/language';

interface LineState {
  isInComment: boolean;
  /** The braces that are open. */
  depth: number;
}

/** Tried in order. Each pattern must be anchored, or it would search the whole line for every token. */
type Rules = readonly (readonly [pattern: RegExp, style: string | null])[];

function words(list: string): RegExp {
  return new RegExp(`^(?:${list.trim().replace(/\s+/g, '|')})\\b`);
}

function tokenIn(stream: StringStream, state: LineState, rules: Rules): string | null {
  if (state.isInComment || stream.match('/*')) {
    state.isInComment = !stream.match(/^.*?\*\//);
    if (state.isInComment) stream.skipToEnd();
    return 'comment';
  }
  const rule = rules.find(([pattern]) => stream.match(pattern));
  if (rule !== undefined) return rule[1];
  const sign = stream.next();
  state.depth = Math.max(0, state.depth + Number(sign === '{') - Number(sign === '}'));
  return null;
}

function languageWith(own: Rules): Language {
  const rules: Rules = [[/^\s+/, null], [/^\/\/.*/, 'comment'], [/^\d[\w.']*/, 'number'], ...own, [/^\w+/, null]];
  return StreamLanguage.define<LineState>({
    startState: () => ({ isInComment: false, depth: 0 }),
    token: (stream, state) => tokenIn(stream, state, rules),
    indent: ({ isInComment, depth }, after, { unit }) =>
      isInComment ? null : Math.min(16, Math.max(0, depth - Number(after.startsWith('}')))) * unit,
    languageData: { commentTokens: { line: '//' }, indentOnInput: /^\s*\}$/ },
  });
}

export const cLanguage = languageWith([
  [/^#\s*\w*/, 'meta'],
  [/^(?:"(?:\\.|[^"\\]){0,999}"|'(?:\\.|[^'\\]){0,9}'|<[\w/.-]{1,99}\.h>)/, 'string'],
  [
    words(`struct union enum typedef const volatile static extern inline restrict sizeof _Alignas alignas _Alignof alignof
      _Atomic _Static_assert static_assert typeof __attribute__ __declspec return if else for while class namespace template
      typename using public protected private virtual override final constexpr operator friend explicit mutable decltype`),
    'keyword',
  ],
  [
    words('void bool _Bool char short int long signed unsigned float double _Complex _BitInt __int128 \\w+_t'),
    'typeName',
  ],
]);

export const layoutLanguage = languageWith([
  [/^@\w+/, 'meta'],
  [words('const struct union enum typedef opaque sizeof sizeof_bits offsetof offsetof_bits'), 'keyword'],
  [words('unit bool char short int long signed unsigned float double ptr [iuf]\\d+'), 'typeName'],
]);
