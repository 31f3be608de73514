// Compares the virtual functions of two classes. Old code calls each by its slot in the vtable.

import type { TypeReport } from '../../../output/report-types';
import type { Both, Snapshot } from '../snapshot';
import { found, RepeatedNames } from '../wording';
import { addChange, type Site } from './findings';
import { signatureChange } from './mentions';

/** Earlier releases did not save the list. */
function mayLackList({ facts }: Snapshot, { fields = [], virtualFunctions }: TypeReport): boolean {
  return facts.isSaved && virtualFunctions === undefined && fields.some(({ role }) => role !== undefined);
}

export function compareVirtualFunctions(site: Site, classes: Both<TypeReport>): void {
  const { findings, path } = site;
  const lacking = classes.filter((type, side) => mayLackList(site.context.snapshots[side], type));
  if (lacking.length > 0) {
    const hasOwnVtable = lacking.length === 2 && lacking[0].fields?.some(({ role }) => role === 'vtable-pointer');
    const message = 'the order of its virtual functions is not in the saved report: save it again';
    if (hasOwnVtable || classes.some(({ virtualFunctions }) => virtualFunctions))
      findings.gaps.push({ message, isFailure: false });
    return;
  }
  const [olds, news] = classes.map(({ virtualFunctions = [] }) => {
    // Overloads whose parameters we cannot read are spelt alike.
    const names = new RepeatedNames();
    return virtualFunctions.map((each) => ({ ...each, name: names.next(each.name) }));
  });
  const labelOf = (name: string): string => `virtual ${path === null ? '' : `${path}.`}${name}`;
  const places = new Map(news.map(({ name }, index) => [name, index]));
  for (const [index, { name, signature }] of olds.entries()) {
    const label = labelOf(name);
    const now = places.get(name);
    places.delete(name);
    if (now === undefined) {
      addChange(findings, found(label, 'removed', 'removed'));
      continue;
    }
    if (now !== index)
      addChange(findings, found(label, 'moved', `moved from the class's vtable slot ${index + 1} to ${now + 1}`));
    const other = news[now].signature;
    const detail = signature && other && signatureChange({ ...site, path: label }, [signature, other]);
    if (detail !== undefined) addChange(findings, found(label, 'retyped', `changed type: ${detail}`));
  }
  for (const [name, index] of places)
    addChange(findings, found(labelOf(name), 'added', `added in the class's vtable slot ${index + 1}`));
}
