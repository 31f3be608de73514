// Prints an analysis.

import { escapeControls } from '../base/diagnostics/escape';
import { spendHeap } from '../base/heap';
import { type Sink, TextWriter } from '../base/sink';
import { writeOut } from './terminal';

const NOT_PLAIN = /[^\t -~]/;
/** About the most characters of JSON that are made in one piece. */
const PIECE_LENGTH = 1 << 16;

/** The lines hold names and source text from the input. */
export function printLines(lines: Iterable<string>, sink: Sink = writeOut): void {
  const out = new TextWriter(sink);
  for (const line of lines) {
    spendHeap(line.length * 2);
    out.write(`${NOT_PLAIN.test(line) ? line.replace(/[^\t]+/g, escapeControls) : line}\n`);
  }
  out.flush();
}

/** For parts of a report that many targets share. A part's bytes are kept from the second time that it is written. */
export class Repeats {
  private readonly kept = new WeakMap<object, Uint8Array[] | undefined>();

  write(part: object, sink: Sink, make: (sink: Sink) => void): void {
    const { kept } = this;
    if (!kept.has(part)) {
      kept.set(part, undefined);
      make(sink);
      return;
    }
    let chunks = kept.get(part);
    if (chunks === undefined) {
      const made: Uint8Array[] = [];
      make((chunk) => made.push(chunk.slice()));
      chunks = made;
      kept.set(part, made);
    }
    for (const chunk of chunks) sink(chunk);
  }
}

/** Each object in one of the report's own lists starts a line. */
export function printJson(report: object): void {
  const out = new TextWriter(writeOut);
  const repeats = new Repeats();
  writeObject(out, report, (value) => {
    if (!Array.isArray(value)) return writeJson(out, value, repeats);
    return writeList(out, value, (item) => {
      if (typeof item === 'object') out.write('\n');
      writeJson(out, item, repeats);
    });
  });
  out.write('\n');
  out.flush();
}

/** Goes piece by piece, since the whole can be longer than a string. */
function writeJson(out: TextWriter, value: unknown, repeats?: Repeats): void {
  if (typeof value !== 'object' || value === null || roomAfter(value, PIECE_LENGTH) > 0) {
    if (typeof value === 'string') spendHeap(value.length * 4);
    out.write(JSON.stringify(value));
  } else if (!Array.isArray(value)) {
    writeObject(out, value, (item) => writeJson(out, item, repeats));
  } else if (repeats === undefined) {
    writeList(out, value, (item) => writeJson(out, item));
  } else {
    out.flush();
    repeats.write(value, writeOut, (sink) => {
      const own = new TextWriter(sink);
      writeJson(own, value);
      own.flush();
    });
  }
}

function writeList(out: TextWriter, items: readonly unknown[], write: (item: unknown) => void): void {
  out.write('[');
  for (let index = 0; index < items.length; index++) {
    if (index > 0) out.write(',');
    write(items[index]);
  }
  out.write(']');
}

function writeObject(out: TextWriter, object: object, write: (value: unknown) => void): void {
  const entries = Object.entries(object).filter(([, value]) => value !== undefined);
  out.write('{');
  for (const [index, [key, value]] of entries.entries()) {
    out.write(`${index === 0 ? '' : ','}${JSON.stringify(key)}:`);
    write(value);
  }
  out.write('}');
}

/** Roughly what the value's JSON leaves of so many characters. It stops counting at 0. */
function roomAfter(value: unknown, room: number): number {
  if (typeof value === 'string') return room - 16 - value.length;
  let left = room - 16;
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length && left > 0; index++) left = roomAfter(value[index], left);
  } else if (typeof value === 'object' && value !== null) {
    for (const key in value) left = roomAfter((value as Record<string, unknown>)[key], left);
  }
  return left;
}
