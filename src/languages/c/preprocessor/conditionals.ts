// `#if` and its kin.

import type { Span } from '../../../core/record-source';
import { type Doubt, weightier } from '../doubt';
import { cProblems } from '../problems';
import { asFailure, Failure } from '../reporter';
import { Form } from '../tokens/kinds';
import type { Token } from '../tokens/token';
import { TokenRun } from '../tokens/token-list';
import { conditionDoubt } from './condition-doubt';
import type { DirectiveLine } from './directives';
import { isGuard } from './guards';
import type { Inclusion } from './inclusion';
import { opensConditional } from './lexed-file';
import type { Preprocessor } from './preprocessor';
import { SkippedText } from './skipped-text';

interface OpenConditional {
  position: number;
  /** From its `#if` to the end of its latest directive. */
  group: Span;
  /** The end of the line that began the branch that it is in. */
  branchStart: number;
  isSettled: boolean;
  hasElse: boolean;
  /** Why the compiler may take another branch than we do. */
  doubt: Doubt | undefined;
  /** Whether it has met a condition that surely holds, so that the compiler goes no further either. */
  isSurelySettled: boolean;
  /** The doubt about the branch that it is in. */
  outerDoubt: Doubt | undefined;
}

interface Verdict {
  holds: boolean;
  doubt: Doubt | undefined;
}

const HOLDS: Verdict = { holds: true, doubt: undefined };

/** The open conditionals of one file. */
export class Conditionals {
  private readonly open: OpenConditional[] = [];
  /** The offset where reading goes on after the latest directive. */
  private resumesAt = 0;

  constructor(
    private readonly preprocessor: Preprocessor,
    private readonly inclusion: Inclusion,
  ) {}

  run(name: Token, line: DirectiveLine): void {
    const { open } = this;
    const { known } = name;
    const { unknowns, sourceMap } = this.preprocessor;
    const { base } = this.inclusion.file;
    if (opensConditional(known)) {
      open.push({
        position: name.position,
        group: { start: base + line.start, end: base + line.end },
        branchStart: line.end,
        isSettled: false,
        hasElse: false,
        doubt: undefined,
        isSurelySettled: false,
        outerDoubt: unknowns.branch,
      });
    }
    const current = open.at(-1);
    if (current === undefined || (current.hasElse && known !== 'endif')) {
      const complaint = current === undefined ? 'has no #if' : 'comes after #else';
      this.preprocessor.reporter.stop(name.position, cProblems.badDirective(`this #${name.text} ${complaint}`));
    }
    if (known === 'endif' && open.length === 1) this.inclusion.lexed.noteBranch(current.branchStart, line.start);
    current.branchStart = line.end;
    current.group.end = base + line.end;
    this.resumesAt = line.end;
    current.hasElse = known === 'else';
    unknowns.branch = current.outerDoubt;
    if (known === 'endif') open.pop();
    else if (current.isSettled) this.skipBranch(line, current.isSurelySettled ? undefined : current.doubt);
    else this.tryBranch(name, line, current);
    sourceMap?.addConditional({ start: base + line.start, end: base + this.resumesAt, group: current.group });
  }

  checkClosed(): void {
    if (this.open.length === 0) return;
    this.preprocessor.reporter.stop(this.open[0].position, cProblems.badDirective('this #if has no #endif'));
  }

  private tryBranch(name: Token, line: DirectiveLine, current: OpenConditional): void {
    const { unknowns, reporter } = this.preprocessor;
    let verdict: Verdict;
    try {
      unknowns.inCondition = true;
      verdict = this.judge(name, line);
    } catch (error) {
      // If the condition is bad, no branch is taken.
      reporter.reportLoss(asFailure(error));
      current.isSettled = true;
      verdict = { holds: false, doubt: undefined };
    }
    unknowns.inCondition = false;
    current.doubt = weightier(current.doubt, verdict.doubt);
    if (!verdict.holds) {
      this.skipBranch(line, verdict.doubt);
      return;
    }
    current.isSettled = true;
    current.isSurelySettled = verdict.doubt === undefined;
    unknowns.branch = weightier(current.outerDoubt, current.doubt);
  }

