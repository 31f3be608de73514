// The target as one reading sees it. It notes all that the reading asks, so that it can tell afterwards which other
// targets would have given the same answers. What is not a member of this class can be had only through `ask`.

import { Builtin } from '../../../assembly/schema';
import { oncePer } from '../../base/once-per';
import type { Compiler } from '../../base/options';
import type { Core } from '../../core/core';
import { sameAbiAs } from '../../core/same-abi';
import type { Abi, Target } from '../../targets/abi';
import type { AppliedFlags } from '../../targets/compiler-flags/types';
import { predefinedMacros, predefinedValue } from '../../targets/macros';
import { type Dialect, dialectOf } from './dialect';
import { keywordsOf } from './tokens/keywords';
import { Form } from './tokens/kinds';
import type { Spellings } from './tokens/spellings';
import type { Word } from './tokens/words';

type Flags = Pick<AppliedFlags, 'preprocessor' | 'packsRecords'>;

/** It outlives the reading, so it must not be a closure over any part of that. */
type Question<Answer> = (target: Target, subject: string) => Answer;

export class WatchedTarget {
  readonly compiler: Compiler;
  readonly pack: number;
  readonly flags: Flags | undefined;
  readonly abi: Abi;
  readonly dialect: Dialect;
  /** A bit for each built-in type whose layout may have been looked at. That of `char` is for its sign. */
  private readonly builtins = [0, 0];
  private readonly abiKeys = new Set<keyof Abi>();
  private readonly dialectKeys = new Set<keyof Dialect>();
  private readonly answers = new Map<Question<unknown>, Map<string, unknown>>();

  constructor(private readonly target: Target) {
    this.compiler = target.compiler;
    this.pack = target.pack;
    this.flags = target.flags;
    this.abi = watched(target.abi, this.abiKeys);
    this.dialect = watched(dialectOf(target), this.dialectKeys);
  }

  /** Each is asked once. Answers are compared by identity. */
  ask<Answer>(question: Question<Answer>, subject: string = ''): Answer {
    let answers = this.answers.get(question);
    if (answers === undefined) {
      answers = new Map();
      this.answers.set(question, answers);
    }
    if (!answers.has(subject)) answers.set(subject, question(this.target, subject));
    return answers.get(subject) as Answer;
  }

  /** The body of a predefined macro. */
  macro(name: string): string | undefined {
    return this.ask(predefinedValue, name);
  }

  noteBuiltin(builtin: Builtin): void {
    this.builtins[builtin >> 5] |= 1 << builtin;
  }

  /** `core` holds the reading's tables, and `met` are its names. */
  alikeTargets(core: Core, spellings: Spellings, met: readonly Word[]): (other: Target) => boolean {
    const { target, answers, abiKeys, dialectKeys } = this;
    const builtins = Array.from({ length: Builtin.Count }, (_, builtin) => builtin);
    const hasSameAbi = sameAbiAs(
      target,
      core,
      builtins.filter((builtin) => this.builtins[builtin >> 5] & (1 << builtin)),
    );
    const metSpellings = new Uint8Array(spellings.count);
    for (const { spelling } of met) metSpellings[spelling] = 1;
    const isMet = (name: string): boolean => metSpellings[spellings.ofText(Form.Name, name)] === 1;
    const hasSameKeywords = meaningTest(keywordsOf(target), isMet);
    const hasSameMacros = meaningTest(predefinedMacros(target), isMet);
    const flags = flagsText(target);
    const answersAlike = (other: Target): boolean => {
      for (const [question, bySubject] of answers)
        for (const [subject, answer] of bySubject) if (question(other, subject) !== answer) return false;
      return true;
    };
    // The cheapest come first.
    return (other) =>
      other.compiler === target.compiler &&
      other.pack === target.pack &&
      hasSameAbi(other) &&
      agreeOn(abiKeys, target.abi, other.abi) &&
      flagsText(other) === flags &&
      answersAlike(other) &&
      agreeOn(dialectKeys, dialectOf(target), dialectOf(other)) &&
      hasSameKeywords(keywordsOf(other)) &&
      hasSameMacros(predefinedMacros(other));
  }
}

function watched<Facts extends object>(facts: Facts, keys: Set<keyof Facts>): Facts {
  return new Proxy(facts, {
    get: (_, key) => {
      keys.add(key as keyof Facts);
      return facts[key as keyof Facts];
    },
  });
}

function agreeOn<Facts>(keys: ReadonlySet<keyof Facts>, first: Facts, second: Facts): boolean {
  for (const key of keys)
    if (first[key] !== second[key] && JSON.stringify(first[key]) !== JSON.stringify(second[key])) return false;
  return true;
}

/** A target's name can imply flags, which then show only in its macros and its ABI. */
const flagsText = oncePer(({ flags }: Target): string => {
  const set = Object.entries(flags?.preprocessor ?? {}).filter(([, value]) => value && `${value}` !== '');
  return JSON.stringify([flags?.packsRecords === true, set]);
});

type Meanings = ReadonlyMap<string, string>;

/** A test for the meanings that agree with these on every name that was met. */
function meaningTest(own: Meanings, isMet: (name: string) => boolean): (other: Meanings) => boolean {
  const used = Array.from(own).filter(([name]) => isMet(name));
  return (other) => {
    if (other === own) return true;
    if (used.some(([name, meaning]) => other.get(name) !== meaning)) return false;
    for (const name of other.keys()) if (!own.has(name) && isMet(name)) return false;
    return true;
  };
}
