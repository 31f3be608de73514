// Compares two types as far as they are written in place. Where one names another type, that pair becomes a link.

import { spendHeap } from '../../../base/heap';
import type { NamedTypeReport, ScalarReport, TypeReport } from '../../../output/report-types';
import { amount } from '../../words';
import { type Both, isOfSystem, isRecord, isSameName, withoutTypedefs } from '../snapshot';
import { changes, type Found, found } from '../wording';
import { compareEnums } from './enums';
import { addChange, type Context, type Findings, type Site } from './findings';
import { compareTypeArguments } from './mentions';
import { comparePointees } from './pointers';
import { compareRecords } from './records';

/** A report also defines a pointer, an array or an unnamed record that is pointed to, under its spelling. */
const NO_DECLARED_NAME = /[*&\])}](?: #\d+)?$/;

/** For a type that is made up to stand for a name. */
export const NO_LAYOUT = { sizeBits: 0, fieldAlignBits: 8, pointerAlignBits: 8, requiredAlignBits: 8 } as const;

export function compareDefinitions(context: Context, types: Both<TypeReport>, findings: Findings): void {
  const site: Site = { context, findings, path: null, offsetsBits: [0, 0], declared: types, isResized: false };
  const [old, now] = types;
  const under = types.map(withoutTypedefs);
  const isRealigned = old.fieldAlignBits !== now.fieldAlignBits;
  if (linkNamed(site, types, true)) {
    // An alias has only its own alignment to answer for.
    const alignsItself = types.some((type, side) => type.fieldAlignBits !== aliasedAlignBits(site, side, under[side]));
    if (isRealigned && alignsItself) addChange(findings, changes.typeRealigned(types));
    return;
  }
  site.isResized = old.sizeBits !== now.sizeBits;
  const inside: Findings = { ...findings, changes: [] };
  const isAppended = compareInPlace({ ...site, findings: inside }, types);
  if (site.isResized) addChange(findings, changes.typeResized(types), !isAppended || now.sizeBits < old.sizeBits);
  if (isRealigned)
    addChange(findings, changes.typeRealigned(types), !isAppended || now.fieldAlignBits < old.fieldAlignBits);
  for (const change of inside.changes) findings.changes.push(change);
}

function aliasedAlignBits({ context }: Site, side: number, type: TypeReport): number {
  return (context.snapshots[side].definitionOf(type) ?? type).fieldAlignBits;
}

/** For the types of a field, an element or a pointee. */
export function compareUses(site: Site, types: Both<TypeReport>): void {
  if (!linkNamed(site, types, false)) compareInPlace(site, types);
}

export function resolved({ context: { snapshots } }: Site, [old, now]: Both<TypeReport>): Both<TypeReport> {
  return [snapshots[0].resolve(old), snapshots[1].resolve(now)];
}

function sharedTitle({ context }: Site, [old, now]: Both<NamedTypeReport | undefined>): string | undefined {
  if (old === undefined || now === undefined || !isSameName(old.name, now.name)) return undefined;
  return isOfSystem([old, now], context.snapshots) || NO_DECLARED_NAME.test(old.name) ? undefined : old.name;
}

/** False if neither type is a name, or the names stand for scalars that can be compared right here. */
function linkNamed(site: Site, types: Both<TypeReport>, isAlias: boolean): boolean {
  const { snapshots } = site.context;
  const [old, now] = types.map((type, side) => snapshots[side].definitionOf(withoutTypedefs(type)));
  if (old === undefined && now === undefined) return false;
  const title = sharedTitle(site, [old, now]);
  if (old !== undefined && now !== undefined && title !== undefined) {
    link(site, [old, now], title, isAlias);
    return true;
  }
  const plain = resolved(site, types);
  if (plain.some(({ kind }) => kind === 'builtin' || kind === 'reference')) return false;
  linkResolved(site, plain, isAlias);
  return true;
}

export function linkResolved(site: Site, types: Both<TypeReport>, isAlias: boolean = false): void {
  const { snapshots } = site.context;
  const [old, now] = [snapshots[0].declarationOf(types[0]), snapshots[1].declarationOf(types[1])];
  // A record of another name means something else, whatever its layout. A typedef can stand for one, if that is the project's.
  const isRetargeted = isAlias && types.every(({ isSystem }) => !isSystem);
  if (
    old !== undefined &&
    now !== undefined &&
    types.every(isRecord) &&
    !isRetargeted &&
    !areOneType(site, [old, now])
  ) {
    addMismatch(site);
    return;
  }
  link(site, types, sharedTitle(site, [old, now]), isAlias);
}

/** A record that has gained or lost its tag still has its typedef. */
function areOneType({ context: { snapshots } }: Site, types: Both<NamedTypeReport>): boolean {
  const hasOthersName = (side: number): boolean => {
    const named = snapshots[side].named(types[1 - side].name);
    return named !== undefined && snapshots[side].resolve(named) === types[side];
  };
  return hasOthersName(0) || hasOthersName(1) || types.some(({ name }) => NO_DECLARED_NAME.test(name));
}

function link(site: Site, types: Both<TypeReport>, title: string | undefined, isAlias: boolean): void {
  spendHeap(256);
  const describe = (firstBreak: Found | undefined): Found | undefined => {
    if (site.isResized) return undefined;
    // A change of the whole type would only say the same again.
    const detail = firstBreak?.field === null && firstBreak.oldBits === null ? undefined : firstBreak?.message;
    if (firstBreak !== undefined) return { ...retyped(site, detail), breaking: true };
    const [old, now] = spellings(site);
    return types.every(isRecord) && !isSameName(old, now) ? { ...retyped(site), breaking: false } : undefined;
  };
  site.findings.links.push({ types, title, isAlias, describe });
}

function spellings({ context, declared }: Site): string[] {
  return declared.map((type, side) => context.snapshots[side].spell(type));
}

export function retyped(site: Site, detail?: string): Found {
  const [old, now] = spellings(site);
  const ending = detail === undefined ? '' : `: ${detail}`;
  if (old === now) return found(site.path, 'changed-inside', `changed inside its type, ${now}${ending}`);
  return found(site.path, 'retyped', `changed type from ${old} to ${now}${ending}`);
}

/** For a change of type that breaks. */
export function addMismatch(site: Site, detail?: string): void {
  if (!site.isResized) addChange(site.findings, retyped(site, detail));
}

/** Says whether the new type is a record that has been allowed to grow at its end. */
function compareInPlace(site: Site, named: Both<TypeReport>): boolean {
  const types = resolved(site, named);
  const [old, now] = types;
  if (isRecord(old) && isRecord(now)) {
    // A container keeps its elements behind a pointer that our stand-in for it does not have.
    if (types.some(({ isSystem }) => isSystem)) compareTypeArguments(site, types);
    return compareRecords(site, types);
  }
  if (old.kind === 'atomic' || now.kind === 'atomic') compareUses(site, [old.type ?? old, now.type ?? now]);
  else if (old.element !== undefined && now.element !== undefined && old.kind === now.kind)
    compareElements(site, types, [old.element, now.element]);
  else if (old.kind === 'enum' && now.kind === 'enum') compareEnums(site, types);
  else if (old.pointee !== undefined && now.pointee !== undefined && classOfMember(old) === classOfMember(now))
    comparePointees(site, [old.pointee, now.pointee]);
  else compareLeaves(site, types);
  return false;
}

/** For a pointer to a member: the class, as it is written. */
function classOfMember({ kind, name, aliasOf }: TypeReport): string | undefined {
  return kind === 'pointer' ? undefined : (/[^\s(]*::\*/.exec(aliasOf ?? name ?? '')?.[0] ?? '');
}

function compareElements(site: Site, arrays: Both<TypeReport>, elements: Both<TypeReport>): void {
  const [old, now] = elements;
  const areAlike = old.sizeBits === now.sizeBits && arrays[0].sizeBits === arrays[1].sizeBits;
  if (old.sizeBits !== now.sizeBits)
    addMismatch(site, `each element went from ${old.sizeBits / 8} to ${amount(now.sizeBits)}`);
  else if (!areAlike) addMismatch(site);
  compareUses({ ...site, isResized: site.isResized || !areAlike }, elements);
}

function compareLeaves(site: Site, types: Both<TypeReport>): void {
  const [old, now] = types;
  // The first release's reports lack the types of included files, and the signs of enums.
  if (types.some(({ kind, scalar }) => scalar === undefined && (kind === 'reference' || kind === 'enum'))) return;
  const detail = scalarChange(types);
  if (detail !== undefined) addMismatch(site, detail);
  else if (old.scalar === undefined || now.scalar === undefined) {
    const [oldName, newName] = types.map((type, side) => site.context.snapshots[side].spell(type));
    if (old.kind !== now.kind || oldName !== newName) addMismatch(site);
  } else if ((old.widthBits ?? old.sizeBits) !== (now.widthBits ?? now.sizeBits)) addMismatch(site);
}

/** How the meaning of a scalar's bits has changed, if both are scalars and it has. */
export function scalarChange([old, now]: Both<ScalarReport>): string | undefined {
  if (old.scalar === undefined || now.scalar === undefined) return undefined;
  if (old.scalar !== now.scalar) return `${old.scalar} to ${now.scalar}`;
  return old.floatFormat === now.floatFormat ? undefined : `${old.floatFormat} to ${now.floatFormat}`;
}
