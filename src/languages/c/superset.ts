// Where C++ takes over from C. Its front end supplies these, so that reading C loads none of it.

import type { Builtin } from '../../../assembly/schema';
import type { Specifiers } from './parser/specifiers';
import type { Value } from './parser/values';
import type { FoundHeader } from './preprocessor/includes';
import type { Token } from './tokens/token';
import type { TokenRun } from './tokens/token-list';
import type { CType, Qualifier } from './types';

export interface CppReading {
  /** Gives a type its row if it can have one by now, as an instance of a template can. */
  complete(type: CType, position: number): void;
  /** For an enum: the integer that it is in arithmetic, if that is not the one that stores it. */
  promotionOf(type: CType): Builtin | undefined;
  /** The character type of a literal with this prefix, where it is a type of its own. */
  characterType(prefix: string): CType | undefined;
  /** What an include of this name gives, in place of what the search has found. */
  header(name: string, found: FoundHeader | undefined): FoundHeader | undefined;
}

/** Makes a reference or a pointer to a member. `spelling` has those of the target's qualifiers that no typedef hides. */
export type Indirection = (target: CType, qualifiers: Qualifier, spelling: string) => CType;

/** Each is about the parser's own place. One that returns undefined has not moved, and leaves the work to C. */
export interface CppGrammar {
  /** For the current token or the next. */
  startsTypeName(token: Token): boolean | undefined;
  namedType(result: Specifiers): CType | undefined;
  indirection(): Indirection | undefined;
  /** Whether the token after a `(` starts a reference or a pointer to a member. */
  groupsIndirection(): boolean;
  /** Moves past a function's parameters, and the qualifiers that follow them. */
  parameters(): TokenRun;
  operand(): Value | undefined;
  /** Throws if the operator is overloaded for an operand of this type. */
  checkOperator(operator: string, type: CType, position: number): void;
}
