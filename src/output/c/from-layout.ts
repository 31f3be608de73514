// Translates one declaration of the layout language into C for the target's compiler. Every
// declaration becomes a typedef of its name. A type written in place gets a typedef of its own
// first, since `#pragma pack` cannot be scoped to it. Expressions become their values.

import { AlignKind, AnnotationKind, Builtin, DeclarationKind, NONE, TypeKind } from '../../../assembly/schema';
import { spendHeap } from '../../base/heap';
import { BUILTIN_NAMES } from '../../core/builtin-names';
import type { Core } from '../../core/core';
import { declaredName, fieldName } from '../../core/declarations';
import type { Program } from '../../core/program';
import { hasMicrosoftRules } from '../../targets/abi';
import { enumValues } from '../report';
import { addFacts, type CUnit } from './facts';
import { cIdentifier, helperIdentifier } from './identifiers';

const PACK_VALUES = [1n, 2n, 4n, 8n, 16n];
const LEAST_LONG_LONG = -(2n ** 63n);

export function translateDeclaration(program: Program, declaration: number): CUnit {
  return new Translator(program, declaration).unit;
}

class Translator {
  readonly unit: CUnit;
  private readonly core: Core;
  private readonly isMsvc: boolean;
  private helperCount = 0;

  constructor(
    private readonly program: Program,
    declaration: number,
  ) {
    this.core = program.core;
    this.isMsvc = program.target.compiler === 'msvc';
    const name = declaredName(program, declaration);
    this.unit = { declaration, name, definition: '', uses: [], numbers: [], bitFields: [] };
    const body = this.core.declarationBody(declaration);
    if (this.core.declarationKind(declaration) === DeclarationKind.Type) this.define(body, cIdentifier(name), name);
    else this.constant(cIdentifier(name), this.core.value(body));
  }

  private line(text: string): void {
    spendHeap(128 + text.length);
    this.unit.definition += `${text}\n`;
  }

  /** C cannot say it, and a compiler must not be left to think that it did. */
  private refuse(why: string): void {
    this.line(`_Static_assert(0, "${this.unit.name}: ${why}");`);
  }

  private constant(name: string, value: bigint): void {
    const fitsInt = BigInt.asIntN(this.core.sizeBits(Builtin.Int), value) === value;
    this.line(fitsInt ? `enum { ${name} = ${value} };` : `/* ${name} = ${value} */`);
  }

  private define(type: number, name: string, subject: string): void {
    const { core } = this;
    const kind = core.typeKind(type);
    if (core.isRecord(type)) this.record(type, name, subject);
    else if (kind === TypeKind.Enum) this.enum(type, name);
    else if (kind === TypeKind.Opaque) this.opaque(type, name);
    else if (kind !== TypeKind.Typedef) this.line(`typedef ${this.declarator(type, name, subject)};`);
    else
      this.alignedTypedef(
        this.declarator(core.typeInner(type), name, subject),
        this.askedAlign(core.typeFirstAnnotation(type)),
      );
    addFacts(this.unit, this.program, type, name, subject, cIdentifier);
  }

  private alignedTypedef(declarator: string, align: string): void {
    this.line(`typedef ${this.withAttributes(declarator, align, false)};`);
  }

  /** The type and the name together, as in `int name[2]`. */
  private declarator(outer: number, name: string, subject: string): string {
    const { core } = this;
    let type = outer;
    let lengths = '';
    for (; core.typeKind(type) === TypeKind.Array; type = core.typeInner(type)) {
      lengths += core.typeExtra(type) === NONE ? '[]' : `[${cInteger(core.value(core.typeExtra(type)))}]`;
    }
    if (type === Builtin.Unit) return `unsigned char ${name}${lengths}[0]`;
    if (type === Builtin.Pointer) return `void *${name}${lengths}`;
    if (type < Builtin.Count) return `${this.builtin(type)} ${name}${lengths}`;
    if (core.typeKind(type) === TypeKind.Reference) {
      this.unit.uses.push(core.typeExtra(type));
      return `${cIdentifier(this.program.spell(type))} ${name}${lengths}`;
    }
    const helper = helperIdentifier(this.unit.name, ++this.helperCount);
    this.define(type, helper, subject);
    return `${helper} ${name}${lengths}`;
  }

  /** Rust's types become the first C type of their width. */
  private builtin(type: Builtin): string {
    const { core } = this;
    if (type === Builtin.F32) return 'float';
    if (type === Builtin.F64) return core.sizeBits(Builtin.Double) === 64 ? 'double' : 'long long';
    if (type < Builtin.I8 || type > Builtin.U64) return BUILTIN_NAMES[type].c;
    let integer = core.isSigned(type) ? Builtin.SignedChar : Builtin.UnsignedChar;
    while (core.sizeBits(integer) < core.sizeBits(type)) integer += 2;
    return BUILTIN_NAMES[integer].c;
  }

  /** The largest `@align` as an attribute's text, or ''. GCC would take the last one instead. */
  private askedAlign(first: number): string {
    const { core } = this;
    const bareBytes = BigInt(this.program.target.abi.bareAlignBits / 8);
    let largest = 0n;
    let isBare = false;
    for (const row of core.annotationsOf(first, AnnotationKind.Align)) {
      const operand = core.annotationValue(row);
      const bytes = operand === NONE ? bareBytes : core.value(operand);
      if (bytes > largest) [largest, isBare] = [bytes, operand === NONE];
    }
    if (largest === 0n) return '';
    return isBare && !this.isMsvc ? 'aligned' : this.alignText(largest);
  }

