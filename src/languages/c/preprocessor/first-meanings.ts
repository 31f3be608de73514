// What names mean before the first line: a target's keywords, and its predefined and computed macros.

import type { Target } from '../../../targets/abi';
import { BUILT_IN, type Content, type SourceFile } from '../sources';
import { keywordsOf } from '../tokens/keywords';
import { Form, type Keyword } from '../tokens/kinds';
import type { Word } from '../tokens/words';
import type { Workspace } from '../workspace';
import { featureTests } from './feature-tests';
import { type Compute, computedDefinition, type Definition, Macro } from './macro';
import { predefinedText } from './predefined';

const COMPUTED: Readonly<Record<string, Compute>> = {
  __COUNTER__: (preprocessor) => `${preprocessor.counter++}`,
  __LINE__: ({ sources }, { position }) => `${sources.placeOf(position).line}`,
  __FILE__: ({ sources }, { position }) => JSON.stringify(sources.placeOf(position).file),
  __BASE_FILE__: ({ sources }) => JSON.stringify(sources.files[0].content.path),
  __INCLUDE_LEVEL__: ({ directives }) => `${directives.depth}`,
  // Only their length can reach a layout, and output must not change from run to run.
  __DATE__: () => '"Jan  1 1970"',
  __TIME__: () => '"00:00:00"',
  __TIMESTAMP__: () => '"Thu Jan  1 00:00:00 1970"',
  __FILE_NAME__: ({ sources }, { position }) => JSON.stringify(sources.placeOf(position).file.replace(/.*[\\/]/, '')),
};

export class FirstMeanings {
  readonly predefined: Content;
  /** These are by spelling. A predefined macro is the offset of its definition. */
  private readonly keywords = new Map<number, Keyword>();
  private readonly macros = new Map<number, Definition | number>();
  /** No later spelling has a meaning. */
  private readonly spellingCount: number;

  constructor(target: Target, workspace: Workspace) {
    const { spellings } = workspace;
    const spell = (name: string): number => spellings.ofText(Form.Name, name);
    for (const [name, kind] of keywordsOf(target)) this.keywords.set(spell(name), kind);
    for (const [name, compute] of Object.entries(COMPUTED)) {
      if (name !== '__FILE_NAME__' || target.compiler !== 'msvc')
        this.macros.set(spell(name), computedDefinition(false, compute));
    }
    for (const [name, definition] of featureTests(target)) this.macros.set(spell(name), definition);
    const text = predefinedText(target);
    this.predefined = workspace.contentOf(BUILT_IN, text);
    for (const { index, 0: head, 1: name } of this.predefined.text.matchAll(/^#define ([\w$]+)/gm))
      this.macros.set(spell(name), index + head.length);
    this.spellingCount = spellings.count;
  }

  /** The spellings that have a meaning. */
  get names(): number[] {
    return [...this.keywords.keys(), ...this.macros.keys()];
  }

  /** `file` holds `predefined`. */
  introduce(word: Word, file: SourceFile): void {
    if (word.spelling >= this.spellingCount) return;
    word.kind = this.keywords.get(word.spelling) ?? 'name';
    const macro = this.macros.get(word.spelling);
    if (typeof macro === 'number') word.macro = new Macro(file, macro, undefined);
    else if (macro !== undefined) word.macro = new Macro(undefined, 0, macro);
  }
}
