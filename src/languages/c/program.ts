// The result of reading a C input: its declarations, and an error for each shown type that failed.

import { DeclarationKind, NONE, TypeKind } from '../../../assembly/schema';
import type { Diagnostic, Place, SourcePlace } from '../../base/diagnostics/diagnostic';
import type { Language } from '../../base/options';
import type { Sink } from '../../base/sink';
import type { Core } from '../../core/core';
import type { CheckedNote, Pointee, Program } from '../../core/program';
import type { Measurement, RecordSource } from '../../core/record-source';
import type { Target } from '../../targets/abi';
import { CommentWriter } from './comment-writer';
import { checkedComments } from './comments';
import type { Doubt } from './doubt';
import { reportDoubts } from './doubt-report';
import { excerptsOf } from './excerpts';
import { Mentions, type SignatureReader } from './mentions';
import { NameColumn } from './name-column';
import { cProblems } from './problems';
import { RecordSources } from './record-source/record-sources';
import { Failure } from './reporter';
import { spellType } from './spell';
import type { Word } from './tokens/words';
import type { CType } from './types';
import type { Unit } from './unit';

export class CProgram implements Program {
  readonly lang: Language;
  readonly core: Core;
  readonly firstInOrder: number;
  readonly diagnostics: readonly Diagnostic[];
  protected readonly mentions: Mentions;
  private readonly names: NameColumn;
  private readonly met: readonly Word[];
  private recordSources: RecordSources | undefined = undefined;
  private readonly shown: boolean[] = [];
  private readonly doubts = new Map<number, Doubt>();

  constructor(
    private readonly unit: Unit,
    readonly target: Target,
    readSignature: SignatureReader,
  ) {
    this.mentions = new Mentions(unit, readSignature);
    this.lang = unit.isCpp ? 'c++' : 'c';
    this.met = unit.words.met;
    this.names = new NameColumn(unit.words.spellings);
    this.core = unit.core;
    const explained = new Set<Failure>();
    const doubtful = unit.unnamed.filter((type) => type.cause === undefined);
    for (let index = 0; index < unit.defined.length; index++) {
      const type = unit.defined[index];
      if (type.cause !== undefined) this.explain(type, type.cause, explained);
      else if (type.isNamed && type.row !== NONE && !(unit.superseded.size > 0 && unit.superseded.has(type))) {
        this.declareType(type);
        if (type.doubt !== undefined) doubtful.push(type);
      }
    }
    for (const { label, operand, position, owner, doubt } of unit.constants) {
      if (owner.cause === undefined)
        this.declare(DeclarationKind.Constant, this.names.ofLabel(label), operand, position, doubt);
    }
    reportDoubts(
      unit.reporter,
      doubtful.filter((type) => unit.isWanted(type)),
    );
    this.firstInOrder = this.shown.length > 0 ? 0 : NONE;
    this.diagnostics = unit.reporter.diagnostics(unit.needsNoFailedType);
  }

  nameOf(name: number): string {
    return this.names.text(name);
  }

  copyName(name: number, to: Uint8Array, at: number): number {
    return this.names.copy(name, to, at);
  }

  placeOf(position: number): Place {
    return this.unit.sources.placeOf(position);
  }

  locate(position: number): SourcePlace {
    return this.unit.sources.locate(position);
  }

  enumeratorName(enumerator: number): string {
    return this.nameOf(this.core.enumeratorName(enumerator));
  }

  pointeeOf(row: number): Pointee {
    return this.mentions.pointeeOf(this.unit.types.ofRow(row));
  }

  sizelessTypedefs(): ReturnType<Mentions['sizelessTypedefs']> {
    return this.mentions.sizelessTypedefs();
  }

  isSystem(position: number): boolean {
    return this.unit.sources.isSystem(position);
  }

  counterOf(field: number): string | undefined {
    return this.unit.records.attributesOf(field).find(({ name }) => name === 'counted_by')?.word;
  }

  isNonPublic(row: number): boolean {
    return this.unit.nonPublic.has(this.unit.types.ofRow(row));
  }

