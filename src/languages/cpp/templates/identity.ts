// Numbers and spells the arguments of templates, with every typedef taken off.

import { TypeKind } from '../../../../assembly/schema';
import { problems } from '../../../base/diagnostics/catalog';
import { MAX_NESTING } from '../../../base/limits';
import { cProblems } from '../../c/problems';
import { Failure } from '../../c/reporter';
import { spellType } from '../../c/spell';
import { type CType, Qualifier, Sort } from '../../c/types';
import { type Argument, type Constant, qualifiersOf, typeEntity } from '../entities';
import type { Identity } from '../identities';
import { CONST_VOLATILE, isReference, MemberPointerType } from '../indirect-types';
import { signatureOf } from '../parser/declarators';
import type { Reading } from '../reading';
import { shortened } from '../scopes';

/** The failure of a parameter of a partial specialisation, while its arguments are read as a pattern. */
export class Placeholder extends Failure {
  /** What an expression fails with if it does more than name the parameter. */
  readonly withinExpression: Failure;

  constructor(
    position: number,
    readonly isPack: boolean,
  ) {
    super(position, cProblems.unsupported('deducing this parameter'));
    this.withinExpression = new Failure(position, this.problem);
  }
}

export function placeholderOf(argument: Argument): Placeholder | undefined {
  const isType = argument.kind === 'type';
  const failure = isType ? argument.type.plain.failure : argument.failure;
  const isWhole = !isType || (argument.type.plain.sort === Sort.Unknown && !argument.type.plain.isNamed);
  return failure instanceof Placeholder && isWhole ? failure : undefined;
}

/** A reference or a function has no qualifiers. */
export function qualifiersIn(argument: Extract<Argument, { kind: 'type' }>): Qualifier {
  const { type } = argument;
  return isReference(type) || type.plain.sort === Sort.Function
    ? Qualifier.None
    : qualifiersOf(argument) & CONST_VOLATILE;
}

export function spellArguments(reading: Reading, all: readonly Argument[]): string {
  const spellings = all.slice(0, 64).map((argument) => identityOf(reading, argument));
  return shortened(spellings.map(({ left, right }) => (left + right).trimEnd()).join(', '));
}

export function identityOf(reading: Reading, argument: Argument, depth: number = 0): Identity {
  if (argument.kind === 'constant') return ofValue(reading, argument);
  if (argument.kind === 'template') return made(reading, argument, argument.name, '', [], argument.failure);
  const plain = ofType(reading, argument.type.plain, depth);
  const qualifiers = qualifiersIn(argument);
  const failure = argument.type.failure ?? plain.unknown;
  if (qualifiers === Qualifier.None)
    return failure === plain.unknown || argument.type.isRecord ? plain : { ...plain, unknown: failure };
  const words = ['const', 'volatile', 'const volatile'][qualifiers - 1];
  const left = plain.left.endsWith('*') ? plain.left + words : `${words} ${plain.left}`;
  return made(reading, `${qualifiers}q${plain.id}`, left, plain.right, [plain]);
}

function made(
  reading: Reading,
  key: string | object,
  left: string,
  right: string,
  parts: readonly Identity[],
  failure?: Failure,
): Identity {
  return {
    id: reading.identities.idOf(key),
    left: shortened(left),
    right: shortened(right),
    unknown: failure ?? parts.find(({ unknown }) => unknown !== undefined)?.unknown,
    hasPlaceholder: failure instanceof Placeholder || parts.some(({ hasPlaceholder }) => hasPlaceholder),
  };
}

function ofValue(
  reading: Reading,
  { operand, failure, type, hasOwnType }: Constant & { hasOwnType?: boolean },
): Identity {
  if (failure !== undefined) return made(reading, failure, '?', '', [], failure);
  const { core } = reading.unit;
  const value = core.value(operand);
  const scope = reading.scopeOf.get(type.plain);
  let spelling = type.plain.name === 'bool' ? `${value !== 0n}` : `${value}`;
  if (scope !== undefined) {
    const [word] =
      [...scope.names].find(
        ([, { entity }]) => entity.kind === 'constant' && !entity.failure && core.value(entity.operand) === value,
      ) ?? [];
    const prefix = scope.isOpen ? scope.parent?.prefix : scope.prefix;
    spelling = word === undefined ? `(${scope.prefix.slice(0, -2)})${value}` : prefix + word.text;
  }
  return made(reading, `${value}v${hasOwnType ? ofType(reading, type.plain, 0).id : ''}`, spelling, '', []);
}

