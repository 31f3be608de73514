// Tells which records a name stands for in code that the parser has skipped. The types at file scope are the parser's.
// Of a function's own names it follows only the plainest declarations, `typedef T L;`, `using L = T;` and `T v`.

import { NONE } from '../../../../assembly/schema';
import { addTo } from '../../../base/add-to';
import { spendHeap } from '../../../base/heap';
import { isArithmeticWord } from '../parser/arithmetic-types';
import type { Kind } from '../tokens/kinds';
import type { CType } from '../types';
import type { Unit } from '../unit';
import type { KeptTokens } from './kept-tokens';

/** One of these types, or an array of it with so many dimensions. Types of several scopes may share a name. */
export interface Subject {
  types: readonly CType[];
  dimensions: number;
}

interface Local extends Subject {
  /** The index of the token that ends its scope. */
  until: number;
}

const AFTER_DECLARED_NAME = new Set<Kind>([';', ',', '=', ')', '(', '{', '[', ':']);
const NOT_IN_ALIAS = new Set<Kind>(['end', '}', ')', ']', 'typedef', 'using']);
/** How many qualifiers and the like may stand between a function's parameters and its body. */
const LONGEST_FUNCTION_TAIL = 16;

export class TypesInCode {
  /** By name, without any scopes. */
  private readonly tags = new Map<string, CType[]>();
  private readonly typedefs = new Map<string, CType[]>();
  /** By the position of the closing brace. */
  private readonly bodies = new Map<number, CType>();
  private readonly aliases = new Map<string, Local[]>();
  /** A function is here with the type of its result. */
  private readonly variables = new Map<string, Local[]>();
  /** By the index after each initialiser, for the next declarator of its declaration. */
  private readonly declared = new Map<number, readonly CType[]>();

  constructor(
    private readonly unit: Unit,
    private readonly tokens: KeptTokens,
  ) {
    for (const type of unit.defined) {
      if (type.row === NONE) continue;
      spendHeap(256);
      const end = unit.records.bodyEndOf(type);
      if (end !== NONE) this.bodies.set(end, type);
      const name = plainName(type);
      if (name !== undefined) addTo(type.isTagged && !unit.isCpp ? this.tags : this.typedefs, name, type);
    }
  }

  /** For each token in turn, with the innermost bracket that is open there. */
  pass(index: number, opening: number): void {
    const { tokens } = this;
    const kind = tokens.kind(index);
    if (kind === 'typedef' || (kind === 'using' && tokens.kind(index + 2) === '=')) this.alias(index, opening);
    if (kind !== 'name' || !AFTER_DECLARED_NAME.has(tokens.kind(index + 1))) return;
    const isReference = tokens.kind(index - 1) === '&' || tokens.kind(index - 1) === '&&';
    const last = tokens.withoutQualifiers(index - (isReference ? 2 : 1));
    const types = this.endingAt(last);
    const hidesOthers =
      isArithmeticWord(tokens.kind(last)) || tokens.kind(last) === '>' || tokens.kind(last) === '__auto_type';
    if (types.length === 0 && !hidesOthers) return;
    let dimensions = 0;
    for (let at = index + 1; tokens.kind(at) === '['; at = tokens.after(at)) dimensions++;
    this.declare(this.variables, index, { types, dimensions }, opening);
  }

  /** The types of the specifier whose last token this is. */
  endingAt(last: number): readonly CType[] {
    const { tokens } = this;
    const kind = tokens.kind(last);
    if (kind === '}') {
      const defined = this.bodies.get(tokens.list.position(last));
      return defined === undefined ? [] : [defined];
    }
    if (kind !== ')') return this.namedAt(last);
    const keyword = tokens.kind(tokens.partner(last) - 1);
    if (keyword !== 'typeof' && keyword !== 'decltype') return [];
    const variable = tokens.partner(last) === last - 2 ? this.variableAt(last - 1) : undefined;
    return variable?.dimensions === 0 ? variable.types : this.namedAt(last - 1);
  }

  namedAt(index: number): readonly CType[] {
    const { tokens } = this;
    if (tokens.kind(index) !== 'name') return [];
    const before = tokens.kind(index - 1);
    if (!this.unit.isCpp && (before === 'struct' || before === 'union')) return this.tags.get(tokens.text(index)) ?? [];
    return this.localAt(this.aliases, index)?.types ?? this.typedefs.get(tokens.text(index)) ?? [];
  }

  variableAt(index: number): Subject | undefined {
    if (this.tokens.kind(index) !== 'name') return undefined;
    const binding = this.tokens.list.word(index)?.binding;
    const global = binding?.kind === 'variable' ? { types: [binding.type], dimensions: 0 } : undefined;
    return this.localAt(this.variables, index) ?? global;
  }

  /** For the name in a declarator. `end` is the index after its initialiser, if it has one. */
  declaring(name: number, end?: number): readonly CType[] {
    const types = this.beforeDeclarators(this.tokens.beforePath(name));
    spendHeap(64);
    if (end !== undefined) this.declared.set(end, types);
    return types;
  }

  private beforeDeclarators(last: number): readonly CType[] {
    const { tokens } = this;
    let at = last;
    for (; tokens.kind(at) === ','; at -= tokens.kind(at - 1) === '*' ? 2 : 1) {
      const earlier = this.declared.get(at);
      if (earlier !== undefined) return earlier;
      for (at--; tokens.kind(at) === ']'; ) at = tokens.partner(at) - 1;
      if (tokens.kind(at) !== 'name') return [];
    }
    return this.endingAt(tokens.withoutQualifiers(at));
  }

  private alias(keyword: number, opening: number): void {
    const { tokens } = this;
    let end = keyword + 1;
    for (; tokens.kind(end) !== ';'; end = tokens.after(end)) if (NOT_IN_ALIAS.has(tokens.kind(end))) return;
    const isUsing = tokens.kind(keyword) === 'using';
    const name = isUsing ? keyword + 1 : end - 1;
    if (tokens.kind(name) !== 'name') return;
    const types = isUsing ? this.endingAt(tokens.withoutQualifiers(end - 1)) : this.declaring(name);
    if (types.length > 0) this.declare(this.aliases, name, { types, dimensions: 0 }, opening);
  }

  /** What is declared in parentheses lasts to the end of the body after them. */
  private declare(locals: Map<string, Local[]>, name: number, subject: Subject, opening: number): void {
    const { tokens } = this;
    let until = opening === NONE ? tokens.length : tokens.partner(opening);
    if (tokens.kind(opening) === '(') {
      const limit = until + LONGEST_FUNCTION_TAIL;
      while (until < limit && tokens.kind(until) !== '{' && tokens.kind(until) !== ';') until++;
      until = tokens.after(until) - 1;
    }
    spendHeap(192);
    addTo(locals, tokens.text(name), { ...subject, until });
  }

  private localAt(locals: Map<string, Local[]>, index: number): Local | undefined {
    const nested = locals.get(this.tokens.text(index));
    while (nested !== undefined && nested.length > 0 && nested[nested.length - 1].until < index) nested.pop();
    return nested?.at(-1);
  }
}

/** Without its keyword and its scopes. */
export function plainName({ name }: CType): string | undefined {
  return name?.slice(Math.max(name.lastIndexOf(' '), name.lastIndexOf(':')) + 1);
}
