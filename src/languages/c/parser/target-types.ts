// The built-in types that not every target has. Their names are no keywords here, since a header that is meant for
// other compilers may declare them for itself.

import { Builtin, TypeKind } from '../../../../assembly/schema';
import { BUILTIN_NAMES } from '../../../core/builtin-names';
import { floatFormatOfLongDouble } from '../../../targets/float-formats';
import { isNeonName, neonType } from '../neon-types';
import { cProblems } from '../problems';
import { Failure } from '../reporter';
import type { Token } from '../tokens/token';
import type { Word } from '../tokens/words';
import { type CType, failedType } from '../types';
import type { Unit } from '../unit';

const TARGET_DEPENDENT =
  /^(?:__u?int(?:128_t|24)|_Float(?:16|64|128|32x|64x)|__float(?:80|128)|__fp16|__bf16|__mfp8|__wchar_t|__ibm128|__ieee128|_Decimal(?:32|64|128))$/;

export function isTargetDependentType(word: Word): boolean {
  return word.startsWithUnderscore && (TARGET_DEPENDENT.test(word.text) || isNeonName(word.text));
}

export function targetDependentType(unit: Unit, { text, position }: Pick<Token, 'text' | 'position'>): CType {
  if (/^(?:__ibm128|_Decimal)/.test(text)) return failedType(new Failure(position, cProblems.unsupported(text)));
  return providedType(unit, text, position) || failedType(new Failure(position, cProblems.notOnTarget(text)));
}

function providedType(unit: Unit, name: string, position: number): CType | false {
  const { types, target, dialect, isGcc } = unit;
  const { lacks } = target.abi;
  const named = (builtin: Builtin): CType => types.alias(types.twin(builtin, name), name, [], position);
  switch (name) {
    case '__int128':
    case '__int128_t':
      return !lacks.includes('int128') && types.builtin(Builtin.I128);
    case '__uint128_t':
      return !lacks.includes('int128') && types.builtin(Builtin.U128);
    case '__int24':
    case '__uint24':
      return isGcc && dialect.processor === 'avr' && types.builtin(name === '__int24' ? Builtin.I24 : Builtin.U24);
    case '__wchar_t':
      return dialect.hasMicrosoftKeywords && named(unit.wideCharacterType.row);
    case '__mfp8':
      return !isGcc && dialect.processor === 'aarch64' && named(Builtin.UnsignedChar);
    case '_Float16':
      return !lacks.includes('float16') && types.builtin(Builtin.Float16);
    case '__fp16':
      return types.twin(Builtin.Float16, name);
    case '__bf16':
      return types.builtin(Builtin.BFloat16);
    case '_Float32':
      return types.twin(Builtin.Float, name);
    case '_Float64':
    case '_Float32x':
      return types.sizeBitsOf(Builtin.Double) === 64 && types.twin(Builtin.Double, name);
    case '_Float64x':
      // A pair of doubles is no format of the standard's.
      if (target.ask(floatFormatOfLongDouble) === 'double-double') return types.twin(Builtin.Float128, name);
      return types.sizeBitsOf(Builtin.LongDouble) > 64 && types.twin(Builtin.LongDouble, name);
    case '__float80':
      return types.sizeBitsOf(Builtin.LongDouble) > 64 && types.builtin(Builtin.LongDouble);
    case '_Float128':
    case '__float128':
    case '__ieee128':
      return !lacks.includes('float128') && types.builtin(Builtin.Float128);
  }
  const neon = target.ask(neonType, name);
  if (neon === undefined) return false;
  const [elementName, vectorBytes] = neon;
  const element = BUILTIN_NAMES.findIndex(({ c }) => c === elementName);
  if (vectorBytes === undefined) return named(element);
  return types.sealed(TypeKind.Vector, types.builtin(element), vectorBytes, name, position);
}
