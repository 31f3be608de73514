// `decode` for people: offset, bytes, name and value, side by side.

import { byteAndBit } from '../../analysis/words';
import { escapeControls } from '../../base/diagnostics/escape';
import { hexDigits } from '../hex/digits';
import type { Plan } from '../runtime/plan';
import type { Subject } from '../subject';
import type { ExplainedValue } from '../types';
import { RUN_BYTES } from './explain';

const BYTES_WIDTH = RUN_BYTES * 3 - 1;
/** One very long name should not push every value off the screen. */
const MAX_NAME_WIDTH = 40;

/** The columns come from the type and not from the values, so that no record has to be held. */
export class TextFormat {
  private readonly nameWidth: number;
  private readonly hasBits: boolean;

  constructor(private readonly subject: Subject) {
    const { width, hasBits } = measure(subject.plan, new Map());
    this.nameWidth = Math.min(Math.max(width - 1, 'name'.length), MAX_NAME_WIDTH);
    this.hasBits = hasBits;
  }

  /** `start` is where `bytes`, which are the record's, are in the whole data. */
  *lines(values: Iterable<ExplainedValue>, bytes: Uint8Array, start: number, index: number): Iterable<string> {
    const offsetWidth = Math.max('offset'.length, `${start + bytes.length}`.length + (this.hasBits ? 2 : 0));
    const line = (offset: string, hex: string, name: string, text: string): string =>
      `  ${offset.padStart(offsetWidth)}  ${hex.padEnd(BYTES_WIDTH)}  ${name.padEnd(this.nameWidth)}  ${text}`.trimEnd();
    const offsetText = (bits: number, showsBit: boolean): string =>
      byteAndBit(start * 8 + bits, showsBit) + (this.hasBits && !showsBit ? '  ' : '');
    if (index > 0) yield '';
    yield `${escapeControls(this.subject.name)} [${index}] at offset ${start}`;
    yield line('offset', 'bytes', 'name', 'value');
    for (const { path, offsetBits, sizeBits, text } of values) {
      const [first, end] = [Math.floor(offsetBits / 8), Math.ceil((offsetBits + sizeBits) / 8)];
      const hex = (from: number): string => hexDigits(bytes.subarray(from, Math.min(from + RUN_BYTES, end)));
      const isBits = offsetBits % 8 !== 0 || sizeBits % 8 !== 0;
      yield line(offsetText(offsetBits, isBits), hex(first), escapeControls(path), escapeControls(text));
      for (let from = first + RUN_BYTES; from < end; from += RUN_BYTES)
        yield line(offsetText(from * 8, false), hex(from), '', '');
    }
  }
}

interface Measures {
  /** Of its longest path, with a dot before each name. */
  width: number;
  hasBits: boolean;
}

function measure(plan: Plan, known: Map<Plan, Measures>): Measures {
  let measures = known.get(plan);
  if (measures !== undefined) return measures;
  if (plan.kind === 'array') {
    const inner = measure(plan.element, known);
    const digits = plan.isOpen ? 2 : `${plan.length - 1}`.length;
    const isOneRun = !plan.isOpen && plan.size <= RUN_BYTES;
    const own = 'lanes' in plan.element ? digits + 2 : isOneRun ? 0 : digits * 2 + 4;
    measures = { ...inner, width: inner.width + own };
  } else if ('fields' in plan) {
    measures = { width: 0, hasBits: false };
    for (const { name, plan: part } of plan.fields) {
      const { width, hasBits } = measure(part, known);
      measures = { width: Math.max(measures.width, 1 + name.length + width), hasBits: measures.hasBits || hasBits };
    }
  } else measures = { width: 0, hasBits: plan.kind !== 'float' && plan.bits !== plan.size * 8 };
  known.set(plan, measures);
  return measures;
}
