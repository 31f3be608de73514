// A macro's definition. Most are never used, so it is read only at the first use.

import { cProblems } from '../problems';
import { Failure } from '../reporter';
import type { SourceFile } from '../sources';
import { fixedSpelling, KINDS, type Kind, knownName } from '../tokens/kinds';
import { hasSpace, type Token } from '../tokens/token';
import type { TokenList } from '../tokens/token-list';
import type { Workspace } from '../workspace';
import type { Preprocessor } from './preprocessor';

/** What a token of a body does. One that is not negative is the number of a parameter. */
export const enum Role {
  Plain = -1,
  Paste = -2,
  Stringify = -3,
  /** `__VA_OPT__` */
  Optional = -4,
}

/** For a built-in macro: the text of the one token that it becomes. */
export type Compute = (preprocessor: Preprocessor, name: Token, argument: readonly Token[]) => string;

export interface Definition {
  /** Undefined for an object-like macro. */
  readonly parameterCount: number | undefined;
  readonly isVariadic: boolean;
  /** The head of each token. */
  readonly body: Int32Array;
  /** The Role of each. Undefined if all are plain. */
  readonly roles: Int32Array | undefined;
  readonly compute: Compute | undefined;
}

const NO_BODY = new Int32Array(0);
const VARIADIC_ARGUMENTS = fixedSpelling('__VA_ARGS__');

export function computedDefinition(takesArgument: boolean, compute: Compute): Definition {
  const parameterCount = takesArgument ? 1 : undefined;
  return { parameterCount, isVariadic: takesArgument, body: NO_BODY, roles: undefined, compute };
}

export class Macro {
  isExpanding = false;

  /** The definition starts at `offset` in the file, right after the name. One that is computed has no file. */
  constructor(
    readonly file: SourceFile | undefined,
    private readonly offset: number,
    private parsed: Definition | undefined,
  ) {}

  definition(name: Token, workspace: Workspace): Definition {
    this.parsed ??= this.file && definitionAt(this.file, this.offset, name, workspace);
    return this.parsed as Definition;
  }
}

function definitionAt({ content, base }: SourceFile, offset: number, name: Token, workspace: Workspace): Definition {
  const lexed = workspace.lexed(content);
  let definition = lexed.definitions.get(offset);
  if (definition === undefined) {
    const line = workspace.lists.take();
    lexed.readLine(offset, line);
    definition = parseDefinition(line, (index, complaint) => {
      const note = { position: name.position, message: 'it is used here' };
      throw new Failure(base + line.position(index), cProblems.badMacro(name.text, complaint), note);
    });
    if (workspace.mayKeep(line.length + 20)) lexed.definitions.set(offset, definition);
    workspace.lists.giveBack(line);
  }
  return definition;
}

/** definition = ('(' list(NAME) '...'? ')')? token*, with no space before the parenthesis */
function parseDefinition(line: TokenList, refuse: (index: number, complaint: string) => never): Definition {
  const { spellings } = line.words;
  const kindAt = (index: number): Kind => (index < line.length ? KINDS[spellings.form(line.spelling(index))] : 'end');
  const isFunctionLike = kindAt(0) === '(' && !hasSpace(line.head(0));
  const parameters = new Map<number, number>();
  let isVariadic = false;
  let first = 0;
  if (isFunctionLike && kindAt(1) === ')') first = 2;
  else if (isFunctionLike) {
    do {
      const parameter = kindAt(++first) === 'name' ? line.spelling(first++) : undefined;
      isVariadic = kindAt(first) === '...';
      if (isVariadic) first++;
      if (parameter === undefined ? !isVariadic : parameters.has(parameter)) refuse(0, 'has a bad list of parameters');
      parameters.set(parameter ?? VARIADIC_ARGUMENTS, parameters.size);
    } while (!isVariadic && kindAt(first) === ',');
    if (kindAt(first++) !== ')') refuse(0, 'has a bad list of parameters');
  }

  const roleAt = (index: number): Role => {
    const kind = kindAt(index);
    if (kind === '##') return Role.Paste;
    if (!isFunctionLike || kind === 'end') return Role.Plain;
    if (kind === '#') return Role.Stringify;
    const spelling = line.spelling(index);
    return (
      parameters.get(spelling) ?? (isVariadic && knownName(spelling) === '__VA_OPT__' ? Role.Optional : Role.Plain)
    );
  };
  const body = new Int32Array(line.length - first);
  let roles: Int32Array | undefined;
  for (let index = first; index < line.length; index++) {
    body[index - first] = line.head(index);
    const role = roleAt(index);
    if (role === Role.Plain) continue;
    roles ??= new Int32Array(body.length).fill(Role.Plain);
    roles[index - first] = role;
    if (role === Role.Paste && (index === first || index === line.length - 1))
      refuse(index, "starts or ends with '##'");
    if (role === Role.Stringify && roleAt(index + 1) < 0 && roleAt(index + 1) !== Role.Optional)
      refuse(index, "has a '#' without a parameter after it");
  }
  return { parameterCount: isFunctionLike ? parameters.size : undefined, isVariadic, body, roles, compute: undefined };
}
