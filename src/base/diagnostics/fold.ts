// Folds the diagnostics of a C input so that each cause is told once, with what it cost.

import { plural } from '../plural';
import type { Diagnostic, Note } from './diagnostic';
import { quote } from './escape';

const MISSING = 'missing-include';
const MAX_LISTED_TYPES = 3;
const MAX_LISTED_FILES = 8;

interface Cause {
  /** Its first error, or its first warning if it has no error. */
  shown: Diagnostic;
  places: Set<string>;
  types: Set<string>;
  subjects: Set<string>;
  /** Whether a type that it costs had an error of its own, which named it. */
  namesType?: boolean;
}

/** One serves a whole command, so that a warning which many inputs share is told with the first. */
export class Folder {
  private readonly toldSubjects = new Set<string | undefined>();

  fold(diagnostics: readonly Diagnostic[]): Diagnostic[] {
    const news = diagnostics.filter((each) => each.severity === 'error' || !this.toldSubjects.has(subjectKey(each)));
    for (const each of news) if (each.subject !== undefined) this.toldSubjects.add(subjectKey(each));
    return withoutRepeats(causesOf(news).map(summary));
  }
}

function noteKey({ file, line, column, message }: Note): string {
  return `${file}:${line}:${column} ${message}`;
}

function subjectKey({ code, subject }: Diagnostic): string | undefined {
  return subject === undefined ? undefined : `${code} ${subject}`;
}

function causesOf(diagnostics: readonly Diagnostic[]): Cause[] {
  const keyOf = (each: Diagnostic): string => (each.code === MISSING ? MISSING : (subjectKey(each) ?? noteKey(each)));
  const errorKeys = new Map(
    diagnostics.filter(({ code }) => code !== MISSING).map((each) => [noteKey(each), keyOf(each)]),
  );
  const causes = new Map<string, Cause>();
  for (const diagnostic of diagnostics) {
    // A type that failed for another's sake has that error as its note.
    const origin = diagnostic.code === 'failed-type' ? noteKey(diagnostic.notes[0]) : undefined;
    const key = origin === undefined ? keyOf(diagnostic) : (errorKeys.get(origin) ?? origin);
    const cause = causes.get(key) ?? { shown: diagnostic, places: new Set(), types: new Set(), subjects: new Set() };
    causes.set(key, cause);
    if (cause.shown.severity === 'warning' && diagnostic.severity === 'error') cause.shown = diagnostic;
    if (origin === undefined) cause.places.add(noteKey(diagnostic));
    else cause.namesType = diagnostic !== cause.shown;
    if (diagnostic.subject !== undefined) cause.subjects.add(diagnostic.subject);
    for (const type of diagnostic.types ?? []) cause.types.add(type);
  }
  return [...causes.values()];
}

function listed(names: ReadonlySet<string>, most: number): string {
  const first = [...names].slice(0, most).map(quote).join(', ');
  return names.size > most ? `${first} and ${names.size - most} more` : first;
}

/** Its caret tells it from a problem with a file as a whole, which has no excerpt either. */
function oneLine(diagnostic: Diagnostic): Diagnostic {
  return { ...diagnostic, excerpt: '', caret: -1, notes: [], hint: undefined };
}

function summary({ shown, places, types, subjects, namesType }: Cause): Diagnostic {
  if (shown.code === MISSING && subjects.size > 1) {
    const message = `cannot find ${subjects.size} included files: ${listed(subjects, MAX_LISTED_FILES)}; -I DIR names a folder to search`;
    return oneLine({ ...shown, message });
  }
  const isPlain = places.size <= 1 && types.size <= (namesType ? 0 : 1);
  if (shown.code === MISSING || shown.code === 'doubt' || isPlain) return shown;
  const extras = [
    ...(places.size > 1 ? [`in ${places.size} places`] : []),
    ...(types.size > 0 ? [`this costs ${plural(types.size, 'type')}: ${listed(types, MAX_LISTED_TYPES)}`] : []),
  ];
  return { ...shown, message: `${shown.message} (${extras.join('; ')})` };
}

/** A hint is given once, and so is the place where a doubt starts. */
function withoutRepeats(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const told = new Set<string | undefined>();
  const isRepeat = (key: string | undefined): boolean => told.size === told.add(key).size;
  return diagnostics.map((each) => {
    if (each.code === 'doubt' && each.notes.length > 0 && isRepeat(noteKey(each.notes[0]))) return oneLine(each);
    return isRepeat(each.hint) ? { ...each, hint: undefined } : each;
  });
}
