// Gathers the types that a report refers to and does not show, while the report is made.

import { Builtin, DeclarationKind, NONE } from '../../assembly/schema';
import { spendHeap } from '../base/heap';
import { declaredName, shownDeclarations } from '../core/declarations';
import type { Mention, Program, Signature } from '../core/program';
import type { MentionReport, PointeeReport, SignatureReport, SizelessTypedefReport, TypeReport } from './report-types';
import { scalarReport } from './scalars';

export interface Definition {
  /** No other type in the report has it. */
  name: string;
  body: number;
  /** NONE for a type that has no name of its own, or has lost it to a later declaration. */
  declaration: number;
}

export class Definitions {
  /** It grows as its own members are reported. */
  private readonly list: Definition[] = [];
  private writtenCount = 0;
  /** By declaration, or by the complement of the body where there is none. */
  private readonly listed = new Map<number, Definition>();
  /** How many types have had each name. */
  private nameCounts: Map<string, number> | undefined;
  private declarationsByBody: Int32Array | undefined;

  /** The records and enums that have been mentioned, and are not listed yet. */
  private readonly mentioned = new Map<string, () => number>();

  constructor(private readonly program: Program) {}

  /** The types that those written so far refer or point to. Each must be written before the next is asked for. */
  *referred(): Iterable<Definition> {
    while (this.writtenCount < this.list.length) yield this.list[this.writtenCount++];
  }

  /** The same for those that are only mentioned. They come last, since to instantiate a template completes it for all. */
  *onlyMentioned(): Iterable<Definition> {
    yield* this.referred();
    for (const [name, define] of this.mentioned) {
      const body = define();
      if (body !== NONE && this.program.core.sizeBits(body) <= Number.MAX_SAFE_INTEGER) this.addUnlessShown(name, body);
      yield* this.referred();
    }
  }

  /** Has a declaration listed among those that are only mentioned. */
  mentionDeclaration(declaration: number): void {
    spendHeap(128);
    this.mentioned.set(declaredName(this.program, declaration), () => this.program.core.declarationBody(declaration));
  }

  sizelessTypedefs(): SizelessTypedefReport[] {
    const { program } = this;
    const typedefs = program.isPartial ? [] : (program.sizelessTypedefs?.() ?? []);
    return typedefs.map(({ name, position, type }) => ({
      name,
      place: program.locate(position),
      type: this.mention(type),
    }));
  }

  /** Notes the use of a Reference row. Returns the name that it is listed under, if that is not its own. */
  refer(reference: number): string | undefined {
    const { core } = this.program;
    const declaration = core.typeExtra(reference);
    if (declaration !== NONE && this.program.isShown(declaration)) return undefined;
    return this.add(this.program.spell(reference), core.typeInner(reference), declaration);
  }

  /** A pointee is never written out in place, since it may hold the pointer. */
  pointee(pointer: number): PointeeReport | undefined {
    const { program } = this;
    const pointee = program.pointeeOf?.(pointer);
    if (pointee === undefined) return undefined;
    const { spelling: name, isConst, body, failure, signature, plain } = pointee;
    const aliasOf = plain && this.mention(plain).name;
    spendHeap(128 + name.length);
    const sizeBits = typeof body === 'string' ? 0 : program.core.sizeBits(body);
    if (typeof body === 'string' || sizeBits > Number.MAX_SAFE_INTEGER)
      return {
        name,
        kind: typeof body === 'string' ? body : 'incomplete',
        isConst,
        ...(aliasOf !== undefined && aliasOf !== name && { aliasOf }),
        ...(failure && { failure }),
        ...(signature && { signature: this.signature(signature) }),
      };
    const facts = { isConst, sizeBits, ...scalarReport(program, body) };
    if (body < Builtin.Count) return { name, kind: 'builtin', ...facts };
    const refersTo = this.addUnlessShown(name, body);
    return { name, kind: 'reference', ...facts, ...(refersTo !== undefined && { refersTo }) };
  }

  /** The keys that only a C++ class has. */
  classKeys(record: number): Pick<TypeReport, 'virtualFunctions' | 'typeArguments'> {
    const virtualFunctions = this.program
      .virtualFunctionsOf?.(record)
      ?.map(({ name, signature }) => ({ name, ...(signature && { signature: this.signature(signature) }) }));
    const typeArguments = this.program.typeArgumentsOf?.(record)?.map((each) => this.mention(each));
    return { ...(virtualFunctions && { virtualFunctions }), ...(typeArguments && { typeArguments }) };
  }

  private signature({ result, parameters, ...rest }: Signature): SignatureReport {
    return { result: this.mention(result), parameters: parameters.map((each) => this.mention(each)), ...rest };
  }

  private mention({ spelling: name, body, define, isPointer, failure, pointee, signature }: Mention): MentionReport {
    const { core } = this.program;
    if (define !== undefined) this.mentioned.set(name, define);
    if (isPointer) return { name, scalar: 'pointer', ...(pointee && { pointee: this.mention(pointee) }) };
    if (body === NONE || core.sizeBits(body) > Number.MAX_SAFE_INTEGER)
      return { name, ...(failure && { failure }), ...(signature && { signature: this.signature(signature) }) };
    return { name, sizeBits: core.sizeBits(body), ...scalarReport(this.program, body) };
  }

  /** Returns the name that it is listed under, if that is not its own. */
  private addUnlessShown(name: string, body: number): string | undefined {
    const declaration = this.declarationOf(body);
    return declaration !== NONE && this.program.isShown(declaration) ? undefined : this.add(name, body, declaration);
  }

  private add(name: string, body: number, declaration: number): string | undefined {
    const key = declaration === NONE ? ~body : declaration;
    let definition = this.listed.get(key);
    if (definition === undefined) {
      spendHeap(256 + name.length);
      definition = { name: this.unusedName(name), body, declaration };
      this.listed.set(key, definition);
      this.list.push(definition);
    }
    return definition.name === name ? undefined : definition.name;
  }

  private unusedName(name: string): string {
    const { program } = this;
    if (this.nameCounts === undefined) {
      this.nameCounts = new Map();
      for (const row of shownDeclarations(program, DeclarationKind.Type)) {
        spendHeap(96);
        this.nameCounts.set(declaredName(program, row), 1);
      }
    }
    const count = (this.nameCounts.get(name) ?? 0) + 1;
    this.nameCounts.set(name, count);
    return count === 1 ? name : `${name} #${count}`;
  }

  private declarationOf(body: number): number {
    const { core } = this.program;
    if (this.declarationsByBody === undefined) {
      this.declarationsByBody = new Int32Array(core.typeCount).fill(NONE);
      for (let row = 0; row < core.declarationCount; row++)
        if (core.declarationKind(row) === DeclarationKind.Type)
          this.declarationsByBody[core.declarationBody(row)] = row;
    }
    return this.declarationsByBody[body] ?? NONE;
  }
}

export function positionOf({ core }: Program, { body, declaration }: Definition): number {
  return declaration === NONE ? core.typePosition(body) : core.declarationPosition(declaration);
}
