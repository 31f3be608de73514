// Compares two versions on one target.

import { spendHeap } from '../../base/heap';
import type { TypeReport } from '../../output/report-types';
import { Judge } from './breaks/judge';
import { compareLooseEnumerators } from './breaks/loose-enumerators';
import { LayoutChanges } from './layout-changes';
import { fileOf, identityOf, type Located, type Match, matchTypes, type Version } from './pairing';
import { type Both, isOfSystem, type Snapshot, withoutTypedefs } from './snapshot';
import type { Change, DiffVersionsOptions, Unchecked, VersionDiff } from './types';
import { changes, type Found } from './wording';

export type Verdict = Pick<VersionDiff, 'differs' | 'compared' | 'changes' | 'notes' | 'unchecked'>;

export interface Rules extends Pick<DiffVersionsOptions, 'breaking' | 'allowAppend' | 'strict'> {
  /** Whether every type is wanted, and so the enumerators outside them too. */
  isEverything: boolean;
  /** Whether folders are compared, and not two files. */
  hasManyFiles: boolean;
}

const SIDES = ['old', 'new'];
const LOOSE_ENUMERATORS = 'enum {...}';

export function verdictOn(versions: Both<Version>, rules: Rules): Verdict {
  const matches = matchTypes(versions);
  const judged = new Listing(rules);
  // The types of system headers come and go with the includes. They count where a type of the project's holds them.
  const own = rules.isEverything ? matches.filter(isOwn) : matches;
  judge(versions, own, rules, judged);
  const enumerators = rules.isEverything ? compareLooseEnumerators(versions) : undefined;
  for (const { snapshot, change } of enumerators?.changes ?? [])
    judged.add(LOOSE_ENUMERATORS, snapshot.facts.file, change);

  const counted = rules.breaking ? own : rules.hasManyFiles ? matches : matches.map(withinFile);
  const listed = rules.breaking ? judged : layoutChanges(counted, rules);
  const unchecked = [...failuresIn(versions, rules), ...listed.unchecked];
  const fails = rules.breaking ? listed.changes.some(({ breaking }) => breaking) : listed.changes.length > 0;
  const paired = counted.flatMap(({ old, now }) => (old && now ? old.type : []));
  const types = rules.hasManyFiles ? new Set(paired.map(identityOf)).size : paired.length;
  return {
    differs: fails || unchecked.some(({ severity }) => severity === 'error'),
    compared: { types, enumerators: rules.breaking ? (enumerators?.comparedCount ?? 0) : 0 },
    changes: listed.changes,
    notes: rules.breaking ? [] : furtherBreaks(judged.changes, listed.changes),
    unchecked,
  };
}

function isOwn({ old, now }: Match): boolean {
  const [first, second = first] = [old, now].flatMap((side) => side?.type ?? []);
  return !isOfSystem([first, second]);
}

/** Between two files' own layouts, a type that is now only included has been removed. */
function withinFile(match: Match): Match {
  return match.now === undefined || match.now.snapshot.chosenAs(match.name) ? match : { ...match, now: undefined };
}

/** Each change once, though many files may include its type. Those of one type stay together. */
class Listing {
  readonly unchecked: Unchecked[] = [];
  private readonly byType = new Map<string, Map<string, Change>>();
  private readonly toldGaps = new Set<string>();

  constructor(private readonly rules: Rules) {}

  get changes(): Change[] {
    return Array.from(this.byType.values()).flatMap((each) => Array.from(each.values()));
  }

  /** `at` is the type, or its file. */
  add(type: string, at: TypeReport | string, change: Found): void {
    spendHeap(512);
    const where = this.rules.hasManyFiles ? { file: typeof at === 'string' ? at : fileOf(at) } : undefined;
    const key = `${type} ${where?.file}`;
    const listed = this.byType.get(key) ?? new Map<string, Change>();
    this.byType.set(key, listed.set(change.message, { type, ...change, ...where }));
  }

  addGap(type: string, message: string, isFailure: boolean): void {
    spendHeap(384);
    if (this.toldGaps.size < this.toldGaps.add(`${type} ${message}`).size)
      this.unchecked.push({ type, message, severity: isFailure || this.rules.strict ? 'error' : 'warning' });
  }
}

