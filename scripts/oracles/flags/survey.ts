// Finds out what each flag of one compiler does, for one kind of processor.

import type { Facts } from '../../../src/targets/compiler-flags/facts';
import { choosesProcessor, type RuleTable } from '../../../src/targets/compiler-flags/rules';
import { mapInParallel } from '../toolchains';
import { candidates, commandOf, type Driver, extensionsAt } from './candidates';
import { FAMILIES, type Family } from './families';
import { changedNames, type Sample, tableOf } from './learn';
import { type Command, macroFacts, probedFacts } from './observe';

type Observer = (command: Command) => Promise<Facts | undefined>;

/** A bit-field that is made unsigned loses its typedef's alignment, which looks like another rule for all bit-fields. */
const FOOLS_THE_PROBE = /signed-bitfields$/;
const GROUP_SIZE = 32;
const SHOW_ABI = `__SIZEOF_INT__ __SIZEOF_LONG__ __SIZEOF_POINTER__ __SIZEOF_DOUBLE__ __SIZEOF_LONG_DOUBLE__ __SIZEOF_INT128__
  __BIGGEST_ALIGNMENT__ __BYTE_ORDER__ __FLT16_MAX__ __FLT128_MAX__ __FLOAT128__`;

async function startsOf(driver: Driver, starts: readonly string[]): Promise<Command[]> {
  const commands = starts.map((start) => commandOf(driver, start)).filter((command) => command !== undefined);
  const answers = await mapInParallel(commands, macroFacts);
  return commands.filter((_, index) => answers[index] !== undefined);
}

/** An extension joins the processor's name, and a processor takes the place of the one before. */
function withFlag(start: Command, flag: string): Command | undefined {
  if (choosesProcessor(flag)) return [...start.filter((word) => !choosesProcessor(word)), flag];
  if (flag.startsWith('-')) return [...start, flag];
  return start.some(choosesProcessor) ? start.map((word) => (choosesProcessor(word) ? word + flag : word)) : undefined;
}

/**
 * Most flags change nothing, so they are tried many at a time, and in both orders since one may undo another.
 * Gives those that change something, or are refused.
 */
async function notQuiet(start: Command, flags: readonly string[], observe: Observer): Promise<string[]> {
  const before = await observe(start);
  const isQuiet = async (group: readonly string[]): Promise<boolean> => {
    const after = await observe([...start, ...group]);
    return before !== undefined && after !== undefined && changedNames({ before, after }).length === 0;
  };
  const among = async (group: string[], size: number): Promise<string[]> => {
    const parts = Array.from({ length: Math.ceil(group.length / size) }, (_, at) =>
      group.slice(at * size, (at + 1) * size),
    );
    const found = await mapInParallel(parts, async (part) => {
      if ((await isQuiet(part)) && (size === 1 || (await isQuiet([...part].reverse())))) return [];
      return size === 1 ? part : among(part, size === GROUP_SIZE ? 6 : 1);
    });
    return found.flat();
  };
  const isNegation = (flag: string): boolean => /^-.no-/.test(flag);
  const groups = [flags.filter(isNegation), flags.filter((flag) => !isNegation(flag))];
  return [...(await among(groups[0], GROUP_SIZE)), ...(await among(groups[1], GROUP_SIZE))];
}

