// `#pragma pack`. GCC and Clang read its odd forms differently, and MSVC's manual agrees with Clang.

import { quote } from '../../diagnostics/escape';
import type { Target } from '../../targets/abi';
import { parseInteger } from '../literals';
import { cProblems } from '../problems';
import type { Reporter } from '../reporter';
import type { Token } from '../tokens';

const VALUES = [0, 1, 2, 4, 8, 16];
/** Windows headers whose whole job is to change the value. */
const PACKING_HEADER = /(?:^|[\\/])(?:pshpa?ck\d+|poppack|packon|packoff)\.h$/i;

/** In bytes; undefined for the target's default. */
type PackValue = number | undefined;

export class PackState {
  value: PackValue;
  private readonly stack: { label: string | undefined; value: PackValue }[] = [];
  private readonly openFiles: { path: string; position: number; value: PackValue }[] = [];
  private readonly isGcc: boolean;

  constructor(
    private readonly target: Target,
    private readonly reporter: Reporter,
  ) {
    this.isGcc = target.compiler === 'gcc';
  }

  enterFile(path: string, position: number): void {
    this.openFiles.push({ path, position, value: this.value });
  }

  leaveFile(): void {
    const file = this.openFiles.pop();
    if (file === undefined || file.value === this.value || PACKING_HEADER.test(file.path)) return;
    this.reporter.warn(file.position, cProblems.packLeak(file.path, this.describe()));
  }

  /** pack = '(' (NUMBER | 'show' | ('push' | 'pop') (',' NAME)? (',' NUMBER)?)? ')' */
  run(position: number, tokens: readonly Token[]): void {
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
    // On AIX every value is pushed, and `pack()` pops.
    const isXl = this.target.abi.powerAlignment;
    const ignore = (why: string): void => this.reporter.warn(position, cProblems.ignoredPack(why));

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
      if (isXl && shape === 'pop,number') this.reporter.warn(position, cProblems.unsurePop());
      if (shape.startsWith('push') || (isXl && shape === 'number')) this.push(label?.text);
      if (shape.startsWith('pop') || (isXl && shape === '')) this.pop(position, label?.text);
      if (value !== undefined || (shape === '' && !isXl)) this.value = value === 0 && !this.isGcc ? undefined : value;
      // MinGW's own headers do this with _CRT_PACKING, and mean no harm by it.
      if (shape === 'push,name' && macro !== undefined && macro.text !== '_CRT_PACKING') {
        ignore(`GCC does not expand ${quote(macro.text)} here, and takes it for a label`);
      }
    }
  }

  push(label: string | undefined): void {
    this.stack.push({ label, value: this.value });
  }

  pop(position: number, label: string | undefined): void {
    let index = this.stack.findLastIndex((entry) => label === undefined || entry.label === label);
    if (index < 0) {
      this.reporter.warn(position, cProblems.unmatchedPop(label === undefined ? 'before it' : `named ${quote(label)}`));
      if (!this.isGcc || this.stack.length === 0) return;
      index = this.stack.length - 1;
    }
    this.value = this.stack[index].value;
    this.stack.length = index;
  }

  private describe(): string {
    if (this.value !== undefined) return `${this.value}`;
    const bytes = this.target.pack || this.target.abi.defaultPackBits / 8;
    return `the default (${bytes === 0 ? 'no packing' : bytes})`;
  }
}
