// Asks the compiler for the type and the value of many expressions at once. Some are no constants, or not even C.

import { compile } from '../../../src/node/compiler';
import { BYTE_ORDER_PROBE, numbersProbe, ProbeReader } from '../../../src/node/verify/probes';
import { runOnEach } from './real-library';

export interface Constant {
  type: string;
  value: bigint;
}

const SIGNED = ['signed char', 'short', 'int', 'long', 'long long', 'char'];
const TYPES = [...SIGNED, '_Bool', ...['char', 'short', 'int', 'long', 'long long'].map((type) => `unsigned ${type}`)];
const PER_PROBE = 200;
const FILE = 'questions';

const PRELUDE = `#pragma pack()
${BYTE_ORDER_PROBE}
#define __lw_type(test, x) (__builtin_constant_p(test) ? _Generic(x, ${TYPES.map((type, index) => `${type}: ${index + 1}`).join(', ')}, default: 0) : 0)
#define __lw_value(test, x) (__builtin_constant_p(test) ? (unsigned long long)x : 0)
`;

let serial = 0;

/** In an expression, `_#` is a new number each time, for a tag that it defines. */
function fresh(expression: string): string {
  return `(${expression.replaceAll('_#', `_${serial++}`)})`;
}

/** The indices of those that are not C. Each is in a function of its own, or GCC would report only the first. */
async function refusedOf(cc: readonly string[], source: string, expressions: readonly string[]): Promise<Set<number>> {
  const functions = expressions.map(
    (expression, index) => `void __lw_${index}(void) { (void)(unsigned long long)${fresh(expression)}; }\n`,
  );
  const { errors = '' } = await runOnEach(
    [...cc, '-fsyntax-only'],
    [`${source}#line 1 "${FILE}"\n${functions.join('')}`],
  );
  const lines = errors.matchAll(new RegExp(`^${FILE}:(\\d+):[\\d:]* error`, 'gm'));
  return new Set(Array.from(lines, ([, line]) => Number(line) - 1));
}

/** Gives undefined for each that is no integer constant after `source`. */
export async function askConstants(
  cc: readonly string[],
  source: string,
  expressions: readonly string[],
): Promise<(Constant | undefined)[]> {
  const refused = await refusedOf(cc, source, expressions);
  const items = expressions.flatMap((expression, index) =>
    ['type', 'value'].map((part) =>
      refused.has(index) ? '0' : `\n__lw_${part}(${fresh(expression)}, ${fresh(expression)})`,
    ),
  );
  let probes = '';
  for (let first = 0; first < expressions.length; first += PER_PROBE)
    probes += `${numbersProbe(1 + first / PER_PROBE, items.slice(2 * first, 2 * (first + PER_PROBE)))}\n`;
  const { output, messages } = await compile(cc, source + PRELUDE + probes);
  if (output === undefined) throw new Error(`${cc.join(' ')}\n${messages.slice(0, 2000)}`);
  return read(new ProbeReader(output), expressions.length);
}

function read(reader: ProbeReader, count: number): (Constant | undefined)[] {
  const constants: (Constant | undefined)[] = [];
  for (let first = 0; first < count; first += PER_PROBE) {
    const numbers = reader.numbers(1 + first / PER_PROBE, 2 * Math.min(PER_PROBE, count - first));
    if (numbers === undefined) throw new Error('a probe is not in the output');
    for (let at = 0; at < numbers.length; at += 2) {
      const type = TYPES[Number(numbers[at]) - 1];
      const value = SIGNED.includes(type) ? BigInt.asIntN(64, numbers[at + 1]) : numbers[at + 1];
      constants.push(type === undefined ? undefined : { type, value });
    }
  }
  return constants;
}

const SUFFIXES: Readonly<Record<string, string>> = {
  int: '',
  'unsigned int': 'U',
  long: 'L',
  'unsigned long': 'UL',
  'long long': 'LL',
  'unsigned long long': 'ULL',
};

/** A literal of that type and value. */
export function spellConstant({ type, value }: Constant): string {
  const suffix = SUFFIXES[type];
  if (suffix === undefined) return `((${type})${value})`;
  if (value >= 0n) return `${value}${suffix}`;
  const mayBeLeast = [15n, 31n, 63n].some((bits) => value === -(1n << bits));
  return mayBeLeast ? `(${value + 1n}${suffix}-1)` : `(${value}${suffix})`;
}

/** Collects questions, so that one run of the compiler answers them all. */
export class Questions {
  private readonly indices = new Map<string, number>();
  private answers: readonly (Constant | undefined)[] = [];
  /** Definitions that the questions need. */
  prelude = '';

  ask(expression: string): number {
    const index = this.indices.get(expression) ?? this.indices.size;
    this.indices.set(expression, index);
    return index;
  }

  async settle(cc: readonly string[], source: string): Promise<void> {
    this.answers = await askConstants(cc, source + this.prelude, [...this.indices.keys()]);
  }

  answer(index: number): Constant | undefined {
    return this.answers[index];
  }
}
