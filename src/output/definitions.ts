// Gathers the types that a report refers to and does not show, while the report is made.

import { Builtin, DeclarationKind, NONE, TypeKind } from '../../assembly/schema';
import { spendHeap } from '../base/heap';
import { declaredName, shownDeclarations } from '../core/declarations';
import type { Mention, Program, Signature } from '../core/program';
import type { MentionReport, PointeeReport, SignatureReport, TypeReport } from './report-types';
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
  readonly list: Definition[] = [];
  /** By declaration, or by the complement of the body where there is none. */
  private readonly listed = new Map<number, Definition>();
  /** How many types have had each name. */
  private nameCounts: Map<string, number> | undefined;
  private declarationsByBody: Int32Array | undefined;

  /** With `isThorough` it also lists the types that are only mentioned, and has templates instantiated for that. */
  constructor(
    private readonly program: Program,
    private readonly isThorough: boolean = false,
  ) {}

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
    const pointee = program.pointeeOf?.(pointer, this.isThorough);
    if (pointee === undefined) return undefined;
    const { spelling: name, isConst, body, failure, signature, aliasOf } = pointee;
    spendHeap(128 + name.length);
    const sizeBits = typeof body === 'string' ? 0 : program.core.sizeBits(body);
    if (typeof body === 'string' || sizeBits > Number.MAX_SAFE_INTEGER)
      return {
        name,
        kind: typeof body === 'string' ? body : 'incomplete',
        isConst,
        ...(aliasOf !== undefined && { aliasOf }),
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
      .virtualFunctionsOf?.(record, this.isThorough)
      ?.map(({ name, signature }) => ({ name, ...(signature && { signature: this.signature(signature) }) }));
    const typeArguments = this.program.typeArgumentsOf?.(record, this.isThorough)?.map((each) => this.mention(each));
    return { ...(virtualFunctions && { virtualFunctions }), ...(typeArguments && { typeArguments }) };
  }

  private signature({ result, parameters, isVariadic }: Signature): SignatureReport {
    return { result: this.mention(result), parameters: parameters.map((each) => this.mention(each)), isVariadic };
  }

  private mention({ spelling: name, body, isPointer, failure, pointee, signature }: Mention): MentionReport {
    const { core } = this.program;
    if (isPointer) return { name, scalar: 'pointer', ...(pointee && { pointee: this.mention(pointee) }) };
    if (body === NONE || core.sizeBits(body) > Number.MAX_SAFE_INTEGER)
      return { name, ...(failure && { failure }), ...(signature && { signature: this.signature(signature) }) };
    if (this.isThorough && (core.isRecord(body) || core.typeKind(body) === TypeKind.Enum))
      this.addUnlessShown(name, body);
    return { name, sizeBits: core.sizeBits(body), ...scalarReport(this.program, body) };
  }

  /** Returns the name that it is listed under, if that is not its own. */
  addUnlessShown(name: string, body: number): string | undefined {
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