  private judge(name: Token, line: DirectiveLine): Verdict {
    const { preprocessor, inclusion } = this;
    const { known } = name;
    if (known === 'else') return HOLDS;
    let verdict: Verdict;
    if (known === 'if' || known === 'elif') {
      verdict = this.evaluate(line, name.end);
    } else {
      const macro = name.copy();
      inclusion.load(line.from, macro);
      const holds = this.isDefined(macro) === (known === 'ifdef' || known === 'elifdef');
      verdict = { holds, doubt: preprocessor.unknowns.take() };
    }
    const mayBeGuard = verdict.doubt !== undefined && verdict.holds && opensConditional(known);
    return mayBeGuard && isGuard(preprocessor.workspace, inclusion, name, line, this.open.length > 1) ? HOLDS : verdict;
  }

  private evaluate({ from, to }: DirectiveLine, position: number): Verdict {
    const { preprocessor, inclusion } = this;
    const { lists } = preprocessor.workspace;
    const list = lists.take();
    list.append(inclusion.list, from, to, inclusion.file.base);
    preprocessor.expander.expandInto(list, list, 0, to - from, (token) => this.resolve(token));
    const expanded = new TokenRun(list, to - from);
    let doubt = preprocessor.unknowns.take();
    const holds = preprocessor.evaluate(expanded, position);
    if (list.hasDoubts) doubt ??= conditionDoubt(list.toArray(0, expanded.from), (part) => this.partHolds(part));
    lists.giveBack(list);
    return { holds, doubt };
  }

  private partHolds(part: readonly Token[]): boolean | undefined {
    const { lists } = this.preprocessor.workspace;
    const list = lists.take();
    for (const token of part) list.push(token);
    try {
      return this.preprocessor.evaluate(new TokenRun(list, 0), 0);
    } catch (error) {
      asFailure(error);
      return undefined;
    } finally {
      lists.giveBack(list);
    }
  }

  /** Gives a token of an expanded condition its doubt, and `defined` its value. */
  private resolve(token: Token): void {
    const { unknowns } = this.preprocessor;
    if (token.known === 'defined') token.respell(Form.Number, this.defined(token.copy()) ? '1' : '0');
    else if (token.word !== undefined) unknowns.read(token);
    if (unknowns.pending !== undefined) token.doubt = unknowns.take();
  }

  /** defined = 'defined' (NAME | '(' NAME ')'). It reads on through `token`. */
  private defined(token: Token): boolean {
    const { expander } = this.preprocessor;
    expander.nextUnexpanded(token);
    const { kind, position } = token;
    if (kind !== '(') return this.isDefined(token);
    expander.nextUnexpanded(token);
    const isDefined = this.isDefined(token);
    expander.nextUnexpanded(token);
    if (token.kind !== ')')
      throw new Failure(position, cProblems.badDirective("this '(' after 'defined' is not closed"));
    return isDefined;
  }

  private isDefined(token: Token): boolean {
    if (token.word === undefined) throw new Failure(token.position, cProblems.badDirective("expected a macro's name"));
    this.preprocessor.unknowns.read(token);
    return token.word.macro !== undefined;
  }

  /** Goes on at this conditional's next directive. With a doubt, the compiler may not skip the branch. */
  private skipBranch(line: DirectiveLine, doubt: Doubt | undefined): void {
    const { inclusion } = this;
    const end = inclusion.lexed.endOfBranch(line.end, inclusion.onTrouble);
    if (doubt !== undefined) new SkippedText(this.preprocessor, inclusion.file, doubt).read(line.end, end);
    this.resumesAt = end;
    inclusion.seek(end, true);
  }
}
