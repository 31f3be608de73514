// The core's entry points. src/core/core.ts is their only caller.

import { abi } from './abi';
import { layOutBuiltins } from './builtins';
import { clearStack, evaluate } from './evaluate';
import { layOutType, leastAlignBits, reportMsAlignment } from './layout';
import { declarationAt, layoutOf } from './rows';
import { notePlainTarget } from './rules/plain';

import { Builtin, DeclarationKind, NONE } from './schema';

export { moveTable, tableAddress } from './arena';
export { isSigned } from './builtins';
export { isEmptyClass, isPlainClass } from './classes/kinds';
export { classMeasure, lendsTailPadding, setClassMeasure } from './classes/measures';
export { seedMembers } from './members';
export { startRun } from './run';

/** Where the host writes the ABI record, before it calls `adoptAbi`. */
export function abiAddress(): usize {
  return changetype<usize>(abi);
}

export function adoptAbi(): void {
  layOutBuiltins();
  if (abi.msBitFields) for (let row = 0; row < Builtin.Count; row++) reportMsAlignment(layoutOf(row));
  notePlainTarget();
}

/** Lays out a whole input, from its first declaration in order of use. */
export function layOutDeclarations(first: i32): void {
  clearStack();
  for (let row = first; row !== NONE; row = declarationAt(row).nextInOrder) {
    const declaration = declarationAt(row);
    if (declaration.kind === DeclarationKind.Type) layOutType(declaration.body);
    else evaluate(declaration.body);
  }
}

/** Lays out the type rows from `first` up to `end`, each of which uses only earlier rows. */
export function layOutTypes(first: i32, end: i32): void {
  clearStack();
  for (let row = first; row < end; row++) layOutType(row);
}

/** For a row that the host has changed since it was laid out. */
export function layOutAgain(row: i32): void {
  const layout = layoutOf(row);
  layout.run = NONE;
  layOutTypes(row, row + 1);
}

export function evaluateOperand(operand: i32): void {
  clearStack();
  evaluate(operand);
}

/** Whether `_Alignof` gives the type's field alignment. */
export function alignofIsFieldAlign(type: i32): bool {
  return leastAlignBits(type) === layOutType(type).fieldAlignBits;
}
