// The pragmas that bear on layouts or on the preprocessor. All others are passed over.

import type { ByteOrder } from '../../../targets/abi';
import { type Doubt, doubts, weightier } from '../doubt';
import { neonTupleDeclarations } from '../neon-types';
import { cProblems } from '../problems';
import { Failure } from '../reporter';
import { BUILT_IN } from '../sources';
import { spellTokens, type Token } from '../tokens/token';
import { ClangAttributes } from './clang-attributes';
import { GccOptions } from './gcc-options';
import type { Macro } from './macro';
import { packChangeOf } from './pack';
import type { Preprocessor } from './preprocessor';

/** The inside of a string literal, with only `\"` and `\\` undone. */
export function unquote(literal: string): string {
  return literal.slice(literal.indexOf('"') + 1, -1).replace(/\\(["\\])/g, '$1');
}

/** Pragmas that change layouts in IAR's, TI's, Arm's, Renesas's, IBM's, HP's and other vendors' compilers. */
const VENDORS_PRAGMAS = new Set(
  `data_alignment bitfields struct_align enum enumsalwaysint min_enum_size reverse_bitfields bit_order packoption unpack
  member_alignment nomember_alignment hp_align align_array_members pack_struct`.split(/\s+/),
);
/** The layout pragmas that we follow, apart from the ones that share the stack of `#pragma pack`. */
const CHANGES_LAYOUT =
  /^(?:ms_struct|scalar_storage_order|GCC (?:target|optimize.*(?:pack|enums))|clang attribute.*_struct)/;

export class Pragmas {
  /** Set by `#pragma ms_struct on`. */
  msStruct = false;
  /** Set by `#pragma scalar_storage_order`. */
  storageOrder: ByteOrder | undefined = undefined;
  /** Set by a pragma that changes Microsoft's classes. */
  classDoubt: Doubt | undefined = undefined;
  readonly gccOptions: GccOptions;
  readonly clangAttributes = new ClangAttributes();
  /** By the name of the pragma that each is about. */
  private readonly lasting = new Map<string, Doubt>();
  private readonly pushedMacros = new Map<string, (Macro | undefined)[]>();
  /** The pack values that Keil's `#pragma push` would have saved. */
  private readonly keilStack: (number | undefined)[] = [];

  constructor(private readonly preprocessor: Preprocessor) {
    this.gccOptions = new GccOptions(preprocessor.words);
  }

  /** For a record or an enum that is defined here. */
  get doubt(): Doubt | undefined {
    const { flagDoubt, targetPragma } = this.gccOptions.current;
    const doubt = flagDoubt ?? targetPragma;
    return this.lasting.size === 0 ? doubt : [...this.lasting.values()].reduce(weightier, doubt);
  }

  run(position: number, tokens: readonly Token[]): void {
    const { directives, reporter, target, unknowns } = this.preprocessor;
    const [name, ...rest] = tokens;
    const { inForce } = unknowns;
    if (inForce !== undefined && CHANGES_LAYOUT.test(spellTokens(tokens))) this.lasting.set('', inForce);
    switch (name?.text) {
      case 'pack':
      case 'options':
      case 'align':
        this.packing(position, name, rest);
        break;
      case 'once':
        directives.markOnce();
        break;
      case 'push_macro':
      case 'pop_macro':
        if (rest[1]?.kind === 'string') this.moveMacro(unquote(rest[1].text), name.text === 'push_macro');
        break;
      case 'ms_struct': {
        const setting = spellTokens(this.expanded(rest));
        if (target.compiler === 'clang' && /^(?:on|off|reset)$/.test(setting)) this.msStruct = setting === 'on';
        break;
      }
      case 'scalar_storage_order':
        this.setStorageOrder(position, rest[0]?.text);
        break;
      case 'GCC':
        if (rest[0]?.text === 'error')
          reporter.reportLoss(new Failure(position, cProblems.errorDirective(spellTokens(rest.slice(1)))));
        else if (target.compiler === 'gcc' && rest.length > 0) this.gcc(position, rest);
        break;
      case 'clang':
        if (target.compiler === 'clang' && rest[0]?.text === 'attribute')
          this.clangAttributes.run(position, this.expanded(rest.slice(1)));
        break;
      case 'vtordisp':
      case 'pointers_to_members':
        this.classDoubt = doubts.unfollowedPragma(position, name.text);
        break;
      default:
        if (name !== undefined) this.vendors(position, name.text, rest);
    }
  }

  /** For a pragma in a branch that the compiler may take and we do not. */
  mayHaveRun(pragma: string, doubt: Doubt): void {
    const change = packChangeOf(pragma);
    if (change !== undefined) this.preprocessor.pack.mayHaveChanged(change, doubt);
    else if (CHANGES_LAYOUT.test(pragma)) this.lasting.set('', doubt);
  }

  /** GCC looks only at the first word of `big-endian`. */
  private setStorageOrder(position: number, word: string | undefined): void {
    const { reporter, target } = this.preprocessor;
    const ignore = (why: string): void => reporter.warn(position, cProblems.ignoredPragma('scalar_storage_order', why));
    if (word === 'default') this.storageOrder = undefined;
    else if (target.compiler !== 'gcc') ignore('only GCC has it');
    else if (word === 'big' || word === 'little') this.storageOrder = word;
    else ignore('it takes big-endian, little-endian or default');
  }

  private gcc(position: number, tokens: readonly Token[]): void {
    const { directives, sources, target, workspace } = this.preprocessor;
    if (spellTokens(tokens) === 'aarch64 "arm_neon.h"') {
      const content = workspace.contentOf(`${BUILT_IN}/arm_neon.h`, target.ask(neonTupleDeclarations));
      directives.enter(sources.add(content, -1, true), position);
    } else if (tokens[0].text !== 'target' || !sources.fileAt(position).content.path.endsWith('arm_neon.h')) {
      // That header only switches NEON on, which changes none of its layouts.
      this.gccOptions.run(position, tokens);
    }
  }

  /** GCC expands no macros in these pragmas. */
  private expanded(tokens: readonly Token[]): readonly Token[] {
    const { target, expander } = this.preprocessor;
    return target.compiler === 'gcc' ? tokens : expander.expandAll(tokens);
  }

  private packing(position: number, name: Token, written: readonly Token[]): void {
    const { pack, reporter, unknowns } = this.preprocessor;
    const tokens = this.expanded(written);
    pack.follow(`${name.text} ${spellTokens(tokens)}`, unknowns.inForce, () => {
      if (name.text === 'align') pack.align(position, tokens);
      else if (name.text === 'options' && tokens[0]?.text === 'align') pack.align(position, tokens.slice(1));
      else if (name.text === 'options') this.vendors(position, tokens[0]?.text ?? '', tokens.slice(1));
      else if (!this.gccOptions.current.packStruct) pack.pack(position, tokens);
      else reporter.warn(position, cProblems.ignoredPragma('pack', 'GCC ignores it while pack-struct is on'));
    });
  }

  /** Our compilers ignore these, but whoever wrote one builds with a compiler that does not. */
  private vendors(position: number, name: string, rest: readonly Token[]): void {
    const { pack } = this.preprocessor;
    const key = name.toLowerCase();
    if (name === 'push') {
      this.keilStack.push(pack.current.value);
    } else if (name === 'pop') {
      if (this.keilStack.length > 0 && this.keilStack.pop() !== pack.current.value)
        pack.putInDoubt(doubts.vendorPragma(position, name));
    } else if (VENDORS_PRAGMAS.has(key)) {
      if (rest.some(({ text }) => text === 'default' || text === 'reset')) this.lasting.delete(key);
      else this.lasting.set(key, doubts.vendorPragma(position, name));
    }
  }

  private moveMacro(name: string, isPush: boolean): void {
    const word = this.preprocessor.words.get(name);
    const stack = this.pushedMacros.get(name) ?? [];
    this.pushedMacros.set(name, stack);
    if (isPush) stack.push(word.macro);
    else if (stack.length > 0) word.macro = stack.pop();
  }
}
