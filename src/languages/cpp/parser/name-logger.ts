// Logs the names that a class's declarations declare and use. The parser skips most of their text, so it logs from the
// tape once it has found where each declaration, initialiser and function body starts and ends.

import { spendHeap } from '../../../base/heap';
import type { NameLog } from '../../c/name-log';
import type { Kind } from '../../c/tokens/kinds';
import type { Word } from '../../c/tokens/words';
import type { Reading } from '../reading';
import { ClassScope } from '../scopes';
import type { Tape } from '../tape';
import { afterPath, isOpener, itemEnd } from './skipping';

/** Outside an initialiser, only the operand of one of these, or a qualified name, can name a data member. */
// biome-ignore format: a table
const TAKES_MEMBER = new Set<Kind>([
  'sizeof', 'decltype', 'typeof', '_Alignof', '__alignof__', '__builtin_offsetof', '__attribute__',
]);
const BEFORE_TAG = new Set<Kind>(['struct', 'class', 'union', 'enum']);

/** The logger of the class that the parser is in, if orders are to be proposed. A template's text is never reordered. */
export function nameLoggerOf(reading: Reading): NameLogger | undefined {
  const log = reading.unit.nameLog;
  const scope = reading.scopes.current;
  if (log === undefined || !(scope instanceof ClassScope) || scope.isDependent) return undefined;
  const names = reading.nameLoggers.get(scope) ?? new NameLogger(reading, scope, log);
  reading.nameLoggers.set(scope, names);
  return names;
}

export class NameLogger {
  private readonly tape: Tape;
  /** A map's iterator also gives the keys that are added later. */
  private readonly declared: Iterator<Word, undefined>;
  private declaredCount = 0;

  constructor(
    private readonly reading: Reading,
    private readonly scope: ClassScope,
    private readonly log: NameLog,
  ) {
    spendHeap(256);
    this.tape = reading.tape;
    this.declared = scope.names.keys();
  }

  /** For a declaration that has just been read. */
  declaration(start: number, end: number): void {
    const { tape, log, scope, reading } = this;
    for (; this.declaredCount < scope.names.size; this.declaredCount++)
      log.add('declared', this.declared.next().value?.text ?? '', tape.position(start), scope.type);
    let operandEnd = start;
    for (let index = start; index < end; ) {
      const after = reading.loggedText.get(index);
      if (after !== undefined) {
        index = after;
        continue;
      }
      if (index >= operandEnd && TAKES_MEMBER.has(tape.kind(index)))
        operandEnd = tape.kind(index + 1) === '(' ? tape.closer(index + 1) : itemEnd(reading, index);
      if (this.isLookedUp(index)) {
        const before = tape.kind(index - 1);
        const role = BEFORE_TAG.has(before) ? 'tag' : index < operandEnd || before === '::' ? 'read' : 'used';
        log.add(role, tape.text(index), tape.position(index));
      }
      index++;
    }
    this.settle(start, end);
  }

  /** For a data member's default initialiser. */
  initialiser(start: number, end: number): void {
    const { tape, log } = this;
    for (let index = start; index < end; index++) {
      if (!this.isLookedUp(index)) continue;
      const [name, next] = [tape.text(index), tape.kind(index + 1)];
      log.add('read', name, tape.position(index));
      if (name === 'this' ? next !== '->' : next === '(') log.add('called', name, tape.position(index));
    }
    this.settle(start, end);
  }

  /**
   * For a function with a body. `list` is the colon of a constructor's initialisers, or else the body's brace. From there
   * on the whole class is in sight, wherever the function stands ([class.mem.general]), so no name is logged as used.
   */
  functionBody(parameters: number, list: number, body: number, end: number): void {
    const { tape, log, scope, reading } = this;
    const hidden = new Set<string>();
    for (let index = parameters; list < body && index < tape.closer(parameters); index++) hidden.add(tape.text(index));
    for (let item = list + 1; item < body; item = itemEnd(reading, item) + 1) {
      const opening = afterPath(reading, item);
      for (let index = opening; isOpener(tape.kind(opening)) && index < tape.closer(opening); index++) {
        if (this.isLookedUp(index) && (!hidden.has(tape.text(index)) || tape.kind(index - 1) === '->'))
          log.add('read for member', tape.text(index), tape.position(index), scope.type, tape.text(opening - 1));
      }
    }
    this.settle(list, end);
  }

  /** False for what is no name, and for a member of another object. */
  private isLookedUp(index: number): boolean {
    const { tape } = this;
    if (tape.kind(index) !== 'name' || tape.kind(index - 1) === '.') return false;
    // After a function's parameters, an arrow starts the type of its result.
    const isOfOther = tape.kind(index - 1) === '->' && tape.kind(index - 2) === 'name';
    return !isOfOther || tape.text(index - 2) === 'this';
  }

  private settle(start: number, end: number): void {
    spendHeap(64);
    if (end > start) this.reading.loggedText.set(start, end);
  }
}
