// Parses expressions into postfix ops, by precedence climbing.

import { NONE, OpCode } from '../../../assembly/schema';
import { problems } from '../../base/diagnostics/catalog';
import { BIG, MAX_MAGNITUDE } from './lexer';
import type { Parser } from './parser';
import { Token, Word } from './tokens';

/** The op and the precedence of each token from Token.Star on. */
const BINARY: readonly (readonly [OpCode, number])[] = [
  [OpCode.Multiply, 9],
  [OpCode.Divide, 9],
  [OpCode.Remainder, 9],
  [OpCode.Add, 8],
  [OpCode.Subtract, 8],
  [OpCode.ShiftLeft, 7],
  [OpCode.ShiftRight, 7],
  [OpCode.Less, 6],
  [OpCode.LessOrEqual, 6],
  [OpCode.Greater, 6],
  [OpCode.GreaterOrEqual, 6],
  [OpCode.Equal, 6],
  [OpCode.NotEqual, 6],
  [OpCode.BitAnd, 5],
  [OpCode.BitXor, 4],
  [OpCode.BitOr, 3],
  [OpCode.AndThen, 2],
  [OpCode.OrElse, 1],
];

/** Parses an expression into an operand, and tells the parser whether it was only a number. */
export function operand(parser: Parser): number {
  const { core, start } = parser;
  const firstOp = core.opCount;
  parser.quietDepth++;
  conditional(parser);
  parser.quietDepth--;
  const firstCode = core.opCode(firstOp);
  parser.wasOnlyNumber = core.opCount === firstOp + 1 && (firstCode === OpCode.Small || firstCode === OpCode.Literal);
  if (!parser.wasOnlyNumber || firstCode !== OpCode.Small) return core.addExpression(firstOp, core.opCount, start);
  core.opCount = firstOp;
  return core.opArgument(firstOp);
}

/** conditional = binary ('?' conditional ':' conditional)? */
function conditional(parser: Parser): void {
  const { core } = parser;
  // The jumps to the end are chained through their arguments, so that a long `?:` chain is a loop.
  let lastExit = NONE;
  for (binary(parser, 1); parser.token === Token.Question; binary(parser, 1)) {
    const test = core.addOp(OpCode.JumpIfZero, NONE, parser.start);
    parser.enter();
    parser.advance();
    conditional(parser);
    parser.leave();
    lastExit = core.addOp(OpCode.Jump, lastExit, parser.start);
    parser.expect(Token.Colon, "':'");
    core.setOpArgument(test, core.opCount);
  }
  while (lastExit !== NONE) {
    const earlierExit = core.opArgument(lastExit);
    core.setOpArgument(lastExit, core.opCount);
    lastExit = earlierExit;
  }
}

/** binary = unary (operator unary)* */
function binary(parser: Parser, leastPrecedence: number): void {
  const { core } = parser;
  unary(parser);
  while (parser.token >= Token.Star) {
    const [code, precedence] = BINARY[parser.token - Token.Star];
    if (precedence < leastPrecedence) return;
    const { start } = parser;
    const shortCircuit = code === OpCode.AndThen || code === OpCode.OrElse ? core.addOp(code, NONE, start) : NONE;
    parser.advance();
    binary(parser, precedence + 1);
    if (shortCircuit === NONE) core.addOp(code, NONE, start);
    else core.setOpArgument(shortCircuit, core.addOp(OpCode.ToBoolean, NONE, start));
  }
}

/** unary = ('-' | '!' | '~') unary | primary */
function unary(parser: Parser): void {
  const { token, start } = parser;
  if (token !== Token.Minus && token !== Token.Bang && token !== Token.Tilde) {
    primary(parser);
    return;
  }
  parser.enter();
  parser.advance();
  unary(parser);
  parser.leave();
  parser.core.addOp(
    token === Token.Minus ? OpCode.Negate : token === Token.Bang ? OpCode.Not : OpCode.Complement,
    NONE,
    start,
  );
}

/** primary = NUMBER | NAME | 'BITS_PER_BYTE' | '(' conditional ')' | query */
function primary(parser: Parser): void {
  const { core, token, start, name } = parser;
  if (token === Token.Number) {
    if (parser.number !== BIG) core.addOp(OpCode.Small, parser.number, start);
    else if (parser.bigNumber < MAX_MAGNITUDE) core.addOp(OpCode.Literal, core.addLiteral(parser.bigNumber), start);
    else parser.text.fail(start, problems.numberTooLarge());
    parser.advance();
  } else if (token === Token.OpenParen) {
    parser.enter();
    parser.advance();
    conditional(parser);
    parser.expect(Token.CloseParen, "')'");
    parser.leave();
  } else if (token === Token.BitsPerByte) {
    core.addOp(OpCode.Constant, 8, start);
    parser.advance();
  } else if (token >= Token.Sizeof && token <= Token.OffsetofBits) {
    parser.advance();
    const code = token >= Token.Offsetof ? OpCode.PathStart : OpCode.SizeBits;
    query(parser, code, token === Token.Sizeof || token === Token.Offsetof, start);
  } else {
    parser.expect(Token.Name, 'an expression');
    // `alignof` is not reserved: only the parenthesis tells it from a constant of that name.
    if (name <= Word.AlignofBits && parser.token === Token.OpenParen) {
      query(parser, OpCode.FieldAlignBits, name === Word.Alignof, start);
    } else {
      parser.uses.useConstant(name, start);
    }
  }
}

/** query = ('sizeof' | 'alignof') '(' type ')' | 'offsetof' '(' type ',' path ')', each also with `_bits` */
function query(parser: Parser, code: OpCode, inBytes: boolean, start: number): void {
  const { core } = parser;
  parser.enter();
  parser.expect(Token.OpenParen, "'('");
  // The type's own expressions come next in the table, and are no part of this one.
  const skip = core.addOp(OpCode.Jump, NONE, start);
  core.setOpArgument(skip, core.addOp(code, parser.type(), start));
  if (code === OpCode.PathStart) {
    parser.expect(Token.Comma, "','");
    path(parser);
  }
  parser.expect(Token.CloseParen, "')'");
  parser.leave();
  if (inBytes) core.addOp(OpCode.ToBytes, NONE, start);
}

/** path = (NAME | index) ('.' NAME | index)*, where index = '[' value-note? conditional ']' */
function path(parser: Parser): void {
  const { core } = parser;
  for (let isFirst = true; ; isFirst = false) {
    if (parser.accept(Token.OpenBracket)) {
      const { start } = parser;
      parser.skipValueNote();
      conditional(parser);
      parser.expect(Token.CloseBracket, "']'");
      core.addOp(OpCode.PathIndex, NONE, start);
    } else if (isFirst || parser.accept(Token.Dot)) {
      core.addOp(OpCode.PathField, parser.name, parser.start);
      parser.expect(Token.Name, "a field's name");
    } else {
      return;
    }
  }
}
