// A macro's definition. Most are never used, so it is read only at the first use.

import { cProblems } from '../problems';
import { Failure } from '../reporter';
import type { SourceFile } from '../sources';
import type { Token } from '../tokens';
import type { Lexer } from './lexer';

export const NOT_A_PARAMETER = -1;

export interface Definition {
  /** Undefined for an object-like macro. */
  parameterCount: number | undefined;
  isVariadic: boolean;
  body: readonly Token[];
  /** For each token of the body, the parameter that it names. */
  parameterAt: readonly number[];
  /** For a built-in macro: the text of the one token that it becomes. */
  compute?: (name: Token, argument: readonly Token[]) => string;
}

export class Macro {
  isExpanding = false;

  /** The definition starts at `offset` in the lexer's file, right after the name. */
  constructor(
    private readonly lexer: Lexer | undefined,
    private readonly offset: number,
    private parsed: Definition | undefined,
  ) {}

  static builtIn(takesArgument: boolean, compute: Definition['compute']): Macro {
    const parameterCount = takesArgument ? 1 : undefined;
    return new Macro(undefined, 0, { parameterCount, isVariadic: takesArgument, body: [], parameterAt: [], compute });
  }

  /** Undefined for one that is computed. */
  get file(): SourceFile | undefined {
    return this.lexer?.file;
  }

  definition(name: Token): Definition {
    this.parsed ??= parseDefinition(name, this.lexer?.lineAt(this.offset) ?? []);
    return this.parsed;
  }
}

/** definition = ('(' list(NAME) '...'? ')')? token*, with no space before the parenthesis */
function parseDefinition(name: Token, tokens: readonly Token[]): Definition {
  const refuse = (token: Token, complaint: string): never => {
    const note = { position: name.position, message: 'it is used here' };
    throw new Failure(token.position, cProblems.badMacro(name.text, complaint), note);
  };
  const isFunctionLike = tokens[0]?.kind === '(' && !tokens[0].isSpaced;
  const parameters = new Map<string, number>();
  let isVariadic = false;
  let at = 0;
  if (isFunctionLike && tokens[1]?.kind === ')') at = 2;
  else if (isFunctionLike) {
    do {
      const parameter = tokens[++at]?.word === undefined ? undefined : tokens[at++].text;
      isVariadic = tokens[at]?.kind === '...';
      if (isVariadic) at++;
      if (parameter === undefined ? !isVariadic : parameters.has(parameter))
        refuse(tokens[0], 'has a bad list of parameters');
      parameters.set(parameter ?? '__VA_ARGS__', parameters.size);
    } while (!isVariadic && tokens[at]?.kind === ',');
    if (tokens[at++]?.kind !== ')') refuse(tokens[0], 'has a bad list of parameters');
  }
  const body = tokens.slice(at);
  const parameterAt = body.map(({ text }) => parameters.get(text) ?? NOT_A_PARAMETER);
  for (const [index, token] of body.entries()) {
    if (token.kind === '##' && (index === 0 || index === body.length - 1)) refuse(token, "starts or ends with '##'");
    const hasOperand = parameterAt[index + 1] >= 0 || (isVariadic && body[index + 1]?.text === '__VA_OPT__');
    if (token.kind === '#' && isFunctionLike && !hasOperand) refuse(token, "has a '#' without a parameter after it");
  }
  return { parameterCount: isFunctionLike ? parameters.size : undefined, isVariadic, body, parameterAt };
}
