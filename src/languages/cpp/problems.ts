// The wording of the problems that only C++ can have. Codes are stable: docs/errors.md lists them.

import { problem } from '../../base/diagnostics/catalog';
import type { Problem } from '../../base/diagnostics/diagnostic';
import { quote } from '../../base/diagnostics/escape';
import { cProblems, MISSING_MACRO_HINT } from '../c/problems';
import { Failure } from '../c/reporter';

const LATER = /^std::(?:optional|byte|span|\w*string_view)$/;

export const cppProblems = {
  notAMember: (name: string, owner: string): Problem => ({
    ...problem('unknown-name', `${quote(owner)} has no member named ${quote(name)}`),
    subject: name,
  }),
  notInLibrary: (name: string): Problem => ({
    ...problem(
      'unsupported',
      `${quote(name)} is not among the standard library's types that are built in`,
      LATER.test(name) ? 'it may need a later standard, such as -std=c++20' : undefined,
    ),
    subject: name,
  }),
  undefinedMacro: (name: string): Problem => ({
    ...problem(
      'unknown-name',
      `${quote(name)} is not declared, and as a macro it could change this type`,
      MISSING_MACRO_HINT,
    ),
    subject: name,
  }),
  overLimit: (limit: string): Problem => problem('template-limit', `instantiating this is over the limit of ${limit}`),
  tooManyBases: (limit: number): Problem => problem('class-limit', `this class is over the limit of ${limit} bases`),
} as const;

/** What a compiler would surely refuse too, and so a reason to pass over a partial specialisation. */
export class SubstitutionFailure extends Failure {}

export function unsupported(position: number, what: string): Failure {
  return new Failure(position, cProblems.unsupported(what));
}

export function invalid(position: number, message: string): Failure {
  return new Failure(position, cProblems.invalid(message));
}
