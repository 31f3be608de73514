// Puts a difference between two targets into words.

import { amount, byteAndBit } from '../words';
import type { Difference } from './causes';
import type { MeasuredUse, Pair } from './type-copies';
import type { TargetDifference } from './types';

type Field = NonNullable<TargetDifference['field']>;

/** `types` is the type that differs, on the two targets. */
export function described(difference: Difference, types: Pair<MeasuredUse>): TargetDifference {
  const { kind, field } = difference;
  const cause = causeOf(difference);
  // What moved inside a field may be back in place, since that field moved too.
  const isInPlace = kind === 'offset' && field?.offsetBits === field?.earlierOffsetBits;
  const shiftBits = isInPlace ? null : difference.shiftBits;
  const numbers = field === null ? wholeWords(kind, types) : fieldWords(kind, field);
  let message = numbers ?? cause ?? 'it differs inside';
  if (numbers !== null && cause !== null) message += `: ${cause}`;
  if (field !== null && shiftBits !== null) message += shareWords(field, shiftBits);
  return { kind: isInPlace ? 'contents' : kind, field, cause, shiftBits, message };
}

export function causeOf({ causes }: Difference): string | null {
  return causes.length < 2 ? (causes[0] ?? null) : causes.join('; and ');
}

function wholeWords(kind: Difference['kind'], [a, b]: Pair<MeasuredUse>): string | null {
  if (kind === 'contents') return null;
  const key = kind === 'size' ? 'sizeBits' : 'alignBits';
  return `the ${kind} is ${b[key] / 8}, not ${a[key] / 8}`;
}

function fieldWords(kind: Difference['kind'], field: Field): string {
  const { path, offsetBits, sizeBits, earlierOffsetBits, earlierSizeBits } = field;
  const name = path || 'an anonymous member';
  if (kind === 'offset') {
    return offsetBits === earlierOffsetBits
      ? `${name} is at ${byteAndBit(offsetBits)} on both, but moves within what holds it`
      : `${name} is at ${byteAndBit(offsetBits)}, not ${byteAndBit(earlierOffsetBits)}`;
  }
  return sizeBits === earlierSizeBits
    ? `${name} has size ${byteAndBit(sizeBits)} on both, but differs inside`
    : `${name} has size ${byteAndBit(sizeBits)}, not ${byteAndBit(earlierSizeBits)}`;
}

/** For a field that earlier differences have moved too. */
function shareWords({ offsetBits, earlierOffsetBits }: Field, shiftBits: number): string {
  if (shiftBits === offsetBits - earlierOffsetBits) return '';
  // Only next to a base is a field listed whose padding is as it was.
  if (shiftBits === 0) return ' (it would move without the earlier differences too)';
  return ` (by itself, ${amount(Math.abs(shiftBits))} ${shiftBits < 0 ? 'earlier' : 'later'})`;
}
