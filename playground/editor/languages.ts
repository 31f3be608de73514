// Colours for both languages. These only cut tokens: a real parser of C would run on the page's own thread, where
// a bad paste can hold it for half a minute.

import { StreamLanguage } from '@codemirror/language';
import { c } from '@codemirror/legacy-modes/mode/clike';

const KEYWORD = /^(?:const|struct|union|enum|typedef|opaque|sizeof|sizeof_bits|offsetof|offsetof_bits)$/;
const BUILT_IN = /^(?:unit|bool|char|short|int|long|signed|unsigned|float|double|ptr|[iuf]\d+)$/;

export const cLanguage = StreamLanguage.define(c);

export const layoutLanguage = StreamLanguage.define<{ isInComment: boolean }>({
  startState: () => ({ isInComment: false }),
  languageData: { commentTokens: { line: '//' } },
  token(stream, state) {
    if (state.isInComment || stream.match('/*')) {
      state.isInComment = !stream.match(/.*?\*\//);
      if (state.isInComment) stream.skipToEnd();
      return 'comment';
    }
    if (stream.match(/\/\/.*/)) return 'comment';
    if (stream.match(/@\w+/)) return 'meta';
    if (stream.match(/\d\w*/)) return 'number';
    if (!stream.match(/\w+/)) stream.next();
    const word = stream.current();
    return KEYWORD.test(word) ? 'keyword' : BUILT_IN.test(word) ? 'typeName' : null;
  },
});
