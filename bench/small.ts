// Small inputs: start-up, calls in a loop, and the builder.

import { clyOnLarge } from './large';
import { duration, mustAgree, outputOf, ratio, report, timeCalls, timeCommands } from './measure';
import { cly } from './peers';
import { fileWith, LARGE_COUNT, library, ours, program, SMALL_COUNT, TARGET } from './workloads';

const STRUCTS_PER_CALL = 1000;
const FIELDS = 8;
const SHORT_HEADER = '#include <stdint.h>\nstruct packet { uint8_t kind; uint32_t length : 24; void *data; };\n';

export function benchSmall(): void {
  const text = program(SMALL_COUNT);
  const path = fileWith('small.layout', text);
  const command = ours('--target', TARGET, path);
  const [empty, whole] = timeCommands(61, [[process.execPath, fileWith('empty.js', '')], command]);
  report('an empty Node process', duration(empty));
  report('whole process', duration(whole), `${ratio(whole, empty)} the empty one`);
  if (cly !== undefined) {
    mustAgree(outputOf([cly, '--target', TARGET, path]).equals(outputOf(command)), 'cly on small');
    report('cly, whole process', duration(timeCommands(21, [[cly, '--target', TARGET, path]])[0]));
  }

  reportCodeCache('small', command);
  reportCodeCache('a short header', ours('--target', TARGET, fileWith('short.h', SHORT_HEADER)));

  const options = { target: TARGET };
  const largeText = program(LARGE_COUNT);
  const largeBytes = Buffer.from(largeText);
  // Many different programs, so that the processor cannot learn the branches of one.
  const texts = Array.from({ length: 500 }, (_, index) => program(SMALL_COUNT, index));
  const [all, asText, asBytes] = timeCalls([
    () => texts.reduce((length, each) => length + library.annotate(each, options).length, 0),
    () => library.annotate(largeText, options),
    () => library.annotateBytes(largeBytes, options),
  ]);
  const each = all / texts.length / SMALL_COUNT;
  report(
    'annotate in a loop, a declaration',
    duration(each),
    `${ratio(each, asText / LARGE_COUNT)} annotate on large`,
    `${ratio(each, asBytes / LARGE_COUNT)} annotateBytes on large`,
  );
}

function reportCodeCache(what: string, command: readonly string[]): void {
  const withVariable = (value: string): string[] => ['env', `NODE_DISABLE_COMPILE_CACHE=${value}`, ...command];
  const [without, cached] = timeCommands(31, [withVariable('1'), withVariable('')]);
  report(`code cache, ${what}`, duration(cached), `${ratio(cached, without)} the time without it`);
}

/** Each struct is built, laid out, read in full and reset by itself, as in a fuzzer's loop. */
export function benchBuilder(): void {
  const builder = new library.LayoutBuilder();
  const names = ['char', 'short', 'int', 'long', 'u8', 'u16', 'u32', 'u64'] as const;
  const types = names.map((name) => builder.builtin(name));
  let state = 1;
  const plan = Uint8Array.from({ length: STRUCTS_PER_CALL * FIELDS }, () => {
    state = Math.imul(state, 1664525) + 1013904223;
    return state >>> 27;
  });
  const isBitField = (choice: number): boolean => choice >= 24;
  const sumOfNumbers = (): number => {
    let sum = 0;
    for (let first = 0; first < plan.length; first += FIELDS) {
      builder.reset().beginStruct();
      for (let at = first; at < first + FIELDS; at++) {
        if (isBitField(plan[at])) builder.bitField(types[plan[at] & 7], 5);
        else builder.field(types[plan[at] & 7]);
      }
      const record = builder.end();
      sum += builder.layOut(TARGET).sizeBits(record);
      for (let index = 0; index < FIELDS; index++) sum += builder.offsetBits(record, index);
    }
    return sum;
  };

  const text = Array.from({ length: STRUCTS_PER_CALL }, (_, struct) => {
    const fields = Array.from(
      plan.subarray(struct * FIELDS, (struct + 1) * FIELDS),
      (choice) => `f ${names[choice & 7]}${isBitField(choice) ? ':5' : ''}`,
    );
    return `S${struct} = struct { ${fields.join()} }\n`;
  });
  const annotated =
    cly === undefined
      ? library.annotate(text.join(''), { target: TARGET })
      : `${outputOf([cly, '--target', TARGET, fileWith('built.layout', text.join(''))])}`;
  mustAgree(
    sumOfNumbers() ===
      Array.from(annotated.matchAll(/(?:= \{ size|offset): (\d+)/g)).reduce((sum, match) => sum + Number(match[1]), 0),
    'the builder',
  );

  const peer = clyOnLarge();
  const rate = STRUCTS_PER_CALL / timeCalls([sumOfNumbers])[0];
  report(
    '8-field structs',
    `${(rate / 1e6).toFixed(2)} million a second`,
    peer !== undefined && `${ratio(rate, LARGE_COUNT / peer)} cly's declarations a second`,
  );
}
