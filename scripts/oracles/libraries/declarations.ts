// Finds the typedefs and the tags in preprocessed headers. It is apart from our own C parser, so that the facts do not
// rest on the code that they will test. It computes nothing: each constant is left as a question for the compiler.

import type { Body, Declaration, Traits, TypeFact } from '../../../src/languages/c/library/facts';
import { afterBrackets, isIdentifier, type Origin, type Preprocessed, splitAtCommas } from './preprocessed';

export interface Found {
  declaration: Declaration;
  origin: Origin;
}

/** Gives a number, or a stand-in for it that is replaced later. */
export type Ask = (expression: string) => number;

const words = (list: string): Set<string> => new Set(list.split(' '));

export const TYPE_WORDS = words(
  'void char short int long float double signed __signed __signed__ unsigned _Bool _Complex __complex__ __int128 __int8 __int16 __int32 __int64',
);
export const IDLE_WORDS = words(
  `extern static inline __inline __inline__ __forceinline register __extension__ restrict __restrict __restrict__ _Noreturn
  __thread _Thread_local _Nullable _Nonnull _Null_unspecified __cdecl _cdecl __stdcall __fastcall __thiscall __vectorcall
  __unaligned __w64`.replace(/\s+/g, ' '),
);
export const QUALIFIERS = words('const __const volatile __volatile __volatile__ _Atomic');
export const ATTRIBUTE_WORDS = words('__attribute__ __attribute __declspec __asm__ __asm asm _Alignas');
export const TAG_WORDS = words('struct union enum');

const SIZED: Readonly<Record<string, string>> = { __int8: 'char', __int16: 'short', __int32: 'int' };

/** One spelling for each type. */
export function plainType(written: readonly string[]): string {
  const list = written.flatMap((word) => (word === '__int64' ? ['long', 'long'] : (SIZED[word] ?? word)));
  const rest = list.filter((word) => !/signed|^int$/.test(word));
  const isSignedChar = rest.includes('char') && list.some((word) => /^_*signed/.test(word));
  const sign = list.includes('unsigned') ? ['unsigned'] : isSignedChar ? ['signed'] : [];
  return [...sign, ...(rest.length === 0 ? ['int'] : rest)].join(' ');
}

class Unreadable extends Error {}

interface Specifiers {
  isTypedef: boolean;
  base: string | Body;
  qualifiers: string;
  traits: Traits;
}

class Reader {
  readonly found = new Map<string, Found>();
  private at = 0;
  private pack: number | undefined = undefined;
  private readonly packs: (number | undefined)[] = [];
  private readonly tokens: readonly string[];

  constructor(
    private readonly source: Preprocessed,
    private readonly ask: Ask,
  ) {
    this.tokens = source.tokens;
  }

  readAll(): void {
    while (this.next !== undefined) {
      const [start, end] = [this.at, this.endOfDeclaration()];
      const text = this.tokens.slice(start, end);
      try {
        if (text.includes('typedef') || text.some((token) => TAG_WORDS.has(token))) this.topDeclaration();
      } catch (error) {
        if (!(error instanceof Unreadable)) throw error;
      }
      while (this.at < end) this.passPragma() || this.at++;
    }
  }

  private get next(): string | undefined {
    while (this.passPragma());
    return this.tokens[this.at];
  }

  private passPragma(): boolean {
    const token = this.tokens[this.at];
    if (token === undefined || !token.startsWith('#pack')) return false;
    this.at++;
    const [verb, ...rest] = token.slice('#pack('.length, -1).split(',');
    const value = verb === 'push' || verb === 'pop' ? rest.at(-1) : verb;
    if (verb === 'push') this.packs.push(this.pack);
    if (verb === 'pop') this.pack = this.packs.pop();
    // GCC takes a macro here for a label, and Clang expands it.
    if (value !== undefined) this.pack = value === '' ? undefined : /^\d+$/.test(value) ? Number(value) : 0;
    return true;
  }

