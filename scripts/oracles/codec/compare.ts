// Has a compiler lay random values down as bytes, and holds a codec to both.

import assert from 'node:assert/strict';
import { type CodecError, codec } from '../../../src';
import type { TypeCodec } from '../../../src/codec/runtime/codec-types';
import { Random } from '../../../src/fuzz/generate/random';
import { compile } from '../../../src/node/compiler';
import { BYTE_ORDER_PROBE, ProbeReader, probe } from '../../../src/node/verify/probes';
import type { CompilerFacts } from './compiler-facts';
import { randomSample, type Sample } from './random-values';

export interface Compiled extends Sample {
  /** The last so many bytes of the compiler's object. */
  bytes(size: number): Uint8Array;
}

export interface Batch {
  compiled: Compiled[];
  /** Those that the compiler refused, or crashed on. */
  refused: number;
}

export async function compileSamples(
  cc: readonly string[],
  facts: CompilerFacts,
  seed: number,
  count: number,
): Promise<Batch> {
  const samples = Array.from({ length: count }, (_, index) =>
    randomSample(new Random(seed, index), facts, `t${index}`),
  );
  const compiled = await compileSome(cc, samples);
  return { compiled, refused: count - compiled.length };
}

async function compileSome(cc: readonly string[], samples: readonly Sample[]): Promise<Compiled[]> {
  const texts = samples.map(
    ({ source, type, initialiser }, index) =>
      `${source}\n${probe(index + 1, `${type} __lw`, `.__lw = ${initialiser}`)}\n`,
  );
  const { output } = await compile([...cc, '-std=gnu11'], `${BYTE_ORDER_PROBE}\n${texts.join('')}`);
  if (output === undefined) {
    if (samples.length === 1) return [];
    const half = samples.length >> 1;
    return [...(await compileSome(cc, samples.slice(0, half))), ...(await compileSome(cc, samples.slice(half)))];
  }
  const reader = new ProbeReader(output);
  return samples.map((sample, index) => ({
    ...sample,
    bytes: (size) => Uint8Array.from(reader.before(index + 1, size) ?? []),
  }));
}

type Holder = Record<string, unknown>;

/** A plain copy of as much of `whole` as `model` has. */
function partLike(model: unknown, whole: unknown): unknown {
  if (typeof model !== 'object' || model === null) return whole;
  if (Array.isArray(model)) return Array.from(whole as unknown[], (item, index) => partLike(model[index], item));
  return Object.fromEntries(Object.entries(model).map(([key, part]) => [key, partLike(part, (whole as Holder)[key])]));
}

function assignScalars(view: Holder, value: object): void {
  for (const [key, part] of Object.entries(value)) {
    if (typeof part === 'object') assignScalars(view[key] as Holder, part);
    else view[key] = part;
  }
}

/** Throws unless each way of reading gives the value, and each way of writing the bytes. */
export function checkCodec(type: TypeCodec<unknown>, { source, value, bytes: objectBytes }: Compiled): void {
  const bytes = objectBytes(type.sizeBytes);
  const decoded = type.decode(bytes);
  assert.deepEqual(partLike(value, decoded), value, 'decode');
  assert.deepEqual(partLike(value, type.view(bytes)), value, 'reading a view');
  assert.deepEqual(type.encode(value), bytes, 'encode');
  const written = new Uint8Array(type.sizeBytes + 2);
  assignScalars(type.view(written, 1) as Holder, value as object);
  assert.deepEqual(written, Uint8Array.of(0, ...bytes, 0), 'writing a view');
  try {
    assert.deepEqual(type.decode(type.encode(decoded)), decoded, 'encoding every member of each union');
  } catch (error) {
    // Another member's bytes can make a wide float that no number stands for.
    if ((error as CodecError).code !== 'members-disagree' || !/long double|loat128|64x/.test(source)) throw error;
  }
}

/** Says what is wrong, with the generated code and without it. Undefined for a type that is in doubt, which is not checked. */
export function faultsOf(sample: Compiled, target: string): string[] | undefined {
  const { source, type, initialiser } = sample;
  let isInDoubt = false;
  const faults = [true, false].flatMap((compiles) => {
    try {
      const onDiagnostic = ({ code, severity, message }: { code: string; severity: string; message: string }): void => {
        if (severity === 'error') throw new Error(message);
        isInDoubt ||= code === 'unsupported';
      };
      checkCodec(codec(source, { lang: 'c', target, type, compile: compiles, onDiagnostic }), sample);
      return [];
    } catch (error) {
      return [`${target}, compile: ${compiles}: ${(error as Error).message}\n${source}\n${type} v = ${initialiser};`];
    }
  });
  return isInDoubt ? undefined : faults;
}
