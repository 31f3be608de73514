// The values in a `const` object. Few are ever wanted, so its initialiser is kept as tokens and read again for each.

import { OpCode } from '../../../../assembly/schema';
import { problems } from '../../../base/diagnostics/catalog';
import type { Doubt } from '../doubt';
import { Failure } from '../reporter';
import type { TokenRun } from '../tokens/token-list';
import { type Contents, type CType, Sort } from '../types';
import { convert } from './conversions';
import { assignment } from './expressions';
import { isAggregate, type Level, walkBraces } from './initialisers';
import type { Parser } from './parser';
import { loaded, type Value } from './values';

export class InitialisedContents implements Contents {
  private results: Map<string, { operand: number | Failure; doubt?: Doubt }> | undefined = undefined;
  private readonly isAtFileScope: boolean;

  constructor(
    private readonly parser: Parser,
    private readonly type: CType,
    private readonly tokens: TokenRun,
    readonly isConstexpr: boolean,
  ) {
    this.isAtFileScope = parser.unit.scopes.isFileScope;
    // A scalar that names anything is read at once, so that a long chain of them is no nesting.
    if (!isAggregate(parser, type) && tokens.some(({ word }) => word !== undefined)) this.read([]);
  }

  private get unknown(): Failure {
    return new Failure(this.tokens.list.position(this.tokens.from), problems.notConstant());
  }

  read(path: readonly number[]): number | Failure {
    const { unit } = this.parser;
    const key = path.join();
    this.results ??= new Map();
    let result = this.results.get(key);
    if (result === undefined) {
      // In a block, the names in the tokens may have come to mean something else.
      if (path.length > 0 && !(this.isAtFileScope && unit.scopes.isFileScope)) return this.unknown;
      this.results.set(key, { operand: this.unknown });
      const outerDoubt = unit.doubt;
      unit.doubt = undefined;
      const operand = this.parser.attempt(() => this.initialiser(this.parser.replay(this.tokens), this.type, path));
      result = { operand, doubt: unit.doubt };
      this.results.set(key, result);
      unit.doubt = outerDoubt;
    }
    unit.noteDoubt(result.doubt);
    return result.operand;
  }

  private initialiser(parser: Parser, type: CType, path: readonly number[]): number | Failure {
    parser.enter();
    let operand: number | Failure = 0;
    if (!parser.is('{')) {
      const firstOp = parser.unit.core.opCount;
      operand = this.valueAt(parser, assignment(parser), firstOp, type, path);
    } else if (isAggregate(parser, type)) {
      operand = this.braces(parser, type, path);
    } else {
      parser.advance();
      if (!parser.is('}')) operand = this.initialiser(parser, type, path);
      parser.accept(',');
      parser.expect('}');
    }
    parser.leave();
    return operand;
  }

  /** The last element that covers the path gives the value, and with none it is zero. */
  private braces(parser: Parser, aggregate: CType, path: readonly number[]): number | Failure {
    const firstOp = parser.unit.core.opCount;
    const divergence = (levels: readonly Level[]): Level | undefined =>
      levels.find(({ first, index }, depth) => path[depth] < first || path[depth] > index);
    let operand: number | Failure = 0;
    walkBraces(parser, aggregate, {
      wants: (levels) => (divergence(levels)?.type.sort ?? Sort.Union) === Sort.Union,
      visit: (levels, type, value) => {
        const rest = path.slice(levels.length);
        if (divergence(levels) === undefined) {
          operand =
            value === undefined
              ? this.initialiser(parser, type, rest)
              : this.valueAt(parser, value, firstOp, type, rest);
        } else {
          // Another member of a union has been given a value.
          operand = this.unknown;
          if (value === undefined) parser.skipGroup();
        }
      },
    });
    return operand;
  }

  private valueAt(
    parser: Parser,
    value: Value,
    firstOp: number,
    type: CType,
    path: readonly number[],
  ): number | Failure {
    const { unit } = parser;
    const { position } = parser.previous;
    const operand = parser.attempt(() => {
      if (path.length === 0) {
        convert(unit, loaded(parser, value, position).type, type, 'cast', position);
        return unit.evaluateFrom(firstOp, position);
      }
      const part = value.known?.contents.read([...value.known.path, ...path]) ?? this.unknown;
      // A string's characters have yet to become the array's own.
      if (part instanceof Failure || value.units === undefined) return part;
      unit.core.opCount = firstOp;
      unit.core.addOp(OpCode.Constant, part, position);
      convert(unit, value.type.inner ?? type, type.plain.inner ?? type, 'cast', position);
      return unit.evaluateFrom(firstOp, position);
    });
    unit.core.opCount = firstOp;
    return operand;
  }
}
