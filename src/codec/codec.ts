// `codec`: the generated code where JavaScript may make code, and the general code alone where it may not.

import { spendHeap, withinHeap } from '../base/heap';
import type { Source } from '../base/options';
import { DEFAULT_FILE_NAME } from '../languages/inputs';
import { explain } from './formats/explain';
import { Generator } from './generate/generator';
import * as runtime from './runtime';
import type { TypeCodec } from './runtime/codec-types';
import { type Subject, subjectOf } from './subject';
import type { Codec, CodecOptions } from './types';

let mayCompile: boolean | undefined;

/** Asked once, since a policy reports each attempt. */
function canCompile(): boolean {
  try {
    mayCompile ??= new Function('return true')() === true;
  } catch {
    mayCompile = false;
  }
  return mayCompile;
}

export function codec(source: Source, options: CodecOptions): Codec<unknown> {
  const subject = subjectOf(source, options);
  return withinHeap(options.fileName ?? DEFAULT_FILE_NAME, () => codecOf(subject, options.compile));
}

export function codecOf(subject: Subject, compiles: boolean = true): Codec<unknown> {
  const root = new runtime.Root(subject.name, subject.plan, subject.tailLength);
  const { sizeBytes, decode, encode, view, sizeAt } = compiles && canCompile() ? compiled(subject) : root.codec();
  // V8 takes the members of a plain literal for constants, and not those of a spread.
  return {
    sizeBytes,
    decode,
    encode,
    view,
    sizeAt,
    explain(bytes, offset = 0, length = undefined) {
      const span = root.open(bytes, offset, length);
      const values = explain(subject, span.data, offset, root.countToDecode(span, offset, length));
      return withinHeap(DEFAULT_FILE_NAME, () =>
        Array.from(values, (value) => {
          spendHeap(512);
          return value;
        }),
      );
    },
  };
}

function compiled({ name, plan, tailLength }: Subject): TypeCodec<unknown> {
  const generator = new Generator(false);
  const members = generator.codecMembers(name, plan, tailLength);
  const body = `'use strict';\n${generator.statements.join('\n')}\nreturn {\n${members.join('\n')}\n};`;
  return new Function(...Object.keys(runtime), body)(...Object.values(runtime));
}
