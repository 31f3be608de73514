// What the layout language accepts and the target's C compiler would refuse. C input has been held
// to most of this by its parser.

import { AnnotationKind, Builtin, NONE, TypeKind } from '../../../assembly/schema';
import { problem } from '../../base/diagnostics/catalog';
import { quote } from '../../base/diagnostics/escape';
import { spendHeap } from '../../base/heap';
import type { Compiler } from '../../base/options';
import type { Core } from '../../core/core';
import { declaredName, fieldName } from '../../core/declarations';
import type { Program } from '../../core/program';
import { NO_SUCH_TYPE, opaqueElement } from '../../output/c/from-layout';
import { hasMicrosoftRules, type Target } from '../../targets/abi';
import type { Flaw } from './check';

/** The targets whose object files are COFF. */
const COFF_TARGET = /windows|mingw|cygwin|uefi/;

const FLAWLESS = -1;

/** All that the checks read of a target, but for its layouts. */
interface Dialect {
  compiler: Compiler;
  hasInt128: boolean;
  hasEmptyEnums: boolean;
  largestObjectBytes: bigint;
  largestAlignBytes: bigint;
}

/** With `asWritten`, also what the compiler refuses only in the way that `--format c` has to say it. */
export function invalidC(program: Program, declarations: readonly number[], asWritten: boolean = false): Flaw[] {
  const checker = new Checker(program, dialectOf(program.target), asWritten);
  for (const declaration of declarations) checker.declaration(declaration);
  return checker.flaws;
}

export function refuseAlike(first: Target, other: Target): boolean {
  return Object.values(dialectOf(first)).join() === Object.values(dialectOf(other)).join();
}

function dialectOf(target: Target): Dialect {
  const { compiler, abi } = target;
  return {
    compiler,
    hasInt128: !abi.lacks.includes('int128') && compiler !== 'msvc',
    hasEmptyEnums: abi.family === 'clang-msvc',
    largestObjectBytes: largestObjectBytes(target),
    largestAlignBytes: largestAlignBytes(target),
  };
}

/** GCC wants the difference of two addresses to fit, Clang only the size, and MSVC 31 bits on any target. */
function largestObjectBytes({ compiler, abi }: Target): bigint {
  const pointerBits = BigInt(abi.scalars.pointer[0]);
  return (compiler === 'msvc' ? 2n ** 31n : compiler === 'gcc' ? 2n ** (pointerBits - 1n) : 2n ** pointerBits) - 1n;
}

/** Clang takes up to 2^32 without a word, but ignores what is over 2^28. `_Alignof` must also fit `size_t`. */
function largestAlignBytes({ name, compiler, abi }: Target): bigint {
  if (hasMicrosoftRules(abi) || (compiler === 'clang' && COFF_TARGET.test(name))) return 8192n;
  return 2n ** BigInt(Math.min(28, abi.scalars.pointer[0] - 1));
}

class Checker {
  readonly flaws: Flaw[] = [];
  private readonly core: Core;
  /** By type: FLAWLESS, or one more than a declaration for which it has nothing more to report. */
  private readonly settled: Int32Array;
  private readonly isTranslated: boolean;
  private row = NONE;
  private isTooLarge = false;

  constructor(
    private readonly program: Program,
    private readonly dialect: Dialect,
    private readonly asWritten: boolean,
  ) {
    this.isTranslated = asWritten && program.lang === 'layout';
    this.core = program.core;
    this.settled = new Int32Array(this.core.typeCount);
  }

  declaration(row: number): void {
    this.row = row;
    this.isTooLarge = false;
    this.type(this.core.declarationBody(row), this.core.declarationPosition(row));
  }

  /** In C, any number of fields and declarations can share a record that is written in place. */
  private type(type: number, usePosition: number): void {
    const { settled, flaws } = this;
    if (settled[type] === FLAWLESS || settled[type] === this.row + 1) return;
    const { length } = flaws;
    this.inspect(type, usePosition);
    if (flaws.length === length) settled[type] = this.isTooLarge ? this.row + 1 : FLAWLESS;
  }

  /** It does not follow a name, since each declaration is checked by itself. */
  private inspect(type: number, usePosition: number): void {
    const { core, dialect } = this;
    const kind = core.typeKind(type);
    const position = core.typePosition(type);
    if ((type === Builtin.I128 || type === Builtin.U128) && !dialect.hasInt128)
      this.add(usePosition, 'not-on-target', `${dialect.compiler} has no 128-bit integer for this target`);
    this.alignments(core.typeFirstAnnotation(type));
    if (kind === TypeKind.Typedef || kind === TypeKind.Array) this.type(core.typeInner(type), position);
    if (kind === TypeKind.Array || core.isRecord(type) || kind === TypeKind.Opaque) this.size(type, position);
    if (core.isRecord(type)) this.record(type, position);
    if (kind === TypeKind.Enum && this.asWritten) this.alignedEnum(type, position);
    if (this.program.lang !== 'layout') return;
    if (kind === TypeKind.Array) this.array(type, position);
    if (kind === TypeKind.Enum) this.enum(type, position);
    if (kind === TypeKind.Opaque && this.isTranslated) this.opaque(type, position);
  }

  private enum(type: number, position: number): void {
    const { core } = this;
    const isPastLiterals = (enumerator: number): boolean => {
      const value = core.value(core.enumeratorValue(enumerator));
      return value >= 2n ** 64n || value <= -(2n ** 64n);
    };
    if (core.typeInner(type) === NONE && !this.dialect.hasEmptyEnums)
      this.add(position, 'empty-type', 'C has no enum without values');
    if (core.sizeBits(type) > 64 || core.enumeratorsOf(type).some(isPastLiterals))
      this.add(position, 'enum-too-wide', 'no C enum holds these values');
  }