  private alignText(bytes: bigint): string {
    return this.isMsvc ? `align(${bytes})` : `aligned(${bytes})`;
  }

  private isPacked(first: number): boolean {
    return this.core.annotationsOf(first, AnnotationKind.Packed).length > 0;
  }

  /** MSVC has no way to pack one field, so that stays a GNU attribute, which clang-cl takes. */
  private withAttributes(text: string, align: string, packed: boolean): string {
    const attributes = [...(packed ? ['packed'] : []), ...(align !== '' && !this.isMsvc ? [align] : [])];
    const before = align !== '' && this.isMsvc ? `__declspec(${align})` : '';
    const after = attributes.length > 0 ? `__attribute__((${attributes.join(', ')}))` : '';
    return [before, text, after].filter((part) => part !== '').join(' ');
  }

  private heading(keyword: string, annotations: number): string {
    const attributes = this.withAttributes(
      '',
      this.askedAlign(annotations),
      this.isPacked(annotations) && !this.isMsvc,
    );
    return `typedef ${keyword}${attributes === '' ? '' : ` ${attributes}`} {`;
  }

  private record(type: number, name: string, subject: string): void {
    const { core } = this;
    const annotations = core.typeFirstAnnotation(type);
    const members = core.fieldsOf(type).map((field) => this.member(field, subject));
    const [pragma] = core.annotationsOf(annotations, AnnotationKind.PragmaPack);
    const asked = pragma === undefined ? -1n : core.value(core.annotationValue(pragma));
    const pack = this.isMsvc && this.isPacked(annotations) ? 1n : asked;
    // Other values are ignored, but to GCC 0 lifts the packing from the command line.
    const isPacked = PACK_VALUES.includes(pack) || (pack === 0n && this.program.target.compiler === 'gcc');
    if (isPacked) this.line(`#pragma pack(push, ${pack})`);
    this.line(this.heading(core.typeKind(type) === TypeKind.Union ? 'union' : 'struct', annotations));
    for (const member of members) this.line(`  ${member};`);
    this.line(`} ${name};`);
    if (isPacked) this.line('#pragma pack(pop)');
  }

  private member(field: number, subject: string): string {
    const { core } = this;
    const name = fieldName(this.program, field);
    spendHeap(256 + (name?.length ?? 0));
    const annotations = core.fieldFirstAnnotation(field);
    const declarator = this.declarator(
      core.fieldType(field),
      name === null ? '' : cIdentifier(name),
      `${subject}.${name ?? '_'}`,
    );
    const width = core.fieldWidth(field) === NONE ? '' : `:${core.exactFieldSizeBits(field)}`;
    return this.withAttributes(declarator + width, this.askedAlign(annotations), this.isPacked(annotations));
  }

  private enum(type: number, name: string): void {
    const { core } = this;
    const values = enumValues(this.program, type);
    // Compilers cut such values short with no more than a warning.
    if (core.sizeBits(type) > 64) this.refuse('no C enum holds these values');
    spendHeap(values.length * (192 + 2 * this.unit.name.length));
    const enumerators = values.map(
      (value) => `${helperIdentifier(this.unit.name, ++this.helperCount)} = ${cInteger(value)}`,
    );
    this.line(`${this.heading('enum', core.typeFirstAnnotation(type))} ${enumerators.join(', ')} } ${name};`);
  }

  private opaque(type: number, name: string): void {
    const { core } = this;
    const bytes = core.exactSizeBits(type) / 8n;
    const alignBytes = BigInt(core.alignBits(type) / 8);
    const element = opaqueElement(this.program, type);
    if (element === undefined) this.refuse(NO_SUCH_TYPE);
    if (element === Builtin.UnsignedChar)
      this.alignedTypedef(`unsigned char ${name}[${bytes}]`, this.alignText(alignBytes));
    else this.line(`typedef ${BUILTIN_NAMES[element ?? Builtin.Char].c} ${name}[${bytes / alignBytes}];`);
  }
}

export const NO_SUCH_TYPE = 'no C type has this layout';

/** An opaque type is written as an array of this. Bytes get their alignment from an attribute. */
export function opaqueElement({ core, target }: Program, type: number): Builtin | undefined {
  const alignBits = core.alignBits(type);
  const requiredBits = core.alignBits(type, AlignKind.Required);
  if (!hasMicrosoftRules(target.abi) || requiredBits === alignBits) return Builtin.UnsignedChar;
  // An attribute would make the alignment required, so it has to come from an element type.
  if (requiredBits !== 8 || core.exactSizeBits(type) % BigInt(alignBits) !== 0n) return undefined;
  return [Builtin.Short, Builtin.Int, Builtin.LongLong].find((integer) => core.sizeBits(integer) === alignBits);
}

export function cInteger(value: bigint): string {
  if (value === LEAST_LONG_LONG) return `(${value + 1n}LL - 1)`;
  if (value >= -LEAST_LONG_LONG) return `${value}ULL`;
  return BigInt.asIntN(32, value) === value ? `${value}` : `${value}LL`;
}
