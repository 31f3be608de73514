// Every change to a type's layout, harmless or not. Fields are matched by name, and signs and pointees are not looked at.
// This is the verdict without `--breaking`, which programs rely on as it is; breaks/ has the rules of a maintainer.

import { spendHeap } from '../../base/heap';
import { describePart, isBase } from '../../core/roles';
import type { FieldReport, TypeReport } from '../../output/report-types';
import { Memo } from '../memo';
import { byteAndBit } from '../words';
import { type Both, isRecord, PairTable, type Snapshot, withoutTypedefs } from './snapshot';
import { changes, type Found, found } from './wording';

/** An enum is as good as an integer. Undefined for a type that the report lacks. */
function kindOf({ kind, scalar }: TypeReport): string | undefined {
  if (kind === 'reference') return undefined;
  if (kind === 'struct' || kind === 'union' || kind === 'array' || kind === 'pointer') return kind;
  if (kind === 'enum' || kind === 'complex') return kind === 'enum' ? 'integer' : 'floating';
  if (kind !== 'builtin' || scalar === undefined) return 'opaque';
  return scalar === 'pointer' || scalar === 'floating' ? scalar : 'integer';
}

function differInKind(types: Both<TypeReport>): boolean {
  const [old, now] = types.map(kindOf);
  return old !== now && old !== undefined && now !== undefined;
}

/** An unnamed bit-field holds nothing, and only moves what follows. */
function dataFields({ fields = [] }: TypeReport): FieldReport[] {
  return fields.filter(({ name, bitField }) => name !== null || !bitField);
}

/** To GCC an atomic type is its plain one, at most aligned more. Clang may pad it, so there it is a type of its own. */
function withoutAtomic({ report }: Snapshot, type: TypeReport): TypeReport {
  return type.kind === 'atomic' && report.compiler === 'gcc' ? (type.type ?? type) : type;
}

function plainOf(snapshot: Snapshot, type: TypeReport): TypeReport {
  const resolved = snapshot.resolve(type);
  return resolved.kind === 'atomic' ? snapshot.resolve(withoutAtomic(snapshot, resolved)) : resolved;
}

/** Whether its record is written in place. */
function isOpened(snapshot: Snapshot, { type, bitField }: FieldReport): boolean {
  return !bitField && isRecord(withoutAtomic(snapshot, withoutTypedefs(type)));
}

export class LayoutChanges {
  private readonly pairs = new PairTable((types) => types);
  private readonly sameness: Memo<Both<TypeReport>, boolean> = new Memo(
    (types) => this.partsOf(types).flatMap((parts) => (this.haveParts(parts) ? [this.pairs.get(parts)] : [])),
    (types) => this.agreeOutside(types) && this.partsOf(types).every((parts) => this.areSame(parts)),
  );
  /** A record can have any number of names, and is compared once. */
  private readonly records = new PairTable((types) => Array.from(this.fieldChanges(types)));

  constructor(private readonly snapshots: Both<Snapshot>) {}

  *of(declared: Both<TypeReport>): Iterable<Found> {
    const types = this.resolve(declared);
    const [old, now] = types;
    if (old.sizeBits !== now.sizeBits) yield changes.typeResized(types);
    if (declared[0].fieldAlignBits !== declared[1].fieldAlignBits) yield changes.typeRealigned(declared);
    if (this.areSame(types)) return;
    if (differInKind(types)) yield found(null, 'retyped', `changed from ${kindOf(old)} to ${kindOf(now)}`);
    if (isRecord(old) && isRecord(now)) yield* this.records.get(types);
    else if (old.sizeBits === now.sizeBits && !differInKind(types))
      yield found(null, 'changed-inside', 'its elements changed');
  }

  private resolve([old, now]: Both<TypeReport>): Both<TypeReport> {
    return [plainOf(this.snapshots[0], old), plainOf(this.snapshots[1], now)];
  }

  /** All the way down, apart from their own alignment. */
  private areSame(types: Both<TypeReport>): boolean {
    if (this.haveParts(types)) return this.sameness.get(this.pairs.get(types));
    return types[0].sizeBits === types[1].sizeBits && !differInKind(types);
  }

  private haveParts([old, now]: Both<TypeReport>): boolean {
    return old.kind === now.kind && (old.kind === 'array' || isRecord(old));
  }

  private partsOf([old, now]: Both<TypeReport>): Both<TypeReport>[] {
    if (old.element !== undefined && now.element !== undefined) return [this.resolve([old.element, now.element])];
    const [olds, news] = [dataFields(old), dataFields(now)];
    if (olds.length !== news.length) return [];
    return olds.flatMap((field, index) => (field.bitField ? [] : [this.resolve([field.type, news[index].type])]));
  }

