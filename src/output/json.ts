// Writes the Report as JSON, a declaration to a line, straight from the tables. report.ts makes the same as
// objects, so a new key goes into both, and a test compares them.

import { AlignKind, Builtin, DeclarationKind, NONE, TypeKind } from '../../assembly/schema';
import type { Sink } from '../base/sink';
import { Byte } from '../base/source/byte';
import { fieldByteOrder } from '../core/byte-order';
import type { Core } from '../core/core';
import { exactAlignBits, exactLength, exactSizeBits, mayBeInexact } from '../core/exact';
import type { Program } from '../core/program';
import { roleOf } from '../core/roles';
import type { Target } from '../targets/abi';
import { type Definition, Definitions, positionOf } from './definitions';
import { JsonBytes, type Phrase, phrase } from './json-bytes';
import { hasOwnName, KIND_NAMES, reportHeading, typeReport, vectorLength } from './report';
import { scalarModel, scalarReport } from './scalars';

const NAME = phrase('{"name":');
const NULL = phrase('null');
const KIND_AND_SIZE = KIND_NAMES.map((kind) => phrase(`,"kind":"${kind}","sizeBits":`));
const ALIAS_OF = phrase(',"aliasOf":');
const DOUBT = phrase(',"doubt":');
const LENGTH = phrase(',"length":');
const ELEMENT = phrase(',"element":');
const TYPE = phrase(',"type":');
const VALUE = phrase(',"value":');
const VALUES = phrase(',"values":[');
const NAMES = phrase('],"names":[');
const LINE = phrase(',"line":');
const COLUMN = phrase(',"column":');
const PLACE = phrase(',"place":{"file":');
const FIELDS = phrase(',"fields":[');
const OFFSET = phrase(',"offsetBits":');
const SIZE = phrase(',"sizeBits":');
const PLAIN_FIELD_TYPE = phrase(',"bitField":false,"type":');
const BIT_FIELD_TYPE = phrase(',"bitField":true,"type":');