/** The matches that have both sides, by the two files that they are in. */
function perFilePair<Worker>(make: (snapshots: Both<Snapshot>) => Worker): {
  all: Worker[];
  of(old: Located, now: Located): Worker;
} {
  const byOld = new Map<Snapshot, Map<Snapshot, Worker>>();
  const all: Worker[] = [];
  const of = ({ snapshot: old }: Located, { snapshot: now }: Located): Worker => {
    const byNew = byOld.get(old) ?? new Map<Snapshot, Worker>();
    const worker = byNew.get(now) ?? all[all.push(make([old, now])) - 1];
    byOld.set(old, byNew.set(now, worker));
    return worker;
  };
  return { all, of };
}

function layoutChanges(matches: readonly Match[], rules: Rules): Listing {
  const listing = new Listing(rules);
  const comparers = perFilePair((snapshots) => new LayoutChanges(snapshots));
  for (const { name, old, now } of matches) {
    if (old !== undefined && now !== undefined) {
      for (const change of comparers.of(old, now).of([old.type, now.type])) listing.add(name, now.type, change);
    } else if (old !== undefined) listing.add(name, old.type, changes.typeRemoved(old.type));
    else if (now !== undefined) listing.add(name, now.type, changes.typeAdded(now.type));
  }
  return listing;
}

function judge([, news]: Both<Version>, matches: readonly Match[], rules: Rules, listing: Listing): void {
  const isDefinedElsewhere = (name: string): boolean => Array.from(news.values()).some((each) => each.chosenAs(name));
  const allowsAppend = rules.allowAppend === true;
  const judges = perFilePair((snapshots) => new Judge({ snapshots, allowsAppend, isDefinedElsewhere }));
  for (const { name, old, now } of matches) if (old && now) judges.of(old, now).addChosen(name, [old.type, now.type]);
  for (const each of judges.all) {
    for (const { title, types, changes: found, gaps } of each.verdicts()) {
      for (const change of found) listing.add(title, types[1], change);
      for (const { message, isFailure } of gaps) listing.addGap(title, message, isFailure);
    }
  }

  const unmatched = matches.flatMap(({ old, now }) => (old && now ? [] : (old ?? now ?? [])));
  const unmatchedTypes = new Set<TypeReport | undefined>(unmatched.map(({ type }) => type));
  // A typedef that comes or goes with its type is the same change.
  const isNews = ({ snapshot, type }: Located): boolean =>
    !unmatchedTypes.has(snapshot.definitionOf(withoutTypedefs(type)));
  for (const { name, old, now } of matches) {
    if (old && !now && isNews(old)) listing.add(name, old.type, { ...changes.typeRemoved(old.type), breaking: true });
    if (now && !old && isNews(now)) listing.add(name, now.type, { ...changes.typeAdded(now.type), breaking: false });
  }
}

/** Where a type's layout is listed as changed, its offsets and sizes are no news. */
function furtherBreaks(judged: readonly Change[], listed: readonly Change[]): Change[] {
  const keyOf = ({ type, field, kind }: Change): string => `${type} ${field} ${kind}`;
  const told = new Set(listed.flatMap((change) => [change.type, keyOf(change)]));
  const isAboutLayout = ({ oldBits, newBits }: Change): boolean => oldBits !== null || newBits !== null;
  return judged.filter((change) => change.breaking && !told.has(isAboutLayout(change) ? change.type : keyOf(change)));
}

/** An error of either version fails the verdict, since the type that it cost may be the one that changed. */
function failuresIn(versions: Both<Version>, { breaking, strict }: Rules): Unchecked[] {
  const failures = new Map<string, Unchecked>();
  const add = (key: string, type: string | null, message: string, isError: boolean): void => {
    spendHeap(384);
    if (!failures.has(key)) failures.set(key, { type, message, severity: isError || strict ? 'error' : 'warning' });
  };
  for (const [side, version] of versions.entries()) {
    const others = Array.from(versions[1 - side].values());
    for (const { facts, report } of version.values()) {
      for (const { severity, code, types = [], message, file, line } of facts.diagnostics) {
        const isError = severity === 'error';
        if (!isError && !(breaking && code === 'unknown-constant')) continue;
        if (types.length === 0) add(`${file}:${line}`, null, `${file}:${line}: ${message}`, isError);
        for (const type of types) {
          const where = others.some(({ failed }) => failed.has(type)) ? 'both versions' : `the ${SIDES[side]} version`;
          add(type, type, `it ${code === 'doubt' ? 'is in doubt' : 'has an error'} in ${where}: ${message}`, true);
        }
      }
      const lack = `${facts.file} is from a release that saved neither included types nor pointees: save it again`;
      if (report.definitions === undefined) add(facts.file, null, lack, false);
    }
  }
  return Array.from(failures.values());
}