  private agreeOutside([old, now]: Both<TypeReport>): boolean {
    const [olds, news] = [dataFields(old), dataFields(now)];
    const agree = (a: FieldReport, b: FieldReport): boolean => {
      const [oldOrder, newOrder] = this.byteOrders([a, b]);
      const isSameField = a.name === b.name && a.role === b.role && a.bitField === b.bitField && oldOrder === newOrder;
      return isSameField && a.offsetBits === b.offsetBits && (!a.bitField || a.sizeBits === b.sizeBits);
    };
    const isSameLength = old.length === now.length && olds.length === news.length;
    return old.sizeBits === now.sizeBits && isSameLength && olds.every((field, index) => agree(field, news[index]));
  }

  private byteOrders([old, now]: Both<FieldReport>): Both<string | undefined> {
    return [old.byteOrder ?? this.snapshots[0].report.byteOrder, now.byteOrder ?? this.snapshots[1].report.byteOrder];
  }

  private *fieldChanges([oldRecord, newRecord]: Both<TypeReport>): Iterable<Found> {
    const olds = fieldsByPath(this.snapshots[0], dataFields(oldRecord));
    const news = fieldsByPath(this.snapshots[1], dataFields(newRecord));
    // Where only one version writes a record in place, it is compared as a whole.
    const isComparable = (path: string): boolean => {
      const parent = path.slice(0, Math.max(0, path.lastIndexOf('.')));
      return (
        parent === '' ||
        [olds.get(parent), news.get(parent)].every((field, side) => field && isOpened(this.snapshots[side], field))
      );
    };
    for (const path of new Set([...olds.keys(), ...news.keys()])) {
      if (!isComparable(path)) continue;
      spendHeap(512);
      const [old, now] = [olds.get(path), news.get(path)];
      if (old !== undefined && now !== undefined) yield* this.changesOfField(path, [old, now]);
      else if (old !== undefined) yield changes.removed(path, old);
      else if (now !== undefined) yield changes.added(path, now);
    }
  }

  private *changesOfField(path: string, fields: Both<FieldReport>): Iterable<Found> {
    const [old, now] = fields;
    if (old.offsetBits !== now.offsetBits) yield changes.moved(path, fields);
    const types = this.resolve([old.type, now.type]);
    const orders = this.byteOrders(fields);
    const spelling = (side: 0 | 1): string => this.snapshots[side].spell(fields[side].type);
    const isWhole =
      now.role === undefined &&
      !old.bitField &&
      !now.bitField &&
      !fields.every((field, side) => isOpened(this.snapshots[side], field));
    if (old.sizeBits !== now.sizeBits) yield changes.resized(path, fields);
    else if (differInKind(types)) yield found(path, 'retyped', `changed type from ${spelling(0)} to ${spelling(1)}`);
    else if (orders[0] !== orders[1]) yield changes.swapped(path, orders);
    else if (isWhole && !this.areSame(types))
      yield found(path, 'changed-inside', `changed inside its type, ${spelling(1)}`);
  }
}

/** With the fields of bases, of anonymous members and of records written in place, at their offsets from the start. */
function fieldsByPath(
  snapshot: Snapshot,
  fields: readonly FieldReport[],
  prefix: string = '',
  baseBits: number = 0,
  byPath: Map<string, FieldReport> = new Map(),
): Map<string, FieldReport> {
  for (const field of fields) {
    const { role, type } = field;
    const offsetBits = baseBits + field.offsetBits;
    const name = role === undefined ? field.name : describePart(role, snapshot.spell(type));
    let path = prefix + (name ?? '');
    spendHeap(256 + path.length);
    // The layout language lets a name repeat.
    if (byPath.has(path) && name !== null) path += ` (at ${byteAndBit(offsetBits)})`;
    if (name !== null) byPath.set(path, { ...field, offsetBits });
    const isEmptyClass = field.sizeBits === 0 && type.sizeBits > 0;
    if (isEmptyClass || (field.name !== null && !isOpened(snapshot, field))) continue;
    // A base leaves its virtual bases to the class that derives from it.
    const inner = dataFields(plainOf(snapshot, type)).filter(
      (each) => !isBase(role) || (each.role !== 'virtual-base' && each.role !== 'vtordisp'),
    );
    fieldsByPath(snapshot, inner, field.name === null ? prefix : `${path}.`, offsetBits, byPath);
  }
  return byPath;
}
