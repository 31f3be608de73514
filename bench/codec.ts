// A million records in one buffer: codecs against DataView code written by hand, and against other libraries.
//
// Each contender has a loop of its own, so that V8 sees one callee at each call, as in a user's program.

import { isDeepStrictEqual } from 'node:util';
import koffi from 'koffi';
import { duration, mustAgree, ratio, report, timeInTurns } from './measure';
import { library, TARGET } from './workloads';

const COUNT = 1_000_000;
const SOURCE = `
struct vector { float x, y, z; };
struct reading {
  unsigned id; unsigned short sensor; unsigned char flags; signed char level;
  double value; struct vector position; int error;
};
struct frame {
  unsigned version : 4, kind : 4, length : 12; int delta : 12;
  unsigned short port; unsigned char hops[2]; unsigned long long time : 48, channel : 16;
};`;

interface Reading {
  id: number;
  sensor: number;
  flags: number;
  level: number;
  value: number;
  position: { x: number; y: number; z: number };
  error: number;
}

interface Frame {
  version: number;
  kind: number;
  length: number;
  delta: number;
  port: number;
  hops: number[];
  time: number;
  channel: number;
}

/** The part of restructure that is used here. It has no declarations. */
interface Restructure
  extends Record<'uint32le' | 'uint16le' | 'uint8' | 'int8' | 'doublele' | 'floatle' | 'int32le', object> {
  Struct: new (fields: object) => { decode(stream: object): unknown };
  DecodeStream: new (bytes: Uint8Array) => object;
}

/** Its declarations are not among its exports. */
const { Parser }: typeof import('../node_modules/binary-parser/dist/binary_parser') = require('binary-parser');

/** Decoded records are kept for a while, so that V8 must really make them. */
const kept: unknown[] = Array.from({ length: 256 });

/** Bytes from 0 to 63, so that every float is an ordinary number. */
function dataOf(size: number): Buffer {
  const bytes = Buffer.alloc(COUNT * size);
  for (let at = 0; at < bytes.length; at++) bytes[at] = Math.imul(at + 1, 0x9e3779b1) >>> 26;
  return bytes;
}

type Loop = () => unknown;

/** Every loop must come to what the first does. A peer's figure is against `ours`, which is the second. */
function compare(
  title: string,
  loops: Record<string, Loop>,
  outcome: (result: unknown) => unknown = (result) => result,
): void {
  const entries = Object.entries(loops);
  const firstRuns = entries.map(([, loop]) => {
    const started = performance.now();
    const result = loop();
    return { seconds: (performance.now() - started) / 1000, outcome: structuredClone(outcome(result)) };
  });
  for (const [index, [name]] of entries.entries())
    mustAgree(isDeepStrictEqual(firstRuns[index].outcome, firstRuns[0].outcome), `${title}, ${name}`);
  // A loop that takes seconds is warm long before its end, so its one run is its figure.
  const isQuick = (index: number): boolean => firstRuns[index].seconds < 1;
  const timed = timeInTurns(entries.filter((_, index) => isQuick(index)).map(([, loop]) => loop));
  const [byHand, ours, ...others] = firstRuns.map(({ seconds }, index) =>
    isQuick(index) ? (timed.shift() ?? 0) : seconds,
  );
  report(title, duration(ours), `by hand ${duration(byHand)}`, `${ratio(ours, byHand)} the time`);
  for (const [index, seconds] of others.entries())
    report(`  ${entries[index + 2][0]}`, duration(seconds), `${ratio(seconds, ours)} our time`);
}

function benchDecoding(): void {
  const options = { lang: 'c', target: TARGET, type: 'reading' } as const;
  const [reading, uncompiled] = [library.codec(SOURCE, options), library.codec(SOURCE, { ...options, compile: false })];
  const bytes = dataOf(32);
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const byHand = (at: number): Reading => ({
    id: data.getUint32(at, true),
    sensor: data.getUint16(at + 4, true),
    flags: data.getUint8(at + 6),
    level: data.getInt8(at + 7),
    value: data.getFloat64(at + 8, true),
    position: {
      x: data.getFloat32(at + 16, true),
      y: data.getFloat32(at + 20, true),
      z: data.getFloat32(at + 24, true),
    },
    error: data.getInt32(at + 28, true),
  });
  const parser = new Parser()
    .uint32le('id')
    .uint16le('sensor')
    .uint8('flags')
    .int8('level')
    .doublele('value')
    .nest('position', { type: new Parser().floatle('x').floatle('y').floatle('z') })
    .int32le('error');
  // Its best: one call for many records. A thousand at a time keeps its garbage as short-lived as the others'.
  const manyParser = new Parser().array('items', { type: parser, length: 1000 });
  const r: Restructure = require('restructure');
  const struct = new r.Struct({
    ...{ id: r.uint32le, sensor: r.uint16le, flags: r.uint8, level: r.int8, value: r.doublele },
    position: new r.Struct({ x: r.floatle, y: r.floatle, z: r.floatle }),
    error: r.int32le,
  });
  const foreign = koffi.struct({
    ...{ id: 'uint32_t', sensor: 'uint16_t', flags: 'uint8_t', level: 'int8_t', value: 'double' },
    position: koffi.struct({ x: 'float', y: 'float', z: 'float' }),
    error: 'int32_t',
  });
  const loops: Record<string, Loop> = {
    byHand() {
      for (let index = 0; index < COUNT; index++) kept[index & 255] = byHand(index * 32);
    },
    ours() {
      for (let index = 0; index < COUNT; index++) kept[index & 255] = reading.decode(bytes, index * 32);
    },
    'binary-parser'() {
      for (let first = 0; first < COUNT; first += 1000) {
        const { items } = manyParser.parse(bytes.subarray(first * 32));
        for (let index = 0; index < 1000; index++) kept[(first + index) & 255] = items[index];
      }
    },
    restructure() {
      const stream = new r.DecodeStream(bytes);
      for (let index = 0; index < COUNT; index++) kept[index & 255] = struct.decode(stream);
    },
    koffi() {
      for (let index = 0; index < COUNT; index++) kept[index & 255] = koffi.decode(bytes, index * 32, foreign);
    },
    'ours without eval'() {
      for (let index = 0; index < COUNT; index++) kept[index & 255] = uncompiled.decode(bytes, index * 32);
    },
  };
  compare('decode', loops, takeKept);
}

