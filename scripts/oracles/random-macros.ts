// Random macros and conditions, put to a compiler's preprocessor and to ours.

import { spawnSync } from 'node:child_process';
import { layout } from '../../src';
import { Random } from '../../src/fuzz/generate/random';

export interface PreprocessorCheck {
  agreed: number;
  wrong: string[];
}

const NUMBERS =
  `0 1 2 63 64 98 255 0u 1u 0x7fffffff 0x80000000 0xffffffff 4294967296 0x7fffffffffffffff 0x8000000000000000 1ll 1ul 017
  'a' '\\377' '\\0' 'ab' L'a' u'a' U'a' L'\\xffff' u'\\xffff' U'\\xffffffff' UNDEFINED true defined(__STDC__)`.split(
    /\s+/,
  );
const OPERATORS = '+ - * / % << >> < <= > >= == != & ^ | && || - - > <'.split(' ');

function condition(random: Random, depth: number): string {
  const operand = (): string => condition(random, depth - 1);
  const roll = random.fraction();
  if (depth === 0 || roll < 0.1) return random.pick(NUMBERS);
  if (roll < 0.3) return `${random.pick(['-', '~', '!', '+'])} ${operand()}`;
  return roll < 0.4
    ? `(${operand()} ? ${operand()} : ${operand()})`
    : `(${operand()} ${random.pick(OPERATORS)} ${operand()})`;
}

function body(random: Random, earlier: readonly string[], allowsOptional: boolean): string {
  const piece = (): string => {
    const roll = random.fraction();
    if (roll < 0.25 && allowsOptional) return `__VA_OPT__(${random.chance(0.1) ? '' : body(random, earlier, false)})`;
    if (roll < 0.35) return `${random.pick(earlier)}(${argumentList(random)})`;
    return random.pick(['x', 'x', 'y', 'y', '__VA_ARGS__', 'a', 'b', '1', 'EMPTY', 'ONE', ',']);
  };
  const pieces = Array.from({ length: random.between(1, 4) }, piece);
  return pieces.reduce((text, next) => `${text}${random.chance(0.4) ? ' ## ' : ' '}${next}`);
}

function argumentList(random: Random): string {
  return Array.from({ length: random.between(2, 4) }, () => random.pick(['', '', 'p', 'q r', 'EMPTY', 'ONE'])).join(
    ',',
  );
}

/** Each case ends in an assertion that fails, and whose message is its result. */
function randomCase(random: Random): string {
  if (random.chance(0.5))
    return `#if ${condition(random, 3)}\n_Static_assert(0, "yes");\n#else\n_Static_assert(0, "no");\n#endif\n`;
  return `#define EMPTY\n#define ONE one\n#define QUOTE(...) #__VA_ARGS__\n#define TEXT(...) QUOTE(__VA_ARGS__)
#define F(x, y, ...) ${body(random, ['F'], true)}\n#define G(x, y, ...) ${body(random, ['F', 'G'], true)}
_Static_assert(0, TEXT(${random.pick(['F', 'G'])}(${argumentList(random)})));\n`;
}

/** Cases that either side refuses are left out. */
export function checkRandomMacros(
  target: string,
  [program, ...words]: readonly string[],
  seed: number,
  count: number,
): PreprocessorCheck {
  const random = new Random(seed);
  const result: PreprocessorCheck = { agreed: 0, wrong: [] };
  for (let round = 0; round < count; round++) {
    const source = randomCase(random);
    const { status, stdout } = spawnSync(program, [...words, '-w', '-E', '-P', '-xc', '-'], {
      input: source,
      encoding: 'utf8',
    });
    const messages: string[] = [];
    layout(source, { target, lang: 'c', onDiagnostic: ({ message }) => messages.push(message) });
    const ours = messages.length === 1 ? /^static assertion failed(?:: )?(.*)/.exec(messages[0])?.[1] : undefined;
    const theirs = /"(.*)"/.exec(stdout)?.[1];
    if (status !== 0 || ours === undefined) continue;
    // Compilers do not agree with each other on the spaces round an empty argument.
    const tokensOf = (text: string = ''): string => text.match(/\w+|\S/g)?.join(' ') ?? '';
    if (tokensOf(ours) === tokensOf(theirs)) result.agreed++;
    else result.wrong.push(`${source}gives '${ours}', not '${theirs}'`);
  }
  return result;
}
