// A program's declarations and fields by name.

import { type DeclarationKind, NONE } from '../../assembly/schema';
import type { Program } from './program';

export function* shownDeclarations(program: Program, kind: DeclarationKind): Iterable<number> {
  for (let row = 0; row < program.core.declarationCount; row++) {
    if (program.core.declarationKind(row) === kind && program.isShown(row)) yield row;
  }
}

/** The same program, but one that shows only these declarations. */
export function showingOnly(program: Program, declarations: Iterable<number>): Program {
  const rows = new Set(declarations);
  return Object.assign(Object.create(program), { isPartial: true, isShown: (row: number) => rows.has(row) });
}

export function declaredName(program: Program, declaration: number): string {
  return program.nameOf(program.core.declarationName(declaration));
}

/** A C tag may be asked for without its keyword. */
export function spellingsOf(name: string): string[] {
  return [name, name.slice(name.indexOf(' ') + 1)];
}

export function fieldName(program: Program, field: number): string | null {
  const name = program.core.fieldName(field);
  return name === NONE ? null : program.nameOf(name);
}
