// Which C library each target gets.

import libraries from '../../targets/libraries.json';

export interface LibraryEntry {
  /** Its facts are in targets/libraries/ID.json. */
  readonly id: string;
  readonly name: string;
  /** A pattern for the names of its targets. */
  readonly targets: string;
}

export const LIBRARY_ENTRIES: readonly LibraryEntry[] = libraries;

const entries = new Map<string, LibraryEntry | undefined>();

export function libraryEntryOf(targetName: string): LibraryEntry | undefined {
  if (!entries.has(targetName)) {
    const entry = LIBRARY_ENTRIES.find(({ targets }) => new RegExp(targets).test(targetName));
    entries.set(targetName, entry);
  }
  return entries.get(targetName);
}

export function libraryOf(targetName: string): string | undefined {
  return libraryEntryOf(targetName)?.name;
}
