// Connects each use of a name to its declaration, and orders the declarations so that each comes
// after those that it uses. Nothing here recurses, so a chain of any length is fine.

import { DeclarationKind, NONE, OpCode, TypeKind } from '../../../assembly/schema';
import { problems } from '../../base/diagnostics/catalog';
import { didYouMean } from '../../base/diagnostics/nearest';
import { spendHeap } from '../../base/heap';
import type { Core } from '../../core/core';
import { IntList } from '../../core/int-list';
import type { Names } from './names';
import type { Text } from './text';
import { KNOWN_WORDS, Token } from './tokens';

const enum Visit {
  NotYet,
  /** Not yet, and it uses a later declaration. */
  LooksAhead,
  Open,
  Done,
}

const MAX_CHAIN_SHOWN = 8;
/** Uses of a name share a row only while it is this near, and so still in the cache. */
const NEARBY_ROWS = 1024;

export class Uses {
  /** Every name used, in source order. */
  private readonly used = new IntList();
  /** Where each declaration's part of `used` ends. */
  private readonly usedEnds = new IntList();
  /** Uses that came before their declaration, or do not suit it: kind, name and row for each. */
  private readonly pending = new IntList();
  /** The declaration that each pending use is in. */
  private readonly pendingIn = new IntList();
  private firstInOrder = NONE;
  private lastInOrder = NONE;

  constructor(
    private readonly core: Core,
    private readonly names: Names,
    private readonly text: Text,
  ) {}

  clear(): void {
    this.used.length = this.usedEnds.length = this.pending.length = this.pendingIn.length = 0;
  }

  /** Returns the type row for the name. */
  useType(name: number, position: number): number {
    this.used.push(name);
    const { core, names } = this;
    const latest = names.reference(name);
    if (core.typeCount - latest < NEARBY_ROWS && latest !== NONE) return latest;
    const type = names.declaredType(name);
    const row = core.addType(TypeKind.Reference, type, names.declaration(name), NONE, position);
    names.setReference(name, row);
    if (type === NONE) this.postpone(DeclarationKind.Type, name, row);
    return row;
  }

  useConstant(name: number, position: number): void {
    this.used.push(name);
    const op = this.core.addOp(OpCode.Constant, NONE, position);
    if (!this.connect(DeclarationKind.Constant, name, op)) this.postpone(DeclarationKind.Constant, name, op);
  }

  declare(kind: DeclarationKind, name: number, body: number, position: number): void {
    const { core } = this;
    const earlier = this.names.declaration(name);
    if (earlier !== NONE) {
      const note = this.text.noteAt(core.declarationPosition(earlier), 'the first declaration is here');
      this.text.fail(position, problems.duplicateName(this.names.spelling(name)), [note]);
    }
    const row = core.addDeclaration(kind, name, body, position);
    if (row > 0) core.setDeclarationNextInOrder(row - 1, row);
    this.names.setDeclaration(name, row, kind === DeclarationKind.Type ? body : NONE);
    this.usedEnds.push(this.used.length);
  }

  /** Returns the first declaration in order. Without a forward reference, that is source order. */
  resolve(): number {
    const { words, length } = this.pending;
    for (let at = 0; at < length; at += 3) {
      if (!this.connect(words[at], words[at + 1], words[at + 2]))
        this.failToConnect(words[at], words[at + 1], words[at + 2]);
    }
    if (length > 0) return this.sort();
    return this.core.declarationCount > 0 ? 0 : NONE;
  }

  /** The same for the declarations with these names, and for those that they use. The others are left out of the order. */
  resolveOnly(names: readonly string[]): number {
    const { core, pending, pendingIn, used, usedEnds } = this;
    const roots = Array.from({ length: core.declarationCount }, (_, row) => row).filter((row) =>
      names.includes(this.nameOfDeclaration(row)),
    );
    const needed = new Set(roots);
    for (const row of needed) {
      spendHeap(32);
      for (let use = row === 0 ? 0 : usedEnds.words[row - 1]; use < usedEnds.words[row]; use++)
        if (this.names.declaration(used.words[use]) !== NONE) needed.add(this.names.declaration(used.words[use]));
    }
    for (let index = 0; index < pendingIn.length; index++) {
      const [kind, name, row] = pending.words.subarray(index * 3, index * 3 + 3);
      if (needed.has(pendingIn.words[index]) && !this.connect(kind, name, row)) this.failToConnect(kind, name, row);
    }
    const visits = new Uint8Array(core.declarationCount);
    this.firstInOrder = this.lastInOrder = NONE;
    for (const row of roots) if (visits[row] !== Visit.Done) this.putAfterItsUses(row, visits);
    return this.firstInOrder;
  }

