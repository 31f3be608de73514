// Applies edits to the bytes of their files, and traces a line of the result back to the source.

import { addTo } from '../../base/add-to';
import { spendHeap } from '../../base/heap';
import { Byte } from '../../base/source/byte';
import type { RecordText } from '../../core/record-source';

export interface TextEdit {
  text: RecordText;
  /** What goes between the record's braces. */
  newText: string;
}

/** The lines of the source that a line of the result comes from, and the edits that have text on it. */
export interface Origin<Edit> {
  firstLine: number;
  lastLine: number;
  edits: Edit[];
}

const encoder = new TextEncoder();

/** By the path of an included file, or undefined for the input itself. Each list is in the order of the text. */
function byFile<Edit extends TextEdit>(edits: readonly Edit[]): Map<string | undefined, Edit[]> {
  const files = new Map<string | undefined, Edit[]>();
  for (const edit of edits.toSorted((a, b) => a.text.body.start - b.text.body.start)) {
    const path = edit.text.file.includedPath;
    addTo(files, path, edit);
  }
  return files;
}

/** As many as can be applied together, and the rest. A record may be defined inside another. */
export function withoutOverlaps<Edit extends TextEdit>(edits: readonly Edit[]): [apart: Edit[], rest: Edit[]] {
  const [apart, rest]: Edit[][] = [[], []];
  for (const inFile of byFile(edits).values()) {
    let reached = 0;
    for (const edit of inFile) {
      const { start, end } = edit.text.body;
      (start < reached ? rest : apart).push(edit);
      if (start >= reached) reached = end;
    }
  }
  return [apart, rest];
}

export class EditedFiles<Edit extends TextEdit> {
  private readonly edits: Map<string | undefined, Edit[]>;
  private readonly origins = new Map<string | undefined, Origin<Edit>[]>();

  /** The edits must not overlap. */
  constructor(edits: readonly Edit[]) {
    this.edits = byFile(edits);
  }

  get includedPaths(): string[] {
    return [...this.edits.keys()].filter((path) => path !== undefined);
  }

  /** Undefined if no edit is in the file. */
  bytesOf(path: string | undefined): Uint8Array | undefined {
    const edits = this.edits.get(path);
    if (edits === undefined) return undefined;
    const { bytes } = edits[0].text.file;
    const room = edits.reduce((sum, { newText }) => sum + newText.length * 3, bytes.length);
    const result = new Uint8Array(room);
    let [copied, length] = [0, 0];
    const copyUpTo = (end: number): void => {
      result.set(bytes.subarray(copied, end), length);
      length += end - copied;
    };
    for (const { text, newText } of edits) {
      copyUpTo(text.body.start);
      length += encoder.encodeInto(newText, result.subarray(length)).written;
      copied = text.body.end;
    }
    copyUpTo(bytes.length);
    return result.subarray(0, length);
  }

  originOf(path: string | undefined, line: number): Origin<Edit> {
    const origins = this.origins.get(path) ?? this.originsIn(path);
    this.origins.set(path, origins);
    return origins[line - 1] ?? { firstLine: line, lastLine: line, edits: [] };
  }

  /** By line of the result, from 0. */
  private originsIn(path: string | undefined): Origin<Edit>[] {
    const edits = this.edits.get(path);
    if (edits === undefined) return [];
    const { bytes } = edits[0].text.file;
    const origins: Origin<Edit>[] = [{ firstLine: 1, lastLine: 1, edits: [] }];
    let [line, copied] = [1, 0];
    const copyUpTo = (end: number): void => {
      const count = lineEndsIn(bytes.subarray(copied, end));
      spendHeap(count * 96);
      for (let done = 0; done < count; done++) origins.push({ firstLine: ++line, lastLine: line, edits: [] });
    };
    for (const edit of edits) {
      const { start, end } = edit.text.body;
      copyUpTo(start);
      const firstLine = line;
      line += lineEndsIn(bytes.subarray(start, end));
      Object.assign(origins[origins.length - 1], { lastLine: line }).edits.push(edit);
      const count = lineEndsIn(encoder.encode(edit.newText));
      spendHeap(count * 128);
      for (let done = 0; done < count; done++) origins.push({ firstLine, lastLine: line, edits: [edit] });
      copied = end;
    }
    copyUpTo(bytes.length);
    return origins;
  }
}

function lineEndsIn(bytes: Uint8Array): number {
  let count = 0;
  for (let at = 0; at < bytes.length; at++)
    if (bytes[at] === Byte.LineFeed || (bytes[at] === Byte.Return && bytes[at + 1] !== Byte.LineFeed)) count++;
  return count;
}
