// Finds where things end on the tape, without reading them. The hard part is to tell which `<` opens a list.

import { NONE } from '../../../../assembly/schema';
import { MAX_NESTING } from '../../../base/limits';
import type { Kind } from '../../c/tokens/kinds';
import type { Entity } from '../entities';
import { lookUp, lookUpIn } from '../lookup';
import type { Reading } from '../reading';
import type { Tape } from '../tape';

export function isOpener(kind: Kind): boolean {
  return kind === '(' || kind === '[' || kind === '{';
}

function endsAll(kind: Kind): boolean {
  return kind === ';' || kind === ')' || kind === ']' || kind === '}' || kind === 'end';
}

/** What the name at this place means, as far as can be told without an instance of anything. */
export function glanceAt(reading: Reading, index: number, depth: number = 0): Entity | undefined {
  const { tape } = reading;
  const word = tape.kind(index) === 'name' ? tape.word(index) : undefined;
  if (word === undefined || depth > MAX_NESTING) return undefined;
  if (index === 0 || tape.kind(index - 1) !== '::') {
    const { dependentUses, unit } = reading;
    const { doubt } = unit;
    const entity = lookUp(reading, word, tape.kind(index + 1) === '::' ? 'type' : 'anything');
    reading.dependentUses = dependentUses;
    unit.doubt = doubt;
    return entity;
  }
  const outer = index < 2 ? undefined : glanceAt(reading, index - 2, depth + 1);
  const scope =
    outer?.kind === 'namespace'
      ? outer.scope
      : outer?.kind === 'type'
        ? reading.scopeOf.get(outer.type.plain)
        : undefined;
  return scope && lookUpIn(reading, scope, word, 'anything');
}

/** For a `<`. A member of something that we have not looked into counts as a template only if `trustsMembers`. */
function opensList(reading: Reading, index: number, trustsMembers: boolean): boolean {
  const { tape } = reading;
  const before = tape.kind(index - 1);
  if (before !== 'name') return before === 'template' || before === 'cast';
  const entity = glanceAt(reading, index - 1);
  if (entity !== undefined) return entity.kind !== 'variable' && entity.kind !== 'constant';
  return trustsMembers || tape.kind(index - 2) !== '::' || /^[a-z]/.test(tape.text(index - 3));
}

function listEnd(reading: Reading, opening: number, trustsMembers: boolean, takesDefaults: boolean): number {
  const { tape } = reading;
  let depth = 1;
  for (let index = opening + 1; depth <= MAX_NESTING; index++) {
    const kind = tape.kind(index);
    if (endsAll(kind) || (kind === '=' && !takesDefaults)) break;
    if (kind === '{' && tape.kind(index - 1) !== 'name' && tape.kind(index - 1) !== '>') break;
    if (isOpener(kind)) index = tape.closer(index);
    else if (kind === '<' && opensList(reading, index, trustsMembers)) depth++;
    else if (kind === '>' && --depth === 0) return index + 1;
    if (index === NONE) break;
  }
  return NONE;
}

/** For a `<` that is taken to open a list: the place after its `>`, or NONE. */
export function afterAngles(reading: Reading, opening: number): number {
  const takesDefaults = reading.tape.kind(opening - 1) === 'template';
  const end = listEnd(reading, opening, true, takesDefaults);
  return end === NONE ? listEnd(reading, opening, false, takesDefaults) : end;
}

/** Moves past one token, or past all that it opens. */
export function afterToken(reading: Reading, index: number): number {
  const kind = reading.tape.kind(index);
  if (isOpener(kind)) return reading.tape.afterGroup(index);
  return kind === '<' && opensList(reading, index, true) ? Math.max(afterAngles(reading, index), index + 1) : index + 1;
}

/** The `,`, the `;` or the closing bracket that ends an item of a list. In a list of arguments, a `>` does too. */
export function itemEnd(reading: Reading, start: number, stop?: Kind): number {
  const { tape } = reading;
  let index = start;
  for (let kind = tape.kind(index); kind !== ',' && kind !== stop && !endsAll(kind); kind = tape.kind(index))
    index = isOpener(kind) && tape.closer(index) === NONE ? index + 1 : afterToken(reading, index);
  return index;
}

/** path = '::'? list('template'? '~'? NAME arguments?, '::'). It stops before a `::` that no name follows. */
export function afterPath(reading: Reading, start: number): number {
  const { tape } = reading;
  let index = start;
  if (tape.kind(index) === 'decltype' && tape.kind(index + 1) === '(') index = tape.afterGroup(index + 1);
  for (;;) {
    let next = index;
    if (tape.kind(next) === '::') next++;
    else if (index !== start) return index;
    if (tape.kind(next) === 'template' || tape.kind(next) === '~') next++;
    if (tape.kind(next++) !== 'name') return index;
    index = tape.kind(next) === '<' ? Math.max(afterAngles(reading, next), next) : next;
  }
}

/** Where the names of a path are, without those among its arguments. */
export function namesOfPath(reading: Reading, start: number, end: number): number[] {
  const { tape } = reading;
  const names: number[] = [];
  for (let index = start; index < end; ) {
    const kind = tape.kind(index);
    if (kind === 'name') names.push(index);
    index = kind === '<' ? Math.max(afterAngles(reading, index), index + 1) : afterToken(reading, index);
  }
  return names;
}

export function afterAttributes(tape: Tape, start: number): number {
  for (let index = start; ; ) {
    const kind = tape.kind(index);
    const isKeyword = kind === '__attribute__' || kind === '__declspec' || kind === '_Alignas' || kind === 'asm';
    if (isKeyword && tape.kind(index + 1) === '(') index = tape.afterGroup(index + 1);
    else if (kind === '[' && tape.kind(index + 1) === '[') index = tape.afterGroup(index);
    else return index;
  }
}

/** For a declaration that is not read, or could not be. It ends with a `;`, or with the body of a function. */
export function afterDeclaration({ tape }: Reading, start: number): number {
  let mayBeFunction = false;
  let definesType = false;
  for (let index = start; ; index++) {
    const kind = tape.kind(index);
    if (kind === ';') return index + 1;
    if (kind === '}' || kind === 'end') return index;
    if (index > start && (kind === 'namespace' || (kind === 'access' && tape.kind(index + 1) === ':'))) return index;
    if (kind === '(' || kind === '=') mayBeFunction = kind === '(' && !definesType;
    if (kind === 'class' || kind === 'struct' || kind === 'union' || kind === 'enum') {
      definesType = true;
      mayBeFunction = false;
    }
    if (!isOpener(kind) || tape.closer(index) === NONE) continue;
    index = tape.closer(index);
    if (kind === '{' && mayBeFunction && tape.kind(index + 1) !== ',' && tape.kind(index + 1) !== '{') return index + 1;
  }
}
