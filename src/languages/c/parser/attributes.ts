// Parses attributes in all four syntaxes. What they do is in attribute-effects.ts.

import { NONE, OpCode } from '../../../../assembly/schema';
import { plainAttributeName } from '../attribute-names';
import { cProblems } from '../problems';
import { Failure } from '../reporter';
import { type Attribute, NO_ATTRIBUTES } from '../types';
import { constantExpression } from './expressions';
import type { Parser } from './parser';
import { startsTypeName, typeName } from './specifiers';
import { pushLayoutFact } from './values';

const TAKES_NUMBER = new Set(
  'aligned vector_size ext_vector_type neon_vector_type neon_polyvector_type address_space'.split(' '),
);
const TAKES_WORD = new Set(['counted_by', 'scalar_storage_order']);
/** Clang's address spaces for pointers of another width on x86. */
const SIZED_SPACES = [270, 271, 272];

export function startsStandardAttribute(parser: Parser): boolean {
  return parser.token.kind === '[' && parser.peek().kind === '[';
}

/** The syntax of the attributes that start here, if any do. */
export function nextSyntax(parser: Parser): Attribute['syntax'] | undefined {
  const { kind } = parser.token;
  if (kind === '__attribute__') return 'gnu';
  if (kind === '__declspec') return 'declspec';
  const isStandard = kind === '[' ? startsStandardAttribute(parser) : kind === '_Alignas' && parser.cpp !== undefined;
  return isStandard ? 'standard' : undefined;
}

export function startsAlignas(parser: Parser): boolean {
  return parser.is('_Alignas') || (parser.token.known === 'alignas' && parser.peek().kind === '(');
}

/** attributes = (gnu-attributes | declspec | standard-attributes)* */
export function attributes(parser: Parser, only?: Attribute['syntax']): readonly Attribute[] {
  let list: Attribute[] | undefined;
  for (;;) {
    const syntax = nextSyntax(parser);
    if (syntax === undefined || syntax !== (only ?? syntax)) return list ?? NO_ATTRIBUTES;
    list ??= [];
    if (syntax === 'declspec') declspec(parser, list);
    else if (parser.is('_Alignas')) list.push(alignas(parser));
    else attributeList(parser, list);
  }
}

/** gnu-attributes = '__attribute__' '((' list(attribute?) '))'; standard-attributes = '[[' list((NAME '::')? attribute) ']]' */
function attributeList(parser: Parser, list: Attribute[]): void {
  const isGnu = parser.accept('__attribute__');
  const opener = isGnu ? '(' : '[';
  const closer = isGnu ? ')' : ']';
  parser.expect(opener);
  parser.expect(opener);
  do {
    if (parser.token.word === undefined) continue;
    const { position } = parser.token;
    let name = plainAttributeName(parser.advance().text);
    if (!isGnu && parser.accept('::')) {
      const scoped = plainAttributeName(parser.advance().text);
      name =
        name === 'gnu' ||
        (name === 'clang' &&
          !parser.unit.isGcc &&
          /_type$|^address_space$|^counted_by$|^opencl_|_vector_bits$/.test(scoped))
          ? scoped
          : `${name}::${scoped}`;
    } else if (!isGnu && (TAKES_NUMBER.has(name) || /^(?:packed|mode|\w+_struct|scalar_storage_order)$/.test(name))) {
      // Without `gnu::` it is some other attribute, which no compiler knows.
      name = `[[${name}]]`;
    }
    parser.unit.conventions.meet(name, parser.is('(') ? parser.peek().text : undefined);
    const parsed = attribute(parser, { name, syntax: isGnu ? 'gnu' : 'standard', position, value: NONE });
    if (!isPlainAddressSpace(parser, parsed)) list.push(parsed);
  } while (parser.accept(','));
  parser.expect(closer);
  parser.expect(closer);
}

/** Clang's `__flash` and `__seg_gs` are macros for address spaces whose pointers are like any other. */
function isPlainAddressSpace({ unit }: Parser, { name, value }: Attribute): boolean {
  if (name !== 'address_space' || value < 0 || unit.target.compiler !== 'clang') return false;
  return unit.dialect.processor !== 'other' && !SIZED_SPACES.includes(value);
}

/** declspec = '__declspec' '(' attribute* ')' */
function declspec(parser: Parser, list: Attribute[]): void {
  parser.advance();
  parser.expect('(');
  while (parser.token.word !== undefined) {
    const { text, position } = parser.advance();
    const name =
      text === 'align' ? 'aligned' : TAKES_NUMBER.has(text) || text === 'packed' ? `__declspec(${text})` : text;
    const parsed = attribute(parser, { name, syntax: 'declspec', position, value: NONE });
    if (name === 'aligned' && !parser.unit.dialect.hasMicrosoftKeywords)
      parsed.failure = new Failure(position, cProblems.notOnTarget('__declspec(align)'));
    list.push(parsed);
  }
  parser.expect(')');
}

/** attribute = NAME ('(' token* ')')?, of which the name has been read */
function attribute(parser: Parser, parsed: Attribute): Attribute {
  if (!parser.is('(')) return parsed;
  if (parsed.name === 'mode') parsed.word = plainAttributeName(parser.peek().text);
  if (TAKES_WORD.has(parsed.name) && parser.peek().kind !== ')') {
    parser.advance();
    parser.logName('read', parser.token);
    const word = parser.inside(')', () => parser.advance().text);
    return word instanceof Failure ? parsed : { ...parsed, word };
  }
  if (!TAKES_NUMBER.has(parsed.name) || parser.peek().kind === ')') {
    parser.skipGroup(undefined, 'read');
    return parsed;
  }
  parser.advance();
  return withValue(parsed, numberInside(parser));
}

function numberInside(parser: Parser): number | Failure {
  return parser.inside(')', () => constantExpression(parser, parser.unit.foldsConstants).operand);
}

/** alignas = '_Alignas' '(' (type-name | constant-expression) ')' */
export function alignas(parser: Parser): Attribute {
  const { unit } = parser;
  const { position } = parser.advance();
  parser.expect('(');
  const value = parser.inside(')', () => {
    if (!startsTypeName(parser, parser.token)) return constantExpression(parser, true).operand;
    const type = typeName(parser);
    const firstOp = unit.core.opCount;
    pushLayoutFact(parser, OpCode.LeastAlignBits, type, position);
    return unit.evaluateFrom(firstOp, position);
  });
  return withValue({ name: 'aligned', syntax: 'alignas', position, value: NONE }, value);
}

function withValue(parsed: Attribute, value: number | Failure): Attribute {
  if (value instanceof Failure) parsed.failure = value;
  else parsed.value = value;
  return parsed;
}
