// Compares the types that are named without being held or pointed to: parameters, results and a template's arguments.

import { quote } from '../../../base/diagnostics/escape';
import type {
  MentionReport,
  PointeeReport,
  SignatureReport,
  SizelessTypedefReport,
  TypeReport,
} from '../../../output/report-types';
import { type Both, isOfSystem, isSameName, SIDE_NAMES } from '../snapshot';
import { addGap, type Context, type Findings, type Site } from './findings';
import { addMismatch, linkResolved, NO_LAYOUT, scalarChange } from './types';

/** Undefined if a call that was compiled for the one works for the other. */
export function signatureChange(site: Site, [old, now]: Both<SignatureReport>): string | undefined {
  const count = ({ parameters, isVariadic }: SignatureReport): string =>
    `${parameters.length}${isVariadic ? ' or more' : ''}`;
  if (count(old) !== count(now)) return `the count of parameters went from ${count(old)} to ${count(now)}`;
  if (old.convention !== now.convention)
    return `the calling convention went from ${old.convention ?? 'the usual one'} to ${now.convention ?? 'the usual one'}`;
  const details = [old.result, ...old.parameters].flatMap((mention, index) => {
    const other = index === 0 ? now.result : now.parameters[index - 1];
    const what = index === 0 ? 'the result' : `parameter ${index}`;
    if (areInterchangeable(site, [mention, other], true)) return [];
    return mention.name === other.name ? `${what} changed` : `${what} went from ${mention.name} to ${other.name}`;
  });
  return details[0];
}

export function compareSizeless(context: Context, [old, now]: Both<SizelessTypedefReport>, findings: Findings): void {
  const standIn = ({ name }: MentionReport): TypeReport => ({ name, kind: 'reference', ...NO_LAYOUT });
  const declared: Both<TypeReport> = [standIn(old.type), standIn(now.type)];
  const site: Site = { context, findings, path: null, offsetsBits: [0, 0], declared, isResized: false };
  const [{ signature: oldSignature }, { signature: newSignature }] = [old.type, now.type];
  const detail = oldSignature && newSignature && signatureChange(site, [oldSignature, newSignature]);
  if (oldSignature && newSignature ? detail !== undefined : !areInterchangeable(site, [old.type, now.type], false))
    addMismatch(site, detail);
}

/** For two instances of one template. */
export function compareTypeArguments(site: Site, [old, now]: Both<TypeReport>): void {
  const [olds, news] = [old.typeArguments, now.typeArguments];
  if ((olds === undefined) !== (news === undefined))
    addGap(site, `holds ${quote(old.name ?? '')}, whose arguments are not in the saved report: save it again`);
  if (olds === undefined || olds.length !== news?.length) return;
  for (const [index, mention] of olds.entries())
    if (!areInterchangeable(site, [mention, news[index]], true))
      addMismatch(site, `its argument ${mention.name} changed`);
}

/** Records and enums that the reports define are linked, and compared in their turn. */
export function areInterchangeable(site: Site, mentions: Both<MentionReport>, isByValue: boolean): boolean {
  const { snapshots, allowsAppend } = site.context;
  const [old, now] = mentions;
  const isSame = isSameName(old.name, now.name);
  if (old.signature !== undefined && now.signature !== undefined)
    return signatureChange(site, [old.signature, now.signature]) === undefined;
  if (old.scalar === 'pointer' && now.scalar === 'pointer') {
    // A report stops a few levels down.
    if (old.pointee === undefined || now.pointee === undefined) return isSame;
    const isUntyped = old.pointee.name === 'void' || now.pointee.name === 'void';
    return isUntyped || areInterchangeable(site, [old.pointee, now.pointee], false);
  }
  if ((old.failure ?? now.failure) !== undefined) {
    addFailure(site, mentions, 'names');
    return isSame || !mentions.every(({ failure }) => failure?.isUndeclared);
  }
  const [oldType, newType] = mentions.map(({ name }, side) => snapshots[side].named(name));
  if (oldType !== undefined && newType !== undefined) {
    const types: Both<TypeReport> = [snapshots[0].resolve(oldType), snapshots[1].resolve(newType)];
    const isSystem = isOfSystem(types, snapshots);
    if (isSame && isSystem) compareTypeArguments(site, types);
    else linkResolved(site, types);
    // Otherwise the type's own change of size is the break.
    return !(isByValue && oldType.sizeBits !== newType.sizeBits && (allowsAppend || isSystem));
  }
  if (old.scalar !== undefined && now.scalar !== undefined)
    return old.sizeBits === now.sizeBits && scalarChange(mentions) === undefined;
  if (isSame) meetUndefined(site, old.name, oldType);
  return isSame && (!isByValue || old.sizeBits === now.sizeBits || [old.sizeBits, now.sizeBits].includes(undefined));
}

/** For a type that the new file does not define. `old` is its old definition, if it had one. */
export function meetUndefined(site: Site, name: string, old: TypeReport | undefined): void {
  const { context, findings } = site;
  const isInNew = context.snapshots[1].named(name) !== undefined;
  context.meetOpaque(name);
  if (old !== undefined && !old.isSystem && !context.isDefinedElsewhere(name))
    findings.lostTypes.push({ name, type: old });
  // An instance is defined wherever its template is, unless we failed at it or an earlier release saved the report.
  else if (old === undefined && name.endsWith('>') && !/^\w+ std::/.test(name))
    addGap(
      site,
      `names ${quote(name)}, which ${isInNew ? 'the old version does not define' : 'neither version defines'}`,
    );
}

/** A name that neither version declares is likely another library's. Any other failure hides a type of the project's. */
export function addFailure(site: Site, types: Both<Pick<PointeeReport, 'name' | 'failure'>>, verb: string): void {
  const side = types[0].failure === undefined ? 1 : 0;
  const { name, failure } = types[side];
  const where = types.every((each) => each.failure) ? 'either version' : `the ${SIDE_NAMES[side]} version`;
  const words = `${verb} ${name === '' ? 'a type' : quote(name)}, which has no layout in ${where}: ${failure?.message}`;
  addGap(site, words, !types.every((each) => each.failure?.isUndeclared));
}
