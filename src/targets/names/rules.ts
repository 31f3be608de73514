// The shape of targets/names.json, and how one of its rules is matched.

import data from '../../../targets/names.json';
import type { Compiler } from '../../base/options';
import { type VersionKind, versionMacros } from './versions';

export interface Rule {
  /** A pattern for the whole text, less its version. */
  names: string;
  /** What the text may stand for, best first. Each is a word of our own names, and then any flags. */
  as: string[];
  /** A pattern for the architectures that a system's rule is limited to. */
  architectures?: string;
  compiler?: Compiler;
  /** What a version after the name counts. Without this, the name takes none. */
  version?: VersionKind;
}

export const RULES = data as Record<'plain' | 'architectures' | 'systems', Rule[]>;

/** One thing that a name, or a part of one, may stand for. */
export interface Interpretation {
  name: string;
  /** The compiler that the spelling belongs to. One that the user chooses wins over it. */
  compiler?: Compiler;
  flags: string[];
  macros: Record<string, string>;
}

/** `13.2`, `24` or `-24`, and Zig's `.13.0` and `.13.0...15.0`, at the end of a part. */
const VERSION = /(?<=[a-z])[.-]?(\d{1,5}(?:\.\d{1,6}){0,3})(?:\.\.\.[\d.]+)?(?=-|$)/g;

export function matches(pattern: string, text: string): boolean {
  return new RegExp(`^(?:${pattern})$`).test(text);
}

/** All that the rules take the text for, best first. */
export function readingsOf(text: string, rules: readonly Rule[]): Interpretation[] {
  return rules.flatMap((rule) => {
    const macros = matches(rule.names, text) ? {} : versionedMacros(text, rule);
    if (macros === undefined) return [];
    return rule.as.map((words) => {
      const [name, ...flags] = words.split(' ');
      return { name, ...(rule.compiler && { compiler: rule.compiler }), flags, macros };
    });
  });
}

function versionedMacros(text: string, { names, version: kind }: Rule): Record<string, string> | undefined {
  if (kind === undefined) return undefined;
  for (const { 0: written, 1: digits, index } of text.matchAll(VERSION)) {
    if (matches(names, text.slice(0, index) + text.slice(index + written.length)))
      return versionMacros(kind, digits.split('.').map(Number));
  }
  return undefined;
}
