// What a command is, and how its arguments are read.

import { parseArgs } from 'node:util';
import { quote } from '../diagnostics/escape';
import { nearestNames } from '../diagnostics/nearest';
import { pathFromArgument } from '../node/names';

export interface Flag {
  name: string;
  short?: string;
  /** What the help calls its value. A flag without one is a switch. */
  value?: string;
  repeats?: boolean;
  help: string;
}

export interface Command {
  usage: readonly string[];
  about: string;
  flags: readonly Flag[];
  examples: readonly string[];
  /** Returns the exit code. */
  run(args: Arguments): number | Promise<number>;
}

export const enum Exit {
  Done,
  Failed,
  Usage,
}

export class UsageError extends Error {}

export const HELP_FLAG: Flag = { name: 'help', short: 'h', help: 'show this help' };

export class Arguments {
  readonly positionals: string[] = [];
  /** In the order given. A switch has the value ''. */
  readonly given: { name: string; value: string }[] = [];

  constructor(words: readonly string[], flags: readonly Flag[]) {
    const options = Object.fromEntries(
      flags.map(({ name, short, value }) => [
        name,
        { type: value ? ('string' as const) : ('boolean' as const), ...(short && { short }) },
      ]),
    );
    for (const token of parseArgs({ args: [...words], options, strict: false, tokens: true }).tokens) {
      if (token.kind === 'positional') this.positionals.push(pathFromArgument(token.value));
      if (token.kind !== 'option') continue;
      const flag = flags.find(({ name }) => name === token.name);
      if (flag === undefined) {
        const [nearest] = nearestNames(
          token.rawName,
          flags.map(({ name }) => `--${name}`),
        );
        throw new UsageError(`unknown option ${quote(token.rawName)}${nearest ? `; did you mean '${nearest}'?` : ''}`);
      }
      const lacksValue = token.value === undefined || (!token.inlineValue && token.value.startsWith('--'));
      if (flag.value !== undefined && lacksValue) throw new UsageError(`${token.rawName} needs a value: ${flag.value}`);
      if (flag.value === undefined && token.value !== undefined)
        throw new UsageError(`${token.rawName} takes no value`);
      if (flag.value !== undefined && !flag.repeats && this.has(flag.name))
        throw new UsageError(`--${flag.name} can be given only once here`);
      this.given.push({ name: flag.name, value: token.value ?? '' });
    }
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
  atMost(most: number): string[] {
    if (this.positionals.length > most) throw new UsageError(`unexpected argument ${quote(this.positionals[most])}`);
    return this.positionals;
  }
}

export function helpText({ usage, about, flags, examples }: Command): string {
  const rows = [...flags, HELP_FLAG].map(({ name, short, value, help }) => [
    `${short ? `-${short}, ` : ''}--${name}${value ? ` ${value}` : ''}`,
    help,
  ]);
  const width = Math.max(...rows.map(([label]) => label.length)) + 2;
  return [
    `Usage: ${usage.map((line) => `layout-wasm ${line}`).join('\n       ')}`,
    about,
    `Options:\n${rows.map(([label, help]) => `  ${label.padEnd(width)}${help}`).join('\n')}`,
    `Example${examples.length > 1 ? 's' : ''}:\n${examples.map((line) => `  layout-wasm ${line}`).join('\n')}\n`,
  ].join('\n\n');
}
