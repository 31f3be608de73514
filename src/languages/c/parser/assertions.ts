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

/** static-assertion = '_Static_assert' '(' constant-expression (',' STRING+)? ')' ';' */
export function staticAssertion(parser: Parser): void {
  const { reporter, sources } = parser.unit;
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
  if (value === 0) reporter.report(new Failure(position, cProblems.assertionFailed(message)));
  else if (value instanceof Failure && sources.isOwn(position) && !BEYOND_US.includes(value.problem.code))
    reporter.report(value);
  else if (value instanceof Failure) reporter.warn(position, cProblems.assertionUnchecked(value.problem.message));
  parser.expect(';');
}
