// What the diagnostics of two versions mean for a verdict.

import type { Listing, Rules } from './listing';
import type { Version } from './pairing';
import { type Both, SIDE_NAMES } from './snapshot';

/** An error of either version fails the verdict, since the type that it cost may be the one that changed. */
export function listFailures(versions: Both<Version>, { breaking, isEverything }: Rules, listing: Listing): void {
  const told = new Set<string>();
  for (const [side, version] of versions.entries()) {
    const others = Array.from(versions[1 - side].values());
    for (const { facts, report } of version.values()) {
      for (const { severity, code, types = [], message, file, line } of facts.diagnostics) {
        const isError = severity === 'error';
        if (!isError && !(breaking && (code === 'doubt' || code === 'unknown-constant'))) continue;
        if (types.length === 0) listing.addGap(null, `${file}:${line}: ${message}`, isError);
        for (const type of types) {
          if (told.size === told.add(`${severity} ${type}`).size) continue;
          const where = others.some(({ failed }) => failed.has(type))
            ? 'both versions'
            : `the ${SIDE_NAMES[side]} version`;
          listing.addGap(type, code === 'doubt' ? message : `it has an error in ${where}: ${message}`, isError);
        }
      }
      if (report.definitions === undefined)
        listing.addGap(
          null,
          `${facts.file} is from a release that saved neither included types nor pointees: save it again`,
          false,
        );
      if (facts.isSaved && report.isPartial && isEverything)
        listing.addGap(null, `${facts.file} was saved with --type, so it lacks the other types`, false);
    }
  }
}
