// Most records have nothing special about them, and for those GCC and Clang agree on a short rule:
// a field goes at the next multiple of its alignment, and a bit-field at the next bit unless it would
// then cross a unit of its type. This does that in one pass, and gives up on any other record.

import { abi } from '../abi';
import { setPlainLayout } from '../builtins';
import { evaluateToU64 } from '../evaluate';
import { layOutType } from '../layout';
import { fieldAt, placementOf, typeAt } from '../rows';
import { Fault, LayoutFlag, NONE, TypeKind } from '../schema';
import { BYTE_BITS } from '../sizes';
import { modesMatter } from './gcc-modes';

/** No sum of fields below this size can overflow. */
const LARGE_BITS: u64 = 1 << 32;

let targetIsPlain = false;

/** Call this once the built-in types are laid out. */
export function notePlainTarget(): void {
  const isPacked = abi.flagPackBits !== 0 || abi.defaultPackBits !== 0;
  const hasOwnBitFields = abi.isMicrosoft || abi.msBitFields || abi.powerAlignment || !abi.bitFieldTypeAligns;
  targetIsPlain = !isPacked && !hasOwnBitFields && !modesMatter();
}

/** False if the record needs its rule family. */
export function layOutPlainRecord(row: i32): bool {
  const record = typeAt(row);
  if (!targetIsPlain || record.firstAnnotation !== NONE) return false;
  const isUnion = record.kind === TypeKind.Union;
  let endBits: u64 = 0;
  let recordAlignBits = BYTE_BITS;

  for (let fieldRow = record.inner; fieldRow !== NONE; ) {
    const field = fieldAt(fieldRow);
    if (field.firstAnnotation !== NONE) return false;
    const type = layOutType(field.type);
    const alignBits = type.plainAlignBits;
    let sizeBits = type.sizeBits;
    if (type.has(LayoutFlag.UserAligned) || (sizeBits | alignBits) >= LARGE_BITS) return false;

    let offsetBits = (endBits + alignBits - 1) & (0 - alignBits);
    if (field.isBitField) {
      if (!field.isNamed || sizeBits !== alignBits || alignBits > abi.biggestAlignBits) return false;
      sizeBits = evaluateToU64(field.width, Fault.BadWidth, fieldRow);
      if (sizeBits === 0 || sizeBits > alignBits) return false;
      offsetBits = select<u64>(endBits, offsetBits, endBits + sizeBits <= offsetBits);
    }
    offsetBits = select<u64>(0, offsetBits, isUnion);

    const placement = placementOf(fieldRow);
    placement.offsetBits = offsetBits;
    placement.sizeBits = sizeBits;
    placement.alignBits = alignBits;
    endBits = max(endBits, offsetBits + sizeBits);
    recordAlignBits = max(recordAlignBits, alignBits);
    fieldRow = field.next;
  }
  setPlainLayout(row, (endBits + recordAlignBits - 1) & (0 - recordAlignBits), recordAlignBits);
  return true;
}