function ofType(reading: Reading, type: CType, depth: number): Identity {
  const { known } = reading.identities;
  let identity = known.get(type);
  if (identity === undefined) {
    identity =
      depth > MAX_NESTING
        ? made(reading, type, '...', '', [], new Failure(type.position, problems.tooDeep()))
        : newIdentity(reading, type, depth + 1);
    known.set(type, identity);
  }
  return identity;
}

function newIdentity(reading: Reading, type: CType, depth: number): Identity {
  const { sort, inner, name } = type;
  const of = (part: CType, qualifiers: Qualifier = Qualifier.None): Identity =>
    identityOf(reading, typeEntity(part, qualifiers), depth);
  // Two uses of one undeclared name are taken for one type.
  const isUndeclared = name !== undefined && type.failure?.problem.subject !== undefined;
  if (sort === Sort.Unknown)
    return made(
      reading,
      isUndeclared ? `?${name} ${type.failure?.problem.message}` : type,
      name ?? '?',
      '',
      [],
      type.failure,
    );
  if (type.isRecord || sort === Sort.Enum) {
    const { template, arguments: all = [] } = reading.classOf(type)?.instance ?? {};
    const parts = all.map((argument) => identityOf(reading, argument, depth));
    const spelling = (name ?? '(unnamed)').replace(/^(?:struct|class|union|enum) /, '');
    return made(
      reading,
      type,
      spelling,
      '',
      parts,
      template?.failure instanceof Placeholder ? template.failure : undefined,
    );
  }
  if (inner === undefined)
    return made(reading, `${name} ${type.detail} ${type.row}`, type.detail || (name ?? ''), '', []);
  if (sort === Sort.Pointer || sort === Sort.MemberPointer) {
    const target = of(inner, type.innerQualifiers);
    const owners = type instanceof MemberPointerType ? [of(type.owner)] : [];
    const needsGroup = /^[[(]/.test(target.right);
    const space = /[*&(]$/.test(target.left) || target.left.endsWith(' ') ? '' : ' ';
    const key = `${owners[0]?.id ?? type.operator} ${type.innerQualifiers >> 5} ${target.id}`;
    return made(
      reading,
      key,
      `${target.left}${space}${needsGroup ? '(' : ''}${type.operator}`,
      (needsGroup ? ')' : '') + target.right,
      [target, ...owners],
    );
  }
  if (sort === Sort.Array) {
    const element = of(inner);
    const failure = type.detail === '?' ? type.failure : undefined;
    return made(
      reading,
      failure ?? `[${type.detail}]${element.id}`,
      element.left,
      `[${type.detail}]${element.right}`,
      [element],
      failure,
    );
  }
  if (sort === Sort.Function) return ofFunction(reading, type, of(inner, type.innerQualifiers), depth);
  const { core, types } = reading.unit;
  const key =
    type.row < 0
      ? type
      : `${types.kindOf(type)} ${of(inner).id} ${types.kindOf(type) === TypeKind.BitInt ? type.detail : core.sizeBits(type.row)}`;
  return made(reading, key, spellType(type), '', [of(inner)], type.failure);
}

function ofFunction(reading: Reading, type: CType, leading: Identity, depth: number): Identity {
  const {
    parameters = [],
    isVariadic,
    qualifiers = '',
    exceptions = '',
    result: trailing,
  } = signatureOf(reading, type) ?? {};
  const result = trailing === undefined ? leading : identityOf(reading, trailing, depth);
  const parts = parameters.map((parameter) => identityOf(reading, parameter, depth));
  const list = [...(parts.length > 0 ? [spellArguments(reading, parameters)] : []), ...(isVariadic ? ['...'] : [])];
  const isPlain = /^(?:noexcept)?$/.test(exceptions);
  const rest = [qualifiers, reading.unit.dialect.cppYear >= 2017 ? exceptions : '']
    .filter((words) => words !== '')
    .map((words) => ` ${words}`)
    .join('');
  const key = `${result.id}(${parts.map(({ id }) => id)} ${isVariadic})${rest}`;
  const failure = isPlain
    ? undefined
    : new Failure(type.position, cProblems.unsupported('telling apart functions by this exception specification'));
  return made(
    reading,
    key,
    /[*&]$/.test(result.left) ? result.left : `${result.left} `,
    `(${list.join(', ')})${rest}${result.right}`,
    [result, ...parts],
    failure,
  );
}