  isUnavailable(row: number, fields: readonly number[]): boolean {
    const { types, records } = this.unit;
    const lists = [types.ofRow(row).attributes, ...fields.map((field) => records.attributesOf(field))];
    return lists.some((attributes) => attributes.some(({ name }) => name === 'unavailable'));
  }

  isShown(declaration: number): boolean {
    return this.shown[declaration];
  }

  doubtOf(declaration: number): string | undefined {
    return this.doubts.get(declaration)?.reason;
  }

  spell(row: number): string {
    const type = this.unit.types.ofRow(row);
    // The row of a typedef is its definition, and only a reference to it is its name.
    return spellType(this.core.typeKind(row) === TypeKind.Typedef ? (type.inner ?? type) : type);
  }

  source(): Uint8Array {
    const { bytes, length } = this.unit.main;
    return bytes.subarray(0, length);
  }

  writeAnnotated(sink: Sink): void {
    new CommentWriter(this, this.unit, sink).write();
  }

  writeExcerpts(sink: Sink): void {
    new CommentWriter(this, this.unit, sink).writeExcerpts(excerptsOf(this, this.unit));
  }

  recordSource(record: number): RecordSource {
    this.recordSources ??= this.openRecordSources();
    return this.recordSources?.of(this.unit.types.ofRow(record)) ?? { text: 'its text was not kept' };
  }

  measurements(): Iterable<Measurement> {
    return this.unit.sourceMap?.measurements ?? [];
  }

  notes(): Iterable<CheckedNote> {
    return checkedComments(this, this.unit);
  }

  alikeTargets(): (target: Target) => boolean {
    return this.unit.target.alikeTargets(this.core, this.unit.words.spellings, this.met);
  }

  otherNamesOf(declaration: number): readonly string[] | undefined {
    const { found, types } = this.unit;
    return found.size === 0 ? undefined : found.get(types.ofRow(this.core.declarationBody(declaration)));
  }

  protected openRecordSources(): RecordSources | undefined {
    const { sourceMap } = this.unit;
    return sourceMap?.tokens && new RecordSources(this.unit, sourceMap, sourceMap.tokens);
  }

  /** The first type to fail for a reason gets that reason as its error, and each later one points to it. */
  private explain(type: CType, cause: Failure, explained: Set<Failure>): void {
    const { name, position } = type;
    const { reporter } = this.unit;
    if (!this.unit.shows(position) && !this.unit.isWanted(type)) return;
    const isMissingInclude = cause.problem.code === 'missing-include';
    // In C++ the cause is often far from the type: in a template, or in a function that a constant calls.
    const isElsewhere =
      explained.has(cause) || !this.unit.shows(cause.position) || isMissingInclude || this.unit.cpp !== undefined;
    if (!isMissingInclude) reporter.report(cause);
    if (name !== undefined) {
      explained.add(cause);
      cause.types ??= [];
      cause.types.push(name);
    }
    if (isElsewhere && (name !== undefined || isMissingInclude)) {
      const note = { position: cause.position, message: cause.problem.message };
      const failure = new Failure(position, cProblems.holdsFailed(name ?? 'this type'), note);
      failure.types = name === undefined ? [] : [name];
      reporter.report(failure);
    }
  }

  private declareType(type: CType): void {
    const declaration = this.declare(
      DeclarationKind.Type,
      this.names.ofType(type),
      type.row,
      type.position,
      type.doubt,
    );
    if (type.reference !== NONE) this.core.setTypeExtra(type.reference, declaration);
  }

  private declare(
    kind: DeclarationKind,
    name: number,
    body: number,
    position: number,
    doubt: Doubt | undefined,
  ): number {
    const row = this.core.addDeclaration(kind, name, body, position);
    if (row > 0) this.core.setDeclarationNextInOrder(row - 1, row);
    if (doubt !== undefined) this.doubts.set(row, doubt);
    this.shown.push(this.unit.shows(position));
    return row;
  }
}
