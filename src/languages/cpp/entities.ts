// What a name can mean in C++.

import type { Failure } from '../c/reporter';
import type { Word } from '../c/tokens/words';
import type { Binding, CType, Qualifier } from '../c/types';
import type { ClassScope, Scope } from './scopes';

/** A parameter of a template can stand for a qualified type, which then has no typedef to carry its qualifiers. */
export type TypeEntity = Extract<Binding, { kind: 'type' }> & { qualifiers?: Qualifier };
export type Constant = Extract<Binding, { kind: 'constant' }>;
export type Variable = Extract<Binding, { kind: 'variable' }>;

export interface Pack {
  kind: 'pack';
  items: readonly Argument[];
}

/** A name that is undeclared, or is beyond us. */
export interface Unknown {
  kind: 'unknown';
  failure: Failure;
  /** Where that much is known of it. */
  is?: 'function' | 'concept' | 'library class';
}

export type Entity = TypeEntity | Variable | Constant | Template | Pack | Unknown | { kind: 'namespace'; scope: Scope };

/** `isExpansion` marks a pattern that stands for any number of arguments, as `T...` does in a partial specialisation. */
export type Argument = (TypeEntity | (Constant & { hasOwnType?: boolean }) | Template) & { isExpansion?: boolean };

export interface TemplateParameter {
  kind: 'type' | 'constant' | 'template';
  word: Word | undefined;
  isPack: boolean;
  /** Where it is on the tape. */
  start: number;
}

/** A declaration that starts with `template <...>`, which is read again for each set of arguments. */
export interface Templated {
  parameters: readonly TemplateParameter[];
  /** Whether a concept or a `requires` narrows the arguments. */
  isConstrained: boolean;
  /** Where the rest of it starts and ends on the tape. */
  start: number;
  end: number;
  scope: Scope;
  /** It does not see what namespaces have declared after this many names. */
  horizon: number;
}

export interface Specialisation extends Templated {
  /** Where the `<` of its arguments is. */
  opening: number;
  isDefinition: boolean;
  /** Its arguments, with a placeholder for each parameter. They are read when an instance is first needed. */
  pattern?: readonly Argument[];
}

export interface Template {
  kind: 'template';
  makes: 'class' | 'alias' | 'variable';
  word: Word;
  /** With its scopes. */
  name: string;
  keyword: string;
  position: number;
  /** The first declaration, or the definition once there is one. */
  declaration: Templated;
  isDefined: boolean;
  /** By parameter: where its default is, and the declaration that gave it. */
  defaults: Map<number, { start: number; owner: Templated }>;
  specialisations: Specialisation[];
  /** The member classes that are defined outside it, or why we cannot follow such a definition. */
  members: Map<Word, Templated | Failure>;
  /** By the identities of their arguments. */
  instances: Map<string, Entity>;
  /** Why no instance can be trusted. */
  failure?: Failure;
}

export interface Instance {
  template: Template;
  arguments: readonly Argument[];
}

export interface Signature {
  parameters: Argument[];
  isVariadic: boolean;
  /** How many parameters have no default. */
  required: number;
  /** `const`, `volatile` and the ampersands, in that order. */
  qualifiers: string;
  /** `noexcept` or `throw` and what they take, as written. */
  exceptions: string;
  /** What follows `->`. */
  result: TypeEntity | undefined;
}

export interface Base {
  scope: ClassScope;
  isVirtual: boolean;
  /** Whether it hangs on a parameter of a template. A name without a qualifier is not looked for in such a base. */
  isDependent: boolean;
  position: number;
}

export function typeEntity(type: CType, qualifiers: Qualifier): TypeEntity {
  return { kind: 'type', type, qualifiers, isPredeclared: false };
}

export function typesAmong(all: readonly Argument[]): CType[] {
  return all.flatMap((argument) => (argument.kind === 'type' ? [argument.type] : []));
}

export function qualifiersOf({ qualifiers, type }: TypeEntity): Qualifier {
  return qualifiers ?? type.qualifiers;
}

export function unknown(failure: Failure, is?: Unknown['is']): Unknown {
  return { kind: 'unknown', failure, is };
}

/** A member function that means nothing for a layout. Both are places on the tape, and `name` is NONE if it binds none. */
export interface IdleFunction {
  name: number;
  end: number;
}
