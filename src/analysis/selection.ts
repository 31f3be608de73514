// Chooses the declarations that an analysis is about.

import { DeclarationKind } from '../../assembly/schema';
import { checkStrings } from '../base/arguments';
import { problem } from '../base/diagnostics/catalog';
import { errorAt, LayoutError, startOf } from '../base/diagnostics/diagnostic';
import { quote } from '../base/diagnostics/escape';
import { didYouMean } from '../base/diagnostics/nearest';
import { spendHeap } from '../base/heap';
import type { TypeSelection } from '../base/options';
import { declaredName, spellingsOf } from '../core/declarations';
import type { Program } from '../core/program';
import type { NamedTypeReport, Report } from '../output/report-types';
import { isRecord, type Shape, type Shapes, type Use } from './shapes';

export interface Chosen {
  name: string;
  declaration: number;
  use: Use;
}

export function nothingCompared(file: string, why: string, hint?: string): LayoutError {
  return new LayoutError(errorAt(startOf(file), problem('nothing-compared', `no type was compared: ${why}`, hint)));
}

/** One selection can serve several programs. A name has to be in only one of them. */
export class Selection {
  private readonly wanted: ReadonlySet<string>;
  private readonly missing: Set<string>;
  private readonly known = new Set<string>();
  private file = '';
  private hasChosen = false;
  private hasUnshown = false;

  constructor({ type = [] }: TypeSelection) {
    const names = typeof type === 'string' ? [type] : type;
    checkStrings(names, 'options.type');
    this.wanted = new Set(names);
    this.missing = new Set(names);
  }

  get isEverything(): boolean {
    return this.wanted.size === 0;
  }

  declarations(program: Program): number[] {
    const { core } = program;
    const rows: number[] = [];
    this.file = program.placeOf(0).file;
    for (let row = 0; row < core.declarationCount; row++) {
      if (core.declarationKind(row) !== DeclarationKind.Type) continue;
      spendHeap(32);
      if (this.isEverything ? program.isShown(row) : this.matches(program, row)) rows.push(row);
      else if (rows.length === 0) this.hasUnshown ||= !program.isSystem?.(core.declarationPosition(row));
    }
    this.hasChosen ||= rows.length > 0;
    if (this.missing.size > 0) this.noteNames(program);
    return rows;
  }

  types(program: Program, shapes: Shapes): Chosen[] {
    return this.declarations(program).map((declaration) => {
      spendHeap(64);
      return {
        name: declaredName(program, declaration),
        declaration,
        use: shapes.of(program.core.declarationBody(declaration)),
      };
    });
  }

  /** Unless it is asked for, another name for a record is left out. */
  records(program: Program, shapes: Shapes): Chosen[] {
    const types = this.types(program, shapes);
    if (!this.isEverything) return types;
    spendHeap(types.length * 128);
    const owners = new Map<Shape, Use>();
    for (const { use } of types) if (use.isInPlace || !owners.has(use.shape)) owners.set(use.shape, use);
    const seen = new Set<Use>();
    return types.filter(({ use }) => {
      const owner = owners.get(use.shape);
      const isNew = !seen.has(use) && (owner === use || owner?.alignBits !== use.alignBits);
      seen.add(use);
      return isRecord(use.shape) && isNew;
    });
  }

  /** For a report that was saved. A name may be that of a type which the report only defines. */
  inReport({ types, definitions = [] }: Report, file: string): NamedTypeReport[] {
    this.file = file;
    const chosen = this.isEverything ? types : [...types, ...definitions].filter(({ name }) => this.takesName(name));
    this.hasChosen ||= chosen.length > 0;
    if (this.missing.size > 0) for (const { name } of types) this.known.add(spellingsOf(name)[1]);
    return chosen;
  }

  /** Whether a saved report's problem, which names these types or none, may bear on the chosen ones. */
  isTouchedBy(types: readonly string[] | undefined): boolean {
    return this.isEverything || types === undefined || types.some((name) => this.takesName(name));
  }

  /** Throws for a name that no program had. */
  checkFound(): void {
    for (const name of this.missing) {
      const hint = didYouMean(name, this.known);
      throw new LayoutError(
        errorAt(startOf(this.file), problem('unknown-type', `no type named ${quote(name)} was laid out`, hint)),
      );
    }
  }

  /** Throws if no program had a type to choose, since a verdict on none would mean nothing. */
  checkCompared(): void {
    if (this.hasChosen) return;
    const [why, hint] = this.hasUnshown
      ? ['its types are all in included files', 'add --all-types, or name the types with --type']
      : ['it has no type that could be laid out', undefined];
    throw nothingCompared(this.file, why, hint);
  }

  /** For a suggestion. */
  private noteNames(program: Program): void {
    const { core } = program;
    for (let row = 0; row < core.declarationCount; row++) {
      spendHeap(96);
      if (core.declarationKind(row) === DeclarationKind.Type)
        this.known.add(spellingsOf(declaredName(program, row))[1]);
    }
  }

  /** C++ lets a name go without its namespaces. */
  private takesName(name: string): boolean {
    const asked = [...this.wanted].filter((each) => spellingsOf(name).includes(each) || name.endsWith(`::${each}`));
    for (const each of asked) this.missing.delete(each);
    return asked.length > 0;
  }

  private matches(program: Program, row: number): boolean {
    const spellings = spellingsOf(declaredName(program, row)).concat(program.otherNamesOf?.(row) ?? []);
    for (const spelling of spellings) this.missing.delete(spelling);
    return spellings.some((spelling) => this.wanted.has(spelling));
  }
}
