// All that one reading of a C input, for one target, builds up.

import { Builtin, Fault, NONE, OpCode, Table } from '../../../assembly/schema';
import type { Problem } from '../../base/diagnostics/diagnostic';
import type { Core } from '../../core/core';
import { spellingsOf } from '../../core/declarations';
import { faultPosition, faultProblem } from '../../core/faults';
import { CoreFault } from '../../core/wasm';
import { hasMicrosoftC, type Target } from '../../targets/abi';
import { type InputOptions, soleTypesOf } from '../choice';
import { Anchors } from './anchors';
import { areAskedTypesSound } from './asked-types';
import { Conventions } from './conventions';
import type { Dialect } from './dialect';
import { type Doubt, weightier } from './doubt';
import { LocalTypes } from './local-types';
import { NameLog } from './name-log';
import { OpenName } from './parser/member-list';
import type { FirstMeanings } from './preprocessor/first-meanings';
import { RecordTables } from './record-tables';
import { Failure, Reporter } from './reporter';
import type { Rows } from './rows';
import { Scopes } from './scopes';
import { SourceMap } from './source-map';
import { type Content, Sources } from './sources';
import type { CppReading } from './superset';
import { TargetDoubts } from './target-doubts';
import type { Word, Words } from './tokens/words';
import { TypeBuilder } from './type-builder';
import type { CType } from './types';
import { WatchedTarget } from './watched-target';
import type { Workspace } from './workspace';

export interface DeclaredConstant {
  label: Word | string;
  operand: number;
  position: number;
  owner: CType;
  doubt: Doubt | undefined;
}

/** As in `  int abc;` and a line end. */
const BYTES_PER_FIELD = 11;
/** Enough for windows.h. */
const FIELDS_OF_HEADERS = 1 << 15;

function isMicrosoft({ abi }: Target): boolean {
  return hasMicrosoftC(abi);
}

export class Unit {
  readonly target: WatchedTarget;
  readonly firstMeanings: FirstMeanings;
  readonly sources = new Sources();
  readonly reporter: Reporter;
  readonly words: Words;
  readonly types: TypeBuilder;
  readonly records: RecordTables;
  /** See OpenName. */
  readonly memberNames: Rows;
  readonly targetDoubts: TargetDoubts;
  readonly dialect: Dialect;
  readonly locals: LocalTypes;
  readonly isGcc: boolean;
  readonly isCpp: boolean;
  cpp: CppReading | undefined = undefined;
  /** Each record, enum and typedef, in the order that they were defined. */
  readonly defined: CType[] = [];
  /** Typedefs that a later one of the same name has replaced. */
  readonly superseded = new Set<CType>();
  /** The types that are defined in a private or protected part of a class. */
  readonly nonPublic = new Set<CType>();
  /** Records at file scope that have no name. Only annotated output shows them. */
  readonly unnamed: CType[] = [];
  /** Types whose tag may be a macro that we were not given. */
  readonly suspectTags: CType[] = [];
  /** The types that were asked for by other words than their names, with those words. */
  readonly found = new Map<CType, string[]>();
  readonly constants: DeclaredConstant[] = [];
  readonly anchors: Anchors;
  readonly conventions = new Conventions();
  readonly sourceMap: SourceMap | undefined;
  readonly nameLog: NameLog | undefined;
  /** Why a value is not known. The argument of a NotConstant op is an index here, or NONE. */
  readonly excuses: Failure[] = [];
  /** The doubt about what the parser has read so far of a declaration, a member or an enum. */
  doubt: Doubt | undefined = undefined;
  /** Levels of nesting, which the parsers of the text and of its `#if`s share. */
  depth = 0;
  replayedTokens = 0;
  /** Suggesting a name takes a look at every name, so only the first few errors get one. */
  hintsLeft = 20;
  private knownSizeType: CType | undefined = undefined;

  constructor(
    readonly core: Core,
    readonly workspace: Workspace,
    target: Target,
    readonly main: Content,
    private readonly options: InputOptions,
    readonly scopes: Scopes = new Scopes(),
  ) {
    this.reporter = new Reporter(this.sources, options.strict === true);
    this.isGcc = target.compiler === 'gcc';
    this.isCpp = target.cpp !== undefined;
    this.target = new WatchedTarget(target);
    this.dialect = this.target.dialect;
    const meanings = workspace.firstMeanings(target);
    this.firstMeanings = meanings;
    this.sources.add(main);
    const predefined = this.sources.add(meanings.predefined);
    this.words = workspace.words;
    this.words.start(this.sources.files, (word) => meanings.introduce(word, predefined));
    workspace.recorded.clear();
    core.reserve(Table.Fields, this.expectedFields, 0);
    core.reserve(Table.Types, this.expectedFields, core.typeCount);
    core.reserve(Table.Declarations, this.expectedFields >> 1, 0);
    this.records = new RecordTables(this);
    this.memberNames = workspace.emptyTable('member names', OpenName.Count);
    this.anchors = new Anchors(this);
    this.sourceMap = options.reorder || options.type?.length ? new SourceMap() : undefined;
    this.nameLog = options.reorder ? new NameLog() : undefined;
    this.types = new TypeBuilder(this);
    this.locals = new LocalTypes(this, options.type);
    this.targetDoubts = new TargetDoubts(this);
    this.types.ofRow(Builtin.LongDouble).addDoubt(this.targetDoubts.longDouble);
  }

