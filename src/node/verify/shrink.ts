// Shrinks a type that the compiler lays out differently, until no one step keeps the difference.
// A round tries many steps in one run of the compiler, and takes the shortest that still differs.

import { printSketch, type Sketch, type SketchField } from './sketch';

const CANDIDATES_PER_RUN = 150;
const MAX_CANDIDATES_PER_ROUND = 1500;
const MAX_ROUNDS = 300;
const CHAR: Sketch = { kind: 'leaf', text: 'char' };
const PLAIN_TYPES: Sketch[] = [CHAR, { kind: 'leaf', text: 'int' }, { kind: 'leaf', text: 'long long' }];

/** Says which of the sketches still differ. */
export type Oracle = (candidates: readonly Sketch[]) => Promise<boolean[]>;

/** Undefined if the difference does not show in the sketch at all. */
export async function shrink(start: Sketch, differs: Oracle): Promise<Sketch | undefined> {
  if (!(await differs([start]))[0]) return undefined;
  let best = start;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const candidates = shorterThan(best);
    let next: Sketch | undefined;
    for (let at = 0; at < candidates.length && next === undefined; at += CANDIDATES_PER_RUN) {
      const some = candidates.slice(at, at + CANDIDATES_PER_RUN);
      next = some[(await differs(some)).indexOf(true)];
    }
    if (next === undefined) break;
    best = next;
  }
  return best;
}

function shorterThan(sketch: Sketch): Sketch[] {
  const limit = printSketch(sketch, 'T').length;
  const found: { candidate: Sketch; length: number }[] = [];
  let tried = 0;
  for (const candidate of simpler(sketch)) {
    const { length } = printSketch(candidate, 'T');
    if (length < limit) found.push({ candidate, length });
    if (++tried === MAX_CANDIDATES_PER_ROUND) break;
  }
  return found.sort((a, b) => a.length - b.length).map(({ candidate }) => candidate);
}

function* withoutOne<Item>(items: readonly Item[]): Iterable<Item[]> {
  if (items.length > 8) yield* [items.slice(0, items.length >> 1), items.slice(items.length >> 1)];
  for (const index of items.keys()) yield items.toSpliced(index, 1);
}

/** Every sketch that is one step simpler, the outer steps first. */
function* simpler(sketch: Sketch): Iterable<Sketch> {
  yield* PLAIN_TYPES;
  if ('annotations' in sketch)
    for (const annotations of withoutOne(sketch.annotations)) yield { ...sketch, annotations };
  if (sketch.kind === 'enum') for (const values of withoutOne(sketch.values)) yield { ...sketch, values };
  if ('inner' in sketch) {
    yield sketch.inner;
    for (const inner of simpler(sketch.inner)) yield { ...sketch, inner };
  }
  if (!('fields' in sketch)) return;
  for (const fields of withoutOne(sketch.fields)) if (fields.length > 0) yield { ...sketch, fields };
  for (const field of sketch.fields) yield field.type;
  for (const [index, field] of sketch.fields.entries()) {
    for (const changed of simplerField(field)) yield { ...sketch, fields: sketch.fields.with(index, changed) };
  }
}

function* simplerField(field: SketchField): Iterable<SketchField> {
  for (const annotations of withoutOne(field.annotations)) yield { ...field, annotations };
  if (field.width !== undefined) {
    yield { ...field, named: true, width: undefined };
    yield { annotations: [], named: true, type: CHAR, width: undefined };
    if (field.width > 1n) yield { ...field, width: 1n };
  }
  for (const type of simpler(field.type)) yield { ...field, type };
}