  private postpone(kind: DeclarationKind, name: number, row: number): void {
    this.pending.push(kind);
    this.pending.push(name);
    this.pending.push(row);
    this.pendingIn.push(this.core.declarationCount);
  }

  private connect(kind: DeclarationKind, name: number, row: number): boolean {
    const { core } = this;
    const declaration = this.names.declaration(name);
    if (declaration === NONE || core.declarationKind(declaration) !== kind) return false;
    if (kind === DeclarationKind.Constant) {
      core.setOpArgument(row, core.declarationBody(declaration));
    } else {
      core.setTypeInner(row, core.declarationBody(declaration));
      core.setTypeExtra(row, declaration);
    }
    return true;
  }

  private failToConnect(kind: DeclarationKind, name: number, row: number): never {
    const { core, text } = this;
    const isType = kind === DeclarationKind.Type;
    const position = isType ? core.typePosition(row) : core.opPosition(row);
    const spelling = this.names.spelling(name);
    const declaration = this.names.declaration(name);
    if (declaration === NONE) {
      const fixedWidth = /^(u?)int(8|16|32|64|128)_t$/.exec(spelling);
      const hint = fixedWidth
        ? `did you mean '${fixedWidth[1] || 'i'}${fixedWidth[2]}'?`
        : didYouMean(spelling, this.candidates(kind));
      text.fail(position, problems.unknownName(spelling, hint));
    }
    const note = text.noteAt(core.declarationPosition(declaration), 'it is declared here');
    return text.fail(position, isType ? problems.notAType(spelling) : problems.notAConstant(spelling), [note]);
  }

  private *candidates(kind: DeclarationKind): Iterable<string> {
    for (let row = 0; row < this.core.declarationCount; row++) {
      if (this.core.declarationKind(row) === kind) yield this.nameOfDeclaration(row);
    }
    yield* kind === DeclarationKind.Type ? KNOWN_WORDS.slice(0, Token.Const) : [KNOWN_WORDS[Token.BitsPerByte]];
  }

  private nameOfDeclaration(row: number): string {
    return this.names.spelling(this.core.declarationName(row));
  }

  /** Source order, except that a declaration which looks ahead gets what it uses put before it. */
  private sort(): number {
    const { core, pendingIn } = this;
    const count = core.declarationCount;
    const visits = new Uint8Array(count);
    for (let index = 0; index < pendingIn.length; index++) visits[pendingIn.words[index]] = Visit.LooksAhead;
    this.firstInOrder = this.lastInOrder = NONE;
    for (let row = 0; row < count; row++) {
      if (visits[row] === Visit.NotYet) this.putNext(row, visits);
      else if (visits[row] === Visit.LooksAhead) this.putAfterItsUses(row, visits);
    }
    return this.firstInOrder;
  }

  private putNext(row: number, visits: Uint8Array): void {
    visits[row] = Visit.Done;
    if (this.lastInOrder === NONE) this.firstInOrder = row;
    else this.core.setDeclarationNextInOrder(this.lastInOrder, row);
    this.core.setDeclarationNextInOrder(row, NONE);
    this.lastInOrder = row;
  }

  /** A depth-first search. */
  private putAfterItsUses(root: number, visits: Uint8Array): void {
    const usedEnds = this.usedEnds.words;
    const path: number[] = [];
    const nextUses: number[] = [];
    const open = (row: number): void => {
      spendHeap(32);
      visits[row] = Visit.Open;
      path.push(row);
      nextUses.push(row === 0 ? 0 : usedEnds[row - 1]);
    };
    for (open(root); path.length > 0; ) {
      const top = path.length - 1;
      if (nextUses[top] < usedEnds[path[top]]) {
        const needed = this.names.declaration(this.used.words[nextUses[top]++]);
        if (visits[needed] === Visit.Open) this.failOnCycle(path.slice(path.indexOf(needed)));
        if (visits[needed] !== Visit.Done) open(needed);
      } else {
        this.putNext(path[top], visits);
        path.pop();
        nextUses.pop();
      }
    }
  }

  private failOnCycle(cycle: readonly number[]): never {
    const shown = cycle.slice(0, MAX_CHAIN_SHOWN);
    const chain = shown.map((row) => this.nameOfDeclaration(row).slice(0, 80));
    const notes = shown.slice(1).map((row, index) => {
      return this.text.noteAt(this.core.declarationPosition(row), `'${chain[index]}' uses '${chain[index + 1]}'`);
    });
    if (cycle.length > shown.length) chain.push(`(${cycle.length - shown.length} more)`);
    const problem = problems.cycle(chain[0], [...chain, chain[0]].join(' -> '));
    return this.text.fail(this.core.declarationPosition(cycle[0]), problem, notes);
  }
}
