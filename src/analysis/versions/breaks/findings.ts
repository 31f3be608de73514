// What the comparison of one pair of types starts from, and what it finds.

import { spendHeap } from '../../../base/heap';
import type { TypeReport } from '../../../output/report-types';
import type { Both, Snapshot } from '../snapshot';
import type { Found } from '../wording';

export interface Context {
  snapshots: Both<Snapshot>;
  allowsAppend: boolean;
  /** Whether another file of the new version defines the type. */
  isDefinedElsewhere(name: string): boolean;
  /** For a type that these two files only declare. Other files may define it, and it is then compared too. */
  meetOpaque(name: string): void;
}

/** A further pair of types that has to be compared. */
export interface Link {
  types: Both<TypeReport>;
  /** The name that both have, if it is the project's own. */
  title: string | undefined;
  /** Whether the pair in hand is only another name for this one. */
  isAlias: boolean;
  /** What to say where it is used if it gets no title, given a break that it has. */
  describe(firstBreak: Found | undefined): Found | undefined;
}

/** Something that could not be compared. */
export interface Gap {
  message: string;
  /** True for a type that failed. The rest is merely not known. */
  isFailure: boolean;
}

export interface Findings {
  changes: Found[];
  links: Link[];
  gaps: Gap[];
  /** Types that are pointed to, and are now only declared. */
  lostTypes: { name: string; type: TypeReport }[];
}

/** The place in a type that is being compared. */
export interface Site {
  context: Context;
  findings: Findings;
  /** The path of the field, or null in the type itself. */
  path: string | null;
  /** The field's offsets, from the start of the outermost record. */
  offsetsBits: Both<number>;
  /** The types that the field or the declaration has. What is compared may be their elements or pointees. */
  declared: Both<TypeReport>;
  /** Whether a change of size is told already, so that a change of type is no news. */
  isResized: boolean;
}

export function newFindings(): Findings {
  return { changes: [], links: [], gaps: [], lostTypes: [] };
}

export function addChange({ changes }: Findings, change: Found, breaking: boolean = true): void {
  spendHeap(384);
  changes.push({ ...change, breaking });
}

/** The words follow the name of the field. */
export function addGap({ findings, path }: Site, words: string, isFailure: boolean = false): void {
  spendHeap(256);
  findings.gaps.push({ message: `${path ?? 'it'} ${words}`, isFailure });
}

export function addAll(to: Findings, from: Findings): void {
  for (const change of from.changes) to.changes.push(change);
  for (const link of from.links) to.links.push(link);
  for (const gap of from.gaps) to.gaps.push(gap);
  for (const lost of from.lostTypes) to.lostTypes.push(lost);
}