  /** A table that has this much room seldom has to move, and room costs nothing until it is used. */
  get expectedFields(): number {
    return Math.max(Math.ceil(this.main.length / BYTES_PER_FIELD), FIELDS_OF_HEADERS);
  }

  get isMicrosoft(): boolean {
    return this.target.ask(isMicrosoft);
  }

  get sizeType(): CType {
    this.knownSizeType ??= this.pointerSizedInteger('__SIZE_TYPE__', false);
    return this.knownSizeType;
  }

  get differenceType(): CType {
    return this.pointerSizedInteger('__PTRDIFF_TYPE__', true);
  }

  /** For the row of an integer or an enum. */
  isSigned(row: number): boolean {
    if (this.core.integerType(row) === Builtin.Char) this.target.noteBuiltin(Builtin.Char);
    return this.core.isSigned(row);
  }

  noteDoubt(doubt: Doubt | undefined): void {
    if (doubt !== undefined) this.doubt = weightier(this.doubt, doubt);
  }

  /** Warns that we may not follow the compiler here, and marks the declaration in hand. */
  tellDoubt(position: number, problem: Problem): void {
    this.noteDoubt(this.reporter.tellDoubt(position, problem));
  }

  /** The integer type that a predefined macro such as `__WCHAR_TYPE__` names. */
  predefinedType(macro: string): CType | undefined {
    this.noteDoubt(this.words.get(macro).doubt);
    return this.integerNamedBy(macro);
  }

  private integerNamedBy(macro: string): CType | undefined {
    const spelling = this.target.macro(macro);
    if (spelling === undefined) return undefined;
    const longs = spelling.split('long').length - 1;
    const signed = spelling.includes('short') ? Builtin.Short : Builtin.Int + 2 * longs;
    return this.types.builtin(signed + Number(spelling.includes('unsigned')));
  }

  private pointerSizedInteger(macro: string, isSigned: boolean): CType {
    const bits = this.core.sizeBits(Builtin.Pointer);
    const named = this.integerNamedBy(macro);
    if (named !== undefined && this.core.sizeBits(named.row) === bits) return named;
    return this.types.integerOfWidth(bits, isSigned) ?? this.types.builtin(Builtin.Long + Number(!isSigned));
  }

  /** Whether the value of a `const` variable can stand where a constant must. */
  get foldsConstants(): boolean {
    return this.target.compiler === 'clang' || this.isCpp;
  }

  get wideCharacterType(): CType {
    return this.predefinedType('__WCHAR_TYPE__') ?? this.types.builtin(Builtin.Int);
  }

  /** Whether output lists what is declared at the position. */
  shows(position: number): boolean {
    if (this.options.allTypes !== true) return this.sources.isOwn(position);
    if (this.options.hidesBuiltInTypes) return !this.sources.fileAt(position).isBuiltIn;
    // Any standard header gives all our stand-ins for the C++ library, and so more than the compiler has seen.
    const file = this.cpp && this.sources.fileAt(position);
    return !file?.isBuiltIn || file.content.path.endsWith('.h');
  }

  /** Whether the caller will see the type's numbers. An analysis may ask for one by name, also from an included file. */
  isWanted(type: CType): boolean {
    const { name, position } = type;
    if (this.found.has(type)) return true;
    const { type: asked = [] } = this.options;
    if (asked.length === 0) return this.shows(position);
    return (
      name !== undefined &&
      spellingsOf(name).some((spelling) => (Array.isArray(asked) ? asked.includes(spelling) : asked === spelling))
    );
  }

  /** Whether the caller wants only some types, and no error bears on those. */
  get needsNoFailedType(): boolean {
    const asked = soleTypesOf(this.options);
    return asked.length > 0 && this.reporter.hasError && areAskedTypesSound(this, asked, this.options.strict === true);
  }

  /** Has the core evaluate the ops from `firstOp` on, and returns an operand. The core keeps the value, so the ops are dropped. */
  evaluateFrom(firstOp: number, position: number): number {
    const { core } = this;
    try {
      this.sourceMap?.addMeasurements(core, firstOp, position);
      if (core.opCount === firstOp + 1 && core.opCode(firstOp) === OpCode.Small) return core.opArgument(firstOp);
      for (let op = firstOp; op < core.opCount; op++)
        if (core.opCode(op) >= OpCode.Cast && core.opArgument(op) === Builtin.Char)
          this.target.noteBuiltin(Builtin.Char);
      const operand = core.addExpression(firstOp, core.opCount, position);
      return core.evaluateToOperand(operand);
    } catch (error) {
      throw this.failureOf(error);
    } finally {
      core.opCount = firstOp;
    }
  }

  /** Turns a fault of the core into a Failure. Anything else is returned as it is. */
  failureOf(error: unknown): unknown {
    if (!(error instanceof CoreFault) || error.fault === Fault.OutOfMemory) return error;
    const excuse = error.fault === Fault.NotConstant ? this.core.opArgument(error.row) : NONE;
    if (excuse !== NONE) return this.excuses[excuse];
    return new Failure(
      faultPosition(error, this.core),
      faultProblem(error, this.core, (name) => this.words.spellings.text(name)),
    );
  }
}
