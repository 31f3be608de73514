// Writes the text of one inclusion of a library's header: what it brings in that the program does not have yet.

import { withPrivateMacros } from '../../../targets/private-macros';
import type { Doubt } from '../doubt';
import { BUILT_IN } from '../sources';
import type { Word, Words } from '../tokens/words';
import type { WatchedTarget } from '../watched-target';
import type { Variant } from './data';
import { type Declaration, type Group, splitType, type TypeFact, YIELDS } from './facts';
import { bodyOf, spellDeclaration, spellMacro } from './spelling';

/** How the library's configuration bears on one name. A macro's has `#` before it. */
export interface Judge {
  isRemoved(key: string): boolean;
  doubtAbout(key: string, group: Group, declaration?: Declaration): Doubt | undefined;
}

/** Whether its macro is from one of our headers. */
export function hasOurMacro({ macro }: Word): boolean {
  const file = macro?.file;
  return file?.isBuiltIn === true && file.content.path !== BUILT_IN;
}

export class HeaderWriter {
  /** The groups of which a setting has removed a part, which another header may still bring in. */
  readonly cutShort = new Set<Group>();
  private text = '';
  private doubt: Doubt | undefined = undefined;
  private readonly written = new Set<string>();

  constructor(
    private readonly target: WatchedTarget,
    private readonly words: Words,
    private readonly variant: Variant,
    private readonly judge: Judge,
    /** The operand of `#doubt` is an index into these. */
    private readonly doubts: (Doubt | undefined)[],
  ) {}

  write(groups: readonly Group[]): string {
    for (const group of groups) for (const declaration of group.types ?? []) this.declare(declaration, group);
    this.shieldFromMacros();
    for (const group of groups) for (const line of group.macros?.split('\n') ?? []) this.define(line, group);
    this.add('', undefined);
    const includes = groups.flatMap((group) => group.includes ?? []);
    return includes.map((header) => `#include <${header}>\n`).join('') + this.text;
  }

  private add(text: string, doubt: Doubt | undefined): void {
    if (doubt !== this.doubt) this.text += `#doubt ${this.doubts.push(doubt) - 1}\n`;
    this.doubt = doubt;
    this.text += text;
  }

  private isRemoved(key: string, group: Group): boolean {
    const isRemoved = this.judge.isRemoved(key);
    if (isRemoved) this.cutShort.add(group);
    return isRemoved;
  }

  private define(marked: string, group: Group): void {
    const yields = marked.startsWith(YIELDS);
    const line = yields ? marked.slice(1) : marked;
    const name = line.slice(0, line.search(/[ (]/));
    const word = this.words.get(name);
    const isTaken = word.macro !== undefined && (yields || word.macro.file === undefined);
    const key = `#${name}`;
    if (!isTaken && !this.isRemoved(key, group)) this.add(spellMacro(name, line), this.judge.doubtAbout(key, group));
  }

  /** The facts are what is left after macros, so a name in them such as `st_mtime` must not be expanded again. */
  private shieldFromMacros(): void {
    const names = [...new Set(this.text.match(/\b[A-Za-z_]\w*/g))].filter((name) => hasOurMacro(this.words.get(name)));
    const each = (line: (name: string) => string): string => names.map(line).join('');
    this.text =
      each((name) => `#pragma push_macro("${name}")\n#undef ${name}\n`) +
      this.text +
      each((name) => `#pragma pop_macro("${name}")\n`);
  }

  /** Whether the program has its own, or an earlier header has brought it in. */
  private isTaken([name, type]: Declaration): boolean {
    const body = bodyOf(type);
    if (body?.kind === 'enum' && this.isBound(body.values.slice(0, body.values.indexOf('=')))) return true;
    const [, tag] = name.split(' ');
    return tag === undefined ? this.isBound(name) : this.words.get(tag).tag?.isDefined === true;
  }

  private isBound(name: string): boolean {
    const word = this.words.get(name);
    const { binding, macro, kind } = word;
    const isDeclared = binding !== undefined && (binding.kind === 'variable' || !binding.isPredeclared);
    return isDeclared || kind !== 'name' || (macro !== undefined && !hasOurMacro(word));
  }

  private declare(declaration: Declaration, group: Group): void {
    const [name, type] = declaration;
    if (this.written.has(name)) return;
    this.written.add(name);
    if (this.isTaken(declaration) || this.isRemoved(name, group)) return;
    this.need(type, false);
    // Our stdarg.h must be able to declare it again.
    const own: Declaration = name === 'va_list' ? [name, '__builtin_va_list'] : declaration;
    const text = spellDeclaration(own, this.target.abi);
    const isForMsvc = this.target.compiler === 'msvc';
    this.add(isForMsvc ? withPrivateMacros(text) : text, this.judge.doubtAbout(name, group, declaration));
  }

  /** Declares what a type names. A tag has to come first only where its size is needed. */
  private need(type: TypeFact, needsSize: boolean): void {
    if (typeof type !== 'string') {
      const [body] = type;
      if ('members' in body) for (const [, member] of body.members) this.need(member, true);
      else if (body.kind === 'enum' && body.base !== undefined) this.need(body.base, true);
      return;
    }
    const { name, derivations } = splitType(type);
    const isHeld = derivations === '' ? needsSize : derivations.startsWith('[');
    const found = this.variant.find(name);
    if (found === undefined || (!isHeld && /^(?:struct|union) /.test(name))) return;
    this.declare(found.declaration, found.group);
    const [, named] = found.declaration;
    if (isHeld && typeof named === 'string') this.need(named, true);
  }
}
