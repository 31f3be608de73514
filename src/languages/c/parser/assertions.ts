// `_Static_assert`.

import { unquote } from '../preprocessor/pragmas';
import { cProblems } from '../problems';
import { Failure } from '../reporter';
import { constantExpression } from './expressions';
import type { Parser } from './parser';

/** The compiler may well evaluate what fails here with these. */
const BEYOND_US = ['unsupported', 'not-a-constant', 'incomplete-type'];

export function startsStaticAssertion(parser: Parser): boolean {
  return parser.is('_Static_assert') || (parser.token.known === 'static_assert' && parser.peek().kind === '(');
}

/** static-assertion = '_Static_assert' '(' constant-expression (',' STRING+)? ')' ';'. Returns the failure of a false one. */
export function staticAssertion(parser: Parser): Failure | undefined {
  const { reporter, sources, isCpp, sourceMap } = parser.unit;
  const firstMeasurement = sourceMap?.measurements.length ?? 0;
  const { position } = parser.advance();
  let message = '';
  parser.expect('(');
  const value = parser.inside(')', () => {
    const { operand } = constantExpression(parser);
    if (parser.accept(',')) {
      do message += unquote(parser.expect('string', 'a string').text);
      while (parser.is('string'));
    }
    return operand;
  });
  if (!(value instanceof Failure)) sourceMap?.addAssertion(position, firstMeasurement);
  const failure = value === 0 ? new Failure(position, cProblems.assertionFailed(message)) : undefined;
  if (failure !== undefined) reporter.report(failure);
  else if (value instanceof Failure && sources.isOwn(position) && !isCpp && !BEYOND_US.includes(value.problem.code))
    reporter.report(value);
  else if (value instanceof Failure) reporter.warn(position, cProblems.assertionUnchecked(value.problem.message));
  parser.expect(';');
  return failure;
}
