// Evaluates constant expressions: a stack machine over postfix ops. Each expression is evaluated
// once in a run, when something first asks for it, and its value stays in the Values table.

import { applyBinary, applyUnary, castTo } from './arithmetic';
import { applyBitFunction } from './bits';
import { applyFloatBinary, applyFloatUnary } from './floating';
import { reportFault } from './host';
import { Int128 } from './int128';
import { layOutType, leastAlignBits } from './layout';
import { memberAlignBits, Slot, stepIntoElement, stepIntoField, stepIntoName } from './paths';
import { expressionAt, literalAt, opAt, valueFor } from './rows';
import { currentRun } from './run';
import { EXPRESSION_OPERAND, Fault, NONE, OpCode } from './schema';

// A level of nesting holds at most one pending operand for each of the 12 levels of precedence.
const STACK_SLOTS = 4096;
const SLOT_BYTES = 24;

const stack = memory.data(STACK_SLOTS * SLOT_BYTES, 8);
const smallLiteral = changetype<Int128>(memory.data(16, 8));
let depth = 0;

/** A fault leaves operands behind, so each call from the host starts with this. */
export function clearStack(): void {
  depth = 0;
}

/** The operand's value, to be read before the next call. */
export function evaluate(operand: i32): Int128 {
  if (operand >= 0) {
    smallLiteral.setUnsigned(operand);
    return smallLiteral;
  }
  const row = EXPRESSION_OPERAND - operand;
  const value = valueFor(row);
  if (value.run !== currentRun) {
    const expression = expressionAt(row);
    for (let opRow = expression.firstOp; opRow < expression.endOp; ) opRow = execute(opRow);
    value.number.copyFrom(pop());
    value.run = currentRun;
  }
  return value.number;
}

/** Reports `fault` against `row` if the value is negative or needs more than 64 bits. */
export function evaluateToU64(operand: i32, fault: Fault, row: i32): u64 {
  if (operand >= 0) return operand;
  const value = evaluate(operand);
  if (!value.fitsU64) reportFault(fault, row, NONE);
  return value.low;
}

function top(): Slot {
  return changetype<Slot>(stack + (depth - 1) * SLOT_BYTES);
}

function pop(): Slot {
  const slot = top();
  depth--;
  return slot;
}

function push(value: u64): Slot {
  if (depth === STACK_SLOTS) reportFault(Fault.OutOfMemory, NONE, NONE);
  depth++;
  const slot = top();
  slot.setUnsigned(value);
  slot.throughBitField = false;
  return slot;
}

function pushCopy(value: Int128): void {
  push(0).copyFrom(value);
}

/** Returns the next op to execute. */
function execute(opRow: i32): i32 {
  const op = opAt(opRow);
  const argument = op.argument;
  switch (op.code) {
    case OpCode.Small:
      push(argument);
      break;
    case OpCode.Literal:
      pushCopy(literalAt(argument));
      break;
    case OpCode.Constant:
      pushCopy(evaluate(argument));
      break;
    case OpCode.Jump:
      return argument;
    case OpCode.JumpIfZero:
      if (pop().isZero) return argument;
      break;
    case OpCode.AndThen:
      if (top().isZero) return argument;
      pop();
      break;
    case OpCode.OrElse:
      if (!top().isZero) return argument;
      pop();
      break;
    case OpCode.SizeBits:
      push(layOutType(argument).sizeBits);
      break;
    case OpCode.FieldAlignBits:
      push(layOutType(argument).fieldAlignBits);
      break;
    case OpCode.LeastAlignBits:
      push(leastAlignBits(argument));
      break;
    case OpCode.PreferredAlignBits:
      push(layOutType(argument).preferredAlignBits);
      break;
    case OpCode.MemberAlignBits:
      top().setUnsigned(memberAlignBits(top().pathType, argument));
      break;
    case OpCode.NotConstant:
      reportFault(Fault.NotConstant, opRow, NONE);
      break;
    case OpCode.PathStart:
      layOutType(argument);
      push(0).pathType = argument;
      break;
    case OpCode.PathField:
      stepIntoName(opRow, top());
      break;
    case OpCode.PathMember:
      stepIntoField(opRow, top(), argument);
      break;
    case OpCode.PathIndex: {
      const index = pop();
      stepIntoElement(opRow, top(), index);
      break;
    }
    case OpCode.ToBytes:
      if (top().throughBitField) reportFault(Fault.BitFieldOffset, opRow, NONE);
      top().shiftRight(3, false);
      break;
    case OpCode.ToBoolean:
      top().setUnsigned(u64(!top().isZero));
      break;
    case OpCode.Not:
      top().setUnsigned(u64(top().isZero));
      break;
    case OpCode.Cast:
      castTo(top(), argument);
      break;
    case OpCode.Negate:
    case OpCode.Complement:
      applyUnary(opRow, top());
      break;
    default: {
      if (op.code < OpCode.Negate) {
        executeRare(opRow, op.code);
        break;
      }
      const right = pop();
      applyBinary(opRow, top(), right);
    }
  }
  return opRow + 1;
}

/** The ops that only C has, and seldom uses. */
function executeRare(opRow: i32, code: OpCode): void {
  if (code >= OpCode.ScaleToFloat) {
    const right = pop();
    applyFloatBinary(opRow, top(), right);
  } else if (code >= OpCode.FloatToInteger) {
    applyFloatUnary(opRow, top());
  } else if (code >= OpCode.LeadingZeros) {
    applyBitFunction(opRow, top());
  } else if (top().isNegative) {
    top().negate();
  }
}
