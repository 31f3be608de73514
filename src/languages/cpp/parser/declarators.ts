// What C++ adds to C's declarators.

import type { FunctionTypes } from '../../c/mentions';
import { declarator } from '../../c/parser/declarators';
import { qualifiedTypeName, specifiers } from '../../c/parser/specifiers';
import { Failure } from '../../c/reporter';
import { spellType } from '../../c/spell';
import type { Indirection } from '../../c/superset';
import { type CType, failedType, Qualifier, Sort } from '../../c/types';
import { type Signature, type TypeEntity, typeEntity, typesAmong } from '../entities';
import { MemberPointerType, Parameters, referenceTo } from '../indirect-types';
import type { Reading } from '../reading';
import { expansions } from '../templates/packs';
import { path } from './names';
import { CppParser } from './parser';
import { afterAttributes, afterPath, afterToken, itemEnd } from './skipping';
import { noType } from './types';

export function startsIndirection(reading: Reading, index: number): boolean {
  const { tape } = reading;
  const kind = tape.kind(index);
  if (kind === '&' || kind === '&&') return true;
  if (kind !== '::' && kind !== 'decltype' && (kind !== 'name' || !/^(?:::|<)$/.test(tape.kind(index + 1))))
    return false;
  const after = afterPath(reading, index);
  return tape.kind(after) === '::' && tape.kind(after + 1) === '*';
}

/** indirection = '&' | '&&' | path '::' '*' */
export function indirection(parser: CppParser): Indirection | undefined {
  const { reading, index } = parser;
  const { kind, position } = parser.token;
  if (!startsIndirection(reading, index)) return undefined;
  if (parser.accept('&') || parser.accept('&&'))
    return (target, qualifiers, spelling) => referenceTo(target, kind, qualifiers, spelling, position);
  const entity = path(parser, 'type');
  const owner = entity.kind === 'type' ? entity.type : noType(parser, entity, index, position);
  const scope = reading.classOf(owner);
  parser.expect('::');
  parser.expect('*');
  return (target, innerQualifiers, detail) =>
    Object.assign(new MemberPointerType(target, owner, scope?.name ?? spellType(owner), position), {
      innerQualifiers,
      detail,
      isEarly: scope?.state === 'declared' && scope.pending === undefined,
    });
}

/** function-qualifiers = ('const' | 'volatile' | '&' | '&&' | 'noexcept' ('(' token* ')')?)* */
export function afterFunctionQualifiers({ tape }: Reading, start: number): number {
  for (let index = start; ; index++) {
    const kind = tape.kind(index);
    if (kind === 'noexcept' && tape.kind(index + 1) === '(') index = tape.afterGroup(index + 1) - 1;
    else if (!/^(?:const|volatile|&&?|noexcept)$/.test(kind)) return index;
  }
}

/** parameters = '(' token* ')' function-qualifiers ('->' type-name)? */
export function parameters(parser: CppParser): Parameters {
  const { reading, tape, index } = parser;
  const { current, order } = reading.scopes;
  const after = tape.afterGroup(index);
  let end = afterFunctionQualifiers(reading, after);
  if (tape.kind(end) === '->') {
    const last = itemEnd(reading, end, '>');
    while (end < last && tape.kind(end) !== '=' && tape.kind(end) !== '{') end = afterToken(reading, end);
  }
  parser.seek(end);
  return new Parameters(tape.list, index + 1, after - 1, current, order);
}

/** For parameters that open at this place, in the current scope. One that cannot be read gets a type that has failed. */
export function signatureAt(reading: Reading, opening: number): Signature {
  const { tape } = reading;
  const after = tape.afterGroup(opening);
  const signature: Signature = {
    parameters: [],
    isVariadic: false,
    required: 0,
    qualifiers: '',
    exceptions: '',
    result: undefined,
  };
  for (let start = opening + 1; start < after - 1; start = itemEnd(reading, start) + 1) {
    const end = itemEnd(reading, start);
    if (tape.kind(start) === '...') signature.isVariadic = true;
    else if (tape.kind(start) !== 'void' || end !== start + 1) {
      signature.parameters.push(...expansions(reading, start, end, () => parameter(new CppParser(reading, start))));
      if (itemEnd(reading, start, '=') === end && itemEnd(reading, start, '...') === end) signature.required++;
    }
  }
  const end = afterFunctionQualifiers(reading, after);
  const written: string[] = [];
  for (let index = after; index < end && signature.exceptions === ''; index++) {
    if (tape.kind(index) === 'noexcept') signature.exceptions = tape.list.spell(index, end);
    else written.push(tape.kind(index));
  }
  signature.qualifiers = ['const', 'volatile', '&', '&&'].filter((each) => written.includes(each)).join(' ');
  const arrow = afterAttributes(tape, end);
  if (tape.kind(arrow) === '->') {
    const parser = new CppParser(reading, arrow + 1);
    const result = parser.attempt(() => qualifiedTypeName(parser));
    signature.result = result instanceof Failure ? failedType(result) : typeEntity(result.type, result.qualifiers);
  }
  return signature;
}

/** An array or a function becomes a pointer, and the parameter's own qualifiers do not count. */
function parameter(parser: CppParser): TypeEntity {
  const { position } = parser.token;
  const declared = parser.attempt(() => {
    const read = declarator(parser, specifiers(parser, true), 'parameter');
    if (!/^(?:[,)=]|\.\.\.|__attribute__)$/.test(parser.token.kind)) parser.unexpected("',' or ')'");
    return read;
  });
  if (declared instanceof Failure) return failedType(declared);
  const { type, qualifiers } = declared;
  const { sort, inner } = type.plain;
  const decays = inner !== undefined && (sort === Sort.Array || sort === Sort.Function);
  return typeEntity(
    decays ? parser.unit.types.pointerTo(sort === Sort.Array ? inner : type, qualifiers, position) : type,
    Qualifier.None,
  );
}

export function signatureOf(reading: Reading, { parameters: run, position }: CType): Signature | undefined {
  if (!(run instanceof Parameters)) return undefined;
  const known = reading.signatures.get(run);
  if (known !== undefined) return known;
  const scope = reading.scopes.asOf(run.scope, run.horizon);
  const signature = reading.nested(scope, run.length, position, () => signatureAt(reading, run.from - 1));
  reading.signatures.set(run, signature);
  return signature;
}

export function functionTypesOf(reading: Reading, type: CType): FunctionTypes | undefined {
  const signature = signatureOf(reading, type);
  if (signature === undefined) return undefined;
  const { result, parameters: all, isVariadic } = signature;
  const convention = reading.unit.conventions.byFunction.get(type);
  return { result: result?.type ?? type.inner ?? type, parameters: typesAmong(all), isVariadic, convention };
}
