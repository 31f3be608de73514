// The pragmas that bear on layouts or on the preprocessor. All others are passed over.

import { cProblems } from '../problems';
import { Failure } from '../reporter';
import { spellTokens, Token } from '../tokens';
import type { Macro } from './macro';
import type { Preprocessor } from './preprocessor';

export class PragmaToken extends Token {
  constructor(
    position: number,
    readonly tokens: readonly Token[],
  ) {
    super('pragma', '', undefined, position, position, true);
  }
}

/** The inside of a string literal, with only `\"` and `\\` undone. */
export function unquote(literal: string): string {
  return literal.slice(literal.indexOf('"') + 1, -1).replace(/\\(["\\])/g, '$1');
}

export class Pragmas {
  /** Set by `#pragma ms_struct on`. */
  msStruct = false;
  /** Set while a pragma that we cannot follow is in force. */
  unsupported: Failure | undefined;
  private readonly pushedMacros = new Map<string, (Macro | undefined)[]>();

  constructor(private readonly preprocessor: Preprocessor) {}

  run(position: number, [name, ...rest]: readonly Token[]): void {
    const { pack, expander, directives, reporter, target } = this.preprocessor;
    const isClang = target.compiler === 'clang';
    switch (name?.text) {
      case 'pack':
        pack.run(position, target.compiler === 'gcc' ? rest : expander.expandAll(rest));
        break;
      case 'once':
        directives.markOnce();
        break;
      case 'push_macro':
      case 'pop_macro':
        if (rest[1]?.kind === 'string') this.moveMacro(unquote(rest[1].text), name.text === 'push_macro');
        break;
      case 'ms_struct':
        if (isClang) this.msStruct = rest[0]?.text === 'on';
        break;
      case 'options':
      case 'align':
        if (isClang) this.alignMode(position, rest.findLast(({ word }) => word !== undefined)?.text);
        break;
      case 'scalar_storage_order':
        if (target.compiler === 'gcc' && rest[0]?.text !== 'default')
          reporter.warn(position, cProblems.byteOrderIgnored());
        break;
      case 'GCC':
        if (rest[0]?.text === 'error')
          reporter.reportLoss(new Failure(position, cProblems.errorDirective(spellTokens(rest.slice(1)))));
        break;
    }
  }

  private moveMacro(name: string, isPush: boolean): void {
    const word = this.preprocessor.words.get(name);
    const stack = this.pushedMacros.get(name) ?? [];
    this.pushedMacros.set(name, stack);
    if (isPush) stack.push(word.macro);
    else if (stack.length > 0) word.macro = stack.pop();
  }

  /** `#pragma options align=MODE`, which shares its stack with `#pragma pack`. */
  private alignMode(position: number, mode: string | undefined): void {
    const { pack, target } = this.preprocessor;
    this.unsupported = undefined;
    if (mode === 'reset') {
      pack.pop(position, undefined);
      return;
    }
    pack.push(undefined);
    pack.value = mode === 'packed' ? 1 : undefined;
    const isDefault = mode === 'native' || mode === 'power' || (mode === 'natural' && !target.abi.powerAlignment);
    if (mode !== 'packed' && !isDefault)
      this.unsupported = new Failure(position, cProblems.unsupported('this alignment mode'));
  }
}
