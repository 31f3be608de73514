// Compares random hierarchies with one compiler.

import type * as Library from '../../../src';
import { hasMicrosoftRules } from '../../../src/targets/abi';
import { resolveTarget } from '../../../src/targets/resolve';
import type { RealCompiler } from '../toolchains';
import { numbersLikeClangs, parseClangDump } from './clang-dump';
import { GCC_DUMP_FLAGS, numbersLikeGccs, parseGccDump } from './gcc-dump';
import { bareName, differences, type Numbers, ReportedClasses } from './numbers';
import { randomHierarchy } from './random-classes';
import { runOnCpp } from './run';

export interface Tally {
  agreed: number;
  classes: number;
  /** Those that the compiler takes for invalid. */
  refused: number;
  /** Each with the source up to its first wrong class. */
  wrong: string[];
}

/** What is plain data differs between these. */
const STANDARDS = ['-std=gnu++17', '-std=c++20'];

async function compilersNumbers(
  { cc, compiler }: RealCompiler,
  flags: readonly string[],
  texts: Map<number, string>,
): Promise<Map<string, Numbers>> {
  for (;;) {
    const source = Array.from(texts, ([index, text]) => {
      const uses = Array.from(text.matchAll(/^\w+ (?:\S+ )*?(C\w+) [:{]/gm), ([, name]) => `sizeof(${name})`);
      return `#line 1 "h${index}"\n${text}static_assert(${uses.join(' + ')} + 1, "");\n`;
    });
    const dump =
      compiler === 'gcc' ? GCC_DUMP_FLAGS : ['-fsyntax-only', '-ferror-limit=0', '-Xclang', '-fdump-record-layouts'];
    const { succeeded, stdout, stderr } = await runOnCpp([...cc, ...flags, ...dump], source.join(''));
    if (succeeded) {
      const parsed = compiler === 'gcc' ? parseGccDump(stdout) : parseClangDump(stdout);
      return new Map(Array.from(parsed, ([name, numbers]) => [bareName(name), numbers]));
    }
    const { size } = texts;
    for (const [, index] of stderr.matchAll(/^h(\d+):[\d:]+ (?:internal compiler )?error/gm))
      texts.delete(Number(index));
    if (texts.size === size) throw new Error(`${cc.join(' ')} fails: ${stderr.slice(0, 2000)}`);
  }
}

export async function compareClasses(
  library: typeof Library,
  real: RealCompiler,
  seed: number,
  count: number,
): Promise<Tally> {
  const { abi } = resolveTarget({ target: real.label });
  const dialect = {
    isMicrosoft: hasMicrosoftRules(abi) || abi.msBitFields,
    hasInt128: !abi.lacks.includes('int128'),
  };
  const texts = new Map(Array.from({ length: count }, (_, index) => [index, randomHierarchy(seed, index, dialect)]));
  const flags = [STANDARDS[seed % STANDARDS.length]];
  const theirs = await compilersNumbers(real, flags, texts);
  const classes = new ReportedClasses(
    library.layout([...texts.values()].join(''), { target: real.label, lang: 'c++', flags, onDiagnostic: () => {} }),
  );
  const tally: Tally = { agreed: 0, classes: 0, refused: count - texts.size, wrong: [] };
  for (const text of texts.values()) {
    const fault = Array.from(text.matchAll(/^(\w+) (?:\S+ )*?(C\w+) [:{].*/gm)).flatMap(
      ({ 0: line, 1: keyword, 2: name, index }) => {
        const type = classes.byName.get(`${keyword} ${name}`);
        const ours = type && (real.compiler === 'gcc' ? numbersLikeGccs : numbersLikeClangs)(classes, type);
        const found = ours === undefined ? ['it is not laid out'] : differences(ours, theirs.get(name) ?? new Map());
        tally.classes++;
        return found.length === 0
          ? []
          : `${real.label} ${flags}\n${text.slice(0, index + line.length)}\n${found.join('\n')}`;
      },
    )[0];
    if (fault === undefined) tally.agreed++;
    else tally.wrong.push(fault);
  }
  return tally;
}
