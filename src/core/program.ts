// What every front end hands to the writers and the analyses.

import type { Diagnostic, Place, SourcePlace } from '../base/diagnostics/diagnostic';
import type { Language } from '../base/options';
import type { Sink } from '../base/sink';
import type { Target } from '../targets/abi';
import type { Core } from './core';
import type { Measurement, RecordSource } from './record-source';

/** An input laid out for one target. It is a view of the core's tables, so the next layout on that core ends it. */
export interface Program {
  readonly lang: Language;
  readonly core: Core;
  readonly target: Target;
  /** The head of the declarations' NextInOrder list. */
  readonly firstInOrder: number;
  /** Warnings, and errors that cost only some of the types. */
  readonly diagnostics: readonly Diagnostic[];
  /** The text of a Name column. */
  nameOf(name: number): string;
  /** Copies the same text's bytes into `to` from `at` on. Returns where they end, or NONE if they may not fit. */
  copyName(name: number, to: Uint8Array, at: number): number;
  /** The same for the name that a Reference row uses, where the front end has it nearer than its declaration. */
  copyUsedName?(reference: number, to: Uint8Array, at: number): number;
  /** The meaning of a Position column. */
  placeOf(position: number): Place;
  /** The same without the excerpt, which is far quicker. */
  locate(position: number): SourcePlace;
  enumeratorName(enumerator: number): string | null;
  /** For a row of the kind Pointer or MemberPointer. */
  pointeeOf?(pointer: number): Pointee;
  /** The types among the template's arguments, if the record is an instance of one. */
  typeArgumentsOf?(record: number): Mention[] | undefined;
  /** Those to which a C++ class gives new slots in its vtable, in that order. Undefined if it has no virtual function. */
  virtualFunctionsOf?(record: number): { name: string; signature?: Signature }[] | undefined;
  /** The shown typedefs that have no layout and no error: those of a function, of `void` and of an incomplete type. */
  sizelessTypedefs?(): { name: string; position: number; type: Mention }[];
  /** Whether it shows only the types that were asked for by name. */
  readonly isPartial?: boolean;
  /** Whether the position is in a system header. */
  isSystem?(position: number): boolean;
  /** The name that the field's `counted_by` gives. */
  counterOf?(field: number): string | undefined;
  /** Whether the type is declared in a private or protected part of a class. */
  isNonPublic?(type: number): boolean;
  /** Whether the type, or one of these fields, has the attribute `unavailable`. */
  isUnavailable?(type: number, fields: readonly number[]): boolean;
  /** Whether output lists the declaration: not if it failed, or is in an included file without `allTypes`. */
  isShown(declaration: number): boolean;
  /** The words by which the caller has asked for the declaration, where C++ lets those differ from its name. */
  otherNamesOf?(declaration: number): readonly string[] | undefined;
  /** Why the declaration's numbers may be wrong. */
  doubtOf(declaration: number): string | undefined;
  /** A type as the input's language spells it, with the bodies of records and enums left out. */
  spell(type: number): string;
  /** The input, as the lexer read it. */
  source(): Uint8Array;
  /** Writes the source with its layouts put in. As in cly, an old note before a plain number stays unless `dropsAllNotes`. */
  writeAnnotated(sink: Sink, dropsAllNotes?: boolean): void;
  /** The notes that the source came with, and those that a record with notes lacks for a field. In source order. */
  notes(): Iterable<CheckedNote>;
  /** Writes only the declarations of the types that are shown, annotated. The input must have been read with `type`. */
  writeExcerpts(sink: Sink): void;
  /** The text of the record that a declaration names. For this and the next, the input must have been read with `reorder`. */
  recordSource(record: number, declaration: number): RecordSource;
  measurements(): Iterable<Measurement>;
  /**
   * A test for the targets that would surely give this very program: the same declarations, spellings, numbers,
   * diagnostics and doubts, though not the same signs or floating formats. It may say no in doubt.
   * Unlike the program, the test outlives the next layout.
   */
  alikeTargets(): (target: Target) => boolean;
}

export interface Pointee {
  /** Without its own qualifiers. */
  spelling: string;
  isConst: boolean;
  /** The row that defines it, or why it has no layout. */
  body: number | 'void' | 'function' | 'incomplete';
  /** For an incomplete type: the same, with every typedef taken off. */
  plain?: Mention;
  /** Where it is incomplete because of an error, and not because the source leaves it so. */
  failure?: { message: string; isUndeclared: boolean };
  signature?: Signature;
}

/** A parameter, a result or a template's argument, with every typedef taken off. */
export interface Mention {
  spelling: string;
  /** The row that defines it, or NONE. */
  body: number;
  /** For a record or an enum: its row or NONE, once a template has been instantiated that no layout needed. */
  define?(): number;
  isPointer: boolean;
  failure?: Pointee['failure'];
  pointee?: Mention;
  signature?: Signature;
}

export interface Signature {
  result: Mention;
  parameters: Mention[];
  isVariadic: boolean;
  convention?: string;
}

export interface CheckedNote {
  position: number;
  holds: boolean;
  /** '' for a note that is missing. */
  written: string;
  /** What annotating would put there, or '' for nothing. */
  actual: string;
}

/** An input that is ready to be laid out for any number of targets, one after another. */
export interface Input {
  /** Throws a LayoutError if nothing can be shown. */
  layOut(target: Target): Program;
  /** Ends its last program, and lets go of what that held. */
  close?(): void;
}
