// What the parser keeps of records and members beyond the core's tables. Few records are ever looked into, so a member
// becomes an object only then.

import { FieldRole } from '../../../assembly/class-schema';
import { NONE } from '../../../assembly/schema';
import { spendHeap } from '../../base/heap';
import type { Span } from '../../core/record-source';
import type { Rows } from './rows';
import type { Declaration } from './source-map';
import type { Word } from './tokens/words';
import { type Attribute, type CType, NO_ATTRIBUTES, type Qualifier } from './types';
import type { Unit } from './unit';

export interface Member {
  type: CType;
  qualifiers: Qualifier;
  field: number;
  /** Its place among its record's parts. */
  index: number;
  record: CType;
  attributes: readonly Attribute[];
  /** If this is an anonymous member, the member within it that the name belongs to. */
  next: Member | undefined;
}

/** One declaration in a record's body. */
export interface MemberSpan extends Declaration {
  fields: number[];
}

/** Where a record is in the source. */
export interface RecordSpans {
  /** What is between its braces. */
  body: Span;
  declarations: MemberSpan[];
}

/** What a record's members come to. */
export interface Body {
  /** The row of its last declaration in the SourceMap, or NONE. */
  readonly lastDeclaration: number;
  /** How many levels of anonymous members it has. */
  readonly anonymousDepth: number;
}

const enum BodyColumn {
  Start,
  End,
  LastDeclaration,
  AnonymousDepth,
  Count,
}

export class RecordTables {
  private readonly bodies: Rows;
  /** These three are by field. Only a twin of a built-in type is not the type of its row. */
  private readonly qualifiers: Rows;
  private readonly attributes = new Map<number, readonly Attribute[]>();
  private readonly twins = new Map<number, CType>();
  private readonly parts = new Map<CType, readonly Member[]>();
  private readonly names = new Map<CType, ReadonlyMap<Word, Member>>();

  constructor(private readonly unit: Unit) {
    const { workspace, expectedFields } = unit;
    this.bodies = workspace.emptyTable('bodies', BodyColumn.Count, expectedFields / 2);
    this.qualifiers = workspace.emptyTable('qualifiers', 1, expectedFields);
  }

  /** For each field in turn. */
  addMember(field: number, type: CType, qualifiers: Qualifier, attributes: readonly Attribute[]): void {
    this.qualifiers.set(this.qualifiers.add(), 0, qualifiers);
    if (attributes.length > 0) this.attributes.set(field, attributes);
    if (this.unit.types.isTwin(type)) this.twins.set(field, type);
  }

  /** `start` and `end` are inside its braces. */
  addBody(record: CType, body: Body, start: number, end: number): void {
    const { bodies } = this;
    const row = bodies.add();
    bodies.set(row, BodyColumn.Start, start);
    bodies.set(row, BodyColumn.End, end);
    bodies.set(row, BodyColumn.LastDeclaration, body.lastDeclaration);
    bodies.set(row, BodyColumn.AnonymousDepth, body.anonymousDepth);
    record.body = row;
  }

  /** The position of its closing brace, or NONE. */
  bodyEndOf({ body }: CType): number {
    return body === NONE ? NONE : this.bodies.get(body, BodyColumn.End);
  }

  anonymousDepthOf({ body }: CType): number {
    return this.bodies.get(body, BodyColumn.AnonymousDepth);
  }

  typeOf(field: number): CType {
    return this.twins.get(field) ?? this.unit.types.ofRow(this.unit.core.fieldType(field));
  }

  attributesOf(field: number): readonly Attribute[] {
    return this.attributes.get(field) ?? NO_ATTRIBUTES;
  }

  /** The members that an initialiser fills in turn: all but unnamed bit-fields. Undefined for what has no members. */
  partsOf(record: CType): readonly Member[] | undefined {
    if (record.body === NONE || record.row === NONE) return undefined;
    let parts = this.parts.get(record);
    if (parts === undefined) {
      const { core } = this.unit;
      parts = core
        .fieldsOf(record.row)
        .filter((field) => core.fieldName(field) !== NONE || core.fieldWidth(field) === NONE)
        .map((field, index) => this.member(record, field, index));
      this.parts.set(record, parts);
    }
    return parts;
  }

  /** With those of its anonymous members. */
  membersByName(record: CType): ReadonlyMap<Word, Member> | undefined {
    const parts = this.partsOf(record);
    if (parts === undefined || this.names.has(record)) return this.names.get(record);
    const { core, words } = this.unit;
    const members = new Map<Word, Member>();
    for (const member of parts) {
      const name = core.fieldName(member.field);
      if (name !== NONE) members.set(words.of(name), member);
      else
        for (const [word, next] of this.membersByName(member.type.plain) ?? [])
          if (!members.has(word)) members.set(word, { ...member, next });
    }
    spendHeap(members.size * 128);
    this.names.set(record, members);
    return members;
  }

  spansOf({ body, row }: CType): RecordSpans | undefined {
    const { bodies } = this;
    const { core, sourceMap } = this.unit;
    if (body === NONE || sourceMap === undefined) return undefined;
    const backwards: Declaration[] = [];
    for (
      let at = bodies.get(body, BodyColumn.LastDeclaration);
      at !== NONE;
      at = backwards[backwards.length - 1].previous
    )
      backwards.push(sourceMap.declaration(at));
    const all = core.fieldsOf(row).filter((field) => core.fieldRole(field) === FieldRole.Member);
    let next = 0;
    const declarations = backwards.reverse().map((declaration): MemberSpan => {
      spendHeap(256);
      const first = next;
      while (next < all.length && all[next] <= declaration.lastField) next++;
      return { ...declaration, fields: all.slice(first, next) };
    });
    return {
      body: { start: bodies.get(body, BodyColumn.Start), end: bodies.get(body, BodyColumn.End) },
      declarations,
    };
  }

  private member(record: CType, field: number, index: number): Member {
    spendHeap(128);
    const qualifiers = this.qualifiers.get(field, 0);
    const attributes = this.attributesOf(field);
    return { type: this.typeOf(field), qualifiers, field, index, record, attributes, next: undefined };
  }
}
