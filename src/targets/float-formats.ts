// How a target stores its floating types. Where the size does not tell, the compiler's own macros do.

import type { Target } from './abi';
import { predefinedValue } from './macros';

export type FloatFormat =
  | 'binary16'
  | 'binary32'
  | 'binary64'
  | 'binary128'
  | 'bfloat16'
  | 'arm-alternative-half'
  | 'x87-extended'
  | 'm68k-extended'
  | 'double-double';

export function floatFormatOfLongDouble(target: Target): FloatFormat {
  const [sizeBits] = target.abi.scalars.longDouble;
  if (sizeBits <= 64) return sizeBits === 32 ? 'binary32' : 'binary64';
  const precision = sizeBits < 128 ? '64' : predefinedValue(target, '__LDBL_MANT_DIG__');
  if (precision === '64') return target.byteOrder === 'big' ? 'm68k-extended' : 'x87-extended';
  return precision === '106' ? 'double-double' : 'binary128';
}

export function floatFormatOfHalf(target: Target): FloatFormat {
  const isAlternative = target.flags && predefinedValue(target, '__ARM_FP16_FORMAT_ALTERNATIVE') !== undefined;
  return isAlternative ? 'arm-alternative-half' : 'binary16';
}
