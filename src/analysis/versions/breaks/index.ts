// Lists the changes between two versions, and says of each whether it breaks old code or old data.

import type { SizelessTypedefReport, TypeReport } from '../../../output/report-types';
import type { Listing, Rules } from '../listing';
import { type Located, type Match, perFilePair, type Version } from '../pairing';
import { type Both, isSameName, type Snapshot, withoutTypedefs } from '../snapshot';
import { changes, found } from '../wording';
import { Judge } from './judge';
import { compareLooseEnumerators } from './loose-enumerators';

const LOOSE_ENUMERATORS = 'enum {...}';

type Judges = ReturnType<typeof perFilePair<Judge>>;

/** Returns how many enumerators it compared outside any type. */
export function listBreaks(versions: Both<Version>, matches: readonly Match[], rules: Rules, listing: Listing): number {
  const opaqueNames = new Set<string>();
  const judges = perFilePair(
    (snapshots) =>
      new Judge({
        snapshots,
        allowsAppend: rules.allowAppend === true,
        isDefinedElsewhere: (name) => definitionIn(versions[1], name) !== undefined,
        meetOpaque: (name) => opaqueNames.add(name),
      }),
  );
  const addPair = (name: string, old: Located | undefined, now: Located | undefined): Judge | undefined => {
    const judge = old && now && judges.of(old.snapshot, now.snapshot);
    if (old && now) judge?.addChosen(name, [old.type, now.type]);
    return judge;
  };
  for (const { name, old, now } of matches) addPair(name, old, now);
  if (rules.isEverything) matchSizeless(versions, judges, listing);
  for (const judge of judges.all) judge.walk();
  // Where every type is chosen, those that other files define are among the matches already.
  for (const name of rules.isEverything || !rules.hasManyFiles ? [] : opaqueNames)
    addPair(name, definitionIn(versions[0], name), definitionIn(versions[1], name))?.walk();

  for (const judge of judges.all) {
    for (const { title, types, changes: all, gaps } of judge.results()) {
      for (const change of all) listing.add(title, types[1], change);
      for (const { message, isFailure } of gaps) listing.addGap(title, message, isFailure);
    }
  }
  listUnmatched(versions[0], matches, listing);
  if (!rules.isEverything) return 0;
  const enumerators = compareLooseEnumerators(versions);
  for (const { snapshot, change } of enumerators.changes) listing.add(LOOSE_ENUMERATORS, snapshot.facts.file, change);
  for (const doubt of enumerators.doubts) listing.addGap(LOOSE_ENUMERATORS, doubt, false);
  return enumerators.comparedCount;
}

function definitionIn(version: Version, name: string): Located | undefined {
  for (const snapshot of version.values()) {
    const type = snapshot.named(name);
    if (type !== undefined) return { snapshot, type };
  }
  return undefined;
}

function listUnmatched(olds: Version, matches: readonly Match[], listing: Listing): void {
  const wasSizeless = new Set(
    Array.from(olds.values()).flatMap(({ report }) => report.sizelessTypedefs?.map(({ name }) => name) ?? []),
  );
  const unmatched = matches.flatMap(({ old, now }) => (old && now ? [] : (old ?? now ?? [])));
  const unmatchedTypes = new Set<TypeReport | undefined>(unmatched.map(({ type }) => type));
  // A typedef that comes or goes with its type is the same change.
  const isNews = ({ snapshot, type }: Located): boolean =>
    !unmatchedTypes.has(snapshot.definitionOf(withoutTypedefs(type)));
  for (const { name, old, now } of matches) {
    if (old && !now && isNews(old)) listing.add(name, old.type, { ...changes.typeRemoved(old.type), breaking: true });
    if (now && !old && isNews(now) && !wasSizeless.has(name))
      listing.add(name, now.type, { ...changes.typeAdded(now.type), breaking: false });
  }
}

/** The typedefs of functions and of incomplete types have no layout, and so are not among the matches. */
function matchSizeless([olds, news]: Both<Version>, judges: Judges, listing: Listing): void {
  const successors = new Map<string, { snapshot: Snapshot; typedef: SizelessTypedefReport }>();
  for (const [key, snapshot] of news) {
    for (const typedef of snapshot.report.sizelessTypedefs ?? [])
      for (const name of [typedef.name, `${typedef.name} ${key}`]) successors.set(name, { snapshot, typedef });
  }
  const isNewSaved = Array.from(news.values()).some(({ facts }) => facts.isSaved);
  for (const [key, snapshot] of olds) {
    for (const typedef of snapshot.report.sizelessTypedefs ?? []) {
      const { name, type } = typedef;
      const now = successors.get(`${name} ${key}`) ?? successors.get(name);
      if (now !== undefined) {
        judges.of(snapshot, now.snapshot).addSizeless([typedef, now.typedef]);
        continue;
      }
      const sized = definitionIn(news, name);
      const meaning = sized?.snapshot.resolve(sized.type).name;
      if (sized === undefined && (news.get(key)?.failed.has(name) || (isNewSaved && successors.size === 0))) continue;
      if (meaning && isSameName(meaning, type.name)) continue;
      const change = sized
        ? found(null, 'retyped', `changed type from ${type.name} to ${sized.snapshot.spell(sized.type)}`)
        : found(null, 'removed', 'removed');
      listing.add(name, typedef, { ...change, breaking: true });
    }
  }
}
