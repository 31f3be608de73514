// Writes the Report as JSON, a declaration to a line, straight from the tables. report.ts makes the same as
// objects, so a new key goes into both, and a test compares them.

import { AlignKind, Builtin, DeclarationKind, NONE, TypeKind } from '../../assembly/schema';
import type { Sink } from '../base/sink';
import { Byte } from '../base/source/byte';
import type { Core } from '../core/core';
import { exactAlignBits, exactLength, exactSizeBits, mayBeInexact } from '../core/exact';
import type { Program } from '../core/program';
import type { Target } from '../targets/abi';
import { JsonBytes, type Phrase, phrase } from './json-bytes';
import { hasOwnName, KIND_NAMES, reportHeading, typeReport } from './report';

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
const FIELDS = phrase(',"fields":[');
const OFFSET = phrase(',"offsetBits":');
const SIZE = phrase(',"sizeBits":');
const PLAIN_FIELD_TYPE = phrase(',"bitField":false,"type":');
const BIT_FIELD_TYPE = phrase(',"bitField":true,"type":');

const MAX_KEPT_SPELLINGS = 1 << 12;

/** By `Core.alignments`. */
const alignmentPhrases = new Map<number, Phrase>();
/** The whole object of each built-in type that has been written for a target, by language. */
const builtinPhrases = new WeakMap<Target, Partial<Record<Program['lang'], (Phrase | undefined)[]>>>();

/** JSON.stringify, with a bigint as a decimal string. */
export function toJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, (_, item: unknown) => (typeof item === 'bigint' ? String(item) : item), indent);
}

export function writeJson(program: Program, sink: Sink): void {
  // Half a report is worse than none, so a number that is too large must show before anything is written.
  if (mayBeInexact(program.core)) new ReportWriter(program, () => {}).report();
  new ReportWriter(program, sink).report();
}

class ReportWriter {
  private readonly core: Core;
  private readonly out: JsonBytes;
  private readonly builtins: (Phrase | undefined)[];
  private readonly spellings = new Map<number, string>();
  /** For each type whose object is open: the field of it that is being written, or NONE if it is no record. */
  private readonly openFields: number[] = [];

  constructor(
    private readonly program: Program,
    sink: Sink,
  ) {
    this.core = program.core;
    this.out = new JsonBytes(sink);
    const byLanguage = builtinPhrases.get(program.target) ?? {};
    builtinPhrases.set(program.target, byLanguage);
    this.builtins = byLanguage[program.lang] ??= Array.from({ length: Builtin.Count });
  }

  report(): void {
    const { out, program } = this;
    out.text(JSON.stringify(reportHeading(program)).slice(0, -1));
    this.declarations('types', DeclarationKind.Type);
    this.declarations('constants', DeclarationKind.Constant);
    for (const [index, diagnostic] of program.diagnostics.entries())
      out.text(`${index === 0 ? ',\n"diagnostics":[' : ','}\n${JSON.stringify(diagnostic)}`);
    out.text(program.diagnostics.length > 0 ? '\n]}\n' : '}\n');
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

  private declaration(row: number): void {
    const { core, out, program } = this;
    const body = core.declarationBody(row);
    const isType = core.declarationKind(row) === DeclarationKind.Type;
    out.byte(Byte.LineFeed);
    out.phrase(NAME);
    out.name(program, core.declarationName(row));
    if (isType) {
      this.kindAndLayout(body);
      if (hasOwnName(core, body)) {
        out.phrase(ALIAS_OF);
        this.typeName(body);
      }
    } else {
      out.phrase(VALUE);
      this.value(body);
    }
    const doubt = program.doubtOf(row);
    if (doubt !== undefined) {
      out.phrase(DOUBT);
      out.string(doubt);
    }
    if (isType) this.parts(body);
    else out.byte(Byte.CloseBrace);
  }

  /** Writes what a type is made of, and closes its object. It does not recurse, so no depth can overflow the stack. */
  private parts(outer: number): void {
    const { out, openFields } = this;
    let next = this.firstPart(outer);
    while (openFields.length > 0) {
      if (next === NONE) next = this.nextPart();
      else if (next < Builtin.Count) {
        out.phrase(this.builtins[next] ?? this.builtinPhrase(next));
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
        out.phrase(FIELDS);
        return this.fieldOrEnd(inner);
      case TypeKind.Typedef:
      case TypeKind.Atomic:
        out.phrase(TYPE);
        this.openFields.push(NONE);
        return inner;
      case TypeKind.Array:
      case TypeKind.Vector:
      case TypeKind.Complex:
        if (kind === TypeKind.Array) this.length(type);
        out.phrase(ELEMENT);
        this.openFields.push(NONE);
        return inner;
      case TypeKind.Enum:
        this.enumerators(inner);
    }
    out.byte(Byte.CloseBrace);
    return NONE;
  }

  /** The same, once a type inside the innermost open one is written. */
  private nextPart(): number {
    const { out } = this;
    const field = this.openFields.pop() ?? NONE;
    out.makeRoom();
    out.byte(Byte.CloseBrace);
    if (field === NONE) return NONE;
    const next = this.core.fieldNext(field);
    if (next !== NONE) out.byte(Byte.Comma);
    return this.fieldOrEnd(next);
  }

  private fieldOrEnd(field: number): number {
    const { core, out } = this;
    if (field === NONE) {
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
    else if (hasOwnName(core, type)) out.string(this.spellings.get(type) ?? this.spell(type));
    else this.noName();
  }

  private noName(): void {
    this.out.makeRoom();
    this.out.phrase(NULL);
  }

  private spell(type: number): string {
    const spelling = this.program.spell(type);
    if (this.spellings.size === MAX_KEPT_SPELLINGS) this.spellings.clear();
    this.spellings.set(type, spelling);
    return spelling;
  }

  private kindAndLayout(type: number): void {
    const { core, out } = this;
    out.phrase(KIND_AND_SIZE[core.typeKind(type)]);
    out.number(exactSizeBits(this.program, type));
    out.phrase(alignmentPhrases.get(core.alignments(type)) ?? this.alignmentPhrase(type));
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
    const made = phrase(JSON.stringify(typeReport(this.program, type)));
    this.builtins[type] = made;
    return made;
  }

  private length(array: number): void {
    const length = exactLength(this.program, array);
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
