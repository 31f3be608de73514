// Turns a library's declarations into facts. A private record becomes a size and an alignment, and a private member
// loses its name.

import { type Body, type Declaration, splitType, type TypeFact } from '../../../src/languages/c/library/facts';
import type { Questions } from './constants';
import { type Ask, type Found, plainType } from './declarations';
import { tokenise } from './preprocessed';
import { textOfFile } from './real-library';

/** A stand-in for an answer is this plus the index of its question. */
const STAND_IN = 7e14;
/** Flags change these, so a record that holds one has no fixed size. */
const FOLLOWS_FLAGS = /^enum |wchar_t$|^long double$/;
/** Types that programs must not look into, though some libraries give their members plain names. */
const PRIVATE_TYPE =
  /^(?:struct |union )?_*(?:pthread_\w+|sem_t|sem|FILE|sFILE\w*|IO_FILE|file|iobuf|reent|DIR|mbstate_t|Mbstatet|fpos_t|(?:sig)?jmp_buf\w*)$/;

export function askerFor(questions: Questions): Ask {
  return (expression) => (/^[1-9]\d*$/.test(expression) ? Number(expression) : STAND_IN + questions.ask(expression));
}

export class TypeFacts {
  constructor(
    private readonly found: ReadonlyMap<string, Found>,
    /** The members that macros lead to, as `s6_addr` does. */
    private readonly reached: ReadonlySet<string>,
    private readonly predefined: ReadonlyMap<string, string>,
    private readonly questions: Questions,
  ) {}

  /** Asks its questions now, and gives the fact once they have been answered. It is undefined if one had no answer. */
  factOf({ declaration, origin }: Found): () => Declaration | undefined {
    const [name, type, ...traits] = declaration;
    const fact = this.opaque(declaration) ?? this.symbolic(name, type, origin.path) ?? this.withoutPrivateNames(type);
    const text = JSON.stringify([name, fact, ...traits]);
    return () => {
      let isWhole = true;
      const settled = text.replace(/\b7\d{14}\b/g, (standIn) => {
        const answer = this.questions.answer(Number(standIn) - STAND_IN);
        isWhole &&= answer !== undefined;
        return `${answer?.value}`;
      });
      return isWhole ? JSON.parse(settled) : undefined;
    };
  }

  /** Where the header leaves the choice to the compiler, so do we. */
  private symbolic(name: string, type: TypeFact, path: string): string | undefined {
    if (typeof type !== 'string' || !name.endsWith('_t')) return undefined;
    const macro = new RegExp(`typedef\\s+(__\\w+_TYPE__)\\s+${name}\\s*;`).exec(textOfFile(path))?.[1];
    const meaning = this.predefined.get(macro ?? '');
    return meaning !== undefined && plainType(tokenise(meaning)) === type ? macro : undefined;
  }

  private isPrivate(member: string): boolean {
    return member.startsWith('_') && !this.reached.has(member);
  }

  private hasPublicMember(type: TypeFact): boolean {
    if (typeof type === 'string' || !('members' in type[0])) return true;
    return type[0].members.some(([name, inner]) => (name === '' ? this.hasPublicMember(inner) : !this.isPrivate(name)));
  }

  private opaque([name, type, traits]: Declaration): TypeFact | undefined {
    if (typeof type === 'string' || traits !== undefined) return undefined;
    const [body, derivations] = type;
    if (!('members' in body) || derivations.includes('*') || body.members.length === 0) return undefined;
    if (this.hasPublicMember(type) && !PRIVATE_TYPE.test(name)) return undefined;
    const parts = [...this.partsOf([name, type])];
    if (
      parts.some(
        ([, part]) => typeof part === 'string' && (FOLLOWS_FLAGS.test(part.split('[')[0]) || part.endsWith('[]')),
      )
    )
      return undefined;
    const ask = askerFor(this.questions);
    const record = `__typeof__((*(${name} *)0)${derivations.replace(/\d+/g, '0')})`;
    const alignBytes = ask(`__builtin_offsetof(struct { char a; ${record} b; }, b)`);
    const isAligned = parts.some(
      ([, part, own]) => (own?.align ?? (typeof part === 'string' ? undefined : part[0].align)) !== undefined,
    );
    const facts: Body = { kind: body.kind, sizeBytes: ask(`sizeof(${record})`), alignBytes };
    return [isAligned ? { ...facts, align: alignBytes } : facts, derivations];
  }

  /** The declaration, and each that it holds by value. */
  private *partsOf(declaration: Declaration): Iterable<Declaration> {
    const [, type] = declaration;
    const derivations = typeof type === 'string' ? splitType(type).derivations : type[1];
    if (derivations.includes('*')) return;
    yield declaration;
    if (typeof type === 'string') {
      const named = this.found.get(splitType(type).name);
      if (named !== undefined) yield* this.partsOf(named.declaration);
    } else if ('members' in type[0]) {
      for (const member of type[0].members) yield* this.partsOf(member);
    } else yield ['', 'enum '];
  }

  private withoutPrivateNames(type: TypeFact, counter: { next: number } = { next: 0 }): TypeFact {
    if (typeof type === 'string' || !('members' in type[0])) return type;
    const members = type[0].members.map(
      ([name, inner, ...traits]): Declaration => [
        this.isPrivate(name) ? `__lw_${counter.next++}` : name,
        this.withoutPrivateNames(inner, counter),
        ...traits,
      ],
    );
    return [{ ...type[0], members }, type[1]];
  }
}
