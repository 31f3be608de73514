// Namespaces, classes, enums and the parameters of templates, each with the names that it declares.

import type { Inheritance } from '../../../assembly/class-schema';
import { spendHeap } from '../../base/heap';
import type { Doubt } from '../c/doubt';
import type { Failure } from '../c/reporter';
import { Scopes } from '../c/scopes';
import type { Word } from '../c/tokens/words';
import type { Binding, CType } from '../c/types';
import type { Base, Entity, IdleFunction, Instance, Pack } from './entities';
import { MAX_NAME_LENGTH } from './limits';

export interface Entry {
  entity: Entity;
  /** How many names had been declared before it. */
  order: number;
}

/** What a name on the tape has come to, and where it ends. */
export interface Resolution {
  entity: Entity;
  end: number;
  doubt: Doubt | undefined;
  dependentUses: number;
}

export class Scope {
  readonly names = new Map<Word, Entry>();
  /** A class or an enum, which a function or a variable of the same name hides. */
  tags: Map<Word, Entry> | undefined = undefined;
  /** Its inline namespaces, and those that a `using namespace` in it names. */
  readonly nominated: { scope: Scope; order: number }[] = [];
  packs: Map<Word, Pack> | undefined = undefined;
  /** By where each starts. A name is read twice where it may be a type, and that must not double at each level. */
  resolved: Map<number, Resolution> | undefined = undefined;
  /** Why it may have names that we do not know of. */
  gap: Failure | undefined = undefined;
  /** For an enum whose constants also belong to the scope round it. */
  isOpen = false;
  /** See Templated. */
  horizon = Number.POSITIVE_INFINITY;
  /** Whether it is, or is inside, an instance of a template. */
  isDependent: boolean;

  constructor(
    readonly kind: 'namespace' | 'class' | 'enum' | 'parameters',
    public parent: Scope | undefined,
    /** What goes before the names of its members, as in `net::`. */
    public prefix: string = parent?.prefix ?? '',
  ) {
    spendHeap(768);
    this.isDependent = parent?.isDependent ?? false;
  }

  nameOf({ text }: Word): string {
    return shortened(this.prefix + text);
  }
}

export function shortened(name: string): string {
  return name.length > MAX_NAME_LENGTH
    ? `${name.slice(0, MAX_NAME_LENGTH / 2)}...${name.slice(-MAX_NAME_LENGTH / 4)}`
    : name;
}

/** A member function that may be virtual. */
export interface Method {
  /** `~` for a destructor. */
  name: string;
  /** Where its declaration starts on the tape. */
  start: number;
  /** How many names had been declared before it. */
  order: number;
  /** Where its parameters open on the tape, or NONE if a typedef gives its type. */
  opening: number;
  /** The function's type, where `opening` is NONE. */
  type?: CType;
  saysVirtual: boolean;
  isPure: boolean;
  position: number;
}

export class ClassScope extends Scope {
  state: 'declared' | 'open' | 'defined' = 'declared';
  /** Reads its definition, which waits until that is needed. */
  pending: (() => void) | undefined = undefined;
  instance: Instance | undefined = undefined;
  readonly bases: Base[] = [];
  /** Direct or not, in the order of initialisation. */
  readonly virtualBases = new Set<ClassScope>();
  /** A sum of ClassTraits. */
  traits = 0;
  isFinal = false;
  /** Whether a base has a virtual function. */
  inheritsVirtual = false;
  readonly methods: Method[] = [];
  /** Set by the member in hand, if it is one. */
  idleFunction: IdleFunction | undefined = undefined;
  /** Settled by the first pointer to a member that needs it. */
  inheritance: Inheritance | undefined = undefined;
  /** The kinds of access that its data members have, a bit for each. */
  accesses = 0;

  constructor(
    parent: Scope,
    readonly type: CType,
    readonly word: Word | undefined,
    /** With its scopes, and without a keyword. */
    readonly name: string,
  ) {
    super('class', parent, `${name}::`);
  }
}

/** The scope that the parser is in. The names at file scope are also kept on their words, where C looks for them. */
export class CppScopes extends Scopes {
  readonly global = new Scope('namespace', undefined);
  current = this.global;
  order = 0;

  within<Result>(scope: Scope, work: () => Result): Result {
    const outer = this.current;
    this.current = scope;
    try {
      return work();
    } finally {
      this.current = outer;
    }
  }

  /** A scope for what is read later, but must see only what has been declared by now. */
  asOf(parent: Scope, horizon: number): Scope {
    return Object.assign(new Scope('parameters', parent), { horizon });
  }

  override ownBinding(word: Word | undefined): Binding | undefined {
    const entity = word && this.current.names.get(word)?.entity;
    return entity !== undefined && isBinding(entity) ? entity : undefined;
  }

  /** The constants of a plain enum go by the name of the scope round it. */
  override labelOf(word: Word): Word | string {
    const { current } = this;
    const scope = current.isOpen ? (current.parent ?? current) : current;
    return scope.prefix === '' ? word : scope.nameOf(word);
  }

  override bind(word: Word | undefined, entity: Entity, scope: Scope = this.current): void {
    if (word === undefined) return;
    scope.names.set(word, { entity, order: scope.names.get(word)?.order ?? this.order++ });
    if (scope === this.global) word.binding = isBinding(entity) ? entity : undefined;
    if (scope.isOpen) this.bind(word, entity, scope.parent);
  }

  override bindTag(word: Word, type: CType, scope: Scope = this.current): CType {
    scope.tags ??= new Map();
    scope.tags.set(word, { entity: type, order: this.order++ });
    if (scope === this.global) word.tag = type;
    return type;
  }
}

function isBinding(entity: Entity): entity is Binding {
  return entity.kind === 'type' || entity.kind === 'variable' || entity.kind === 'constant';
}
