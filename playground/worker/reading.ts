// Puts the open file to the library, with its language, its flags and its includes.

import {
  type Codec,
  codec,
  type Diagnostic,
  diff,
  type Language,
  LayoutError,
  type Options,
  type ShowOptions,
  type ShowReport,
  show,
  type TargetDiff,
} from 'layout-wasm';
import type { Question } from '../protocol';
import type { SourceFile } from '../state';
import { Includes } from './includes';

/** Each is a further reading, for every target. */
const MAX_ROUNDS = 8;

const COMMENTS = /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g;

/** No C starts with an assignment, and every layout file does. */
const OPENS_AS_LAYOUT = /^(?:const\s+)?\w+\s*=/;

const CPP_NAME = /\.(?:[ch](?:pp|xx|\+\+)|cc|hh|ino)$/i;
const CPP_FLAG = /-(?:x ?|std=)(?:c|gnu)\+\+/;

/** As a shell parts them, with quotes of either kind. */
function wordsOf(flags: string): string[] {
  const words = flags.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

export interface Outcome {
  report: ShowReport | undefined;
  diagnostics: Diagnostic[];
  /** For a target or a flag that does not exist. */
  refusal?: string;
}

export class Reading {
  readonly targets: readonly string[];
  readonly file: SourceFile;
  /** C gives way to C++ once the text turns out to be that. */
  language: Language;
  readonly includes: Includes;
  private readonly source: string;
  private readonly flags: string[];
  private readonly expand: boolean;

  constructor({ files, open, targets, flags, expand }: Question) {
    this.targets = targets;
    this.expand = expand;
    this.file = files[open];
    const code = this.file.text.replace(COMMENTS, ' ').trim();
    const saysCpp = CPP_NAME.test(this.file.name) || CPP_FLAG.test(flags);
    this.language = OPENS_AS_LAYOUT.test(code) ? 'layout' : saysCpp ? 'c++' : 'c';
    // A paste often stops at the brace. After a function, one more semicolon does no harm.
    this.source = this.language !== 'layout' && code.endsWith('}') ? `${this.file.text}\n;` : this.file.text;
    this.flags = wordsOf(flags);
    this.includes = new Includes(files, this.flags);
  }

  /** `viewFor` is given the index of each target. */
  showOnAll(viewFor: (target: number) => ShowOptions): Outcome[] {
    for (let round = 1; ; round++) {
      const outcomes = this.targets.map((target, index) => this.show({ ...viewFor(index), target }));
      const turnsOutCpp = outcomes.some(({ diagnostics }) => diagnostics.some(({ code }) => code === 'c-plus-plus'));
      if (this.language === 'c' && turnsOutCpp) this.language = 'c++';
      else if (round >= MAX_ROUNDS || !this.includes.assumeMore(outcomes.flatMap(({ diagnostics }) => diagnostics)))
        return outcomes;
    }
  }

  /** The page's policy forbids making code. */
  codecFor(type: string, target: string): Codec {
    return codec(this.source, { ...this.options(), type, target, compile: false, onDiagnostic: () => {} });
  }

  differences(target: readonly string[], type: readonly string[]): TargetDiff['types'] {
    if (target.length < 2 || type.length === 0) return [];
    try {
      return diff(this.source, { ...this.options(), target, type, onDiagnostic: () => {} }).types;
    } catch (error) {
      // They are two names of one target.
      if (error instanceof TypeError) return [];
      throw error;
    }
  }

  private show(view: ShowOptions): Outcome {
    const diagnostics: Diagnostic[] = [];
    const onDiagnostic = (diagnostic: Diagnostic): unknown => diagnostics.push(diagnostic);
    try {
      const options = { ...this.options(), ...view, expand: this.expand, places: true, onDiagnostic };
      return { report: show(this.source, options), diagnostics };
    } catch (error) {
      if (error instanceof LayoutError) return { report: undefined, diagnostics: [...diagnostics, error.diagnostic] };
      return { report: undefined, diagnostics, refusal: error instanceof Error ? error.message : String(error) };
    }
  }

  private options(): Options {
    return {
      lang: this.language,
      fileName: this.file.name,
      flags: [...this.flags, ...this.includes.addedFlags()],
      resolveInclude: (request) => this.includes.find(request),
    };
  }
}
