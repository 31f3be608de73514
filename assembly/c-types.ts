// The types that only C input can name.

import { abi } from './abi';
import { setPlainLayout, smallestInteger } from './builtins';
import { evaluateToU64 } from './evaluate';
import { reportFault } from './host';
import { layOutType, ownAlignBits } from './layout';
import { layoutOf, Type } from './rows';
import { ATOMIC_IN_ARRAY, Builtin, Fault, LayoutFlag, NONE, RuleFamily } from './schema';
import { alignmentOf, alignUp, BYTE_BITS, isPowerOfTwo, multiplyBits, nextPowerOfTwo, startMeasuring } from './sizes';

const MAX_BIT_INT_WIDTH: u64 = 1 << 23;

/** A pointer with a width of its own is placed like the integer of that width. */
export function layOutPointer(row: i32, type: Type): void {
  let model = Builtin.Pointer;
  if (type.extra !== NONE) model = type.extra === 24 ? Builtin.U24 : smallestInteger(type.extra, false);
  const layout = layoutOf(row);
  layout.copyFrom(layoutOf(model));
  layout.resolved = row;
  layout.base = row;
  layout.integer = NONE;
}

export function layOutComplex(row: i32, type: Type): void {
  const part = layOutType(type.inner);
  const layout = setPlainLayout(row, part.sizeBits * 2, part.plainAlignBits);
  layout.preferredAlignBits = part.preferredAlignBits;
  layout.flags = (part.flags & LayoutFlag.WordLike) | LayoutFlag.Paired;
}

/** A vector is aligned to its size, up to a limit. Clang pads an odd count of elements, which GCC refuses. */
export function layOutVector(row: i32, type: Type): void {
  const element = layOutType(type.inner);
  const bytes = evaluateToU64(type.extra, Fault.BadVectorSize, row);
  startMeasuring(row);
  const askedBits = multiplyBits(bytes, BYTE_BITS);
  const isGcc = abi.family === RuleFamily.Gcc;
  if (askedBits === 0 || askedBits % element.sizeBits !== 0 || askedBits > u32.MAX_VALUE) {
    reportFault(Fault.BadVectorSize, row, NONE);
  }
  if (isGcc && !isPowerOfTwo(askedBits / element.sizeBits)) reportFault(Fault.BadVectorSize, row, NONE);
  const sizeBits = isGcc ? askedBits : nextPowerOfTwo(askedBits);
  const limitBits = abi.vectorAlignLimitBits === 0 ? sizeBits : abi.vectorAlignLimitBits;
  const layout = setPlainLayout(row, sizeBits, min(alignmentOf(sizeBits), limitBits));
  if (!isGcc) return;
  // Without vector registers GCC holds a short vector of integers as one integer, and aligns it as one.
  if (element.integer !== NONE && sizeBits === 64 && layoutOf(Builtin.LongLong).plainAlignBits < 64) {
    const word = layoutOf(Builtin.LongLong);
    if (word.plainAlignBits < word.preferredAlignBits) layout.plainAlignBits = word.plainAlignBits;
    layout.pointerAlignBits = layout.plainAlignBits;
    layout.flags = LayoutFlag.WordLike;
  } else if (abi.strictModeLimitBits !== 0) {
    layout.flags = element.integer !== NONE && sizeBits <= 128 ? LayoutFlag.WordLike : LayoutFlag.MemoryOnly;
  } else if (sizeBits >= 64) {
    layout.flags = LayoutFlag.MemoryOnly;
  }
}

/** Both compilers align a small atomic to its size. Clang first pads it to a power of two; GCC leaves an odd size alone. */
export function layOutAtomic(row: i32, type: Type): void {
  const plain = layOutType(type.inner);
  const layout = layoutOf(row);
  layout.copyFrom(plain);
  if (abi.family === RuleFamily.Gcc) {
    const promoted = type.extra !== ATOMIC_IN_ARRAY && isPowerOfTwo(plain.sizeBits) && plain.sizeBits <= 128;
    const leastBits = promoted ? min(plain.sizeBits, abi.atomicPromoteLimitBits) : BYTE_BITS;
    layout.preferredAlignBits = max(plain.preferredAlignBits, leastBits);
    layout.plainAlignBits = layout.preferredAlignBits;
    layout.pointerAlignBits = max(plain.pointerAlignBits, leastBits);
    return;
  }
  if (plain.sizeBits === 0) {
    setPlainLayout(row, BYTE_BITS, ownAlignBits(plain));
  } else if (plain.sizeBits <= abi.atomicPromoteLimitBits) {
    const sizeBits = nextPowerOfTwo(plain.sizeBits);
    setPlainLayout(row, sizeBits, sizeBits);
  } else {
    setPlainLayout(row, plain.sizeBits, ownAlignBits(plain));
  }
}

export function layOutBitInt(row: i32, type: Type): void {
  const width = evaluateToU64(type.extra, Fault.BadBitIntWidth, row);
  const leastWidth: u64 = type.inner === Builtin.Int ? 2 : 1;
  if (width < leastWidth || width > MAX_BIT_INT_WIDTH) reportFault(Fault.BadBitIntWidth, row, NONE);
  const alignBits = min(max(nextPowerOfTwo(width), BYTE_BITS), abi.bitIntAlignLimitBits);
  setPlainLayout(row, alignUp(width, alignBits), alignBits);
}
