// C as a front end. Macros and types differ by target, so the text is read anew for each; only the
// files are kept.

import { problems } from '../../base/diagnostics/catalog';
import { errorAt, LayoutError, startOf } from '../../base/diagnostics/diagnostic';
import type { Source, SourceOptions } from '../../base/options';
import type { Core } from '../../core/core';
import type { Input } from '../../core/program';
import { CoreFault } from '../../core/wasm';
import type { InputOptions } from '../inputs';
import { translationUnit } from './parser/declarations';
import { constantExpression } from './parser/expressions';
import { predeclare } from './parser/names';
import { Parser } from './parser/parser';
import { Includes } from './preprocessor/includes';
import { Preprocessor } from './preprocessor/preprocessor';
import { CProgram } from './program';
import { Content } from './sources';
import { RunReader, type TokenRun } from './tokens/token-list';
import { Unit } from './unit';
import { dropWorkspace, workspaceOf } from './workspace';

export function openC(core: Core, source: Source, fileName: string, options: InputOptions): Input {
  const main = new Content(fileName, source, true);
  const workspace = workspaceOf(core);
  const includes = (options.keepsHeaders ? workspace.includes : undefined) ?? new Includes(options, workspace);
  if (options.keepsHeaders) workspace.includes = includes;
  return {
    layOut: (target) => {
      core.clear();
      core.startRun(target);
      try {
        const unit = new Unit(core, workspace, target, main, options);
        read(unit, includes, options);
        return new CProgram(unit, target);
      } catch (error) {
        if (!(error instanceof CoreFault)) throw error;
        throw new LayoutError(errorAt(startOf(fileName), problems.outOfMemory()));
      } finally {
        workspace.words.forget();
        if (workspace.isFull) dropWorkspace(core);
      }
    },
  };
}

function read(unit: Unit, includes: Includes, options: SourceOptions): void {
  const preprocessor: Preprocessor = new Preprocessor(unit, includes, options, (condition, position) =>
    conditionHolds(unit, preprocessor, condition, position),
  );
  predeclare(unit);
  preprocessor.readMacroFiles();
  translationUnit(new Parser(unit, preprocessor, preprocessor, false));
  preprocessor.directives.close();
  preprocessor.pack.reportLeaks();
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
