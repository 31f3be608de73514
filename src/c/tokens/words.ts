// What each name means in one reading. A name gets its first meaning, as a keyword or a predefined macro, only when it
// is met. So a reading has nothing to set up, and knows in the end which of the target's names it has used.

import { NONE } from '../../../assembly/schema';
import type { Doubt } from '../doubt';
import type { Macro } from '../preprocessor/macro';
import type { Binding, CType } from '../types';
import { Form, type Kind } from './kinds';
import type { Spellings } from './spellings';

/** Scopes keeps the meanings that a block hides. */
export class Word {
  kind: Kind = 'name';
  macro: Macro | undefined = undefined;
  binding: Binding | undefined = undefined;
  tag: CType | undefined = undefined;
  /** Why its macro, or its having none, may not be the compiler's. */
  doubt: Doubt | undefined = undefined;
  /** Its latest row among the names of the members of open records. */
  member = NONE;

  constructor(
    private readonly spellings: Spellings,
    readonly spelling: number,
  ) {}

  get text(): string {
    return this.spellings.text(this.spelling);
  }

  /** Most tests for a special name can stop at this. */
  get startsWithUnderscore(): boolean {
    return this.spellings.byteAt(this.spelling, 0) === 0x5f;
  }
}

export class Words {
  /** In the order that they were met. */
  met: Word[] = [];
  private readonly bySpelling: (Word | undefined)[] = [];
  private introduce: ((word: Word) => void) | undefined = undefined;

  constructor(readonly spellings: Spellings) {}

  /** Starts a reading, in which `introduce` gives each word its first meaning. */
  start(introduce: (word: Word) => void): void {
    this.introduce = introduce;
  }

  /** Ends the reading, and lets go of all that it declared. */
  forget(): void {
    const { met, bySpelling } = this;
    for (let index = 0; index < met.length; index++) bySpelling[met[index].spelling] = undefined;
    this.met = [];
    this.introduce = undefined;
  }

  /** For the spelling of a name. */
  of(spelling: number): Word {
    return (spelling < this.bySpelling.length ? this.bySpelling[spelling] : undefined) ?? this.meet(spelling);
  }

  get(text: string): Word {
    return this.of(this.spellings.ofText(Form.Name, text));
  }

  private meet(spelling: number): Word {
    const { bySpelling } = this;
    const word = new Word(this.spellings, spelling);
    while (bySpelling.length <= spelling) bySpelling.push(undefined);
    bySpelling[spelling] = word;
    this.met.push(word);
    this.introduce?.(word);
    return word;
  }
}
