// What a change to the source did to the ABI. Types and fields are matched by name.

import { checkObject, checkSource, checkType } from '../arguments';
import { withProgram } from '../inputs';
import type { Source } from '../options';
import { resolveTarget } from '../targets/resolve';
import { Fingerprints, kindOf } from './fingerprints';
import { Selection } from './selection';
import { isFiller, isRecord, type Shape, type ShapeField, Shapes, type Use } from './shapes';
import type { Change, DiffVersionsOptions, VersionDiff } from './types';
import { amount, byteAndBit } from './words';

export function diffVersions(oldSource: Source, newSource: Source, options: DiffVersionsOptions = {}): VersionDiff {
  checkSource(oldSource, 'oldSource');
  checkSource(newSource, 'newSource');
  checkObject(options, 'options');
  checkType(options.oldFileName, 'string', 'options.oldFileName');
  const selection = new Selection(options);
  const typesOf = (source: Source, fileName: string | undefined): Map<string, Use> =>
    withProgram(
      source,
      { ...options, fileName },
      (program) => new Map(selection.types(program, new Shapes(program)).map(({ name, use }) => [name, use])),
    );
  const olds = typesOf(oldSource, options.oldFileName ?? options.fileName);
  const news = typesOf(newSource, options.fileName);
  selection.checkFound();

  const fingerprints = new Fingerprints(true);
  const changes: Change[] = [];
  for (const type of new Set([...olds.keys(), ...news.keys()])) {
    for (const change of typeChanges(olds.get(type), news.get(type), fingerprints)) changes.push({ type, ...change });
  }
  const { name, compiler } = resolveTarget(options);
  return { version: 1, differs: changes.length > 0, target: name, compiler, changes };
}

type Found = Omit<Change, 'type'>;

function* typeChanges(old: Use | undefined, now: Use | undefined, fingerprints: Fingerprints): Iterable<Found> {
  const change = (
    kind: Change['kind'],
    message: string,
    oldBits: number | null = null,
    newBits: number | null = null,
  ): Found => ({ field: null, kind, oldBits, newBits, message });
  if (old === undefined || now === undefined) {
    yield change(
      old === undefined ? 'added' : 'removed',
      old === undefined ? 'added' : 'removed',
      old?.shape.sizeBits,
      now?.shape.sizeBits,
    );
    return;
  }
  const [a, b] = [old.shape, now.shape];
  if (a.sizeBits !== b.sizeBits)
    yield change('resized', `size changed from ${a.sizeBits / 8} to ${amount(b.sizeBits)}`, a.sizeBits, b.sizeBits);
  if (old.alignBits !== now.alignBits)
    yield change(
      'realigned',
      `alignment changed from ${old.alignBits / 8} to ${amount(now.alignBits)}`,
      old.alignBits,
      now.alignBits,
    );
  if (fingerprints.of(a) === fingerprints.of(b)) return;
  if (kindOf(a) !== kindOf(b)) yield change('retyped', `changed from ${kindOf(a)} to ${kindOf(b)}`);
  if (isRecord(a) && isRecord(b)) yield* fieldChanges(fieldsByPath(a), fieldsByPath(b), fingerprints);
  else if (a.sizeBits === b.sizeBits && kindOf(a) === kindOf(b)) yield change('changed-inside', 'its elements changed');
}

/** With the fields of anonymous members and of records written in place, at their offsets from the start. */
function fieldsByPath(
  record: Shape,
  prefix: string = '',
  baseBits: number = 0,
  fields: Map<string, ShapeField> = new Map(),
): Map<string, ShapeField> {
  for (const field of record.fields) {
    if (isFiller(field)) continue;
    const offsetBits = baseBits + field.offsetBits;
    let path = prefix + (field.name ?? '');
    // The layout language lets a name repeat.
    if (fields.has(path) && field.name !== null) path += ` (at ${byteAndBit(offsetBits)})`;
    if (field.name !== null) fields.set(path, { ...field, offsetBits });
    if (field.name === null || isOpened(field))
      fieldsByPath(field.type.shape, field.name === null ? prefix : `${path}.`, offsetBits, fields);
  }
  return fields;
}

function isOpened({ type, isBitField }: ShapeField): boolean {
  return type.isInPlace && isRecord(type.shape) && !isBitField;
}

function* fieldChanges(
  olds: ReadonlyMap<string, ShapeField>,
  news: ReadonlyMap<string, ShapeField>,
  fingerprints: Fingerprints,
): Iterable<Found> {
  // Where only one version writes a record in place, it is compared as a whole.
  const isComparable = (path: string): boolean => {
    const parent = path.slice(0, Math.max(0, path.lastIndexOf('.')));
    return (
      parent === '' || [olds.get(parent), news.get(parent)].every((field) => field !== undefined && isOpened(field))
    );
  };
  for (const field of new Set([...olds.keys(), ...news.keys()])) {
    const [old, now] = [olds.get(field), news.get(field)];
    const change = (
      kind: Change['kind'],
      words: string,
      oldBits: number | null = null,
      newBits: number | null = null,
    ): Found => ({ field, kind, oldBits, newBits, message: `${field} ${words}` });
    if (!isComparable(field)) continue;
    if (old !== undefined && now === undefined)
      yield change('removed', `removed from offset ${byteAndBit(old.offsetBits)}`, old.offsetBits);
    if (old === undefined && now !== undefined)
      yield change(
        'added',
        `added at offset ${byteAndBit(now.offsetBits)}, ${amount(now.sizeBits)}`,
        null,
        now.offsetBits,
      );
    if (old === undefined || now === undefined) continue;
    if (old.offsetBits !== now.offsetBits) {
      yield change(
        'moved',
        `moved from offset ${byteAndBit(old.offsetBits)} to ${byteAndBit(now.offsetBits)}`,
        old.offsetBits,
        now.offsetBits,
      );
    }
    const [a, b] = [old.type.shape, now.type.shape];
    if (old.sizeBits !== now.sizeBits)
      yield change(
        'resized',
        `resized from ${amount(old.sizeBits)} to ${amount(now.sizeBits)}`,
        old.sizeBits,
        now.sizeBits,
      );
    else if (kindOf(a) !== kindOf(b))
      yield change('retyped', `changed type from ${old.type.spelling} to ${now.type.spelling}`);
    else if (
      !old.isBitField &&
      !now.isBitField &&
      !(isOpened(old) && isOpened(now)) &&
      fingerprints.of(a) !== fingerprints.of(b)
    ) {
      yield change('changed-inside', `changed inside its type, ${now.type.spelling}`);
    }
  }
}
