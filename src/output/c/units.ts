// A program as C: a preamble, then one unit for each declaration, each after those that it uses.

import { DeclarationKind, NONE, TypeKind } from '../../../assembly/schema';
import { spendHeap } from '../../base/heap';
import { declaredName, fieldName } from '../../core/declarations';
import type { Program } from '../../core/program';
import { roleOf } from '../../core/roles';
import { addFacts, type CUnit, isOurMember } from './facts';
import { translateDeclaration } from './from-layout';

export function* cUnits(program: Program, isWanted: (declaration: number) => boolean = () => true): Iterable<CUnit> {
  const { core } = program;
  for (let row = program.firstInOrder; row !== NONE; row = core.declarationNextInOrder(row)) {
    if (!isWanted(row)) continue;
    spendHeap(1024);
    if (program.lang === 'layout') yield translateDeclaration(program, row);
    else if (program.isShown(row) && core.declarationKind(row) === DeclarationKind.Type)
      yield questionDeclaration(program, row);
  }
}

export function cPreamble({ target, lang }: Program): string {
  const forCpp =
    '#if __cplusplus < 201103L\n#define __lw_alignof __alignof\n#else\n#define __lw_alignof alignof\n#endif\n';
  return (target.compiler === 'msvc' ? '#include <stddef.h>\n' : '') + (lang === 'c++' ? forCpp : '');
}

/** C input defines its own types. Those that it writes in place are reached through `__typeof__`. */
function questionDeclaration(program: Program, declaration: number): CUnit {
  const { core } = program;
  const name = declaredName(program, declaration);
  const unit: CUnit = { declaration, name, definition: '', uses: [], numbers: [], bitFields: [] };
  // A header may define a macro with the name of a member, to reach it from an outer record.
  const members = new Set<string>();
  const noteMember = (member: string): string => {
    spendHeap(256);
    members.add(member);
    return member;
  };

  const visitInner = (outer: number, object: string, subject: string, isOwner: boolean): void => {
    let type = outer;
    let element = outer;
    let lvalue = object;
    for (
      ;
      core.typeKind(type) === TypeKind.Array || core.typeKind(type) === TypeKind.Typedef;
      type = core.typeInner(type)
    ) {
      if (core.typeKind(type) !== TypeKind.Array) continue;
      lvalue += '[0]';
      element = core.typeInner(type);
    }
    if (!core.isRecord(type)) return;
    if (!isOwner || lvalue !== object) addFacts(unit, program, element, `__typeof__(${lvalue})`, subject, noteMember);
    for (const field of core.fieldsOf(type)) {
      const member = fieldName(program, field);
      if (roleOf(core, field) !== undefined) continue;
      if (member === null) visitInner(core.fieldType(field), lvalue, subject, true);
      else if (!isOurMember(member))
        visitInner(core.fieldType(field), `${lvalue}.${member}`, `${subject}.${member}`, false);
    }
  };
  const type = core.declarationBody(declaration);
  // The commas in a template's arguments would split those of a macro.
  const cType = name.includes(',') ? `__lw_type${declaration}` : name;
  addFacts(unit, program, type, cType, name, noteMember);
  visitInner(type, `(*(${cType} *)0)`, name, true);

  for (const word of new Set([name.slice(name.indexOf(' ') + 1), ...members])) {
    if (word !== 'defined' && !/[:<>]/.test(word)) unit.definition += `#undef ${word}\n`;
  }
  if (cType !== name) unit.definition += `typedef ${name} ${cType};\n`;
  return unit;
}
