// C as a front end. Macros and types differ by target, so the text is read anew for each; only the
// files are kept.

import type { Core } from '../core/core';
import { CoreFault } from '../core/wasm';
import { problems } from '../diagnostics/catalog';
import type { Source, SourceOptions } from '../options';
import type { Input, Program } from '../program';
import type { Target } from '../targets/abi';
import { OldComments } from './old-comments';
import { translationUnit } from './parser/declarations';
import { constantExpression } from './parser/expressions';
import { predeclare } from './parser/names';
import { Parser } from './parser/parser';
import { Includes } from './preprocessor/includes';
import { Preprocessor } from './preprocessor/preprocessor';
import { CProgram } from './program';
import { Content } from './sources';
import { endToken, type Token } from './tokens';
import { Unit } from './unit';

export function openC(core: Core, source: Source, fileName: string, options: SourceOptions): Input {
  const main = new Content(fileName, source);
  const includes = new Includes(options);
  return { layOut: (target) => read(core, target, main, includes, options) };
}

function read(core: Core, target: Target, main: Content, includes: Includes, options: SourceOptions): Program {
  core.clear();
  core.startRun(target);
  const unit = new Unit(core, target, options);
  const preprocessor: Preprocessor = new Preprocessor(unit, main, includes, options, (tokens, position) =>
    conditionHolds(unit, preprocessor, tokens, position),
  );
  const oldComments = new OldComments(main.text);
  preprocessor.mainLexer.onComment = (start, end) => oldComments.consider(start, end);
  try {
    predeclare(unit);
    preprocessor.readMacroFiles();
    translationUnit(new Parser(unit, preprocessor, preprocessor, false));
    preprocessor.pack.reportLeaks();
    return new CProgram(unit, oldComments);
  } catch (error) {
    if (error instanceof CoreFault) unit.reporter.stop(0, problems.outOfMemory());
    throw error;
  }
}

function conditionHolds(unit: Unit, preprocessor: Preprocessor, tokens: readonly Token[], position: number): boolean {
  const end = endToken(tokens.at(-1)?.end ?? position);
  const { depth, doubt } = unit;
  let index = 0;
  try {
    const parser = new Parser(unit, preprocessor, { next: () => tokens[index++] ?? end }, true);
    const { operand } = constantExpression(parser);
    parser.expect('end', 'the end of the line');
    return operand !== 0;
  } finally {
    unit.depth = depth;
    unit.doubt = doubt;
  }
}