  private endOfDeclaration(): number {
    const { tokens } = this;
    let isFunction = false;
    for (let at = this.at; at < tokens.length; at = afterBrackets(tokens, at)) {
      if (tokens[at] === ';') return at + 1;
      if (tokens[at] === '{' && isFunction) return afterBrackets(tokens, at);
      isFunction ||= tokens[at] === '(' && !ATTRIBUTE_WORDS.has(tokens[at - 1]);
    }
    return tokens.length;
  }

  private accept(token: string): boolean {
    if (this.next !== token) return false;
    this.at++;
    return true;
  }

  private expect(token: string): void {
    if (!this.accept(token)) throw new Unreadable();
  }

  private bracketed(): string[] {
    const open = this.at;
    this.at = afterBrackets(this.tokens, open);
    return this.tokens.slice(open + 1, this.at - 1);
  }

  private add(declaration: Declaration, at: number): void {
    if (!this.found.has(declaration[0]))
      this.found.set(declaration[0], { declaration, origin: this.source.origins[at] });
  }

  private topDeclaration(): void {
    const start = this.at;
    const specifiers = this.specifiers();
    const { isTypedef, base } = specifiers;
    if (isTypedef && this.next !== ';') {
      const typedefs = this.declarators(specifiers);
      // The others must be of the same type as the one that names the body.
      const owner = typedefs.find(([, type]) => typeof type !== 'string' && type[1] === '');
      for (const each of typedefs) {
        const [name, type, ...traits] = each;
        const isShared = owner !== undefined && each !== owner && typeof type !== 'string';
        this.add(isShared ? [name, owner[0] + type[1], ...traits] : each, start);
      }
    } else if (typeof base !== 'string' && base.kind === 'enum') {
      this.add([`enum {${base.values.split('=')[0]}}`, [base, '']], start);
    }
  }

  private specifiers(): Specifiers {
    const result: Specifiers = { isTypedef: false, base: '', qualifiers: '', traits: {} };
    const typeWords: string[] = [];
    for (let token = this.next; token !== undefined && isIdentifier(token); token = this.next) {
      if (ATTRIBUTE_WORDS.has(token)) {
        this.attributes(result.traits);
        continue;
      }
      if (TAG_WORDS.has(token)) {
        result.base = this.tagged(token, result.traits);
        continue;
      }
      if (token === 'typedef') result.isTypedef = true;
      else if (TYPE_WORDS.has(token)) typeWords.push(token);
      else if (QUALIFIERS.has(token)) result.qualifiers += `${token.replace(/^__|__$/g, '')} `;
      else if (!IDLE_WORDS.has(token)) {
        if (result.base !== '' || typeWords.length > 0) break;
        result.base = token;
      }
      this.at++;
      if (/typeof|^_Atomic$/.test(token) && this.next === '(') throw new Unreadable();
    }
    if (typeWords.length > 0) result.base = plainType(typeWords);
    if (result.base === '') throw new Unreadable();
    return result;
  }

  private attributes(traits: Traits): void {
    for (let word = this.next; word !== undefined && ATTRIBUTE_WORDS.has(word); word = this.next) {
      this.at++;
      const inside = this.bracketed();
      if (word === '_Alignas') traits.align = this.ask(`_Alignof(struct { _Alignas(${inside.join(' ')}) char a; })`);
      for (const [name = '', , ...rest] of splitAtCommas(word.startsWith('__attr') ? inside.slice(1, -1) : inside)) {
        const argument = rest.slice(0, -1).join(' ');
        const plain = name.replace(/^__|__$/g, '');
        if (plain === 'packed') traits.packed = true;
        else if (plain === 'mode') traits.mode = argument.replace(/^__|__$/g, '');
        else if (plain === 'vector_size') traits.vectorBytes = this.ask(argument);
        else if (plain === 'aligned' || plain === 'align')
          traits.align = this.ask(argument || '__alignof__(struct { char a __attribute__((aligned)); })');
        else if (/vector_type$|_struct$|^scalar_storage_order$|^address_space$/.test(plain)) throw new Unreadable();
      }
    }
  }

