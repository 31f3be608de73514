// Goes on after a declaration that does not parse.

import { cProblems } from '../problems';
import { Failure } from '../reporter';
import type { Token } from '../tokens/token';
import type { Parser } from './parser';

const TAG_KEYWORDS = new Set(['struct', 'union', 'enum']);

/**
 * Skips the rest of the declaration, and fails the types that it had defined, since the part that was
 * not understood may have been an attribute. A function behind an undefined macro gets only a warning.
 */
export function recover(
  parser: Parser,
  failure: Failure,
  start: Pick<Token, 'kind' | 'position'>,
  firstDefined: number,
): void {
  const { reporter, sources, defined } = parser.unit;
  const { undeclared } = parser;
  const lost = defined.slice(firstDefined);
  for (const type of lost) type.failure ??= failure;

  let losesType = lost.length > 0 || start.kind === 'typedef';
  let sawTag = TAG_KEYWORDS.has(start.kind);
  let isBody = false;
  for (;;) {
    const { kind } = parser.token;
    if (kind === '{' && parser.braces === 0) {
      isBody = parser.previous.kind === ')' && !losesType;
      losesType ||= sawTag && !isBody;
    }
    losesType ||= kind === 'end' || (kind === 'typedef' && parser.braces === 0);
    sawTag ||= TAG_KEYWORDS.has(kind);
    if (kind === 'end') break;
    parser.advance();
    if (parser.braces < 0 || (parser.braces === 0 && (kind === ';' || (kind === '}' && isBody)))) break;
  }

  if (losesType && undeclared?.failure === failure && failure.position === start.position)
    reporter.strayMacro ??= failure;
  if (!losesType && undeclared?.failure === failure)
    reporter.warn(failure.position, cProblems.passedOver(undeclared.name));
  else if (sources.isOwn(start.position)) reporter.report(failure);
  else if (!sources.fileAt(start.position).isSystem)
    reporter.report(new Failure(failure.position, failure.problem), 'warning');
}
