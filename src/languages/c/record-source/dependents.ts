// Finds what relies on the order of a struct's members and is not checked by reading the input again: initialisers,
// structured bindings, and assertions that we do not evaluate.
//
// The parser cannot record these. They are mostly in the bodies of functions, which it skips, and which may use types
// that we cannot lay out. So they are known by the kinds of the tokens round them. Each only leads to a warning, and
// the search is not complete: it misses, for one, a list that is a function's argument, or is in a macro that is not used.

import { NONE } from '../../../../assembly/schema';
import { addTo } from '../../../base/add-to';
import { spendHeap } from '../../../base/heap';
import { MAX_NESTING } from '../../../base/limits';
import type { Dependent } from '../../../core/record-source';
import type { Kind } from '../tokens/kinds';
import { type CType, Sort } from '../types';
import type { Unit } from '../unit';
import type { KeptTokens } from './kept-tokens';
import { type Subject, TypesInCode } from './types-in-code';

/** In C++, a name and a brace after one of these start a body. */
const BEFORE_BODY = new Set<Kind>(['struct', 'class', 'union', 'enum', 'namespace', 'access', 'virtual', ':', '->']);
const STARTS_CONSTANT = new Set<Kind>(['number', 'string', 'character', '-']);
/** A brace after one of these, or after its parentheses, opens a block of the same function. */
const BEFORE_BLOCK = new Set([
  ';',
  '{',
  '}',
  ':',
  'else',
  'do',
  'try',
  'if',
  'constexpr',
  'for',
  'while',
  'switch',
  'catch',
]);
const AFTER_PARAMETERS = new Set(['const', 'volatile', '&', '&&', 'noexcept', 'override', 'final']);

export class Dependents {
  private readonly found = new Map<CType, Dependent[]>();
  private readonly types: TypesInCode;

  /** `takesList` says whether braces give a struct's members their values, which a constructor does in their place. */
  constructor(
    private readonly unit: Unit,
    private readonly tokens: KeptTokens,
    private readonly takesList: (record: CType) => boolean,
  ) {
    this.types = new TypesInCode(unit, tokens);
    /** The open brackets, each with what a `return` in it gives. */
    const open: { opening: number; results: readonly CType[] }[] = [];
    for (let index = 0; index < tokens.length; index++) {
      const kind = tokens.kind(index);
      const { opening = NONE, results = [] } = open.at(-1) ?? {};
      this.types.pass(index, opening);
      if (kind === '{') this.braces(index, results);
      else if (kind === '(' && unit.isCpp) this.parentheses(index);
      else if (kind === '[' && unit.isCpp) this.binding(index);
      else if (kind === '_Static_assert' || (kind === 'name' && tokens.text(index) === 'static_assert'))
        this.assertion(index);
      if (tokens.partner(index) > index) {
        spendHeap(16);
        open.push({ opening: index, results: kind === '{' && unit.isCpp ? (this.resultsOf(index) ?? results) : [] });
      } else if (tokens.partner(index) !== NONE) {
        open.pop();
      }
    }
  }

