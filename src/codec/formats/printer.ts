// Prints records in one of the formats of `decode`.

import { spendHeap } from '../../base/heap';
import { finished } from '../runtime/misfit';
import { checkWeight, weightOf } from '../runtime/read';
import { Root } from '../runtime/root';
import type { Subject } from '../subject';
import type { Codec } from '../types';
import { writeHeading, writeRecord } from './csv';
import { explain } from './explain';
import { type Write, writeValue } from './json';
import { TextFormat } from './text';

export type DataFormat = 'text' | 'json' | 'csv';

/** An array is copied as it grows, and a float or a bigint may need an object. */
const BYTES_PER_WEIGHT = 24;

/** `position` is where the record is in the whole data. It writes nothing for a record that it refuses. */
export type RecordPrinter = (bytes: Uint8Array, offset: number, position: number, index: number) => void;

/** Any heading is written at once. */
export function recordPrinter(
  subject: Subject,
  codec: Codec<unknown>,
  format: DataFormat,
  write: Write,
): RecordPrinter {
  const { name, plan, tailLength } = subject;
  try {
    checkWeight(plan, 0);
  } catch (error) {
    throw finished(error, name);
  }
  const root = new Root(name, plan, tailLength);
  const decode = (bytes: Uint8Array, offset: number): unknown => {
    const count = plan.isOpen ? root.countToDecode(root.open(bytes, offset, undefined), offset, undefined) : 0;
    spendHeap(weightOf(plan, count) * BYTES_PER_WEIGHT);
    return codec.decode(bytes, offset);
  };
  if (format === 'csv') {
    writeHeading(plan, write);
    return (bytes, offset) => writeRecord(plan, decode(bytes, offset), write);
  }
  if (format === 'json') {
    return (bytes, offset) => {
      writeValue(plan, decode(bytes, offset), write);
      write('\n');
    };
  }
  const text = new TextFormat(subject);
  return (bytes, offset, position, index) => {
    const span = root.open(bytes, offset, undefined);
    const values = explain(subject, span.data, offset, root.countToDecode(span, offset, undefined));
    const own = bytes.subarray(offset, offset + codec.sizeAt(bytes, offset));
    for (const line of text.lines(values, own, position, index)) write(`${line}\n`);
  };
}