export async function survey(driver: Driver, family: Family): Promise<RuleTable | undefined> {
  const starts = await startsOf(driver, family.starts);
  if (starts.length === 0) return undefined;
  const moreStarts = await mapInParallel(family.moreStarts ?? [], async (text) => ({
    text,
    commands: await startsOf(driver, [text]),
    extensions: family.joiner === '+' ? await extensionsAt(text) : [],
  }));
  const wideStarts = (flag: string): Command[] => [
    ...starts,
    ...moreStarts
      .filter(({ text, extensions }) =>
        flag.startsWith('+') ? extensions.includes(flag) : !family.needless?.test(`${text} ${flag}`),
      )
      .flatMap(({ commands }) => commands),
  ];
  const processorStarts = await startsOf(driver, family.processorStarts ?? family.starts.slice(0, 2));
  const { flags, alone: apart } = await candidates(driver, family);

  const plain = flags.filter(
    (flag) => /^-[fm][^=]*$/.test(flag) && !apart.has(flag) && !family.wide?.test(flag) && !choosesProcessor(flag),
  );
  const quiet = new Set(plain);
  for (const start of starts) for (const flag of await notQuiet(start, [...quiet], macroFacts)) quiet.delete(flag);
  const observeAbi: Observer = (command) => probedFacts(command, starts[0]);
  for (const flag of await notQuiet(starts[0], [...quiet], observeAbi)) quiet.delete(flag);

  const samples = new Map<string, Sample[]>();
  const inert = [...quiet, ...flags.filter((flag) => flag.endsWith('='))];
  const sampler = new Sampler(family);
  const alone = flags.filter((flag) => !inert.includes(flag));
  const results = await mapInParallel(alone, async (flag) => {
    const isWide = family.wide?.test(flag) === true;
    const found: Sample[] = [];
    for (const start of choosesProcessor(flag) ? processorStarts : isWide ? wideStarts(flag) : starts) {
      const sample = await sampler.sample(
        start,
        flag,
        (isWide && /^-m|char|ms-/.test(flag)) ||
          start === starts[0] ||
          flag.startsWith('-mabi=') ||
          choosesProcessor(flag),
      );
      if (sample !== undefined) found.push(sample);
      // RISC-V has hundreds of extensions, and the long-named ones are the same everywhere.
      if (sample !== undefined && !isWide && flag.startsWith('_')) break;
    }
    return found;
  });
  for (const [index, flag] of alone.entries()) {
    const found = results[index];
    if (found.length === 0 || FOOLS_THE_PROBE.test(flag)) continue;
    if (choosesProcessor(flag) || found.some((sample) => changedNames(sample).length > 0)) samples.set(flag, found);
    else if (!inert.includes(flag.replace(/=.*/, '='))) inert.push(flag);
  }
  return tableOf(samples, inert, family.keys.split(/\s+/));
}

class Sampler {
  /** For each start and each set of the macros that show an ABI, the command that stands for the rest. */
  private readonly standIns = new Map<string, Command>();
  private readonly befores = new Map<Command, Facts>();
  private readonly changesAbi = new Set<string>();

  constructor(private readonly family: Family) {}

  /** Undefined if the compiler refuses the flag there. Unless `mustProbe`, the ABI is asked only of a flag that has changed one. */
  async sample(start: Command, flag: string, mustProbe: boolean): Promise<Sample | undefined> {
    const command = withFlag(start, flag);
    const [before, after] = [await macroFacts(start), command && (await macroFacts(command))];
    if (command === undefined || before === undefined || after === undefined) return undefined;
    const abi = await probedFacts(start, start);
    if (abi === undefined) throw new Error(`the ABI cannot be asked of ${start.join(' ')}`);
    const standIn = this.standIn(start, command, flag, { before, after });
    const isAsked = mustProbe || standIn !== undefined || this.changesAbi.has(flag);
    const newAbi = isAsked ? await probedFacts(standIn ?? command, start) : abi;
    if (newAbi === undefined) {
      console.error(`the ABI cannot be asked of ${command.join(' ')}`);
      return undefined;
    }
    if (changedNames({ before: abi, after: newAbi }).length > 0) this.changesAbi.add(flag);
    if (!this.befores.has(start)) this.befores.set(start, new Map([...before, ...abi]));
    return { before: this.befores.get(start) ?? before, after: new Map([...after, ...newAbi]) };
  }

  /** A choice of instructions changes the ABI only along with one of a few macros. */
  private standIn(start: Command, command: Command, flag: string, macros: Sample): Command | undefined {
    const shown = `${SHOW_ABI} ${this.family.showAbi}`.split(/\s+/);
    const isAboutInstructions = /^[+_]|^-mf(?:pu|loat-abi)=/.test(flag) || choosesProcessor(flag);
    // x86 has a flag for each of its many extensions, and a macro that is named after it.
    const macro = `__${flag
      .replace(/^-m(?:no-)?/, '')
      .replace(/\W/g, '_')
      .toUpperCase()}__`;
    const isFeature = isAboutInstructions || (this.family === FAMILIES.x86 && changedNames(macros).includes(macro));
    const keyOf = (facts: Facts): string => JSON.stringify([start, shown.map((name) => facts.get(name))]);
    if (keyOf(macros.after) === keyOf(macros.before)) return isFeature ? start : undefined;
    if (!isFeature) return command;
    if (!this.standIns.has(keyOf(macros.after))) this.standIns.set(keyOf(macros.after), command);
    return this.standIns.get(keyOf(macros.after));
  }
}
