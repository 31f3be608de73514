// Block scopes. A word holds its innermost meanings, and each open block keeps those that it hides.

import type { Word } from './tokens/words';
import type { Binding, CType } from './types';

interface Block {
  bindings: Map<Word, Binding | undefined>;
  tags: Map<Word, CType | undefined>;
}

export class Scopes {
  private block: Block | undefined = undefined;

  get isFileScope(): boolean {
    return this.block === undefined;
  }

  inBlock<Result>(rule: () => Result): Result {
    const outer = this.block;
    const block: Block = { bindings: new Map(), tags: new Map() };
    this.block = block;
    try {
      return rule();
    } finally {
      for (const [word, binding] of block.bindings) word.binding = binding;
      for (const [word, tag] of block.tags) word.tag = tag;
      this.block = outer;
    }
  }

  /** The binding that the innermost scope itself has declared. */
  ownBinding(word: Word | undefined): Binding | undefined {
    return word === undefined || this.block?.bindings.has(word) === false ? undefined : word.binding;
  }

  ownTag(word: Word): CType | undefined {
    return this.block?.tags.has(word) === false ? undefined : word.tag;
  }

  /** What output calls a typedef or a constant that is declared here. */
  labelOf(word: Word): Word | string {
    return word;
  }

  bind(word: Word | undefined, binding: Binding): void {
    if (word === undefined) return;
    if (this.block?.bindings.has(word) === false) this.block.bindings.set(word, word.binding);
    word.binding = binding;
  }

  bindTag(word: Word, type: CType): CType {
    if (this.block?.tags.has(word) === false) this.block.tags.set(word, word.tag);
    word.tag = type;
    return type;
  }
}
