// A record's source as a front end hands it over, so that its members can be put in another order.

export interface Span {
  start: number;
  end: number;
}

export interface RecordSource {
  /** Or why it cannot be cut into its members. */
  text: RecordText | string;
  /** The members as they could be moved by someone who may also rewrite what stands between them. */
  members?(): MemberGroup[];
  /** What else in the input was found to rely on the present order. There may be more. */
  dependents?(): readonly Dependent[];
}

/** Fields that move as one. */
export interface MemberGroup {
  fields: number[];
  /** The indices of the earlier groups that must stay before it, as when one declares something that the other uses. */
  needs: number[];
}

/** Members with their comments. A part without fields, such as an assertion or a function, stays where it is. */
export interface RecordPart extends MemberGroup {
  /** Members change places only within a section. An access label, for one, starts another. */
  section: string;
  /** The line end before it, with any blank lines. These stay in place when the part moves. */
  lineBreaks: string;
  /** With its indentation. */
  text: string;
}

export interface RecordText {
  /** The declaration up to and with the opening brace. */
  head: string;
  /** What is between that brace and the first part. */
  opening: string;
  parts: RecordPart[];
  /** What is between the last part and the closing brace. */
  closing: string;
  tail: string;
  file: WrittenFile;
  /** Offsets in the file: of the declaration, and of what is between its braces. */
  whole: Span;
  body: Span;
  /** The position of the body's start. Undefined where an edit is not to be applied unseen. */
  editPosition: number | undefined;
}

export interface WrittenFile {
  /** Undefined for the input itself. */
  includedPath: string | undefined;
  bytes: Uint8Array;
}

export interface Dependent {
  /** An assertion is listed only if it was not evaluated. */
  kind: 'initialiser' | 'designators' | 'binding' | 'assertion';
  position: number;
}

/** An expression that takes the size of a type, or an offset in it. */
export interface Measurement {
  position: number;
  type: number;
  /** The value only decides an assertion. Any other may reach further, as a constant or an array's length does. */
  isAssertion: boolean;
}
