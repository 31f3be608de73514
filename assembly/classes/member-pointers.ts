// Pointers to members.

import { abi } from '../abi';
import { setPlainLayout } from '../builtins';
import { Inheritance } from '../class-schema';
import { layoutOf, Type } from '../rows';
import { Builtin } from '../schema';
import { alignUp } from '../sizes';

/**
 * In the Itanium ABI one to data is an offset, and one to a function is an address and an offset. Microsoft adds an
 * `int` for each thing that the class's kind of inheritance may need.
 */
export function layOutMemberPointer(row: i32, type: Type): void {
  const pointer = layoutOf(Builtin.Pointer);
  const isToFunction = type.inner !== 0;
  if (!abi.isMicrosoft) {
    setPlainLayout(row, pointer.sizeBits << u64(isToFunction), pointer.plainAlignBits);
    return;
  }
  const int = layoutOf(Builtin.Int);
  const ints = u64(isToFunction ? type.extra : max(type.extra, Inheritance.Multiple));
  const sizeBits = ints * int.sizeBits + (isToFunction ? pointer.sizeBits : 0);
  const alignBits = isToFunction ? pointer.plainAlignBits : int.plainAlignBits;
  // On a 32-bit target one of several words is aligned to 8 bytes, and not padded to that.
  if (abi.is64Bit) setPlainLayout(row, alignUp(sizeBits, alignBits), alignBits);
  else setPlainLayout(row, sizeBits, sizeBits > int.sizeBits ? 64 : alignBits);
}
