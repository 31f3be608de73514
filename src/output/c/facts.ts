// Lists what we claim about a type, each claim with the C that asks a compiler the same.

import { AlignKind, NONE, TypeKind } from '../../../assembly/schema';
import { spendHeap } from '../../base/heap';
import { recordByteOrder } from '../../core/byte-order';
import { fieldName } from '../../core/declarations';
import type { Program } from '../../core/program';
import type { ByteOrder } from '../../targets/abi';

export interface NumberFact {
  /** The type, or the path of the field, as the input names it. */
  subject: string;
  property: 'size' | 'alignment' | 'offset' | 'field size';
  /** A C constant expression, in bytes. */
  expression: string;
  bits: bigint;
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
    ? ['_Alignof', AlignKind.Field]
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
      const sizeBits = core.exactFieldSizeBits(field);
      const isBitField = core.fieldWidth(field) !== NONE;
      if (name === null) {
        if (!isBitField) addFields(core.resolvedType(core.fieldType(field)), offsetBits);
        continue;
      }
      if (isOurMember(name) && program.lang === 'c') continue;
      const member = memberName(name);
      const path = `${subject}.${name}`;
      spendHeap(768 + 2 * (cType.length + path.length));
      if (isBitField) {
        const byteOrder = recordByteOrder(core, record);
        unit.bitFields.push({ subject: path, type: cType, member, offsetBits, sizeBits, byteOrder, sizeFact });
        continue;
      }
      unit.numbers.push({
        subject: path,
        property: 'offset',
        expression: `${offsetof}(${cType}, ${member})`,
        bits: offsetBits,
      });
      if (core.isFlexibleArray(core.fieldType(field))) continue;
      unit.numbers.push({
        subject: path,
        property: 'field size',
        expression: `sizeof(((${cType} *)0)->${member})`,
        bits: sizeBits,
      });
    }
  };
  let record = type;
  // C has no name for a record under an aligned typedef but the typedef's.
  while (program.lang === 'c' && core.typeKind(record) === TypeKind.Typedef) record = core.typeInner(record);
  if (core.isRecord(record)) addFields(record, 0n);
}
