// Compares what two pointers point to, functions among them.

import { quote } from '../../../base/diagnostics/escape';
import type { MentionReport, PointeeReport, SignatureReport, TypeReport } from '../../../output/report-types';
import { type Both, isOfSystem, isSameName } from '../snapshot';
import { changes } from '../wording';
import { addChange, type Site } from './findings';
import { addMismatch, compareUses, linkResolved, resolved, retyped, scalarChange } from './types';

const SIDES = ['old', 'new'];

export function comparePointees(outer: Site, pointees: Both<PointeeReport>): void {
  const site: Site = { ...outer, offsetsBits: [0, 0] };
  const [old, now] = pointees;
  const is = (kind: PointeeReport['kind']): boolean => old.kind === kind || now.kind === kind;
  if (is('function')) {
    if (old.kind === now.kind) compareFunctions(site, pointees);
    else addMismatch(site);
  } else if (is('void')) {
    if (old.kind !== now.kind && !site.isResized) addChange(site.findings, retyped(site), false);
  } else if (is('incomplete')) compareIncomplete(site, pointees);
  else compareComplete(site, [asType(old), asType(now)]);
}

function asType({ name, kind, sizeBits = 0, scalar, floatFormat, refersTo }: PointeeReport): TypeReport {
  const alignments = { fieldAlignBits: 8, pointerAlignBits: 8, requiredAlignBits: 8 };
  return {
    name,
    kind: kind === 'builtin' ? kind : 'reference',
    sizeBits,
    ...alignments,
    scalar,
    floatFormat,
    refersTo,
  };
}

function compareComplete(site: Site, types: Both<TypeReport>): void {
  const plain = resolved(site, types);
  const [old, now] = plain;
  if (isSameName(old.name ?? '', now.name ?? '') && isOfSystem(plain)) {
    compareMentions(site, [old.typeArguments ?? [], now.typeArguments ?? []]);
    return;
  }
  for (const [side, { name, doubt }] of plain.entries()) {
    if (doubt === undefined) continue;
    const message = `${subject(site)} points to ${name}, whose ${SIDES[side]} layout is in doubt: ${doubt}`;
    site.findings.gaps.push({ message, isFailure: false });
  }
  compareUses(site, types);
}

function subject({ path }: Site): string {
  return path ?? 'it';
}

function compareIncomplete(site: Site, pointees: Both<PointeeReport>): void {
  const { context, findings } = site;
  const [old, now] = pointees;
  const definitions = pointees.map((pointee, side) =>
    pointee.kind === 'incomplete' ? undefined : context.snapshots[side].resolve(asType(pointee)),
  );
  const [oldNames, newNames] = pointees.map(({ name, aliasOf }, side) => [
    name,
    aliasOf ?? definitions[side]?.name ?? name,
  ]);
  const isSameType = oldNames.some((name) => newNames.some((other) => isSameName(name, other)));
  // Old code could not see inside a type that was only declared.
  const wasOpaque = old.kind === 'incomplete' && old.failure === undefined;
  const [lost] = definitions;
  if ((old.failure ?? now.failure) !== undefined && !(wasOpaque && isSameType)) {
    addFailure(site, pointees, 'points to');
    if (pointees.every(({ failure }) => failure?.isUndeclared) && !isSameType) addMismatch(site);
  } else if (!isSameType) {
    addMismatch(site);
  } else if (lost !== undefined && lost.name !== null && !lost.isSystem && !context.isDefinedElsewhere(lost.name)) {
    findings.lostTypes.push({ name: lost.name, type: lost, change: { ...changes.typeRemoved(lost), breaking: true } });
  }
}

/** A name that neither version declares is likely another library's. Any other failure hides a type of the project's. */
function addFailure(site: Site, types: Both<Pick<PointeeReport, 'name' | 'failure'>>, verb: string): void {
  const side = types[0].failure === undefined ? 1 : 0;
  const { name, failure } = types[side];
  const where = types.every((each) => each.failure) ? 'either version' : `the ${SIDES[side]} version`;
  const message = `${subject(site)} ${verb} ${quote(name)}, which has no layout in ${where}: ${failure?.message}`;
  site.findings.gaps.push({ message, isFailure: !types.every((each) => each.failure?.isUndeclared) });
}

function compareFunctions(site: Site, [old, now]: Both<PointeeReport>): void {
  if (old.signature !== undefined && now.signature !== undefined) {
    const detail = signatureChange(site, [old.signature, now.signature]);
    if (detail !== undefined) addMismatch(site, detail);
    return;
  }
  const message = `${subject(site)} points to a function whose parameters are not known; if a report was saved, save it again`;
  site.findings.gaps.push({ message, isFailure: false });
}

/** Undefined if a call that was compiled for the one works for the other. */
export function signatureChange(site: Site, [old, now]: Both<SignatureReport>): string | undefined {
  const count = ({ parameters, isVariadic }: SignatureReport): string =>
    `${parameters.length}${isVariadic ? ' or more' : ''}`;
  if (count(old) !== count(now)) return `the count of parameters went from ${count(old)} to ${count(now)}`;
  const details = [old.result, ...old.parameters].flatMap((mention, index) => {
    const other = index === 0 ? now.result : now.parameters[index - 1];
    const what = index === 0 ? 'the result' : `parameter ${index}`;
    if (areInterchangeable(site, [mention, other], true)) return [];
    return mention.name === other.name ? `${what} changed` : `${what} went from ${mention.name} to ${other.name}`;
  });
  return details[0];
}

/** For the arguments of two instances of one template. */
export function compareMentions(site: Site, [olds, news]: Both<readonly MentionReport[]>): void {
  if (olds.length !== news.length) return;
  for (const [index, old] of olds.entries())
    if (!areInterchangeable(site, [old, news[index]], true))
      addMismatch(site, `the size of ${old.name} changed, and it holds that by value`);
}

/** Records and enums that the reports define are linked, and compared in their turn. */
function areInterchangeable(site: Site, mentions: Both<MentionReport>, isByValue: boolean): boolean {
  const [old, now] = mentions;
  if (old.signature !== undefined && now.signature !== undefined)
    return signatureChange(site, [old.signature, now.signature]) === undefined;
  if (old.scalar === 'pointer' && now.scalar === 'pointer') {
    if (old.pointee === undefined || now.pointee === undefined) return true;
    const isUntyped = old.pointee.name === 'void' || now.pointee.name === 'void';
    return isUntyped || areInterchangeable(site, [old.pointee, now.pointee], false);
  }
  if ((old.failure ?? now.failure) !== undefined) {
    addFailure(site, mentions, 'names');
    return !mentions.every(({ failure }) => failure?.isUndeclared) || old.name === now.name;
  }
  const [oldType, newType] = mentions.map(({ name }, side) => site.context.snapshots[side].named(name));
  const isSame = isSameName(old.name, now.name);
  const isResized = old.sizeBits !== now.sizeBits && old.sizeBits !== undefined && now.sizeBits !== undefined;
  if (oldType !== undefined && newType !== undefined) {
    if (isSame && isOfSystem([oldType, newType]))
      compareMentions(site, [oldType.typeArguments ?? [], newType.typeArguments ?? []]);
    else linkResolved(site, [oldType, newType]);
    // Otherwise the type's own change of size is the break.
    return !(isResized && isByValue && (site.context.allowsAppend || isOfSystem([oldType, newType])));
  }
  if (old.scalar === undefined || now.scalar === undefined) return isSame && !(isResized && isByValue);
  return !isResized && scalarChange(mentions) === undefined;
}