  /** A body that has a tag is a declaration of its own. */
  private tagged(kind: string, before: Traits): string | Body {
    const start = this.at++;
    const traits: Traits = {};
    this.attributes(traits);
    const tag = isIdentifier(this.next) ? `${kind} ${this.tokens[this.at++]}` : undefined;
    const underlying = kind === 'enum' && this.accept(':') ? this.specifiers().base : undefined;
    if (!this.accept('{')) return tag ?? '';
    const { pack } = this;
    const body: Body =
      kind === 'enum'
        ? { kind, values: this.enumerators(), base: typeof underlying === 'string' ? underlying : undefined }
        : { kind: kind === 'union' ? kind : 'struct', members: this.members(), pack };
    if (this.next !== '__declspec') this.attributes(traits);
    // Microsoft gives a record the alignment that is asked for before its keyword.
    if (before.align !== undefined && this.tokens[start - 1] === ')' && this.source.predefined.has('_MSC_VER')) {
      traits.align = before.align;
      before.align = undefined;
    }
    Object.assign(body, traits);
    if (tag !== undefined) this.add([tag, [body, '']], start);
    return tag ?? body;
  }

  private enumerators(): string {
    this.at--;
    const names = splitAtCommas(this.bracketed()).flatMap(([name]) => name ?? []);
    return names.map((name) => `${name}=${this.ask(name)}`).join(' ');
  }

  private members(): Declaration[] {
    const members: Declaration[] = [];
    while (!this.accept('}')) {
      if (this.accept('_Static_assert')) this.bracketed();
      else if (!this.accept(';')) {
        members.push(...this.declarators(this.specifiers()));
        this.accept(';');
      }
    }
    return members;
  }

  private declarators({ base, qualifiers, traits: shared }: Specifiers): Declaration[] {
    const declarations: Declaration[] = [];
    do {
      const traits = { ...shared };
      const { name, derivations } = this.declarator(traits);
      if (this.accept(':')) traits.bits = this.ask(this.bitWidth());
      this.attributes(traits);
      // What a function takes and gives has no bearing on a layout.
      const call = derivations.lastIndexOf('()');
      const plain: TypeFact = typeof base === 'string' ? qualifiers + base + derivations : [base, derivations];
      const type = call < 0 ? plain : `void${derivations.slice(call)}`;
      const hasTraits = Object.values(traits).some((value) => value !== undefined);
      declarations.push(hasTraits ? [name, type, traits] : [name, type]);
    } while (this.accept(','));
    if (this.next !== ';' && this.next !== '}') throw new Unreadable();
    return declarations;
  }

  private bitWidth(): string {
    const { tokens, at } = this;
    while (!/^[,;}]$|^__attribute/.test(this.next ?? ';')) this.at = afterBrackets(tokens, this.at);
    return tokens.slice(at, this.at).join(' ');
  }

  private declarator(traits: Traits): { name: string; derivations: string } {
    let pointers = '';
    for (this.attributes(traits); this.next !== undefined; this.attributes(traits)) {
      const token = this.next;
      if (token === '*' || token.startsWith('__ptr')) pointers += token;
      else if (!IDLE_WORDS.has(token) && !QUALIFIERS.has(token)) break;
      this.at++;
    }
    let inner = { name: '', derivations: '' };
    if (isIdentifier(this.next)) inner.name = this.tokens[this.at++];
    else if (this.accept('(')) {
      inner = this.declarator(traits);
      this.expect(')');
    }
    let suffixes = '';
    for (let token = this.next; token === '[' || token === '('; token = this.next) {
      const inside = this.bracketed().join(' ');
      suffixes = (token === '(' ? '()' : inside === '' ? '[]' : `[${this.ask(inside)}]`) + suffixes;
    }
    return { name: inner.name, derivations: pointers + suffixes + inner.derivations };
  }
}

export function findDeclarations(source: Preprocessed, ask: Ask): Map<string, Found> {
  const reader = new Reader(source, ask);
  reader.readAll();
  return reader.found;
}
