// Finds what relies on the order of a struct's members and is not checked by reading the input again: initialisers that
// give values by position, and assertions that we do not evaluate. Most of them are in text that the parser skips, such
// as the bodies of functions, so they are known by the tokens round them. Each only leads to a warning.

import { NONE } from '../../../../assembly/schema';
import { addTo } from '../../../base/add-to';
import { spendHeap } from '../../../base/heap';
import { MAX_NESTING } from '../../../base/limits';
import type { Dependent } from '../../../core/record-source';
import { type CType, Sort } from '../types';
import type { Unit } from '../unit';
import { isRecordKeyword, type KeptTokens } from './kept-tokens';

const QUALIFIER = /^_*(?:const|volatile|static|extern|constexpr|register|inline|thread_local|Thread_local)_*$/;
/** In C++, a name and a brace after one of these start a body. */
const BEFORE_BODY = /^(?:struct|class|union|enum|namespace|public|protected|private|virtual|:|->)$/;
const MEASURES = /^(?:sizeof|(?:__builtin_)?offsetof)$/;

/** What braces initialise: one of these types, or an array of it with so many dimensions. */
interface Subject {
  types: readonly CType[];
  dimensions: number;
}

export class Dependents {
  private readonly found = new Map<CType, Dependent[]>();
  /** By name, without any scopes. */
  private readonly tags = new Map<string, CType[]>();
  private readonly typedefs = new Map<string, CType[]>();
  /** By the position of the closing brace. */
  private readonly bodies = new Map<number, CType>();
  /** By the index after each initialiser, for the next declarator of its declaration. */
  private readonly declared = new Map<number, readonly CType[]>();

  /** `takesList` says whether braces give a struct's members their values, which a constructor does in their place. */
  constructor(
    private readonly unit: Unit,
    private readonly tokens: KeptTokens,
    private readonly takesList: (record: CType) => boolean,
  ) {
    for (const type of unit.defined) this.list(type);
    for (let index = 0; index < tokens.length; index++) {
      const kind = tokens.kind(index);
      if (kind === '{') this.braces(index);
      else if (kind === 'name' && /^(?:_S|s)tatic_assert$/.test(tokens.text(index))) this.assertion(index);
    }
  }

  of(record: CType): readonly Dependent[] {
    return this.found.get(record) ?? [];
  }

  private list(type: CType): void {
    if (type.row === NONE) return;
    spendHeap(256);
    const end = this.unit.records.bodyEndOf(type);
    if (end !== NONE) this.bodies.set(end, type);
    const name = plainName(type);
    const byName = type.isTagged && !this.unit.isCpp ? this.tags : this.typedefs;
    if (name !== undefined && byName.get(name)?.push(type) === undefined) byName.set(name, [type]);
  }

  private addDependent(record: CType, kind: Dependent['kind'], index: number): void {
    spendHeap(64);
    const dependent = { kind, position: this.tokens.list.position(index) };
    addTo(this.found, record, dependent);
  }

  private assertion(keyword: number): void {
    const { tokens, unit } = this;
    if (unit.sourceMap?.assertions.has(tokens.list.position(keyword))) return;
    const end = tokens.partner(keyword + 1);
    for (let at = keyword + 2; at < end; at++) {
      if (!MEASURES.test(tokens.text(at))) continue;
      const operandEnd = tokens.after(at + 1);
      for (; at + 1 < operandEnd; at++)
        for (const type of this.typesNamedAt(at + 1)) this.addDependent(type.plain, 'assertion', keyword);
    }
  }

  private braces(opening: number): void {
    const subject = this.subjectOf(opening);
    if (subject === undefined) return;
    for (const type of subject.types) this.walk(type, subject.dimensions, opening, 0);
  }

  /** As in `T a[2] = {`, `(T){` and, in C++, `T a{` and `T{`. */
  private subjectOf(opening: number): Subject | undefined {
    const { tokens } = this;
    const hasEquals = tokens.kind(opening - 1) === '=';
    const isLiteral = tokens.kind(opening - 1) === ')';
    if (!hasEquals && !isLiteral && !this.unit.isCpp) return undefined;
    const beforeLiteral = tokens.partner(opening - 1) - 1;
    if (isLiteral && tokens.kind(beforeLiteral) === 'name' && tokens.text(beforeLiteral) !== 'return') return undefined;
    let at = this.withoutQualifiers(hasEquals || isLiteral ? opening - 2 : opening - 1);
    let dimensions = 0;
    for (; tokens.kind(at) === ']'; dimensions++) at = tokens.partner(at) - 1;
    if (tokens.kind(at) !== 'name') return undefined;
    const named = hasEquals ? [] : this.typesNamedAt(at);
    if (isLiteral) return { types: named, dimensions };
    if (named.length > 0) {
      while (tokens.kind(at - 1) === '::') at -= 2;
      return BEFORE_BODY.test(tokens.text(at - 1)) ? undefined : { types: named, dimensions };
    }
    const types = this.typesDeclaring(at);
    spendHeap(64);
    this.declared.set(tokens.after(opening), types);
    return { types, dimensions };
  }

