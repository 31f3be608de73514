// What each name means in one reading. A name gets its first meaning, as a keyword or a predefined macro, only when it
// is met. So a reading has nothing to set up, and knows in the end which of the target's names it has used.

import { NONE } from '../../../../assembly/schema';
import { spendHeap } from '../../../base/heap';
import type { Doubt } from '../doubt';
import { Macro } from '../preprocessor/macro';
import { Rows } from '../rows';
import type { SourceFile } from '../sources';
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

/** A `#define` of a name that has not been met. Most macros of a header never are. */
const enum Unmet {
  Spelling,
  File,
  Offset,
  Count,
}

export class Words {
  /** In the order that they were met. */
  met: Word[] = [];
  /** By spelling: one more than its index in `met`, or the complement of its row in `unmet`, or 0. */
  private places = new Int32Array(0);
  private readonly unmet = new Rows(Unmet.Count);
  private reading: { readonly files: readonly SourceFile[]; introduce(word: Word): void } | undefined = undefined;

  constructor(readonly spellings: Spellings) {}

  /** Starts a reading of these files, in which `introduce` gives each word its first meaning. */
  start(files: readonly SourceFile[], introduce: (word: Word) => void): void {
    this.forget();
    this.reading = { files, introduce };
  }

  /** Ends the reading, and lets go of all that it declared. */
  forget(): void {
    const { met, unmet, places } = this;
    if (this.reading === undefined) return;
    if (met.length + unmet.count > places.length >> 4) {
      places.fill(0);
    } else {
      for (const { spelling } of met) places[spelling] = 0;
      for (let row = 0; row < unmet.count; row++) places[unmet.get(row, Unmet.Spelling)] = 0;
    }
    this.met = [];
    unmet.count = 0;
    this.reading = undefined;
  }

  /** For the spelling of a name. */
  of(spelling: number): Word {
    const place = spelling < this.places.length ? this.places[spelling] : 0;
    return place > 0 ? this.met[place - 1] : this.meet(spelling, place);
  }

  get(text: string): Word {
    return this.of(this.spellings.ofText(Form.Name, text));
  }

  /** Notes a definition without making a word or a macro. False if the name has been met, or the spelling is no name's. */
  defineUnmet(spelling: number, file: SourceFile, offset: number): boolean {
    if (spelling >= this.places.length) this.grow();
    if (this.places[spelling] > 0 || this.spellings.form(spelling) !== Form.Name) return false;
    const { unmet } = this;
    const row = unmet.add();
    unmet.set(row, Unmet.Spelling, spelling);
    unmet.set(row, Unmet.File, file.index);
    unmet.set(row, Unmet.Offset, offset);
    this.places[spelling] = ~row;
    return true;
  }

  /** The names that have a macro but have not been met. */
  unmetMacros(): string[] {
    const { unmet, places, spellings } = this;
    spendHeap(unmet.count * 128);
    const all = Array.from({ length: unmet.count }, (_, row) => unmet.get(row, Unmet.Spelling));
    return all.filter((spelling) => places[spelling] < 0).map((spelling) => spellings.text(spelling));
  }

  private meet(spelling: number, place: number): Word {
    const { reading, unmet } = this;
    const word = new Word(this.spellings, spelling);
    if (reading === undefined) return word;
    if (spelling >= this.places.length) this.grow();
    this.places[spelling] = this.met.push(word);
    reading.introduce(word);
    if (place < 0)
      word.macro = new Macro(reading.files[unmet.get(~place, Unmet.File)], unmet.get(~place, Unmet.Offset), undefined);
    return word;
  }

  private grow(): void {
    const places = new Int32Array(this.spellings.count * 2);
    places.set(this.places);
    this.places = places;
  }
}
