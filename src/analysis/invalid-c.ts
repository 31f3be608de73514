// What the layout language accepts and the target's C compiler would refuse. C input has been held
// to most of this by its parser.

import { AnnotationKind, Builtin, NONE, TypeKind } from '../../assembly/schema';
import type { Core } from '../core/core';
import { problem } from '../diagnostics/catalog';
import { quote } from '../diagnostics/escape';
import { declaredName, fieldName } from '../output/report';
import type { Program } from '../program';
import type { Target } from '../targets/abi';
import type { Flaw } from './check';

const LARGEST_ALIGN_BYTES = { gcc: 2n ** 28n, clang: 2n ** 32n, msvc: 8192n, 'clang-msvc': 8192n };

export function invalidC(program: Program, declaration: number): Flaw[] {
  const { core } = program;
  const checker = new Checker(program, declaredName(program, declaration));
  checker.type(core.declarationBody(declaration), core.declarationPosition(declaration));
  return checker.flaws;
}

/** GCC wants the difference of two addresses to fit, Clang only the size, and MSVC 31 bits on any target. */
function largestObjectBytes({ compiler, abi }: Target): bigint {
  const pointerBits = BigInt(abi.scalars.pointer[0]);
  return (compiler === 'msvc' ? 2n ** 31n : compiler === 'gcc' ? 2n ** (pointerBits - 1n) : 2n ** pointerBits) - 1n;
}

class Checker {
  readonly flaws: Flaw[] = [];
  private readonly core: Core;
  private readonly target: Target;

  constructor(
    private readonly program: Program,
    private readonly name: string,
  ) {
    this.core = program.core;
    this.target = program.target;
  }

  /** It does not follow a name, since each declaration is checked by itself. */
  type(type: number, usePosition: number): void {
    const { core, target } = this;
    const kind = core.typeKind(type);
    const position = core.typePosition(type);
    if (
      (type === Builtin.I128 || type === Builtin.U128) &&
      (target.abi.lacks.includes('int128') || target.compiler === 'msvc')
    ) {
      this.add(usePosition, 'not-on-target', `${target.compiler} has no 128-bit integer for this target`);
    }
    this.alignments(core.typeFirstAnnotation(type));
    if (kind === TypeKind.Typedef || kind === TypeKind.Array) this.type(core.typeInner(type), position);
    if (kind === TypeKind.Array || core.isRecord(type) || kind === TypeKind.Opaque) this.size(type, position);
    if (core.isRecord(type)) this.record(type, position);
    if (this.program.lang === 'c') return;
    if (kind === TypeKind.Array) this.element(core.typeInner(type), position);
    if (kind === TypeKind.Enum && core.typeInner(type) === NONE)
      this.add(position, 'empty-type', 'C has no enum without values');
    if (kind === TypeKind.Enum && core.sizeBits(type) > 64)
      this.add(position, 'enum-too-wide', 'no C enum holds these values');
  }

  private add(position: number, code: string, message: string): void {
    this.flaws.push({ position, problem: problem(code, message), type: this.name });
  }

  private size(type: number, position: number): void {
    const largest = largestObjectBytes(this.target);
    const bytes = this.core.exactSizeBits(type) / 8n;
    if (bytes <= largest || this.flaws.some((flaw) => flaw.problem.code === 'object-too-large')) return;
    this.add(
      position,
      'object-too-large',
      `at ${bytes} bytes this is too large for the target's address space: ${this.target.compiler} allows ${largest}`,
    );
  }

  private alignments(first: number): void {
    const { core } = this;
    const largest = LARGEST_ALIGN_BYTES[this.target.abi.family];
    for (const row of core.annotationsOf(first, AnnotationKind.Align)) {
      if (core.annotationValue(row) === NONE || core.value(core.annotationValue(row)) <= largest) continue;
      this.add(core.annotationPosition(row), 'bad-alignment', `the compiler aligns to at most ${largest} bytes`);
    }
  }

  private element(element: number, position: number): void {
    const { core, target } = this;
    const isArray =
      core.typeKind(core.resolvedType(element)) === TypeKind.Array ||
      core.typeKind(core.resolvedType(element)) === TypeKind.Opaque;
    const mustTile = target.compiler === 'gcc' || (target.compiler === 'clang' && !isArray);
    if (core.isFlexibleArray(element)) {
      this.add(position, 'misplaced-flexible-array', 'a flexible array cannot be the element of an array');
    } else if (mustTile && !core.tiles(element)) {
      this.add(position, 'over-aligned-element', "the size of this array's element is not a multiple of its alignment");
    }
  }

  private record(record: number, position: number): void {
    const { core, program } = this;
    const fields = core.fieldsOf(record);
    const names = new Set<string>();
    if (fields.length === 0 && this.target.compiler === 'msvc')
      this.add(position, 'empty-type', 'MSVC has no record without members');
    for (const field of fields) {
      const name = fieldName(program, field);
      const type = core.fieldType(field);
      const at = core.fieldPosition(field);
      const label = name === null ? 'this unnamed field' : quote(name);
      this.type(type, at);
      this.alignments(core.fieldFirstAnnotation(field));
      if (name !== null && names.has(name)) this.add(at, 'duplicate-field', `duplicate field ${label}`);
      if (core.fieldWidth(field) !== NONE && program.lang === 'layout') this.bitField(field, label);
      else if (core.isFlexibleArray(type))
        this.flexibleArray(record, field, label, names.size > 0 || (program.lang === 'c' && field !== fields[0]));
      if (name !== null) names.add(name);
    }
  }

  private bitField(field: number, label: string): void {
    const { core } = this;
    const integer = core.integerType(core.fieldType(field));
    const at = core.fieldPosition(field);
    if (integer === NONE)
      this.add(
        at,
        'bad-bit-field-type',
        `${label} is a bit-field of a non-integer type, ${quote(this.program.spell(core.fieldType(field)))}`,
      );
    if (integer === Builtin.Bool && core.fieldSizeBits(field) > 1 && this.target.compiler !== 'msvc') {
      this.add(at, 'bit-field-too-wide', `${label} is a bit-field of a bool, which C allows only 1 bit`);
    }
  }

  /** Clang and MSVC also take one in a union, or alone. */
  private flexibleArray(record: number, field: number, label: string, followsNamedField: boolean): void {
    const { core } = this;
    const isUnion = core.typeKind(record) === TypeKind.Union;
    const refuse = (why: string): void =>
      this.add(core.fieldPosition(field), 'misplaced-flexible-array', `the flexible array ${label} ${why}`);
    if (!isUnion && core.fieldNext(field) !== NONE) refuse('is not the last field');
    else if (this.target.compiler === 'gcc' && isUnion) refuse('is in a union');
    else if (this.target.compiler === 'gcc' && !followsNamedField) refuse('has no named field before it');
  }
}