  /** The avr-gcc that most systems and Arduino install is older than the GCC that we follow. */
  private alignedEnum(type: number, position: number): void {
    const { core, target } = this.program;
    if (target.compiler !== 'gcc' || !/^avr\b/.test(target.name)) return;
    if (
      core
        .annotationsOf(core.typeFirstAnnotation(type), AnnotationKind.Align)
        .some((row) => core.annotationValue(row) !== NONE && core.value(core.annotationValue(row)) > 1n)
    )
      this.add(
        position,
        'unsupported',
        'avr-gcc 5.4 aligns this enum as asked, and we follow GCC 9 and later, which do not',
      );
  }

  private opaque(type: number, position: number): void {
    const largest = this.dialect.largestAlignBytes;
    if (opaqueElement(this.program, type) === undefined) this.add(position, 'not-on-target', NO_SUCH_TYPE);
    else if (this.core.alignBits(type) / 8 > largest)
      this.add(position, 'bad-alignment', `the compiler aligns to at most ${largest} bytes`);
  }

  /** GCC bounds the length even where the elements take no room. */
  private array(type: number, position: number): void {
    const { core, dialect } = this;
    const length = core.typeExtra(type);
    const isUnbounded = dialect.compiler === 'gcc' && length !== NONE && core.sizeBits(type) === 0;
    if (isUnbounded && core.value(length) > dialect.largestObjectBytes)
      this.add(position, 'object-too-large', `gcc allows an array ${dialect.largestObjectBytes} elements`);
    this.element(core.typeInner(type), position);
  }

  private add(position: number, code: string, message: string): void {
    spendHeap(384);
    this.flaws.push({ position, problem: problem(code, message), type: declaredName(this.program, this.row) });
  }

  private size(type: number, position: number): void {
    const largest = this.dialect.largestObjectBytes;
    const bytes = this.core.exactSizeBits(type) / 8n;
    if (bytes <= largest || this.isTooLarge) return;
    this.isTooLarge = true;
    this.add(
      position,
      'object-too-large',
      `at ${bytes} bytes this is too large for the target's address space: ${this.dialect.compiler} allows ${largest}`,
    );
  }

  private alignments(first: number): void {
    const { core } = this;
    const largest = this.dialect.largestAlignBytes;
    for (const row of core.annotationsOf(first, AnnotationKind.Align)) {
      if (core.annotationValue(row) === NONE || core.value(core.annotationValue(row)) <= largest) continue;
      this.add(core.annotationPosition(row), 'bad-alignment', `the compiler aligns to at most ${largest} bytes`);
    }
  }

  private element(element: number, position: number): void {
    const { core, dialect } = this;
    const isArray =
      core.typeKind(core.resolvedType(element)) === TypeKind.Array ||
      core.typeKind(core.resolvedType(element)) === TypeKind.Opaque;
    const mustTile = dialect.compiler === 'gcc' || (dialect.compiler === 'clang' && !isArray);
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
    if (fields.length === 0 && this.dialect.compiler === 'msvc' && program.lang !== 'c++')
      this.add(position, 'empty-type', 'MSVC has no record without members');
    for (const field of fields) {
      const name = fieldName(program, field);
      const type = core.fieldType(field);
      const at = core.fieldPosition(field);
      spendHeap(64);
      this.type(type, at);
      this.alignments(core.fieldFirstAnnotation(field));
      if (name !== null && names.has(name)) this.add(at, 'duplicate-field', `duplicate field ${quote(name)}`);
      if (core.fieldWidth(field) !== NONE && program.lang === 'layout') this.bitField(field);
      else if (core.isFlexibleArray(type) && program.lang !== 'c++')
        this.flexibleArray(record, field, names.size > 0 || (program.lang === 'c' && field !== fields[0]));
      if (name !== null) names.add(name);
      const isPacked = (): boolean =>
        core.annotationsOf(core.fieldFirstAnnotation(field), AnnotationKind.Packed).length > 0;
      if (this.isTranslated && this.dialect.compiler === 'msvc' && isPacked())
        this.add(at, 'not-on-target', `MSVC has no way to pack ${this.label(field)} alone`);
    }
  }

  private label(field: number): string {
    const name = fieldName(this.program, field);
    return name === null ? 'this unnamed field' : quote(name);
  }

  private bitField(field: number): void {
    const { core } = this;
    const integer = core.integerType(core.fieldType(field));
    const at = core.fieldPosition(field);
    if (integer === NONE)
      this.add(
        at,
        'bad-bit-field-type',
        `${this.label(field)} is a bit-field of a non-integer type, ${quote(this.program.spell(core.fieldType(field)))}`,
      );
    if (integer === Builtin.Bool && core.fieldSizeBits(field) > 1 && this.dialect.compiler !== 'msvc') {
      this.add(at, 'bit-field-too-wide', `${this.label(field)} is a bit-field of a bool, which C allows only 1 bit`);
    }
  }

  /** Clang and MSVC also take one in a union, or alone. */
  private flexibleArray(record: number, field: number, followsNamedField: boolean): void {
    const { core } = this;
    const isUnion = core.typeKind(record) === TypeKind.Union;
    const refuse = (why: string): void =>
      this.add(core.fieldPosition(field), 'misplaced-flexible-array', `the flexible array ${this.label(field)} ${why}`);
    if (!isUnion && core.fieldNext(field) !== NONE) refuse('is not the last field');
    else if (this.dialect.compiler === 'gcc' && isUnion) refuse('is in a union');
    else if (this.dialect.compiler === 'gcc' && !followsNamedField) refuse('has no named field before it');
  }
}
