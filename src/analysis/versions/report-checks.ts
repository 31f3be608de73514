// Checks that JSON from a file has the form of a report, as far as a comparison relies on that.

import { addTo } from '../../base/add-to';
import { quote } from '../../base/diagnostics/escape';
import { MAX_NESTING } from '../../base/limits';
import { KIND_NAMES } from '../../output/report';
import type { NamedTypeReport, Report, TypeReport } from '../../output/report-types';

type Check = (value: unknown, depth: number) => boolean;

/** Each level of a type's nesting is a few of JSON's. */
const MAX_DEPTH = MAX_NESTING * 8;

const text: Check = (value) => typeof value === 'string';
const flag: Check = (value) => typeof value === 'boolean';
const amount: Check = (value) => Number.isSafeInteger(value) && Number(value) >= 0;
const decimal: Check = (value) => typeof value === 'string' && /^-?\d+$/.test(value);

function orNull(check: Check): Check {
  return (value, depth) => value === null || check(value, depth);
}

function optional(check: Check): Check {
  return (value, depth) => value === undefined || check(value, depth);
}

function listOf(check: Check): Check {
  return (value, depth) => Array.isArray(value) && value.every((item) => check(item, depth));
}

function objectWith(required: Record<string, Check>, further: Record<string, Check> = {}): Check {
  const checks = Object.entries({ ...required, ...further });
  return (value, depth) =>
    isObject(value) &&
    depth < MAX_DEPTH &&
    checks.every(([key, check]) => (value[key] === undefined ? key in further : check(value[key], depth + 1)));
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

const nestedType: Check = (value, depth) => type(value, depth);
const nestedMention: Check = (value, depth) => mention(value, depth);

const place = objectWith({ file: text });
const failure = objectWith({ message: text });
const signature = objectWith({ result: nestedMention, parameters: listOf(nestedMention), isVariadic: flag });
const mention: Check = objectWith(
  { name: text },
  { sizeBits: amount, scalar: text, failure, pointee: nestedMention, signature },
);
const pointee = objectWith(
  { name: text, kind: text },
  { sizeBits: amount, refersTo: text, aliasOf: text, signature, failure },
);
const field = objectWith(
  { name: orNull(text), offsetBits: amount, sizeBits: amount, bitField: flag, type: nestedType },
  { role: text, byteOrder: text },
);
const typeKeys = objectWith(
  {
    name: orNull(text),
    kind: (kind) => KIND_NAMES.some((each) => each === kind),
    sizeBits: amount,
    fieldAlignBits: amount,
  },
  {
    aliasOf: text,
    refersTo: text,
    scalar: text,
    place,
    fields: listOf(field),
    type: nestedType,
    element: nestedType,
    length: orNull(amount),
    values: listOf(decimal),
    names: listOf(orNull(text)),
    pointee,
    virtualFunctions: listOf(objectWith({ name: text }, { signature })),
    typeArguments: listOf(mention),
  },
);
/** The key that each kind of type cannot do without. */
const PARTS: Readonly<Record<string, string>> = {
  struct: 'fields',
  union: 'fields',
  enum: 'values',
  typedef: 'type',
  atomic: 'type',
  array: 'element',
};
const type: Check = (value, depth) =>
  typeKeys(value, depth) && isObject(value) && (PARTS[`${value.kind}`] ?? 'kind') in value;
const namedType: Check = (value, depth) => type(value, depth) && isObject(value) && text(value.name, depth);
const located = { file: text, line: amount, column: amount, excerpt: text, caret: Number.isInteger, message: text };
const diagnostic = objectWith(
  { ...located, severity: text, code: text, notes: listOf(objectWith(located)) },
  { types: listOf(text), hint: text },
);

const REPORT_KEYS: Readonly<Record<string, Check>> = {
  target: text,
  compiler: text,
  types: listOf(namedType),
  constants: listOf(objectWith({ name: text, value: decimal })),
  definitions: optional(listOf(namedType)),
  mentioned: optional(listOf(namedType)),
  sizelessTypedefs: optional(listOf(objectWith({ name: text, place, type: mention }))),
  diagnostics: optional(listOf(diagnostic)),
};

/** Undefined for a good report. */
export function complaintAbout(value: unknown): string | undefined {
  if (!isObject(value) || !('constants' in value)) return 'it lists no types and constants';
  if (value.version !== 1) return 'its version is not 1';
  const [key] = Object.entries(REPORT_KEYS).find(([name, check]) => !check(value[name], 0)) ?? [];
  return key === undefined ? complaintAboutNames(value as unknown as Report) : `${quote(key)} has the wrong form`;
}

/** The type, and all that are written in place inside it. */
function* typesIn(outer: TypeReport): Iterable<TypeReport> {
  for (const pending = [outer]; pending.length > 0; ) {
    const each = pending.pop() ?? outer;
    yield each;
    for (const part of [each.type, each.element]) if (part !== undefined) pending.push(part);
    for (const { type: part } of each.fields ?? []) pending.push(part);
  }
}

export function* everyTypeIn({ types, definitions = [] }: Report): Iterable<TypeReport> {
  for (const named of [...types, ...definitions]) yield* typesIn(named);
}

/** No type can hold itself: the types are taken away one by one, each once all that it holds are gone. */
function complaintAboutNames({ types, definitions, mentioned = [] }: Report): string | undefined {
  const byName = new Map([...mentioned, ...(definitions ?? []), ...types].map((named) => [named.name, named]));
  const waiting = new Map<NamedTypeReport, number>();
  const holders = new Map<NamedTypeReport, NamedTypeReport[]>();
  for (const named of byName.values()) {
    waiting.set(named, 0);
    for (const { kind, refersTo, aliasOf, name } of typesIn(named)) {
      const heldName = kind === 'reference' ? (refersTo ?? aliasOf ?? name) : null;
      const held = heldName === null ? undefined : byName.get(heldName);
      if (held === undefined && heldName !== null && definitions !== undefined) return `it lacks ${quote(heldName)}`;
      if (held === undefined) continue;
      waiting.set(named, (waiting.get(named) ?? 0) + 1);
      addTo(holders, held, named);
    }
  }
  const free = Array.from(byName.values()).filter((named) => waiting.get(named) === 0);
  for (const named of free) {
    for (const holder of holders.get(named) ?? []) {
      waiting.set(holder, (waiting.get(holder) ?? 0) - 1);
      if (waiting.get(holder) === 0) free.push(holder);
    }
  }
  return free.length === byName.size ? undefined : 'one of its types holds itself';
}
