// Expands a pattern such as `T *...`, by reading it once for each item of its packs.

import type { Word } from '../../c/tokens/words';
import type { Argument, Pack } from '../entities';
import { itemEnd } from '../parser/skipping';
import { unsupported } from '../problems';
import type { Reading } from '../reading';
import { Scope } from '../scopes';

export function packNamed({ scopes }: Reading, word: Word | undefined): Pack | undefined {
  for (let scope: Scope | undefined = scopes.current; scope?.isDependent && word !== undefined; scope = scope.parent) {
    const pack = scope.packs?.get(word);
    if (pack !== undefined) return pack;
  }
  return undefined;
}

/** Whether a `...` can be an expansion here. */
export function seesPacks({ scopes }: Reading): boolean {
  for (let scope: Scope | undefined = scopes.current; scope?.isDependent; scope = scope.parent)
    if (scope.packs) return true;
  return false;
}

/** Where the `...` that makes an item of a list an expansion is, or else the item's end. */
export function ellipsisIn(reading: Reading, start: number, end: number): number {
  let index = itemEnd(reading, start, '...');
  while (index < end && reading.tape.kind(index - 1) === 'sizeof') index = itemEnd(reading, index + 1, '...');
  return Math.min(index, end);
}

/** `read` reads the item from its start, in the current scope. */
export function expansions(reading: Reading, start: number, end: number, read: () => Argument): Argument[] {
  const { tape, scopes } = reading;
  const ellipsis = seesPacks(reading) ? ellipsisIn(reading, start, end) : end;
  const packs = new Map<Word, Pack>();
  for (let index = start; index < ellipsis && ellipsis < end; index++) {
    const word = tape.word(index);
    const pack = packNamed(reading, word);
    if (word !== undefined && pack !== undefined && tape.kind(index - 2) !== '...') packs.set(word, pack);
  }
  const [first, ...others] = packs.values();
  if (first === undefined) return [read()];
  if (others.some(({ items }) => items.length !== first.items.length))
    throw unsupported(tape.position(start), 'expanding packs of different lengths together');
  reading.dependentUses++;
  reading.spend(first.items.length * (end - start), tape.position(start));
  return first.items.map(({ isExpansion }, at) => {
    const scope = new Scope('parameters', scopes.current);
    for (const [word, { items }] of packs) scopes.bind(word, items[at], scope);
    const argument = scopes.within(scope, read);
    if (!isExpansion || argument.kind === 'template') return argument;
    return argument.kind === 'type'
      ? { kind: 'type', type: argument.type, qualifiers: argument.qualifiers, isPredeclared: false, isExpansion }
      : { ...argument, isExpansion };
  });
}
