// One file of one version, on one target. It is a report with its types looked up by name, so a source and a report that
// was saved are compared in the same way.

import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { spendHeap } from '../../base/heap';
import { BUILT_IN } from '../../base/source/pseudo-files';
import type { NamedTypeReport, Report, TypeReport } from '../../output/report-types';

/** The old version's, and the new one's. */
export type Both<Item> = readonly [old: Item, now: Item];

export const SIDE_NAMES: Both<string> = ['old', 'new'];

export interface SnapshotFacts {
  /** Names the source or the saved report. */
  file: string;
  /** The types that are to be compared. */
  chosen: readonly NamedTypeReport[];
  /** Those that bear on the chosen types. */
  diagnostics: readonly Diagnostic[];
  isLayoutLanguage: boolean;
  /** A saved report may be from a release that wrote less. */
  isSaved: boolean;
  /** The names of the types that it includes from the version's other files, where several files are compared. */
  includedTypes?: readonly string[];
  /** The values of enumerators that the other version lists and this one only includes. */
  includedEnumerators?: ReadonlyMap<string, bigint>;
}

export class Snapshot {
  readonly chosen = new Map<string, NamedTypeReport>();
  /** The names of the types that have an error. */
  readonly failed: ReadonlySet<string>;
  private readonly byName = new Map<string, NamedTypeReport>();
  private readonly resolved = new Map<TypeReport, TypeReport>();

  constructor(
    readonly report: Report,
    readonly facts: SnapshotFacts,
  ) {
    const { types, definitions = [], mentioned = [] } = report;
    spendHeap((types.length + definitions.length + mentioned.length) * 128);
    for (const list of [mentioned, definitions, types]) for (const type of list) this.byName.set(type.name, type);
    for (const type of facts.chosen) this.chosen.set(type.name, type);
    this.failed = new Set(facts.diagnostics.flatMap(({ severity, types = [] }) => (severity === 'error' ? types : [])));
  }

  /** Chosen or not. */
  named(name: string): NamedTypeReport | undefined {
    return this.byName.get(name) ?? this.byName.get(otherClassKey(name));
  }

  chosenAs(name: string): NamedTypeReport | undefined {
    return this.chosen.get(name) ?? this.chosen.get(otherClassKey(name));
  }

  /** The declaration that a type is, if it is one. */
  declarationOf(type: TypeReport): NamedTypeReport | undefined {
    const named = type.name === null ? undefined : this.byName.get(type.name);
    return named === type ? named : undefined;
  }

  /** What a reference names. The first release's reports lack the types of included files. */
  definitionOf({ kind, refersTo, aliasOf, name }: TypeReport): NamedTypeReport | undefined {
    return kind === 'reference' ? this.byName.get(refersTo ?? aliasOf ?? name ?? '') : undefined;
  }

  /** The type under any names. It is still a reference if the report lacks its definition. */
  resolve(outer: TypeReport): TypeReport {
    const passed: TypeReport[] = [];
    let type = withoutTypedefs(outer);
    for (let next = this.definitionOf(type); next !== undefined; next = this.definitionOf(type)) {
      const known = this.resolved.get(next);
      if (known === undefined) passed.push(next);
      type = known ?? withoutTypedefs(next);
    }
    spendHeap(passed.length * 64);
    for (const each of passed) this.resolved.set(each, type);
    return type;
  }

  /** A type as its language spells it, with the bodies of records and enums left out. */
  spell(type: TypeReport): string {
    const name = this.declarationOf(type) === undefined ? type.name : type.aliasOf;
    if (name !== null && name !== undefined) return name;
    const { isLayoutLanguage } = this.facts;
    const { kind, element, length } = type;
    if (type.type !== undefined) {
      const inner = this.spell(type.type);
      return kind === 'atomic' ? `_Atomic(${inner})` : isLayoutLanguage ? `typedef ${inner}` : inner;
    }
    if (element === undefined) return `${kind} {...}`;
    const inner = this.spell(element);
    if (kind !== 'array') return kind === 'complex' ? `_Complex ${inner}` : `a vector of ${length} ${inner}`;
    // In C the brackets go where the name would: in `void (*[2])(int)`, before those of an inner array, or last.
    const brackets = `[${length ?? ''}]`;
    return isLayoutLanguage ? brackets + inner : inner.replace(/(?<=\(\*+)(?=[)[])|(?=(?:\[\d*\])*$)/, brackets);
  }
}

/** Takes off the typedefs that are written in place, and follows no name. */
export function withoutTypedefs(outer: TypeReport): TypeReport {
  let type = outer;
  while (type.kind === 'typedef' && type.type !== undefined) type = type.type;
  return type;
}

/** To C++ a `class` and a `struct` are one kind of type. */
export function otherClassKey(name: string): string {
  return name.replace(/^(?:class|struct) /, (keyword) => (keyword === 'class ' ? 'struct ' : 'class '));
}

export function isSameName(first: string, second: string): boolean {
  return first === second || otherClassKey(first) === second;
}

export function isRecord({ kind }: TypeReport): boolean {
  return kind === 'struct' || kind === 'union';
}

/** One object for each pair of types, so that a pair is compared once. */
export class PairTable<Value> {
  private readonly byOld = new Map<TypeReport, Map<TypeReport, Value>>();

  constructor(private readonly make: (types: Both<TypeReport>) => Value) {}

  get(types: Both<TypeReport>): Value {
    const byNew = this.byOld.get(types[0]) ?? new Map<TypeReport, Value>();
    let value = byNew.get(types[1]);
    if (value === undefined) {
      spendHeap(512);
      value = this.make(types);
      this.byOld.set(types[0], byNew.set(types[1], value));
    }
    return value;
  }
}

/**
 * Whether the two are one type of a system header, which the project cannot have changed itself. With -isystem a project
 * can also name a folder of its own, so both versions must have read that very file just now.
 */
export function isOfSystem(types: Both<TypeReport>, snapshots: Both<Snapshot>): boolean {
  const [oldFile = '', newFile = ''] = types.map(({ place }) => place?.file);
  const isOneFile = oldFile === newFile && snapshots.every(({ facts }) => !facts.isSaved);
  return (
    types.some(({ isSystem }) => isSystem) &&
    (isOneFile || [oldFile, newFile].some((file) => file.startsWith(BUILT_IN)))
  );
}
