// What the bytes in the hex box mean for each entry of a record.

import { type Codec, CodecError, type ExplainedValue, LayoutError, parseHex, type RecordView } from 'layout-wasm';
import type { Problem } from '../protocol';
import { shortened } from '../shortened';

/** Each record that is decoded is a further reading of the source, for every target. */
export const MAX_DECODED_RECORDS = 12;
const MAX_BYTES = 1 << 16;
const MAX_LISTED = 32;

export interface Values {
  /** For each entry. Undefined for padding, and past the end of the bytes. */
  texts: (string | undefined)[];
  /** How the bytes compare with the record. */
  note: string;
}

export function bytesIn(hex: string = ''): { bytes: Uint8Array | undefined; problems: Problem[] } {
  try {
    const bytes = parseHex(hex);
    return { bytes: bytes.length === 0 ? undefined : bytes, problems: [] };
  } catch (error) {
    if (!(error instanceof LayoutError)) throw error;
    const message = `In the hex, at line ${error.line}, column ${error.column}: ${error.message}`;
    return { bytes: undefined, problems: [{ severity: 'error', message, hint: error.hint }] };
  }
}

/** `open` makes the record's codec. */
export function valuesOf(record: RecordView, bytes: Uint8Array, open: () => Codec): Values {
  try {
    const codec = open();
    // Bytes that are still being typed show as much as they reach.
    const whole = new Uint8Array(Math.min(Math.max(codec.sizeBytes, bytes.length), MAX_BYTES));
    whole.set(bytes.subarray(0, whole.length));
    const size = whole.length < codec.sizeBytes ? codec.sizeBytes : codec.sizeAt(whole);
    if (size > MAX_BYTES) return { texts: [], note: `It takes ${size} bytes, and the page decodes ${MAX_BYTES}.` };
    const padded = new Uint8Array(size);
    padded.set(whole.subarray(0, size));
    const values = codec
      .explain(padded)
      .filter(({ offsetBits, sizeBits }) => offsetBits + sizeBits <= bytes.length * 8);
    const more = bytes.length - size;
    const note =
      more < 0
        ? `It takes ${size} bytes, and the hex has ${bytes.length}.`
        : `Left over: ${more} of the ${bytes.length} bytes.`;
    return { texts: textsOf(record, values), note: more === 0 ? '' : note };
  } catch (error) {
    if (!(error instanceof LayoutError || error instanceof CodecError)) throw error;
    return { texts: [], note: shortened(`It is not decoded: ${error.message}`) };
  }
}

function textsOf({ entries }: RecordView, values: readonly ExplainedValue[]): Values['texts'] {
  const byPath = new Map<string, string[]>();
  for (const { path, text } of values) {
    // A run of elements goes on from the one before.
    const piece = /\.\.\d+\]$/.test(path) ? text.slice(1, -1) : text;
    for (const holder of holdersOf(path)) {
      const texts = byPath.get(holder) ?? [];
      if (texts.length <= MAX_LISTED) byPath.set(holder, [...texts, piece]);
    }
  }
  const parents: string[] = [];
  return entries.map(({ kind, name, depth }) => {
    const outer = parents[depth - 1] ?? '';
    parents[depth] = name === null ? outer : `${outer}.${name}`;
    const texts = kind === 'field' && name !== null ? byPath.get(parents[depth]) : undefined;
    return texts && shortened(texts.length > MAX_LISTED ? `${texts.slice(0, -1).join(', ')}, …` : texts.join(', '));
  });
}

/** `a[0].b[1].c` is in `.a` and `.a.b`. Only the first element of an array has entries of its own. */
function holdersOf(path: string): string[] {
  const holders: string[] = [];
  for (const step of path.split('.')) {
    const [name] = step.split('[', 1);
    holders.push(`${holders.at(-1) ?? ''}.${name}`);
    if (!/^[^[]*(?:\[0\])*$/.test(step)) break;
  }
  return holders;
}
