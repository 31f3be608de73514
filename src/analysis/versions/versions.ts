// What a change to the source did to the ABI. Types and fields are matched by name.

import { checkObject, checkSource, checkType } from '../../base/arguments';
import { spendHeap, withinHeap } from '../../base/heap';
import type { Source } from '../../base/options';
import { describePart } from '../../core/roles';
import { DEFAULT_FILE_NAME, withProgram } from '../../languages/inputs';
import type { ByteOrder } from '../../targets/abi';
import { resolveTarget } from '../../targets/resolve';
import { AlikeTargets, type Watcher } from '../alike-targets';
import { Fingerprints } from '../diff/fingerprints';
import { Selection } from '../selection';
import { comparedKind, isFiller, isRecord, type Shape, type ShapeField, Shapes, type Use } from '../shapes';
import { amount, byteAndBit } from '../words';
import type { Change, DiffVersionsOptions, VersionDiff } from './types';

/** Calls that share `alike` must differ only in their targets. */
export function diffVersions(
  oldSource: Source,
  newSource: Source,
  options: DiffVersionsOptions = {},
  alike: AlikeTargets<Change[]> = new AlikeTargets(1, options),
): VersionDiff {
  checkSource(oldSource, 'oldSource');
  checkSource(newSource, 'newSource');
  checkObject(options, 'options');
  checkType(options.oldFileName, 'string', 'options.oldFileName');
  const target = resolveTarget(options);
  const changes = withinHeap(options.fileName ?? DEFAULT_FILE_NAME, () =>
    alike.resultFor(target, (watch) => changesBetween(oldSource, newSource, options, target.byteOrder, watch)),
  );
  return { version: 1, differs: changes.length > 0, target: target.name, compiler: target.compiler, changes };
}

function changesBetween(
  oldSource: Source,
  newSource: Source,
  options: DiffVersionsOptions,
  byteOrder: ByteOrder,
  watch: Watcher,
): Change[] {
  const selection = new Selection(options);
  const fingerprints = new Fingerprints(true);
  const typesOf = (source: Source, fileName: string | undefined, earlier?: Map<string, Use>): Map<string, Use> =>
    withProgram(source, { ...options, fileName }, (program) => {
      const uses = new Map<string, Use>();
      for (const { name, use } of selection.types(watch(program), new Shapes(program, fingerprints.of(program)))) {
        spendHeap(96);
        // To C++ a `class` and a `struct` are one kind of type.
        const twin = name.replace(/^(?:class|struct) /, (keyword) => (keyword === 'class ' ? 'struct ' : 'class '));
        uses.set(earlier?.has(twin) && !earlier.has(name) ? twin : name, use);
      }
      return uses;
    });
  const olds = typesOf(oldSource, options.oldFileName ?? options.fileName);
  const news = typesOf(newSource, options.fileName, olds);
  selection.checkFound();

  const changes: Change[] = [];
  const compared: Compared = { byteOrder, records: new Map() };
  for (const type of keysOfBoth(olds, news)) {
    for (const change of typeChanges(olds.get(type), news.get(type), compared)) {
      spendHeap(256);
      changes.push({ type, ...change });
    }
  }
  return changes;
}

function* keysOfBoth(olds: ReadonlyMap<string, unknown>, news: ReadonlyMap<string, unknown>): Iterable<string> {
  yield* olds.keys();
  for (const key of news.keys()) if (!olds.has(key)) yield key;
}

function kindOf({ kind }: Shape): string {
  return comparedKind(kind);
}

type Found = Omit<Change, 'type'>;

interface Compared {
  /** The target's. */
  byteOrder: ByteOrder;
  /** By the old record and the new. A record can have any number of names, and is compared once. */
  records: Map<Shape, Map<Shape, Found[]>>;
}

function* typeChanges(old: Use | undefined, now: Use | undefined, compared: Compared): Iterable<Found> {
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
  if (a.fingerprint === b.fingerprint) return;
  if (kindOf(a) !== kindOf(b)) yield change('retyped', `changed from ${kindOf(a)} to ${kindOf(b)}`);
  if (isRecord(a) && isRecord(b)) yield* recordChanges(a, b, compared);
  else if (a.sizeBits === b.sizeBits && kindOf(a) === kindOf(b)) yield change('changed-inside', 'its elements changed');
}

function recordChanges(old: Shape, now: Shape, { byteOrder, records }: Compared): Found[] {
  spendHeap(512);
  const byNew = records.get(old) ?? new Map<Shape, Found[]>();
  const changes = byNew.get(now) ?? Array.from(fieldChanges(fieldsByPath(old), fieldsByPath(now), byteOrder));
  records.set(old, byNew.set(now, changes));
  return changes;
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
    const name = field.role === undefined ? field.name : describePart(field.role, field.type.spelling);
    let path = prefix + (name ?? '');
    spendHeap(256 + path.length);
    // The layout language lets a name repeat.
    if (fields.has(path) && name !== null) path += ` (at ${byteAndBit(offsetBits)})`;
    if (name !== null) fields.set(path, { ...field, offsetBits });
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
  usual: ByteOrder,
): Iterable<Found> {
  // Where only one version writes a record in place, it is compared as a whole.
  const isComparable = (path: string): boolean => {
    const parent = path.slice(0, Math.max(0, path.lastIndexOf('.')));
    return (
      parent === '' || [olds.get(parent), news.get(parent)].every((field) => field !== undefined && isOpened(field))
    );
  };
  for (const field of keysOfBoth(olds, news)) {
    const [old, now] = [olds.get(field), news.get(field)];
    const change = (
      kind: Change['kind'],
      words: string,
      oldBits: number | null = null,
      newBits: number | null = null,
    ): Found => ({ field, kind, oldBits, newBits, message: `${field} ${words}` });
    if (!isComparable(field)) continue;
    spendHeap(512);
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
    else if ((old.byteOrder ?? usual) !== (now.byteOrder ?? usual))
      yield change('retyped', `changed from ${old.byteOrder ?? usual}-endian to ${now.byteOrder ?? usual}-endian`);
    else if (
      now.role === undefined &&
      !old.isBitField &&
      !now.isBitField &&
      !(isOpened(old) && isOpened(now)) &&
      a.fingerprint !== b.fingerprint
    ) {
      yield change('changed-inside', `changed inside its type, ${now.type.spelling}`);
    }
  }
}
