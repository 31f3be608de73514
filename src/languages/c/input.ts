// C as a front end. Macros and types differ by target, so the text is read anew for each; only the
// files are kept.

import { problems } from '../../base/diagnostics/catalog';
import { errorAt, LayoutError, startOf } from '../../base/diagnostics/diagnostic';
import type { Source } from '../../base/options';
import type { Core } from '../../core/core';
import type { Input, Program } from '../../core/program';
import { CoreFault } from '../../core/wasm';
import type { Target } from '../../targets/abi';
import { type InputOptions, mayBeCpp } from '../choice';
import { translationUnit } from './parser/declarations';
import { constantExpression } from './parser/expressions';
import { predeclare } from './parser/names';
import { prototypeOf } from './parser/parameters';
import { Parser } from './parser/parser';
import { Includes } from './preprocessor/includes';
import { Preprocessor } from './preprocessor/preprocessor';
import { CProgram } from './program';
import type { Scopes } from './scopes';
import { Content } from './sources';
import type { TokenSource } from './tokens/token';
import { RunReader, TokenList, type TokenRun } from './tokens/token-list';
import { Unit } from './unit';
import { dropWorkspace, workspaceOf } from './workspace';

export function openC(core: Core, source: Source, fileName: string, options: InputOptions): Input {
  return openText(core, source, fileName, options, (text, target) => {
    const unit = text.start(target);
    const parser = text.preprocess(unit, (preprocessor) => {
      const tokens = options.reorder ? keepingTokens(unit, preprocessor) : preprocessor;
      const ofUnit = new Parser(unit, preprocessor, tokens, false);
      translationUnit(ofUnit);
      return ofUnit;
    });
    const { signOfCpp } = unit.reporter;
    if (signOfCpp !== undefined && mayBeCpp(options)) unit.reporter.stop(signOfCpp, problems.cPlusPlus('this'));
    return new CProgram(unit, target, (type) => ({
      result: type.inner ?? type,
      ...(prototypeOf(parser, type) ?? { parameters: [], isVariadic: false }),
    }));
  });
}

function keepingTokens({ words, sourceMap }: Unit, source: TokenSource): TokenSource {
  const kept = new TokenList(words);
  if (sourceMap !== undefined) sourceMap.tokens = kept;
  return {
    next: (token) => {
      source.next(token);
      kept.add(token.head, token.position, token.end);
    },
  };
}

/** An input that C's preprocessor reads. */
export interface Text {
  start(target: Target, scopes?: Scopes): Unit;
  /** `parse` takes all the tokens. */
  preprocess<Result>(unit: Unit, parse: (preprocessor: Preprocessor) => Result): Result;
}

export function openText(
  core: Core,
  source: Source,
  fileName: string,
  options: InputOptions,
  read: (text: Text, target: Target) => Program,
): Input {
  const main = new Content(fileName, source, true);
  const workspace = workspaceOf(core);
  const includes = (options.keepsHeaders ? workspace.includes : undefined) ?? new Includes(options, workspace);
  if (options.keepsHeaders) workspace.includes = includes;
  const text: Text = {
    start: (target, scopes) => {
      core.clear();
      core.startRun(target);
      return new Unit(core, workspace, target, main, options, scopes);
    },
    preprocess: (unit, parse) => preprocess(unit, includes, options, parse),
  };
  return {
    layOut: (target) => {
      try {
        return read(text, target);
      } catch (error) {
        if (!(error instanceof CoreFault)) throw error;
        throw new LayoutError(errorAt(startOf(fileName), problems.outOfMemory()));
      } finally {
        if (workspace.isFull) dropWorkspace(core);
      }
    },
    // Until then a program can still read what it has skipped, such as a function's parameters.
    close: () => workspace.words.forget(),
  };
}

function preprocess<Result>(
  unit: Unit,
  includes: Includes,
  options: InputOptions,
  parse: (preprocessor: Preprocessor) => Result,
): Result {
  const preprocessor: Preprocessor = new Preprocessor(unit, includes, options, (condition, position) =>
    conditionHolds(unit, preprocessor, condition, position),
  );
  predeclare(unit);
  preprocessor.readMacroFiles();
  const result = parse(preprocessor);
  preprocessor.directives.close();
  preprocessor.pack.reportLeaks();
  return result;
}

function conditionHolds(unit: Unit, preprocessor: Preprocessor, condition: TokenRun, position: number): boolean {
  const { depth, doubt } = unit;
  try {
    const parser = new Parser(unit, preprocessor, new RunReader(condition, position), true);
    const { operand } = constantExpression(parser);
    parser.expect('end', 'the end of the line');
    return operand !== 0;
  } finally {
    unit.depth = depth;
    unit.doubt = doubt;
  }
}