  /** For the name in a declarator. */
  private typesDeclaring(name: number): readonly CType[] {
    const { tokens } = this;
    let at = name - 1;
    while (tokens.kind(at) === '::') at -= 2;
    for (; tokens.kind(at) === ','; at -= tokens.kind(at - 1) === '*' ? 2 : 1) {
      const earlier = this.declared.get(at);
      if (earlier !== undefined) return earlier;
      for (at--; tokens.kind(at) === ']'; ) at = tokens.partner(at) - 1;
      if (tokens.kind(at) !== 'name') return [];
    }
    at = this.withoutQualifiers(at);
    const defined = tokens.kind(at) === '}' ? this.bodies.get(tokens.list.position(at)) : undefined;
    return defined === undefined ? this.typesNamedAt(at) : [defined];
  }

  /** Moves back over qualifiers and attributes. */
  private withoutQualifiers(last: number): number {
    const { tokens } = this;
    for (let at = last; ; at--) {
      if (tokens.kind(at) === ')' && tokens.text(tokens.partner(at) - 1).startsWith('__attribute'))
        at = tokens.partner(at) - 1;
      else if (!QUALIFIER.test(tokens.text(at))) return at;
    }
  }

  private typesNamedAt(index: number): readonly CType[] {
    const { tokens } = this;
    const isTag = !this.unit.isCpp && isRecordKeyword(tokens.text(index - 1));
    return (isTag ? this.tags : this.typedefs).get(tokens.text(index)) ?? [];
  }

  /** Goes through the items between braces. */
  private walk(type: CType, dimensions: number, opening: number, depth: number): void {
    const { tokens } = this;
    const { plain } = type;
    const isArray = dimensions > 0 || plain.sort === Sort.Array;
    if (depth > MAX_NESTING || !(isArray || (plain.isRecord && this.takesList(plain)))) return;
    const items = this.itemsIn(opening);
    // `{0}` fits every order.
    if (items.length === 1 && tokens.text(items[0]) === '0') return;
    const parts = this.unit.records.partsOf(plain) ?? [];
    const isDesignated = (item: number): boolean =>
      tokens.kind(item) === '.' || tokens.kind(item) === '[' || tokens.kind(item + 1) === ':';
    const isZeros = items.length === 1 && tokens.kind(items[0]) === '{' && tokens.text(items[0] + 1) === '0';
    // C++ wants designators in the order of the members.
    const needsOrder = !items.every(isDesignated) || (this.unit.isCpp && items.length > 1);
    if (!isArray && needsOrder && !isZeros) this.addDependent(plain, 'initialiser', opening);

    for (const [count, item] of items.entries()) {
      let at = item;
      let part: CType | undefined = type;
      let left = dimensions;
      const enter = (member: CType | undefined): void => {
        part = left > 0 ? part : part?.plain.sort === Sort.Array ? part.plain.inner : member;
        left = Math.max(0, left - 1);
      };
      if (!isDesignated(item)) enter(parts[count]?.type);
      for (
        ;
        tokens.kind(at) === '.' || tokens.kind(at) === '[';
        at = tokens.kind(at) === '.' ? at + 2 : tokens.after(at)
      )
        enter(tokens.kind(at) === '.' ? this.memberNamed(part, at + 1) : undefined);
      if (tokens.kind(at) === '=') at++;
      if (part === undefined) continue;
      if (tokens.kind(at) === '{') this.walk(part, left, at, depth + 1);
      else if (/^(?:number|string|character|-)$/.test(tokens.kind(at))) this.addWithoutBraces(part, at);
    }
  }

  /** A constant in the place of a struct is the value of its first member. */
  private addWithoutBraces(type: CType, item: number): void {
    let element = type.plain;
    while (element.sort === Sort.Array && element.inner !== undefined) element = element.inner.plain;
    if (element.isRecord && this.takesList(element)) this.addDependent(element, 'initialiser', item);
  }

  private memberNamed(record: CType | undefined, index: number): CType | undefined {
    const word = this.tokens.kind(index) === 'name' ? this.tokens.list.word(index) : undefined;
    let member = record && word && this.unit.records.membersByName(record.plain)?.get(word);
    while (member?.next !== undefined) member = member.next;
    return member?.type;
  }

  /** Where each starts. There are none if the braces hold statements. */
  private itemsIn(opening: number): number[] {
    const { tokens } = this;
    const items: number[] = [];
    for (let at = opening + 1, startsItem = true; at < tokens.partner(opening); at = tokens.after(at)) {
      if (tokens.kind(at) === ';') return [];
      if (startsItem) items.push(at);
      startsItem = tokens.kind(at) === ',';
    }
    spendHeap(items.length * 16);
    return items;
  }
}

/** Without its keyword and its scopes. */
export function plainName({ name }: CType): string | undefined {
  return name?.slice(Math.max(name.lastIndexOf(' '), name.lastIndexOf(':')) + 1);
}
