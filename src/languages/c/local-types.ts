// Types that are defined inside functions. C gives them no name outside, so they are read only when one is asked for,
// as `s` or `FUNCTION::s`, and a type at file scope goes first.

import { NONE } from '../../../assembly/schema';
import { cProblems } from './problems';
import type { Failure } from './reporter';
import type { Content } from './sources';
import type { Token } from './tokens/token';
import type { CType } from './types';
import type { Unit } from './unit';

interface Request {
  keyword: string | undefined;
  inFunction: string | undefined;
  name: string;
  found: Found[];
}

/** What a function's body would have added to the unit. It is added only if one of its types is chosen. */
export interface Body {
  name: string;
  types: readonly CType[];
  /** Its anchors, which are hidden. */
  firstAnchor: number;
  endAnchor: number;
  warnings: readonly Failure[];
}

interface Found {
  type: CType;
  body: Body;
}

const REQUEST = /^(?:(struct|union|enum) )?(?:([\p{ID_Continue}$]+)::)?([\p{ID_Continue}$]+)$/u;

export class LocalTypes {
  private readonly requests: Request[] = [];
  /** Where an included file seems to define a name that is asked for. */
  private readonly mentions = new Map<Content, number[]>();

  constructor(
    private readonly unit: Unit,
    asked: string | readonly string[] | undefined,
  ) {
    if (asked === undefined) return;
    for (const text of new Set([asked].flat())) {
      const [, keyword, inFunction, name] = REQUEST.exec(text) ?? [];
      if (name !== undefined) this.requests.push({ keyword, inFunction, name, found: [] });
    }
  }

  /** Whether the body that starts at the position is worth reading. */
  mayBeIn(name: Token, position: number): boolean {
    const isOpen = (request: Request): boolean =>
      request.inFunction === undefined ? !this.isAtFileScope(request) : request.inFunction === name.text;
    if (!this.requests.some(isOpen)) return false;
    const { sources } = this.unit;
    if (sources.isOwn(position)) return true;
    const { content, base } = sources.fileAt(position);
    const next = this.mentionsIn(content).find((offset) => offset > position - base);
    return next !== undefined && content.text.lastIndexOf('\n}', next - 2) < position - base;
  }

  add(body: Body): void {
    for (const type of body.types) {
      const [name, keyword] = type.name?.split(' ').reverse() ?? [];
      for (const request of this.requests) {
        const matches = (request.keyword ?? keyword) === keyword && (request.inFunction ?? body.name) === body.name;
        if (matches && request.name === name) request.found.push({ type, body });
      }
    }
  }

  /** At the end of the input, puts the first type of each name with those at file scope. */
  declare(): void {
    if (this.requests.length === 0) return;
    const { defined, anchors, reporter } = this.unit;
    const chosen = this.requests.flatMap((request) => this.choose(request) ?? []);
    const rivals = new Set(this.requests.flatMap(({ found }) => found.map(({ type }) => type)));
    for (const body of new Set(chosen.map((found) => found.body))) {
      // The chosen type may be made of the others.
      for (const type of body.types) {
        const isChosen = chosen.some((found) => found.type === type);
        if (isChosen || (type.cause === undefined && !rivals.has(type))) defined.push(type);
      }
      anchors.setHidden(body.firstAnchor, body.endAnchor, false);
      for (const warning of body.warnings) reporter.report(warning, 'warning');
    }
  }

  private choose(request: Request): Found | undefined {
    const { found, name, inFunction } = request;
    if (found.length === 0 || (inFunction === undefined && this.isAtFileScope(request))) return undefined;
    const [{ type, body }] = found;
    // `typedef struct s {...} s;` is one type with two names.
    const other = found.find((each) => each.type.plain !== type.plain);
    if (other !== undefined)
      this.unit.reporter.warn(other.type.position, cProblems.anotherLocalType(name, body.name, other.body.name));
    if (inFunction !== undefined) type.label = type.name?.replace(/\S+$/, () => `${inFunction}::${name}`);
    return found[0];
  }

  private isAtFileScope({ keyword, name }: Request): boolean {
    const { tag, binding } = this.unit.words.get(name);
    if (tag?.isDefined && tag.name?.startsWith(keyword ?? '')) return true;
    return keyword === undefined && binding?.kind === 'type' && binding.type.row !== NONE;
  }

  private mentionsIn(content: Content): number[] {
    let offsets = this.mentions.get(content);
    if (offsets === undefined) {
      const names = `(?:${this.requests.map(({ name }) => name.replaceAll('$', '\\$')).join('|')})`;
      const definition = new RegExp(`\\b${names}\\s*\\{|\\}\\s*${names}\\s*;`, 'g');
      offsets = Array.from(content.text.matchAll(definition), ({ index }) => index);
      this.mentions.set(content, offsets);
    }
    return offsets;
  }
}
