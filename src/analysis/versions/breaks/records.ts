// Compares the members of two records.

import { addTo } from '../../../base/add-to';
import { spendHeap } from '../../../base/heap';
import { describePart } from '../../../core/roles';
import type { FieldReport, TypeReport } from '../../../output/report-types';
import { type Both, isRecord, type Snapshot } from '../snapshot';
import { changes, type Extent, found, RepeatedNames } from '../wording';
import { addAll, addChange, type Findings, newFindings, type Site } from './findings';
import { addMismatch, compareUses, resolved, scalarChange } from './types';
import { compareVirtualFunctions } from './virtual-functions';

/** A named field, a base or a hidden pointer. Anonymous members are opened, since they have no part in a field's name. */
interface Member extends Extent {
  name: string;
  field: FieldReport;
  /** The innermost member of a union that it is, or is in. */
  alternative: Alternative | undefined;
}

interface Alternative {
  union: object;
  outer: Alternative | undefined;
}

/** How many added members at one offset are tried as the new name of one that is gone. */
const MAX_RENAME_CANDIDATES = 64;

/** Says whether the record has been allowed to grow at its end. */
export function compareRecords(site: Site, records: Both<TypeReport>): boolean {
  const { context, findings } = site;
  const [olds, news] = records.map((record, side) => membersOf(context.snapshots[side], record));
  const added = new Set(Array.from(news.values()).filter(({ name }) => !olds.has(name)));
  const addedAt = new Map<number, Member[]>();
  for (const member of added) addTo(addedAt, member.offsetBits, member);

  // A flexible array goes on for ever.
  let oldEndBits = context.allowsAppend && isOpenEnded(context.snapshots[0], records[0]) ? Number.POSITIVE_INFINITY : 0;
  for (const old of olds.values()) {
    oldEndBits = Math.max(oldEndBits, old.offsetBits + old.sizeBits);
    const now = news.get(old.name);
    if (now !== undefined) compareMembers(site, findings, [old, now]);
    else if (!isRenamed(site, old, addedAt.get(old.offsetBits) ?? [], added))
      addChange(findings, changes.removed(pathOf(site, old), extentOf(site, old, 0)));
  }

  const kept = new Set<object>();
  for (const member of news.values())
    for (let each = added.has(member) ? undefined : member.alternative; each !== undefined; each = each.outer)
      kept.add(each).add(each.union);
  let isAppended = false;
  for (const member of added) {
    const { offsetBits, sizeBits, field } = member;
    const isAtEnd = context.allowsAppend && offsetBits >= oldEndBits && field.role === undefined;
    const isHarmless = isAtEnd || isNewAlternative(member, kept);
    isAppended ||= isAtEnd || (context.allowsAppend && isHarmless && offsetBits + sizeBits > oldEndBits);
    addChange(findings, changes.added(pathOf(site, member), extentOf(site, member, 1)), !isHarmless);
  }
  compareVirtualFunctions(site, records);
  return isAppended;
}

function membersOf(snapshot: Snapshot, outermost: TypeReport): Map<string, Member> {
  const members = new Map<string, Member>();
  const names = new RepeatedNames();
  const open = (record: TypeReport, baseBits: number, outer: Alternative | undefined): void => {
    const union = {};
    for (const field of record.fields ?? []) {
      spendHeap(256);
      const { role, type, sizeBits } = field;
      const offsetBits = baseBits + field.offsetBits;
      const alternative = record.kind === 'union' ? { union, outer } : outer;
      const own = role === undefined ? field.name : describePart(role, snapshot.spell(type));
      if (own === null) {
        if (!field.bitField) open(snapshot.resolve(type), offsetBits, alternative);
        continue;
      }
      // The layout language lets a name repeat, and a class can have several vtordisps.
      const name = names.next(own);
      members.set(name, { name, offsetBits, sizeBits, field, alternative });
    }
  };
  open(outermost, 0, undefined);
  return members;
}

/** Whether it ends in a flexible array, or in the one of 0 or 1 elements that older C uses for that. */
function isOpenEnded(snapshot: Snapshot, record: TypeReport): boolean {
  let type = record;
  for (let last = type.fields?.at(-1); last !== undefined; last = type.fields?.at(-1))
    type = snapshot.resolve(last.type);
  return type.kind === 'array' && (type.length ?? 0) <= 1;
}