  of(record: CType): readonly Dependent[] {
    return this.found.get(record) ?? [];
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
      if (tokens.kind(at) !== 'sizeof' && tokens.kind(at) !== '__builtin_offsetof' && tokens.text(at) !== 'offsetof')
        continue;
      const operandEnd = tokens.after(at + 1);
      for (; at + 1 < operandEnd; at++)
        for (const type of this.types.namedAt(at + 1)) this.addDependent(type.plain, 'assertion', keyword);
    }
  }

  private braces(opening: number, results: readonly CType[]): void {
    const subject =
      this.tokens.text(opening - 1) === 'return' ? { types: results, dimensions: 0 } : this.subjectOf(opening);
    if (subject === undefined) return;
    for (const type of subject.types) this.walk(type, subject.dimensions, opening, 0);
  }

  /** As in `T a[2] = {`, `(T){` and, in C++, `T a{` and `T{`. */
  private subjectOf(opening: number): Subject | undefined {
    const { tokens, types } = this;
    const hasEquals = tokens.kind(opening - 1) === '=';
    const isLiteral = tokens.kind(opening - 1) === ')';
    if (!hasEquals && !isLiteral && !this.unit.isCpp) return undefined;
    const beforeLiteral = tokens.partner(opening - 1) - 1;
    if (isLiteral && tokens.kind(beforeLiteral) === 'name' && tokens.text(beforeLiteral) !== 'return') return undefined;
    let at = tokens.withoutQualifiers(hasEquals || isLiteral ? opening - 2 : opening - 1);
    let dimensions = 0;
    for (; tokens.kind(at) === ']'; dimensions++) at = tokens.partner(at) - 1;
    if (isLiteral) return { types: types.endingAt(at), dimensions };
    if (tokens.kind(at) !== 'name') return undefined;
    const named = hasEquals ? [] : types.namedAt(at);
    if (named.length === 0) return { types: types.declaring(at, tokens.after(opening)), dimensions };
    return BEFORE_BODY.has(tokens.kind(tokens.beforePath(at))) ? undefined : { types: named, dimensions };
  }

  /** What the function returns whose body opens here. Undefined for a block of the function round it. */
  private resultsOf(opening: number): readonly CType[] | undefined {
    const { tokens, types } = this;
    let at = opening - 1;
    if (tokens.kind(at) === 'name' && tokens.kind(tokens.beforePath(at)) === '->') return types.namedAt(at);
    while (AFTER_PARAMETERS.has(tokens.text(at))) at--;
    const head = tokens.kind(at) === ')' ? tokens.partner(at) - 1 : at;
    if (BEFORE_BLOCK.has(tokens.text(head))) return undefined;
    const name = [head - 1, head - 2].find((index) => tokens.kind(index) === 'operator') ?? head;
    return head !== at && (name !== head || tokens.kind(name) === 'name') ? types.declaring(name) : [];
  }

  /** C++20's `T a(1, 2)` and `T(1, 2)`. Only a value among the items tells them from a function's parameters. */
  private parentheses(opening: number): void {
    const { tokens, types } = this;
    if (tokens.kind(opening - 1) !== 'name') return;
    const named = types.namedAt(opening - 1);
    const subjects =
      named.length > 0 ? named : types.endingAt(tokens.withoutQualifiers(tokens.beforePath(opening - 1)));
    const items = subjects.length === 0 ? [] : this.itemsIn(opening);
    // A variable by itself may be copied.
    const isValue = (item: number): boolean =>
      STARTS_CONSTANT.has(tokens.kind(item)) ||
      (items.length > 1 && types.namedAt(item).length === 0 && types.variableAt(item) !== undefined);
    if (items.some(isValue)) for (const type of subjects) this.walk(type, 0, opening, 0);
  }

  /** As in `auto [a, b] = v;`, `auto &[a, b] = f();` and `for (auto [a, b] : array)`. */
  private binding(opening: number): void {
    const { tokens } = this;
    const isReference = tokens.kind(opening - 1) === '&' || tokens.kind(opening - 1) === '&&';
    if (tokens.kind(tokens.withoutQualifiers(opening - (isReference ? 2 : 1))) !== '__auto_type') return;
    const name = tokens.after(opening) + 1;
    const named = this.types.namedAt(name);
    const subject = named.length > 0 ? { types: named, dimensions: 0 } : this.types.variableAt(name);
    const isCalled = tokens.kind(name + 1) === '(' || tokens.kind(name + 1) === '{';
    const next = tokens.kind(isCalled ? tokens.after(name + 1) : name + 1);
    const isWhole = next === ';' || next === ')' || next === '}';
    if (isWhole && subject?.dimensions === Number(tokens.kind(name - 1) === ':'))
      for (const type of subject.types) this.addDependent(type.plain, 'binding', opening);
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
    if (!isArray && !items.every(isDesignated) && !isZeros) this.addDependent(plain, 'initialiser', opening);
    // C++ wants designators in the order of the members.
    else if (!isArray && this.unit.isCpp && items.length > 1) this.addDependent(plain, 'designators', opening);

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
      else if (STARTS_CONSTANT.has(tokens.kind(at))) this.addWithoutBraces(part, at);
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
