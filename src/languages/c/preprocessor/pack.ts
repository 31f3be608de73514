// `#pragma pack` and `#pragma options align`, which share a stack. GCC and Clang read the odd forms of `pack`
// differently, and MSVC's manual agrees with Clang.

import { quote } from '../../../base/diagnostics/escape';
import { type Doubt, doubts } from '../doubt';
import { parseInteger } from '../literals';
import { cProblems } from '../problems';
import { Failure, type Reporter } from '../reporter';
import type { Sources } from '../sources';
import { spellTokens, type Token } from '../tokens/token';
import type { WatchedTarget } from '../watched-target';
import { PackLeaks, type PackLevel } from './pack-leaks';

const VALUES = [0, 1, 2, 4, 8, 16];
const ALIGN_MODES = ['native', 'natural', 'packed', 'power', 'mac68k', 'reset'];

export interface Packing {
  /** In bytes; undefined for the target's default. */
  readonly value?: number;
  readonly doubt?: Doubt;
  readonly isMac68k?: boolean;
  /** Set for an alignment mode that we cannot follow. */
  readonly failure?: Failure;
}

/** Whether a pragma starts a stretch of packed records, or ends one. */
export type PackChange = 'opens' | 'closes';

export function packChangeOf(pragma: string): PackChange | undefined {
  if (/^(?:pack ?\( ?(?:pop|\))|(?:options )?align ?[=(] ?reset)/.test(pragma)) return 'closes';
  return /^(?:pack ?\((?! ?show)|(?:options )?align ?[=(])/.test(pragma) ? 'opens' : undefined;
}

/** By the names that Windows, lwIP and others give to a header that is only such a pragma. */
export function packChangeOfHeader(name: string): PackChange | undefined {
  const stem = /([^\\/]*)\.h$/.exec(name.toLowerCase())?.[1] ?? '';
  if (/^(?:epstruct|(?:pop|end|un)_?pack(?:ed)?|pack(?:ed)?_?(?:struct_)?(?:off|pop|end))$/.test(stem)) return 'closes';
  return /^(?:bpstruct|(?:psh|push|begin)_?pa?ck\d*|pack(?:ed)?_?(?:struct_)?(?:on|push|begin|start)\d*)$/.test(stem)
    ? 'opens'
    : undefined;
}

export class PackState {
  current: Packing = {};
  private readonly stack: { label: string | undefined; saved: Packing; isMode: boolean }[] = [];
  private readonly leaks: PackLeaks;
  private readonly isGcc: boolean;
  /** On AIX every value is pushed, and `pack()` pops. */
  private readonly isXl: boolean;
  /** The doubt about the last doubtful end of a stretch, which the other branches of its `#if` may repeat. */
  private closedUnder: Doubt | undefined = undefined;

  constructor(
    private readonly target: WatchedTarget,
    private readonly reporter: Reporter,
    sources: Sources,
  ) {
    this.isGcc = target.compiler === 'gcc';
    this.isXl = target.abi.powerAlignment;
    this.leaks = new PackLeaks(reporter, sources);
  }

  enterFile(path: string, position: number): void {
    this.leaks.enterFile(path, position, this.level());
  }

  leaveFile(): void {
    this.leaks.leaveFile(this.level());
  }

  reportLeaks(): void {
    this.leaks.report();
  }

  /** For a pragma that the compiler may have run and we have not. */
  mayHaveChanged(change: PackChange, doubt: Doubt): void {
    this.settle(change, doubt, this.current.doubt);
  }

  putInDoubt(doubt: Doubt | undefined): void {
    this.current = { ...this.current, doubt };
  }

  /** Runs a pragma, which the compiler may not if there is a doubt. */
  follow(pragma: string, doubt: Doubt | undefined, run: () => void): void {
    const before = this.current.doubt;
    // Another branch of the same `#if` has opened this stretch, and one pop will end it.
    if (before !== undefined && before === doubt) this.putInDoubt(undefined);
    run();
    const change = doubt === undefined ? undefined : packChangeOf(pragma);
    if (doubt !== undefined && change !== undefined) this.settle(change, doubt, before);
    this.leaks.notePragma(this.level());
  }

  /** pack = '(' (NUMBER | 'show' | ('push' | 'pop') (',' NAME)? (',' NUMBER)?)? ')' */
  pack(position: number, tokens: readonly Token[]): void {
    const { isXl } = this;
    const close = tokens.findIndex(({ kind }) => kind === ')');
    const inside = tokens.slice(1, close);
    const shape = inside
      .map(({ kind, text, word }, index) => (word === undefined ? kind : index === 0 ? text : 'name'))
      .join('');
    const forms = this.isGcc
      ? /^(?:|number|show|pop(?:,name)?|push(?:,name)?(?:,number)?|push,number,name)$/
      : /^(?:|number|show|(?:push|pop)(?:,name)?(?:,number)?)$/;
    const label = inside.slice(1).find(({ word }) => word !== undefined);
    const number = inside.find(({ kind }) => kind === 'number');
    const value = number && Number(parseInteger(number.text)?.value);
    const macro = this.isGcc ? inside.find(({ word }) => word?.macro !== undefined) : undefined;
    const ignore = (why: string): void => this.reporter.warn(position, cProblems.ignoredPragma('pack', why));

    if (tokens[0]?.kind !== '(' || close < 0 || !forms.test(shape) || (!this.isGcc && close < tokens.length - 1)) {
      ignore(
        macro === undefined ? 'the compiler does not take this form' : `GCC does not expand ${quote(macro.text)} here`,
      );
    } else if (value !== undefined && !VALUES.includes(value)) {
      ignore('the value must be 1, 2, 4, 8 or 16');
    } else if (isXl && (value === 0 || label !== undefined)) {
      ignore('AIX takes neither 0 nor a label');
    } else if (shape === 'show') {
      this.reporter.warn(position, cProblems.packValue(this.describe()));
    } else {
      if (shape.startsWith('push') || (isXl && shape === 'number')) this.push(label?.text, false);
      // On AIX only `align(reset)` ends a mode.
      if ((shape.startsWith('pop') || (isXl && shape === '')) && !(isXl && this.stack.at(-1)?.isMode))
        this.pop(position, label?.text);
      if (value !== undefined || (shape === '' && !isXl))
        this.current = { value: value === 0 && !this.isGcc ? undefined : value, failure: this.current.failure };
      if (isXl && shape === 'pop,number') this.putInDoubt(this.reporter.tellDoubt(position, cProblems.unsurePop()));
      // MinGW's own headers do this with _CRT_PACKING, and mean no harm by it.
      if (shape === 'push,name' && macro !== undefined && macro.text !== '_CRT_PACKING') {
        ignore(`GCC does not expand ${quote(macro.text)} here, and takes it for a label`);
      }
    }
  }

  /** align = '=' MODE, or on AIX '(' MODE ')' */
  align(position: number, tokens: readonly Token[]): void {
    const text = spellTokens(tokens).replaceAll(' ', '');
    const mode = ALIGN_MODES.find((each) => text === (this.isXl ? `(${each})` : `=${each}`));
    if (this.target.compiler !== 'clang' || mode === undefined) {
      const form = this.isXl ? 'align(MODE)' : 'align=MODE';
      const why =
        this.target.compiler === 'clang' ? `the compiler takes only ${form}` : 'the compiler has no such pragma';
      this.reporter.warn(position, cProblems.ignoredPragma('align', why));
    } else if (mode === 'reset') {
      while (this.isXl && this.stack.at(-1)?.isMode === false) this.pop(position, undefined);
      if (this.stack.length > 0) this.pop(position, undefined);
      else this.current = {};
    } else {
      this.push(undefined, true);
      const isMac68k = mode === 'mac68k';
      let problem = mode === 'natural' && this.isXl ? cProblems.unsupported('this alignment mode') : undefined;
      if (isMac68k && !this.target.dialect.hasMac68k) problem = cProblems.notOnTarget('mac68k alignment');
      this.current = {
        value: mode === 'packed' ? 1 : undefined,
        isMac68k,
        failure: problem && new Failure(position, problem),
      };
    }
  }

  /** For a header that was not found. */
  mayHaveIncluded(position: number, header: string): void {
    const change = packChangeOfHeader(header);
    if (change !== undefined) this.mayHaveChanged(change, doubts.missingPackHeader(position, header));
  }

  /** A doubtful end closes a doubtful stretch. After a sure one, it starts the doubt. */
  private settle(change: PackChange, doubt: Doubt, before: Doubt | undefined): void {
    if (change === 'opens' || (before === undefined && doubt !== this.closedUnder)) {
      this.putInDoubt(doubt);
    } else {
      if (this.current.doubt === before) this.putInDoubt(undefined);
      this.closedUnder = doubt;
    }
  }

  private push(label: string | undefined, isMode: boolean): void {
    this.stack.push({ label, saved: this.current, isMode });
  }

  private pop(position: number, label: string | undefined): void {
    let index = this.stack.findLastIndex((entry) => label === undefined || entry.label === label);
    if (index < 0) {
      this.reporter.warn(position, cProblems.unmatchedPop(label === undefined ? 'before it' : `named ${quote(label)}`));
      if (!this.isGcc || this.stack.length === 0) return;
      index = this.stack.length - 1;
    }
    this.current = this.stack[index].saved;
    this.stack.length = index;
  }

  private level(): PackLevel {
    return { value: this.describe(), depth: this.stack.length };
  }

  private describe(): string {
    if (this.current.isMac68k) return 'mac68k';
    if (this.current.value !== undefined) return `${this.current.value}`;
    const bytes = this.target.pack || this.target.abi.defaultPackBits / 8;
    return `the default (${bytes === 0 ? 'no packing' : bytes})`;
  }
}
