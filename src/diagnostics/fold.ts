// Folds the diagnostics of a C input so that each cause is told once, with what it cost.

import type { Diagnostic, Place } from './diagnostic';
import { quote } from './escape';

const MAX_LISTED_TYPES = 3;
const MAX_LISTED_FILES = 8;

interface Cause {
  /** Its first error, or its first warning if it has no error. */
  shown: Diagnostic;
  places: Set<string>;
  types: Set<string>;
  subjects: Set<string>;
}

function placeKey({ file, line, column }: Place): string {
  return `${file}:${line}:${column}`;
}

function listed(names: ReadonlySet<string>, most: number): string {
  const first = [...names].slice(0, most).map(quote).join(', ');
  return names.size > most ? `${first} and ${names.size - most} more` : first;
}

/** One serves a whole command, so that a warning which many inputs share is told with the first. */
export class Folder {
  private readonly toldSubjects = new Set<string>();

  fold(diagnostics: readonly Diagnostic[]): Diagnostic[] {
    const news = diagnostics.filter(
      (each) => each.severity === 'error' || !this.toldSubjects.has(subjectKey(each) ?? ''),
    );
    // A type that failed for another's sake has that error's place in its note.
    const keyAt = new Map(
      news
        .map((each) => [placeKey(each), each.code === 'failed-type' ? undefined : keyOf(each)] as const)
        .filter(([, key]) => key),
    );
    const causes = new Map<string, Cause>();
    for (const diagnostic of news) {
      const origin = diagnostic.code === 'failed-type' ? placeKey(diagnostic.notes[0]) : undefined;
      const originKey = origin === undefined ? undefined : keyAt.get(origin);
      const key =
        origin === undefined
          ? keyOf(diagnostic)
          : originKey === MISSING
            ? origin
            : (originKey ?? diagnostic.notes[0].message);
      const cause = causes.get(key) ?? { shown: diagnostic, places: new Set(), types: new Set(), subjects: new Set() };
      causes.set(key, cause);
      if (cause.shown.severity === 'warning' && diagnostic.severity === 'error') cause.shown = diagnostic;
      if (origin === undefined) cause.places.add(placeKey(diagnostic));
      if (diagnostic.subject !== undefined) cause.subjects.add(diagnostic.subject);
      for (const type of diagnostic.types ?? []) cause.types.add(type);
    }
    for (const key of news.map(subjectKey)) if (key !== undefined) this.toldSubjects.add(key);
    return Array.from(causes.values(), summary);
  }
}

const MISSING = 'missing-include';

function subjectKey({ code, subject }: Diagnostic): string | undefined {
  return subject === undefined ? undefined : `${code} ${subject}`;
}

function keyOf(diagnostic: Diagnostic): string {
  if (diagnostic.code === MISSING) return MISSING;
  return subjectKey(diagnostic) ?? `${placeKey(diagnostic)} ${diagnostic.message}`;
}

function summary({ shown, places, types, subjects }: Cause): Diagnostic {
  if (shown.code === MISSING && subjects.size > 1) {
    const message = `cannot find ${subjects.size} included files: ${listed(subjects, MAX_LISTED_FILES)}; -I DIR names a folder to search`;
    return { ...shown, message, excerpt: '', hint: undefined };
  }
  if (shown.code === MISSING || shown.code === 'doubt') return shown;
  const extras = [
    ...(places.size > 1 ? [`in ${places.size} places`] : []),
    ...(types.size > 1 || (types.size === 1 && shown.code !== 'failed-type' && places.size > 1)
      ? [`this costs ${types.size} type${types.size > 1 ? 's' : ''}: ${listed(types, MAX_LISTED_TYPES)}`]
      : []),
  ];
  return extras.length === 0 ? shown : { ...shown, message: `${shown.message} (${extras.join('; ')})` };
}
