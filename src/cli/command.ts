// What a command is, and how its arguments are read.

import { quote } from '../base/diagnostics/escape';
import { pathFromArgument } from '../node/names';
import { compilerFlagLength, joinsValue, responseWords, unknownOption } from './compiler-words';
import { MissingValueError, UsageError } from './usage-error';

export interface Flag {
  name: string;
  short?: string;
  /** What the help calls its value. A flag without one is a switch. */
  value?: string;
  repeats?: boolean;
  /** A switch that is short for another flag with a value. */
  means?: { name: string; value: string };
  help: string;
}

export interface Command {
  usage: readonly string[];
  about: string;
  flags: readonly Flag[];
  /** What the help says after the options. */
  footnote?: string;
  examples: readonly string[];
  /** Whether its output is C or the layout language, and not a report about them. */
  writesSource?: boolean;
  run(args: Arguments): Exit | Promise<Exit>;
}

export const enum Exit {
  Done,
  Failed,
  Usage,
  /** Errors left the output empty or cut short, so it replaces no file. The process exits as for `Failed`. */
  NoResult,
}

export const HELP_FLAG: Flag = { name: 'help', short: 'h', help: 'show this help' };

/** These short options always take the rest of their word. A folder under the sysroot is for the compiler's flags. */
const JOINED = /^-(?:[DUj]|I(?!=|\$SYSROOT))/;

export class Arguments {
  readonly positionals: string[] = [];
  /** In the order given. A switch has the value ''. */
  readonly given: { name: string; value: string }[] = [];
  /** The words that are a C compiler's flags, and no options of ours. */
  readonly compilerFlags: string[] = [];
  readonly responseFiles: string[] = [];

  constructor(
    words: readonly string[],
    private readonly flags: readonly Flag[],
  ) {
    let rest = words;
    for (let at = 0; at < rest.length; ) {
      const word = rest[at];
      if (word === '--') {
        for (const path of rest.slice(at + 1)) this.positionals.push(pathFromArgument(path));
        break;
      }
      const expanded = word.startsWith('@') ? responseWords(word, this.responseFiles) : undefined;
      if (expanded !== undefined) rest = [...rest.slice(0, at), ...expanded, ...rest.slice(at + 1)];
      else if (/^-./s.test(word)) at += this.readOption(rest, at);
      else this.positionals.push(pathFromArgument(rest[at++]));
    }
  }

  /** Returns how many words it took. */
  private readOption(words: readonly string[], at: number): number {
    const word = words[at];
    const isLong = word.startsWith('--');
    const written = isLong ? word.split('=', 1)[0] : word.slice(0, 2);
    const flag = this.flagWritten(written);
    const joined = word === written ? undefined : word.slice(written.length + Number(isLong));
    const isOurs = flag !== undefined && (isLong || joined === undefined || JOINED.test(word));
    const length = isOurs ? 0 : compilerFlagLength(words, at, this.flags);
    if (length > 0) {
      this.compilerFlags.push(...words.slice(at, at + length));
      return length;
    }
    if (flag === undefined || !(isOurs || joinsValue(flag, joined ?? ''))) throw unknownOption(word, this.flags);

    if (flag.value === undefined) {
      if (joined !== undefined && isLong) throw new UsageError(`${written} takes no value, but got ${quote(word)}`);
      this.add(flag, '');
      return joined === undefined ? 1 : this.readOption([`-${joined}`], 0);
    }
    const value = joined ?? words[at + 1];
    if (joined === undefined && (value === undefined || value.startsWith('--') || this.flagWritten(value)))
      throw new MissingValueError(`${written} needs a value: ${flag.value}`);
    this.add(flag, value);
    return joined === undefined ? 2 : 1;
  }

  private flagWritten(written: string): Flag | undefined {
    return this.flags.find(({ name, short }) => written === `--${name}` || (short && written === `-${short}`));
  }

  private add(flag: Flag, written: string): void {
    const { name, value } = flag.means ?? { name: flag.name, value: written };
    const earlier = flag.repeats ? undefined : this.text(name);
    if (earlier !== undefined && earlier !== value)
      throw new UsageError(`--${name} can be given only once here, but is ${quote(earlier)} and ${quote(value)}`);
    this.given.push({ name, value });
  }

  has(name: string): boolean {
    return this.given.some((flag) => flag.name === name);
  }

  all(name: string): string[] {
    return this.given.filter((flag) => flag.name === name).map(({ value }) => value);
  }

  text(name: string): string | undefined {
    return this.all(name).at(-1);
  }

  /** `--name` or `--no-name`, whichever came last. */
  toggle(name: string): boolean | undefined {
    const last = this.given.findLast((flag) => flag.name === name || flag.name === `no-${name}`);
    return last && last.name === name;
  }

  choice<Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
    const text = this.text(name);
    const choice = choices.find((candidate) => candidate === text);
    if (text !== undefined && choice === undefined)
      throw new UsageError(`--${name} must be one of ${choices.join(', ')}, not ${quote(text)}`);
    return choice;
  }

  integer(name: string, least: number, most: number): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new UsageError(`--${name} must be a whole number from ${least} to ${most}, not ${quote(text)}`);
  }

  /** The positionals, if there are no more than `most`. */
  atMost(most: number, advice: string = ''): string[] {
    if (this.positionals.length > most)
      throw new UsageError(`unexpected argument ${quote(this.positionals[most])}${advice}`);
    return this.positionals;
  }
}

export function helpText({ usage, about, flags, footnote, examples }: Command): string {
  const rows = [...flags, HELP_FLAG].map(({ name, short, value, help }) => [
    `${short ? `-${short}, ` : ''}--${name}${value ? ` ${value}` : ''}`,
    help,
  ]);
  const width = Math.max(...rows.map(([label]) => label.length)) + 2;
  return [
    `Usage: ${usage.map((line) => `layout-wasm ${line}`).join('\n       ')}`,
    about,
    `Options:\n${rows.map(([label, help]) => `  ${label.padEnd(width)}${help}`).join('\n')}`,
    ...(footnote === undefined ? [] : [footnote]),
    `Example${examples.length > 1 ? 's' : ''}:\n${examples.map((line) => `  layout-wasm ${line}`).join('\n')}\n`,
  ].join('\n\n');
}
