// The operators that ask the compiler what it has: `__has_include`, `__has_builtin` and their kin.

import type { Compiler } from '../../../base/options';
import type { Target } from '../../../targets/abi';
import { doubts } from '../doubt';
import { spellTokens, type Token } from '../tokens/token';
import { featureAnswer, plainName } from './feature-answers';
import { computedDefinition, type Definition } from './macro';
import type { Preprocessor } from './preprocessor';

const IN_BOTH = ['__has_attribute', '__has_c_attribute', '__has_builtin'];
const OPERATORS: Readonly<Record<Compiler, readonly string[]>> = {
  msvc: [],
  gcc: [...IN_BOTH, '__has_cpp_attribute'],
  clang: [
    ...IN_BOTH,
    ...'constexpr_builtin declspec_attribute feature extension warning embed'.split(' ').map((name) => `__has_${name}`),
    ...'arch vendor os environment variant_os variant_environment'.split(' ').map((name) => `__is_target_${name}`),
    '__is_identifier',
  ],
};

const ASKS = computedDefinition(true, ask);
const SAYS_NO = computedDefinition(true, () => '0');
const LOOKS_FOR_HEADER = computedDefinition(true, (...use) => `${Number(hasInclude(...use))}`);

export function featureTests({ compiler, cpp }: Target): [name: string, definition: Definition][] {
  const tests = OPERATORS[compiler].map((operator): [string, Definition] => [operator, ASKS]);
  if (cpp !== undefined) tests.push(['__has_cpp_attribute', ASKS]);
  if (compiler === 'clang') tests.push(['__building_module', SAYS_NO]);
  return [...tests, ['__has_include', LOOKS_FOR_HEADER], ['__has_include_next', LOOKS_FOR_HEADER]];
}

function ask(
  { target, expander, unknowns }: Preprocessor,
  { text, position }: Token,
  written: readonly Token[],
): string {
  // Clang expands macros only in the name of an attribute.
  const expands = target.compiler === 'gcc' || text.endsWith('attribute');
  const argument = spellTokens(expands ? expander.expandAll(written) : written);
  // Clang counts its own questions about the target among its built-ins.
  if (text === '__has_builtin' && argument.startsWith('__is_target_'))
    return `${Number(OPERATORS[target.compiler].includes(argument))}`;
  const answer = target.ask(answerOf, `${text} ${argument}`);
  if (answer === undefined) unknowns.raise(doubts.unansweredTest(position, `${text}(${argument})`));
  return answer ?? '0';
}

/** The test is an operator, a space and its argument. */
function answerOf(target: Target, test: string): string | undefined {
  const operator = test.slice(0, test.indexOf(' '));
  const argument = test.slice(operator.length + 1);
  const flagged = target.flags?.macros?.get(`?${plainName(operator, argument)}`)?.trim();
  const isFlagged = operator === '__has_feature' || (operator === '__has_extension' && flagged === '1');
  return (isFlagged ? flagged : undefined) ?? featureAnswer(operator, argument, target);
}

function hasInclude(
  { directives, unknowns, includes, target }: Preprocessor,
  { text, position }: Token,
  argument: readonly Token[],
): boolean {
  const header = directives.headerName(argument, position);
  if (directives.find(header, text.endsWith('next')) !== undefined) return true;
  if (directives.file.isBuiltIn) return false;
  const exists = includes.isUnreadHeader(header.name, target);
  if (header.angled && exists === undefined) unknowns.raise(doubts.unseenHeader(position, header.name));
  return exists === true;
}
