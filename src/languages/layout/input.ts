// The layout language as a front end: parse once, then lay out for any target.

import { DeclarationKind, NONE, OpCode, TypeKind } from '../../../assembly/schema';
import { type Diagnostic, LayoutError, type Place, type SourcePlace } from '../../base/diagnostics/diagnostic';
import type { Source } from '../../base/options';
import type { Sink } from '../../base/sink';
import { BUILTIN_NAMES } from '../../core/builtin-names';
import type { Core } from '../../core/core';
import { shownDeclarations } from '../../core/declarations';
import { faultPosition, faultProblem } from '../../core/faults';
import type { CheckedNote, Input, Program } from '../../core/program';
import type { Measurement, RecordSource } from '../../core/record-source';
import { sameAbiAs } from '../../core/same-abi';
import { CoreFault } from '../../core/wasm';
import type { Target } from '../../targets/abi';
import { type InputOptions, soleTypesOf } from '../choice';
import { writeAnnotated, writeExcerpts } from './annotated';
import { WORD_CODES } from './bytes';
import { checkedNotes } from './checked-notes';
import { Parser } from './parser';
import { recordSource } from './record-source';
import { TEXT_START } from './text';

/** A parser holds buffers worth keeping, so each core has its own for life. */
const parsers = new WeakMap<Core, Parser>();
const NO_DIAGNOSTICS: readonly Diagnostic[] = [];

export function parseLayoutLanguage(core: Core, source: Source, fileName: string, options: InputOptions): Input {
  let parser = parsers.get(core);
  if (parser === undefined) {
    parser = new Parser(core);
    parsers.set(core, parser);
  }
  try {
    parser.file(source, fileName);
    return new LayoutInput(parser, options);
  } catch (error) {
    return rethrow(error, parser);
  }
}

function rethrow(error: unknown, { core, names, text }: Parser): never {
  if (!(error instanceof CoreFault)) throw error;
  return text.fail(
    faultPosition(error, core),
    faultProblem(error, core, (name) => names.spelling(name)),
  );
}

/** The names that have been decoded, for all the programs of one input. */
interface Spellings {
  byName: Map<number, string> | undefined;
}

class LayoutInput implements Input {
  private readonly spellings: Spellings = { byName: undefined };
  private firstInOrder = NONE;
  private diagnostics = NO_DIAGNOSTICS;

  constructor(
    private readonly parser: Parser,
    private readonly options: InputOptions,
  ) {
    try {
      this.firstInOrder = parser.uses.resolve();
    } catch (error) {
      this.keepOnlyAskedTypes(error);
    }
  }

  layOut(target: Target): Program {
    const { core } = this.parser;
    try {
      this.run(target);
    } catch (error) {
      this.keepOnlyAskedTypes(error);
      this.run(target);
    }
    return new LayoutProgram(this.parser, core, target, this.firstInOrder, this.spellings, this.diagnostics);
  }

  private run(target: Target): void {
    try {
      this.parser.core.startRun(target);
      this.parser.core.layOutDeclarations(this.firstInOrder);
    } catch (error) {
      rethrow(error, this.parser);
    }
  }

  /** The error becomes a warning. If the asked types need what it is in, they will meet it again. */
  private keepOnlyAskedTypes(error: unknown): void {
    const asked = soleTypesOf(this.options);
    if (asked.length === 0 || !(error instanceof LayoutError) || this.diagnostics.length > 0) throw error;
    this.firstInOrder = this.parser.uses.resolveOnly(asked);
    this.diagnostics = [{ ...error.diagnostic, severity: 'warning' }];
  }
}

export class LayoutProgram implements Program {
  readonly lang = 'layout';

  constructor(
    readonly parser: Parser,
    readonly core: Core,
    readonly target: Target,
    readonly firstInOrder: number,
    private readonly spellings: Spellings,
    readonly diagnostics: readonly Diagnostic[],
  ) {}

  nameOf(name: number): string {
    this.spellings.byName ??= new Map();
    const { byName } = this.spellings;
    // Field names repeat, and the early ones most of all.
    let spelling = byName.get(name);
    if (spelling === undefined) {
      spelling = this.parser.names.spelling(name);
      if (byName.size < 1 << 16) byName.set(name, spelling);
    }
    return spelling;
  }

  copyName(name: number, to: Uint8Array, at: number): number {
    return this.parser.names.copy(name, to, at);
  }

  copyUsedName(reference: number, to: Uint8Array, at: number): number {
    const { bytes } = this.parser.text;
    let end = at;
    for (let from = this.core.typePosition(reference); WORD_CODES[bytes[from]] !== 0; from++) {
      if (end >= to.length) return NONE;
      to[end++] = bytes[from];
    }
    return end;
  }

  placeOf(position: number): Place {
    return this.parser.text.placeOf(position);
  }

  locate(position: number): SourcePlace {
    return this.parser.text.locate(position);
  }

  /** An enum lists only values, so a member has a name if it is written as a constant's. */
  enumeratorName(enumerator: number): string | null {
    const { core } = this;
    const { text } = this.parser;
    const op = core.soleOp(core.enumeratorValue(enumerator));
    if (op === NONE || core.opCode(op) !== OpCode.Constant) return null;
    let end = core.opPosition(op);
    while (WORD_CODES[text.bytes[end]] !== 0) end++;
    return text.slice(core.opPosition(op), end);
  }

  doubtOf(): undefined {
    return undefined;
  }

  isShown(): boolean {
    return true;
  }

  spell(type: number): string {
    const { core } = this;
    const extra = core.typeExtra(type);
    switch (core.typeKind(type)) {
      case TypeKind.Builtin:
        return BUILTIN_NAMES[type].layout;
      case TypeKind.Reference:
        return this.nameOf(core.declarationName(extra));
      case TypeKind.Array:
        return `[${extra === NONE ? '' : core.value(extra)}]${this.spell(core.typeInner(type))}`;
      case TypeKind.Typedef:
        return `typedef ${this.spell(core.typeInner(type))}`;
      case TypeKind.Struct:
        return 'struct {...}';
      case TypeKind.Union:
        return 'union {...}';
      case TypeKind.Enum:
        return 'enum {...}';
      default:
        return 'opaque {...}';
    }
  }

  source(): Uint8Array {
    return this.parser.text.bytes.subarray(TEXT_START, this.parser.text.end);
  }

  writeAnnotated(sink: Sink, dropsAllNotes: boolean = false): void {
    writeAnnotated(this.parser, sink, dropsAllNotes);
  }

  writeExcerpts(sink: Sink): void {
    writeExcerpts(this.parser, shownDeclarations(this, DeclarationKind.Type), sink);
  }

  *measurements(): Iterable<Measurement> {
    const { core } = this;
    for (let op = 0; op < core.opCount; op++) {
      if (core.opCode(op) === OpCode.SizeBits || core.opCode(op) === OpCode.PathStart)
        yield { position: core.opPosition(op), type: core.opArgument(op), isAssertion: false };
    }
  }

  recordSource(record: number, declaration: number): RecordSource {
    return recordSource(this.parser, record, declaration);
  }

  notes(): Iterable<CheckedNote> {
    return checkedNotes(this.core, this.parser.text, this.parser.marks);
  }

  alikeTargets(): (target: Target) => boolean {
    // GCC's -fpack-struct is not in the ABI, and is applied from outside.
    if (this.target.flags?.packsRecords) return () => false;
    const hasSameAbi = sameAbiAs(this.target, this.core);
    return (target) => !target.flags?.packsRecords && hasSameAbi(target);
  }
}
