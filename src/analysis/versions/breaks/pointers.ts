// Compares what two pointers point to, functions among them.

import { quote } from '../../../base/diagnostics/escape';
import type { PointeeReport, TypeReport } from '../../../output/report-types';
import { type Both, isOfSystem, isSameName, SIDE_NAMES } from '../snapshot';
import { addChange, addGap, type Site } from './findings';
import { addFailure, compareTypeArguments, meetUndefined, signatureChange } from './mentions';
import { addMismatch, compareUses, NO_LAYOUT, resolved, retyped } from './types';

export function comparePointees(outer: Site, pointees: Both<PointeeReport>): void {
  const site: Site = { ...outer, offsetsBits: [0, 0] };
  const [old, now] = pointees;
  const is = (kind: PointeeReport['kind']): boolean => old.kind === kind || now.kind === kind;
  if (is('function')) {
    if (old.kind === now.kind) compareFunctions(site, pointees);
    else addMismatch(site);
  } else if (is('void')) {
    if (old.kind !== now.kind && !site.isResized) addChange(site.findings, retyped(site), false);
  } else {
    const [oldType, newType] = pointees.map((pointee, side) => typeOf(site, pointee, side));
    if (oldType !== undefined && newType !== undefined) compareComplete(site, [oldType, newType]);
    else compareIncomplete(site, pointees, [oldType, newType]);
  }
}

/** Undefined if the report has no layout for it. An instance that no layout needed is incomplete, and defined all the same. */
function typeOf({ context }: Site, pointee: PointeeReport, side: number): TypeReport | undefined {
  const { kind, name, aliasOf, sizeBits = 0, scalar, floatFormat, refersTo } = pointee;
  const rest = { ...NO_LAYOUT, sizeBits, scalar, floatFormat };
  if (kind !== 'incomplete') return { name, kind: kind === 'builtin' ? kind : 'reference', refersTo, ...rest };
  const defined = pointee.failure === undefined ? context.snapshots[side].named(aliasOf ?? name) : undefined;
  return defined && { name: defined.name, kind: 'reference', ...rest };
}

function compareComplete(site: Site, types: Both<TypeReport>): void {
  const plain = resolved(site, types);
  if (isSameName(plain[0].name ?? '', plain[1].name ?? '') && isOfSystem(plain, site.context.snapshots)) {
    compareTypeArguments(site, plain);
    return;
  }
  for (const [side, { name, doubt }] of plain.entries())
    if (doubt !== undefined)
      addGap(site, `points to ${quote(name ?? '')}, whose ${SIDE_NAMES[side]} layout is in doubt: ${doubt}`);
  compareUses(site, types);
}

function compareIncomplete(site: Site, pointees: Both<PointeeReport>, types: Both<TypeReport | undefined>): void {
  const { snapshots } = site.context;
  const [old, now] = pointees;
  const definitions = types.map((type, side) => type && snapshots[side].resolve(type));
  const [oldName, newName] = pointees.map(({ name, aliasOf }, side) => definitions[side]?.name ?? aliasOf ?? name);
  // A typedef of the input's own answers for itself, and an earlier release did not save what one stands for.
  const answersItself = snapshots[0].report.sizelessTypedefs?.some(({ name }) => name === old.name);
  const mayLackAlias = pointees.some(({ aliasOf }, side) => snapshots[side].facts.isSaved && !aliasOf && !types[side]);
  const isSameType = isSameName(oldName, newName) || (old.name === now.name && (answersItself || mayLackAlias));
  // Old code could not see inside a type that was only declared.
  const wasOpaque = types[0] === undefined && old.failure === undefined;
  if ((old.failure ?? now.failure) !== undefined && !(wasOpaque && isSameType)) {
    addFailure(site, pointees, 'points to');
    if (pointees.every(({ failure }) => failure?.isUndeclared) && !isSameType) addMismatch(site);
  } else if (isSameType) meetUndefined(site, oldName, definitions[0]);
  else addMismatch(site);
}

function compareFunctions(site: Site, [old, now]: Both<PointeeReport>): void {
  if (old.signature === undefined || now.signature === undefined) {
    addGap(site, 'points to a function whose parameters are not known; if a report was saved, save it again');
    return;
  }
  const detail = signatureChange(site, [old.signature, now.signature]);
  if (detail !== undefined) addMismatch(site, detail);
}