const MAX_KEPT_SPELLINGS = 1 << 12;
/** It needs no escape, and is short enough for a phrase. */
const PLAIN_FILE_NAME = /^[ !#-[\]-~]{0,200}$/;

/** By `Core.alignments`. */
const alignmentPhrases = new Map<number, Phrase>();

/** By built-in type, for those that have been written. */
interface BuiltinPhrases {
  objects: (Phrase | undefined)[];
  /** The keys that it shares with every scalar like it. */
  scalarKeys: (Phrase | undefined)[];
}

const builtinPhrases = new WeakMap<Target, Partial<Record<Program['lang'], BuiltinPhrases>>>();

export function writeJson(program: Program, sink: Sink): void {
  // Half a report is worse than none, so a number that is too large must show before anything is written.
  if (mayBeInexact(program.core)) new ReportWriter(program, () => {}).report();
  new ReportWriter(program, sink).report();
}

function kept(texts: Map<number, string>, type: number, make: () => string): string {
  let text = texts.get(type);
  if (text === undefined) {
    text = make();
    if (texts.size === MAX_KEPT_SPELLINGS) texts.clear();
    texts.set(type, text);
  }
  return text;
}

class ReportWriter {
  private readonly core: Core;
  private readonly out: JsonBytes;
  private readonly builtins: BuiltinPhrases;
  private readonly definitions: Definitions;
  private readonly spellings = new Map<number, string>();
  private readonly pointees = new Map<number, string>();
  /** For each type whose object is open: the field of it that is being written, or NONE if it is no record. */
  private readonly openFields: number[] = [];
  private readonly openRecords: number[] = [];
  /** The file of the last place, and all of that place up to its line. A name that is not plain has no phrase. */
  private file: string | undefined = undefined;
  private placeStart: Phrase | undefined = undefined;

  constructor(
    private readonly program: Program,
    sink: Sink,
  ) {
    this.core = program.core;
    this.out = new JsonBytes(sink);
    const byLanguage = builtinPhrases.get(program.target) ?? {};
    builtinPhrases.set(program.target, byLanguage);
    this.builtins = byLanguage[program.lang] ??= {
      objects: Array.from({ length: Builtin.Count }),
      scalarKeys: Array.from({ length: Builtin.Count }),
    };
    this.definitions = new Definitions(program);
  }

  report(): void {
    const { out, program } = this;
    out.text(JSON.stringify(reportHeading(program)).slice(0, -1));
    this.declarations('types', DeclarationKind.Type);
    this.declarations('constants', DeclarationKind.Constant);
    this.listDefinitions();
    this.objectList('diagnostics', program.diagnostics);
    out.text('}\n');
    out.flush();
  }

  private declarations(key: string, kind: DeclarationKind): void {
    const { core, out, program } = this;
    let isEmpty = true;
    out.text(`,\n"${key}":[`);
    for (let row = 0; row < core.declarationCount; row++) {
      if (core.declarationKind(row) !== kind || !program.isShown(row)) continue;
      if (!isEmpty) out.byte(Byte.Comma);
      isEmpty = false;
      this.declaration(row);
    }
    out.text(isEmpty ? ']' : '\n]');
  }

  private listDefinitions(): void {
    const { out, definitions } = this;
    if (!this.definitionList('definitions', definitions.referred())) out.text(',\n"definitions":[]');
    this.objectList('sizelessTypedefs', definitions.sizelessTypedefs());
    this.definitionList('mentioned', definitions.onlyMentioned());
  }

  /** It writes nothing for an empty list, and says whether there was any. */
  private definitionList(key: string, list: Iterable<Definition>): boolean {
    const { out, program } = this;
    let isEmpty = true;
    for (const definition of list) {
      out.text(`${isEmpty ? `,\n"${key}":[` : ','}\n{"name":${JSON.stringify(definition.name)}`);
      isEmpty = false;
      this.namedType(definition.body, definition.declaration, positionOf(program, definition));
    }
    if (!isEmpty) out.text('\n]');
    return !isEmpty;
  }

  /** It writes nothing for an empty list. */
  private objectList(key: string, list: readonly object[]): void {
    for (const [index, item] of list.entries())
      this.out.text(`${index === 0 ? `,\n"${key}":[` : ','}\n${JSON.stringify(item)}`);
    if (list.length > 0) this.out.text('\n]');
  }

  private declaration(row: number): void {
    const { core, out, program } = this;
    const body = core.declarationBody(row);
    out.byte(Byte.LineFeed);
    out.phrase(NAME);
    out.name(program, core.declarationName(row));
    if (core.declarationKind(row) === DeclarationKind.Type) {
      this.namedType(body, row, core.declarationPosition(row));
      return;
    }
    out.phrase(VALUE);
    this.value(body);
    this.doubt(row);
    this.systemMark(core.declarationPosition(row));
    out.byte(Byte.CloseBrace);
  }

  /** All that follows its name. */
  private namedType(body: number, declaration: number, position: number): void {
    this.kindAndLayout(body);
    if (hasOwnName(this.core, body)) {
      this.out.phrase(ALIAS_OF);
      this.typeName(body);
    }
    if (declaration !== NONE) this.doubt(declaration);
    this.place(position);
    this.systemMark(position);
    this.parts(body);
  }

  private doubt(declaration: number): void {
    const doubt = this.program.doubtOf(declaration);
    if (doubt === undefined) return;
    this.out.phrase(DOUBT);
    this.out.string(doubt);
  }

  private systemMark(position: number): void {
    if (this.program.isSystem?.(position)) this.out.text(',"isSystem":true');
  }

  private place(position: number): void {
    const { out } = this;
    const { file, line, column } = this.program.locate(position);
    if (file !== this.file) {
      this.file = file;
      this.placeStart = PLAIN_FILE_NAME.test(file) ? phrase(`,"place":{"file":"${file}","line":`) : undefined;
    }
    out.makeRoom();
    if (this.placeStart === undefined) {
      out.phrase(PLACE);
      out.string(file);
      out.phrase(LINE);
    } else out.phrase(this.placeStart);
    out.number(line);
    out.phrase(COLUMN);
    out.number(column);
    out.byte(Byte.CloseBrace);
    out.makeRoom();
  }

  /** Writes what a type is made of, and closes its object. It does not recurse, so no depth can overflow the stack. */
  private parts(outer: number): void {
    const { out, openFields } = this;
    let next = this.firstPart(outer);
    while (openFields.length > 0) {
      if (next === NONE) next = this.nextPart();
      else if (next < Builtin.Count) {
        out.phrase(this.builtins.objects[next] ?? this.builtinPhrase(next));
        next = NONE;
      } else {
        out.phrase(NAME);
        this.typeName(next);
        this.kindAndLayout(next);
        next = this.firstPart(next);
      }
    }
  }

  /** Writes up to the first type inside this one, and returns that. With none, it closes the object and returns NONE. */
  private firstPart(type: number): number {
    const { core, out } = this;
    const kind = core.typeKind(type);
    const inner = core.typeInner(type);
    switch (kind) {
      case TypeKind.Struct:
      case TypeKind.Union:
        if (this.program.lang === 'c++') this.classKeys(type);
        out.phrase(FIELDS);
        this.openRecords.push(type);
        return this.fieldOrEnd(inner);
      case TypeKind.Typedef:
      case TypeKind.Atomic:
        out.phrase(TYPE);
        this.openFields.push(NONE);
        return inner;
      case TypeKind.Array:
      case TypeKind.Vector:
      case TypeKind.Complex:
        if (kind !== TypeKind.Complex)
          this.length(kind === TypeKind.Array ? exactLength(this.program, type) : vectorLength(core, type));
        out.phrase(ELEMENT);
        this.openFields.push(NONE);
        return inner;
      case TypeKind.Enum:
        this.enumerators(inner);
        break;
      case TypeKind.Reference:
        this.optional('refersTo', this.definitions.refer(type));
        break;
      case TypeKind.Pointer:
      case TypeKind.MemberPointer:
        out.text(kept(this.pointees, type, () => `,"pointee":${JSON.stringify(this.definitions.pointee(type))}`));
        break;
      case TypeKind.BitInt:
        this.optional('widthBits', Number(core.value(core.typeExtra(type))));
    }
    out.byte(Byte.CloseBrace);
    return NONE;
  }

  /** The same, once a type inside the innermost open one is written. */
  private nextPart(): number {
    const { out } = this;
    const field = this.openFields.pop() ?? NONE;
    if (field !== NONE) this.endOfField(field);
    out.makeRoom();
    out.byte(Byte.CloseBrace);
    if (field === NONE) return NONE;
    const next = this.core.fieldNext(field);
    if (next !== NONE) out.byte(Byte.Comma);
    return this.fieldOrEnd(next);
  }

  private endOfField(field: number): void {
    const { core, openRecords } = this;
    this.place(core.fieldPosition(field));
    this.optional('role', roleOf(core, field));
    this.optional('byteOrder', fieldByteOrder(core, openRecords[openRecords.length - 1], field));
    this.optional('countedBy', this.program.counterOf?.(field));
  }

  private classKeys(record: number): void {
    for (const [key, value] of Object.entries(this.definitions.classKeys(record))) this.optional(key, value);
    this.out.makeRoom();
  }

  /** For a key that few objects have. */
  private optional(key: string, value: unknown): void {
    if (value !== undefined) this.out.text(`,"${key}":${JSON.stringify(value)}`);
  }

  private fieldOrEnd(field: number): number {
    const { core, out } = this;
    if (field === NONE) {
      this.openRecords.pop();
      out.byte(Byte.CloseBracket);
      out.byte(Byte.CloseBrace);
      return NONE;
    }
    const name = core.fieldName(field);
    out.phrase(NAME);
    if (name === NONE) this.noName();
    else out.name(this.program, name);
    out.phrase(OFFSET);
    out.number(core.fieldOffsetBits(field));
    out.phrase(SIZE);
    out.number(core.fieldSizeBits(field));
    out.phrase(core.fieldWidth(field) === NONE ? PLAIN_FIELD_TYPE : BIT_FIELD_TYPE);
    this.openFields.push(field);
    return core.fieldType(field);
  }

  private typeName(type: number): void {
    const { core, out, program } = this;
    if (core.typeKind(type) === TypeKind.Reference && core.typeExtra(type) !== NONE) out.usedName(program, type);
    else if (hasOwnName(core, type)) out.string(kept(this.spellings, type, () => program.spell(type)));
    else this.noName();
  }

  private noName(): void {
    this.out.makeRoom();
    this.out.phrase(NULL);
  }

  private kindAndLayout(type: number): void {
    const { core, out } = this;
    out.phrase(KIND_AND_SIZE[core.typeKind(type)]);
    out.number(exactSizeBits(this.program, type));
    out.phrase(alignmentPhrases.get(core.alignments(type)) ?? this.alignmentPhrase(type));
    const model = scalarModel(this.program, type);
    if (model !== NONE) out.phrase(this.builtins.scalarKeys[model] ?? this.scalarPhrase(model));
  }

  private scalarPhrase(model: Builtin): Phrase {
    const made = phrase(`,${JSON.stringify(scalarReport(this.program, model)).slice(1, -1)}`);
    this.builtins.scalarKeys[model] = made;
    return made;
  }

  private alignmentPhrase(type: number): Phrase {
    const { core, program } = this;
    const bits = (kind: AlignKind): number => exactAlignBits(program, type, core.alignBits(type, kind));
    const [field, pointer, required] = [bits(AlignKind.Field), bits(AlignKind.Pointer), bits(AlignKind.Required)];
    const made = phrase(`,"fieldAlignBits":${field},"pointerAlignBits":${pointer},"requiredAlignBits":${required}`);
    alignmentPhrases.set(core.alignments(type), made);
    return made;
  }

  private builtinPhrase(type: Builtin): Phrase {
    const made = phrase(JSON.stringify(typeReport(this.program, type, this.definitions)));
    this.builtins.objects[type] = made;
    return made;
  }

  private length(length: number | null): void {
    this.out.phrase(LENGTH);
    if (length === null) this.out.phrase(NULL);
    else this.out.number(length);
  }

  private enumerators(first: number): void {
    const { core, out } = this;
    out.phrase(VALUES);
    for (let row = first; row !== NONE; row = core.enumeratorNext(row)) {
      if (row !== first) out.byte(Byte.Comma);
      this.value(core.enumeratorValue(row));
    }
    out.phrase(NAMES);
    for (let row = first; row !== NONE; row = core.enumeratorNext(row)) {
      if (row !== first) out.byte(Byte.Comma);
      const name = this.program.enumeratorName(row);
      if (name === null) this.noName();
      else out.string(name);
    }
    out.byte(Byte.CloseBracket);
  }

  private value(operand: number): void {
    const { core, out } = this;
    const small = core.smallValue(operand);
    out.makeRoom();
    if (small === NONE) {
      out.string(`${core.value(operand)}`);
      return;
    }
    out.byte(Byte.Quote);
    out.number(small);
    out.byte(Byte.Quote);
  }
}
