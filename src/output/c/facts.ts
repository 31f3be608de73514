// Lists what we claim about a type, each claim with the C that asks a compiler the same.

import { AlignKind, AnnotationKind, Builtin, NONE, TypeKind } from '../../../assembly/schema';
import { spendHeap } from '../../base/heap';
import { recordByteOrder } from '../../core/byte-order';
import { fieldName } from '../../core/declarations';
import type { Program } from '../../core/program';
import { describePart, type FieldRole, roleOf } from '../../core/roles';
import type { ByteOrder } from '../../targets/abi';

export interface NumberFact {
  /** The type, or the path of the field, as the input names it. */
  subject: string;
  property: 'size' | 'alignment' | 'offset' | 'field size';
  /** A C constant expression, in bytes. */
  expression: string;
  bits: bigint;
  /** For the offset of a base: the object that the expression needs. It is then no constant, but a compiler folds it. */
  object?: string;
}

export interface BitFieldFact {
  subject: string;
  type: string;
  member: string;
  offsetBits: bigint;
  sizeBits: bigint;
  /** Where its record has one of its own. */
  byteOrder?: ByteOrder;
  /** The index in `numbers` of the size of `type`. */
  sizeFact: number;
}

/** One declaration as C. */
export interface CUnit {
  declaration: number;
  name: string;
  /** If the input is C already, only the `#undef` lines that the facts need. */
  definition: string;
  /** The declarations that the definition names. */
  uses: number[];
  numbers: NumberFact[];
  bitFields: BitFieldFact[];
  /** Set if a class with bit-fields may have a constructor, so that no initialiser can reach them. */
  hidesBitFields?: boolean;
}

/** The private members in our built-in headers have other names in the real ones. */
export function isOurMember(name: string): boolean {
  return name.startsWith('__lw_');
}

/** Adds the facts of one type, which C knows as `cType`. `memberName` spells a field's name in C. */
export function addFacts(
  unit: CUnit,
  program: Program,
  type: number,
  cType: string,
  subject: string,
  memberName: (name: string) => string,
): void {
  const { core, target } = program;
  // An array without a length is incomplete, and C will say nothing about it.
  if (core.isFlexibleArray(type)) return;
  spendHeap(512 + 2 * (cType.length + subject.length));
  const sizeFact = unit.numbers.length;
  const [alignof, kind] = core.alignofIsFieldAlign(type)
    ? [program.lang === 'c++' ? '__lw_alignof' : '_Alignof', AlignKind.Field]
    : ['__alignof__', AlignKind.Preferred];
  const offsetof = target.compiler === 'msvc' ? 'offsetof' : '__builtin_offsetof';
  unit.numbers.push(
    { subject, property: 'size', expression: `sizeof(${cType})`, bits: core.exactSizeBits(type) },
    { subject, property: 'alignment', expression: `${alignof}(${cType})`, bits: BigInt(core.alignBits(type, kind)) },
  );

  const addFields = (record: number, baseBits: bigint): void => {
    for (const field of core.fieldsOf(record)) {
      const name = fieldName(program, field);
      const offsetBits = baseBits + core.exactFieldOffsetBits(field);
      const isBitField = core.fieldWidth(field) !== NONE;
      if (roleOf(core, field) !== undefined) continue;
      if (name === null) {
        if (!isBitField) addFields(core.resolvedType(core.fieldType(field)), offsetBits);
        continue;
      }
      if (isOurMember(name) && program.lang !== 'layout') continue;
      const member = memberName(name);
      const path = `${subject}.${name}`;
      spendHeap(768 + 2 * (cType.length + path.length));
      if (isBitField) {
        const byteOrder = recordByteOrder(core, record);
        // In C++ the bits past those of its type are padding.
        const typeBits = core.sizeBits(core.fieldType(field));
        const valueBits = BigInt(Math.min(core.fieldSizeBits(field), typeBits));
        unit.bitFields.push({
          subject: path,
          type: cType,
          member,
          offsetBits,
          sizeBits: valueBits,
          byteOrder,
          sizeFact,
        });
        const outer = core.resolvedType(type);
        // A bool has one bit to set, however wide it is.
        const isWideBool = core.integerType(core.fieldType(field)) === Builtin.Bool && valueBits > 1n;
        if (core.isClass(outer) && (!core.isPlainClass(outer) || isWideBool)) unit.hidesBitFields = true;
        continue;
      }
      unit.numbers.push({
        subject: path,
        property: 'offset',
        expression: `${offsetof}(${cType}, ${member})`,
        bits: offsetBits,
      });
      const isReference = core.annotationsOf(core.fieldFirstAnnotation(field), AnnotationKind.Reference).length > 0;
      if (core.isFlexibleArray(core.fieldType(field)) || isReference) continue;
      unit.numbers.push({
        subject: path,
        property: 'field size',
        expression: `sizeof(((${cType} *)0)->${member})`,
        bits: core.exactSizeBits(core.fieldType(field)),
      });
    }
  };
  let record = type;
  // C has no name for a record under an aligned typedef but the typedef's.
  while (program.lang !== 'layout' && core.typeKind(record) === TypeKind.Typedef) record = core.typeInner(record);
  if (core.isRecord(record)) addFields(record, 0n);
  if (core.isClass(record)) addBaseFacts(unit, program, record, cType, subject);
}

/** C++ cannot name a base that its class has twice. */
function addBaseFacts(unit: CUnit, program: Program, record: number, cType: string, subject: string): void {
  const { core } = program;
  const basesOf = (type: number, role: FieldRole): number[] =>
    core.fieldsOf(type).filter((field) => roleOf(core, field) === role);
  const typeOf = (field: number): number => core.resolvedType(core.fieldType(field));
  const own = [...basesOf(record, 'base'), ...basesOf(record, 'virtual-base')];
  const indirect = new Set(own.flatMap((field) => basesOf(typeOf(field), 'base').map(typeOf)));
  for (const type of indirect) for (const field of basesOf(type, 'base')) indirect.add(typeOf(field));
  for (const field of own) {
    if (indirect.has(typeOf(field)) || own.some((other) => other !== field && typeOf(other) === typeOf(field)))
      continue;
    // The library's iterators are typedefs, whatever ours are.
    const base = program.spell(core.fieldType(field)).replace(/^(?:class|struct) (?=std::)/, '');
    const name = `__lw_object${unit.declaration}_${unit.numbers.length}`;
    const isVirtual = roleOf(core, field) === 'virtual-base';
    // An abstract class has no objects, so a made-up address does where it can.
    const address = isVirtual ? `&${name}` : `(${cType} *)4096`;
    unit.numbers.push({
      subject: `${subject}, ${describePart(isVirtual ? 'virtual-base' : 'base', base)}`,
      property: 'offset',
      expression: `(char *)(${base} *)${address} - (char *)${address}`,
      bits: core.exactFieldOffsetBits(field),
      object: isVirtual ? `extern ${cType} ${name};` : '',
    });
  }
}
