// `#pragma GCC optimize` and `#pragma GCC target`, which change the compiler's flags for the lines after them.

import { type Doubt, doubts } from '../doubt';
import type { Token } from '../tokens/token';
import type { Words } from '../tokens/words';

interface Options {
  readonly packStruct?: boolean;
  readonly shortEnums?: boolean;
  /** Where one of those two was last set. */
  readonly position?: number;
  /** For flags that we do not follow. */
  readonly flagDoubt?: Doubt;
  /** Under `#pragma GCC target`, the processor's macros and the alignment of vectors may not be the target's. */
  readonly targetPragma?: Doubt;
}

/** What GCC defines anew for a level of optimisation. */
const OPTIMISATION_MACROS = ['__OPTIMIZE__', '__OPTIMIZE_SIZE__', '__FAST_MATH__', '__FINITE_MATH_ONLY__'];

export class GccOptions {
  current: Options = {};
  private ofCommandLine: Options = {};
  private readonly stack: Options[] = [];

  constructor(private readonly words: Words) {}

  startWith(options: Pick<Options, 'packStruct'>): void {
    this.current = this.ofCommandLine = options;
  }

  run(position: number, [name, ...rest]: readonly Token[]): void {
    if (name.text === 'push_options') this.stack.push(this.current);
    else if (name.text === 'pop_options') this.current = this.stack.pop() ?? this.current;
    else if (name.text === 'reset_options') this.current = this.ofCommandLine;
    else if (name.text === 'optimize') for (const flag of flagsOf(rest)) this.set(position, flag);
    else if (name.text === 'target')
      this.current = { ...this.current, targetPragma: doubts.unfollowedPragma(position, 'GCC target') };
  }

  /** At the end of a function GCC goes back to the flags of its command line. */
  noteFunctionBody(): void {
    const { position, targetPragma, packStruct, shortEnums } = this.current;
    if (position === undefined || (!packStruct === !this.ofCommandLine.packStruct && shortEnums === undefined)) return;
    this.current = { ...this.ofCommandLine, targetPragma, flagDoubt: doubts.optionsAfterFunction(position) };
  }

  private set(position: number, flag: string): void {
    const [, negation, name] = /^(no-)?(pack-struct|short-enums)$/.exec(flag) ?? [];
    if (name !== undefined) {
      const key = name === 'pack-struct' ? 'packStruct' : 'shortEnums';
      this.current = { ...this.current, [key]: negation === undefined, position, flagDoubt: undefined };
    } else if (flag.startsWith('pack-struct=')) {
      this.current = { ...this.current, flagDoubt: doubts.unfollowedPragma(position, `GCC optimize ("${flag}")`) };
    } else {
      for (const macro of OPTIMISATION_MACROS)
        this.words.get(macro).doubt = doubts.unfollowedPragma(position, 'GCC optimize');
    }
  }
}

/** flags = '(' list ')' | list, where list = (STRING+ | NUMBER) (',' (STRING+ | NUMBER))* */
function flagsOf(tokens: readonly Token[]): string[] {
  const isClosed = tokens[0]?.kind === '(' && tokens.at(-1)?.kind === ')';
  const list = isClosed ? tokens.slice(1, -1) : tokens;
  if (!list.every(({ kind }) => kind === 'string' || kind === 'number' || kind === ',')) return [];
  const joined = list.map(({ kind, text }) => (kind === 'string' ? text.slice(1, -1) : text)).join('');
  return joined.split(',').map((flag) => flag.replace(/^-f/, ''));
}
