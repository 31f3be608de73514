// The built-in functions that count or reverse the bits of an integer.

import { reportFault } from './host';
import { Int128 } from './int128';
import { layoutOf, opAt } from './rows';
import { Fault, NONE, OpCode } from './schema';

export function applyBitFunction(opRow: i32, value: Int128): void {
  const code = opAt(opRow).code;
  const bits = layoutOf(opAt(opRow).argument).sizeBits;
  if (value.isZero && (code === OpCode.LeadingZeros || code === OpCode.TrailingZeros))
    reportFault(Fault.BitsOfZero, opRow, NONE);
  switch (code) {
    case OpCode.LeadingZeros:
      value.setUnsigned(value.isNegative ? 0 : bits - value.magnitudeBits);
      break;
    case OpCode.TrailingZeros:
      value.setUnsigned(value.trailingZeros);
      break;
    case OpCode.FirstSetBit:
      value.setUnsigned(value.isZero ? 0 : value.trailingZeros + 1);
      break;
    case OpCode.SignBits:
      value.setUnsigned(bits - 1 - value.magnitudeBits);
      break;
    case OpCode.SetBits:
      value.setUnsigned(popcnt(value.low) + popcnt(u64(value.high)));
      break;
    default:
      reverse(value, bits, code === OpCode.ReverseBytes ? 8 : 1);
  }
}

function reverse(value: Int128, bits: u64, pieceBits: u64): void {
  const rest = changetype<Int128>(memory.data(16, 8));
  rest.copyFrom(value);
  value.setUnsigned(0);
  for (let done: u64 = 0; done < bits; done += pieceBits) {
    value.shiftLeft(pieceBits);
    value.low |= rest.low & ((u64(1) << pieceBits) - 1);
    rest.shiftRight(pieceBits, false);
  }
}
