// Lays out a struct or a union: first the parts, then the fields' places by the target's rule family.

import { abi } from './abi';
import { askedAlignBits } from './annotations';
import { classify } from './classes/kinds';
import { isClass } from './classes/parts';
import { evaluateToU64 } from './evaluate';
import { reportFault } from './host';
import { layOutType } from './layout';
import { fieldAt, placementOf, typeAt } from './rows';
import { placeLikeClang } from './rules/clang';
import { placeLikeClangMsvc } from './rules/clang-msvc';
import { placeLikeGcc } from './rules/gcc';
import { placeItaniumClass } from './rules/itanium';
import { placeMicrosoftClass } from './rules/microsoft';
import { placeLikeMsvc } from './rules/msvc';
import { layOutPlainRecord } from './rules/plain';
import { startRecord } from './rules/state';
import { Fault, NONE, RuleFamily } from './schema';

export function layOutRecord(row: i32): void {
  if (layOutPlainRecord(row)) return;
  const type = typeAt(row);
  // Everything that can lay out another record happens here, so that the rules can share one state.
  const askedBits = askedAlignBits(type.firstAnnotation);
  const isCpp = isClass(row);
  for (let field = type.inner; field !== NONE; field = fieldAt(field).next) measureField(field, isCpp);

  const record = startRecord(row, askedBits);
  if (isCpp) {
    if (abi.isMicrosoft) placeMicrosoftClass(record, classify(row));
    else placeItaniumClass(record, classify(row));
    return;
  }
  switch (abi.family) {
    case RuleFamily.Gcc:
      placeLikeGcc(record);
      break;
    case RuleFamily.Clang:
      placeLikeClang(record);
      break;
    case RuleFamily.Msvc:
      placeLikeMsvc(record);
      break;
    default:
      placeLikeClangMsvc(record);
  }
}

function measureField(row: i32, isCpp: bool): void {
  const field = fieldAt(row);
  if (field.firstAnnotation !== NONE) askedAlignBits(field.firstAnnotation);
  let sizeBits = layOutType(field.type).sizeBits;
  if (field.isBitField) {
    const width = evaluateToU64(field.width, Fault.BadWidth, row);
    if (width === 0 && field.isNamed) reportFault(Fault.NamedZeroWidth, row, NONE);
    if (width > sizeBits && (!isCpp || abi.isMicrosoft)) reportFault(Fault.WiderThanType, row, field.type);
    sizeBits = width;
  }
  placementOf(row).sizeBits = sizeBits;
}