function takeKept(): unknown[] {
  const taken = [...kept];
  kept.fill(undefined);
  return taken;
}

/** As the loop by hand below, but V8 cannot take the DataView's address and length for constants. */
function sumFrom(data: DataView): number {
  let sum = 0;
  for (let at = 0; at < COUNT * 32; at += 32) {
    sum += data.getUint32(at, true) + data.getUint16(at + 4, true) + data.getUint8(at + 6) + data.getInt8(at + 7);
    sum += data.getFloat64(at + 8, true) + data.getInt32(at + 28, true);
    sum += data.getFloat32(at + 16, true) + data.getFloat32(at + 20, true) + data.getFloat32(at + 24, true);
  }
  return sum;
}

function benchViews(): void {
  const reading = library.codec<Reading>(SOURCE, { lang: 'c', target: TARGET, type: 'reading' });
  const bytes = dataOf(32);
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  compare('view, reading each field', {
    byHand() {
      let sum = 0;
      for (let at = 0; at < COUNT * 32; at += 32) {
        sum += data.getUint32(at, true) + data.getUint16(at + 4, true) + data.getUint8(at + 6) + data.getInt8(at + 7);
        sum += data.getFloat64(at + 8, true) + data.getInt32(at + 28, true);
        sum += data.getFloat32(at + 16, true) + data.getFloat32(at + 20, true) + data.getFloat32(at + 24, true);
      }
      return sum;
    },
    ours() {
      let sum = 0;
      for (let at = 0; at < COUNT * 32; at += 32) {
        const view = reading.view(bytes, at);
        const { position } = view;
        sum += view.id + view.sensor + view.flags + view.level;
        sum += view.value + view.error;
        sum += position.x + position.y + position.z;
      }
      return sum;
    },
    'by hand, given the DataView': () => sumFrom(data),
  });
  const writers: Record<string, Loop> = {
    byHand() {
      for (let at = 0; at < COUNT * 32; at += 32) {
        data.setUint32(at, at, true);
        data.setUint16(at + 4, at & 0xffff, true);
        data.setFloat64(at + 8, at / 3, true);
      }
    },
    ours() {
      for (let at = 0; at < COUNT * 32; at += 32) {
        const view = reading.view(bytes, at);
        view.id = at;
        view.sensor = at & 0xffff;
        view.value = at / 3;
      }
    },
  };
  compare('view, writing three fields', writers, () => {
    const end = Array.from(bytes.subarray(-1024));
    bytes.set(dataOf(32));
    return end;
  });
}

function benchBitFields(): void {
  const frame = library.codec<Frame>(SOURCE, { lang: 'c', target: TARGET, type: 'frame' });
  const bytes = dataOf(16);
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const byHand = (at: number): Frame => {
    const word = data.getUint32(at, true);
    return {
      version: word & 15,
      kind: (word >>> 4) & 15,
      length: (word >>> 8) & 4095,
      delta: word >> 20,
      port: data.getUint16(at + 4, true),
      hops: [data.getUint8(at + 6), data.getUint8(at + 7)],
      time: data.getUint16(at + 12, true) * 2 ** 32 + data.getUint32(at + 8, true),
      channel: data.getUint16(at + 14, true),
    };
  };
  const decoders: Record<string, Loop> = {
    byHand() {
      for (let index = 0; index < COUNT; index++) kept[index & 255] = byHand(index * 16);
    },
    ours() {
      for (let index = 0; index < COUNT; index++) kept[index & 255] = frame.decode(bytes, index * 16);
    },
  };
  compare('decode, bit-fields and an array', decoders, takeKept);
  compare('view, bit-fields', {
    byHand() {
      let sum = 0;
      for (let at = 0; at < COUNT * 16; at += 16) {
        const word = data.getUint32(at, true);
        sum += (word & 15) + ((word >>> 8) & 4095) + (word >> 20);
        sum += data.getUint16(at + 12, true) * 2 ** 32 + data.getUint32(at + 8, true);
      }
      return sum;
    },
    ours() {
      let sum = 0;
      for (let at = 0; at < COUNT * 16; at += 16) {
        const view = frame.view(bytes, at);
        sum += view.version + view.length + view.delta;
        sum += view.time;
      }
      return sum;
    },
  });
  compare('view, an element of an array', {
    byHand() {
      let sum = 0;
      for (let at = 0; at < COUNT * 16; at += 16) sum += data.getUint8(at + 7);
      return sum;
    },
    ours() {
      let sum = 0;
      for (let at = 0; at < COUNT * 16; at += 16) sum += frame.view(bytes, at).hops[1];
      return sum;
    },
  });
}

export function benchCodec(): void {
  benchDecoding();
  benchViews();
  benchBitFields();
}