/** A new way to read the bytes of an old member, which old code never chooses. */
function isNewAlternative({ alternative }: Member, kept: ReadonlySet<object>): boolean {
  for (let each = alternative; each !== undefined; each = each.outer) if (kept.has(each.union)) return !kept.has(each);
  return false;
}

function pathOf({ path }: Site, { name }: Member): string {
  return path === null ? name : `${path}.${name}`;
}

function extentOf({ offsetsBits }: Site, { offsetBits, sizeBits }: Member, side: 0 | 1): Extent {
  return { offsetBits: offsetsBits[side] + offsetBits, sizeBits };
}

/** Takes the new name out of `added`. */
function isRenamed(site: Site, old: Member, candidates: Member[], added: Set<Member>): boolean {
  for (const [index, now] of candidates.slice(0, MAX_RENAME_CANDIDATES).entries()) {
    if (now.sizeBits !== old.sizeBits || now.field.role !== old.field.role) continue;
    const trial = newFindings();
    compareMembers(site, trial, [old, now]);
    if (trial.changes.some(({ breaking }) => breaking)) continue;
    addChange(site.findings, found(pathOf(site, old), 'renamed', `renamed to ${now.name}`), false);
    addAll(site.findings, trial);
    candidates.splice(index, 1);
    return added.delete(now);
  }
  return false;
}

function compareMembers(outer: Site, findings: Findings, [old, now]: Both<Member>): void {
  if (isUntouched([old, now], outer.context.snapshots)) return;
  const { context } = outer;
  const path = pathOf(outer, old);
  const extents: Both<Extent> = [extentOf(outer, old, 0), extentOf(outer, now, 1)];
  const declared: Both<TypeReport> = [old.field.type, now.field.type];
  const offsetsBits: Both<number> = [extents[0].offsetBits, extents[1].offsetBits];
  const site: Site = { context, findings, path, offsetsBits, declared, isResized: old.sizeBits !== now.sizeBits };
  // A member that only went along with the field that holds it has not moved.
  if (old.offsetBits !== now.offsetBits && offsetsBits[0] !== offsetsBits[1])
    addChange(findings, changes.moved(path, extents));
  if (site.isResized) addChange(findings, changes.resized(path, extents));

  const types = resolved(site, declared);
  const [oldOrder, newOrder] = [old, now].map(
    ({ field }, side) => field.byteOrder ?? context.snapshots[side].report.byteOrder,
  );
  const isBits = old.field.bitField || now.field.bitField;
  if (oldOrder !== newOrder && (isBits || hasByteOrder(context.snapshots[1], types[1])))
    addChange(findings, changes.swapped(path, [oldOrder, newOrder]));
  if (!isBits || !types.every(({ kind, scalar }) => scalar !== undefined || kind === 'enum' || kind === 'reference')) {
    compareUses(site, declared);
    return;
  }
  // The size of a bit-field's type does not matter, but its sign does, also that of an enum.
  const detail = scalarChange(types);
  if (detail !== undefined) addMismatch(site, detail);
  const areEnums = types.every(({ kind }) => kind === 'enum');
  if (areEnums) compareUses({ ...site, isResized: site.isResized || detail !== undefined }, declared);
}

/** Most members are the same number in the same place, and this spares them the rest. */
function isUntouched([old, now]: Both<Member>, snapshots: Both<Snapshot>): boolean {
  const [a, b] = [old.field, now.field];
  const isSameNumber =
    a.type.kind === 'builtin' &&
    b.type.kind === 'builtin' &&
    a.type.name === b.type.name &&
    !scalarChange([a.type, b.type]);
  const isSameOrder = a.byteOrder === b.byteOrder && snapshots[0].report.byteOrder === snapshots[1].report.byteOrder;
  return isSameNumber && isSameOrder && old.offsetBits === now.offsetBits && old.sizeBits === now.sizeBits;
}

/** A byte has no order, and a record has its own. */
function hasByteOrder(snapshot: Snapshot, outer: TypeReport): boolean {
  let type = outer;
  while (type.kind === 'array' && type.element !== undefined) type = snapshot.resolve(type.element);
  return !isRecord(type) && type.sizeBits > 8;
}
