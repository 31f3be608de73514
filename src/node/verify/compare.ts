// Compiles units of C with probes, and compares the compiler's numbers with ours.
// A unit that the compiler refuses is taken out, with those that use it, and the rest are tried again.

import { spendHeap } from '../../base/heap';
import type { CUnit } from '../../output/c/facts';
import type { ByteOrder } from '../../targets/abi';
import { CompilerError, compile } from '../compiler';
import { BYTE_ORDER_PROBE, bitFieldProbe, memberProbe, numbersProbe, ProbeReader } from './probes';
import type { Difference } from './types';

export type Outcome =
  | { verdict: 'agreed'; facts: number }
  | { verdict: 'differs'; differences: Difference[] }
  | { verdict: 'refused' | 'unchecked'; reason: string };

export interface Comparison {
  /** One for each unit. */
  outcomes: Outcome[];
  byteOrder: ByteOrder;
}

/** Each bit-field costs an object of its record's size. */
const MAX_PROBE_BITS_PER_UNIT = 8n << 26n;

export async function compareUnits(
  units: readonly CUnit[],
  preamble: Uint8Array,
  command: readonly string[],
  isCpp: boolean = false,
): Promise<Comparison> {
  const firstIds: number[] = [];
  let nextId = 1;
  for (const unit of units) {
    firstIds.push(nextId);
    nextId += 1 + unit.bitFields.length;
  }
  const texts = units.map((unit, index) => {
    spendHeap(512 + unit.definition.length);
    return `#line 1 "unit-${index}"\n${unit.definition}${probesOf(unit, firstIds[index], isCpp)}`;
  });
  const refusals = new Map<number, string>();
  let words = command;
  const attempt = (kept: readonly number[]): ReturnType<typeof compile> => {
    spendHeap(kept.reduce((bytes, index) => bytes + 32 + texts[index].length * 2, 0));
    const body = `\n\n#pragma pack()\n${BYTE_ORDER_PROBE}\n${kept.map((index) => texts[index]).join('')}`;
    return compile(words, Buffer.concat([preamble, Buffer.from(body)]));
  };

  for (;;) {
    const kept = survivors(units, refusals);
    const { output, messages } = await attempt(kept);
    if (output !== undefined) {
      const reader = new ProbeReader(output);
      if (reader.byteOrder === undefined)
        throw new CompilerError('the compiler wrote no plain object file; leave out flags such as -flto, -S and -E');
      const outcomes = units.map((unit, index): Outcome => {
        spendHeap(256 + (unit.numbers.length + unit.bitFields.length) * 128);
        const reason = refusals.get(index);
        return reason === undefined ? outcomeOf(unit, firstIds[index], reader) : { verdict: 'refused', reason };
      });
      return { outcomes, byteOrder: reader.byteOrder };
    }

    if (messages.includes('-ferror-limit')) words = [...command, '-ferror-limit=0'];
    const known = refusals.size;
    for (const [, index, reason] of messages.matchAll(/^unit-(\d+):[\d:]+ (?:fatal )?error: (.*)$/gm)) {
      spendHeap(256);
      if (!refusals.has(Number(index))) refusals.set(Number(index), reason);
    }
    if (refusals.size > known) continue;

    const bare = await attempt([]);
    if (bare.output === undefined)
      throw new CompilerError(`the compiler fails before any probe: ${firstError(bare.messages)}`);
    // A crash names no line, so find the shortest prefix that fails.
    let [good, bad] = [0, kept.length];
    while (bad - good > 1) {
      const middle = (good + bad) >> 1;
      if ((await attempt(kept.slice(0, middle))).output === undefined) bad = middle;
      else good = middle;
    }
    if (bad === 0) throw new CompilerError(`the compiler fails now and then: ${firstError(messages)}`);
    refusals.set(kept[bad - 1], firstError(messages));
  }
}

function firstError(messages: string): string {
  const at = [/error/i, /\S/].map((pattern) => messages.search(pattern)).find((index) => index >= 0);
  if (at === undefined) return 'it gave no message and no output';
  const end = messages.indexOf('\n', at);
  return messages.slice(messages.lastIndexOf('\n', at) + 1, end < 0 ? undefined : end);
}

/** The units still to try. Those that use a refused one are refused along the way. */
function survivors(units: readonly CUnit[], refusals: Map<number, string>): number[] {
  const refusedNames = new Map<number, string>();
  const kept: number[] = [];
  for (const [index, unit] of units.entries()) {
    spendHeap(128);
    const lost = unit.uses.find((declaration) => refusedNames.has(declaration));
    if (lost !== undefined) refusals.set(index, `it uses ${refusedNames.get(lost)}, which was refused`);
    if (refusals.has(index)) refusedNames.set(unit.declaration, unit.name);
    else kept.push(index);
  }
  return kept;
}

function whyNoBitFields({ numbers, bitFields, hidesBitFields }: CUnit): string | undefined {
  if (hidesBitFields) return 'no initialiser can reach the bit-fields of this class; its other numbers agree';
  const bits = bitFields.reduce((sum, { sizeFact }) => sum + numbers[sizeFact].bits, 0n);
  return bits > MAX_PROBE_BITS_PER_UNIT ? 'it is too large to probe its bit-fields' : undefined;
}

function probesOf(unit: CUnit, firstId: number, isCpp: boolean): string {
  if (unit.numbers.length === 0) return '';
  const probes = [
    ...unit.numbers.flatMap(({ object }) => object || []),
    numbersProbe(
      firstId,
      unit.numbers.map(({ expression }) => (isCpp ? `(unsigned long long)(${expression})` : expression)),
    ),
  ];
  if (whyNoBitFields(unit) === undefined) {
    for (const [index, { type, member }] of unit.bitFields.entries())
      probes.push(
        isCpp ? memberProbe(firstId + 1 + index, type, member) : bitFieldProbe(firstId + 1 + index, type, `.${member}`),
      );
  }
  return `${probes.join('\n')}\n`;
}

function outcomeOf(unit: CUnit, firstId: number, reader: ProbeReader): Outcome {
  if (unit.numbers.length === 0)
    return { verdict: 'unchecked', reason: 'C gives no size to an array without a length' };
  const lost: Outcome = { verdict: 'unchecked', reason: "its probes are not in the compiler's output" };
  const answers = reader.numbers(firstId, unit.numbers.length);
  if (answers === undefined) return lost;

  const differences: Difference[] = [];
  const compare = (subject: string, property: Difference['property'], oursBits: bigint, compilerBits: bigint): void => {
    if (oursBits !== compilerBits) differences.push({ subject, property, oursBits, compilerBits });
  };
  for (const [index, { subject, property, bits }] of unit.numbers.entries())
    compare(subject, property, bits, answers[index] * 8n);

  const reason = whyNoBitFields(unit);
  for (const [index, fact] of reason !== undefined ? [] : unit.bitFields.entries()) {
    const found = reader.bitField(firstId + 1 + index, Number(answers[fact.sizeFact]), fact.byteOrder);
    if (found === undefined) return differences.length > 0 ? { verdict: 'differs', differences } : lost;
    compare(fact.subject, 'offset', fact.offsetBits, BigInt(found.offsetBits));
    compare(fact.subject, 'field size', fact.sizeBits, BigInt(found.sizeBits));
  }
  if (differences.length > 0) return { verdict: 'differs', differences };
  if (reason !== undefined) return { verdict: 'unchecked', reason };
  return { verdict: 'agreed', facts: unit.numbers.length + unit.bitFields.length * 2 };
}
