// A TypeScript module for the types of a report: their interfaces first, then the runtime, then the generated code.

import type { NamedTypeReport, Report } from '../../output/report-types';
import { Planner } from '../planner';
import * as runtime from '../runtime';
import type { Enumerators, Plan, RecordPlan } from '../runtime/plan';
import { isLone } from '../runtime/plan';
import { tailLengthOf } from '../tail-length';
import { Generator } from './generator';
import { docComment, numberLiteral, objectLiteral, propertyKey } from './literals';
import { exporting, type ModuleName, ModuleNames } from './module-names';
import { type Declarer, type Direction, TypeWriter } from './type-writer';

export interface BindingsOptions {
  /** The text of src/codec/runtime, with no imports or exports. */
  runtime: string;
  /** Names the source in the heading. */
  fileName: string;
  strings: boolean;
}

export function bindingsLines(report: Report, options: BindingsOptions): string[] {
  return new Bindings(report, options).lines();
}

/** A bit-field that does not fill whole bytes has no offset in bytes, as in C. */
function offsetLines({ fields }: RecordPlan): string[] {
  const firstBit = (plan: Plan): number => ('firstBit' in plan ? plan.firstBit : 0);
  const isWhole = (plan: Plan): boolean => !('bits' in plan) || plan.bits === plan.size * 8;
  const literal = (entries: [string, number][]): string =>
    `{ ${entries.map(([name, offset]) => `${propertyKey(name)}: ${offset}`).join(', ')} }`;
  return [
    `  offsetBytes: ${literal(fields.filter(({ plan }) => isWhole(plan)).map(({ name, offset }) => [name, offset]))},`,
    `  offsetBits: ${literal(fields.map(({ name, offset, plan }) => [name, offset * 8 + firstBit(plan)]))},`,
  ];
}

class Bindings implements Declarer {
  private readonly planner: Planner;
  private readonly names: ModuleNames;
  private readonly generator = new Generator(true);
  private readonly types = new TypeWriter(this);
  private readonly declarations: string[] = [];
  /** The names that the report's own types have claimed. */
  private readonly claimed = new Map<string, ModuleName>();
  private readonly withValue = new Set<ModuleName>();
  private readonly interfaces = new Map<RecordPlan, Record<Direction, string>>();

  constructor(
    private readonly report: Report,
    private readonly options: BindingsOptions,
  ) {
    this.planner = new Planner(report, options.strings);
    this.names = new ModuleNames(options.runtime);
  }

  lines(): string[] {
    const { report, names, options } = this;
    const codecs = this.namedPlans().flatMap(([type, plan, name]) => this.codecLines(type, plan, name));
    this.declareConstants();
    const ours = (list: string[]): string => list.filter((name) => names.isFree(name)).join(', ');
    return [
      docComment(
        `Written by layout-wasm bindings from ${options.fileName}, for ${report.target} and ${report.compiler}. Edits will be lost.`,
      ),
      '',
      ...this.declarations.flatMap((declaration) => [declaration, '']),
      options.runtime,
      '// Not every module has a use for all of these.',
      `void [${Object.keys(runtime).join(', ')}];`,
      '',
      ...this.generator.statements,
      '',
      ...codecs,
      ...names.exportLines((name) => !this.withValue.has(name)),
      `export { ${ours(['CodecError'])} };`,
      `export type { ${ours(['Bytes', 'CodecErrorCode', 'TypeCodec'])} };`,
    ];
  }

  record(plan: RecordPlan, direction: Direction): string | undefined {
    const declared = this.planner.declaredNames.get(plan);
    if (declared === undefined) return undefined;
    let known = this.interfaces.get(plan);
    if (known === undefined) {
      const [decoded, input] = [this.types.bodyOf(plan, 'decoded'), this.types.bodyOf(plan, 'input')];
      const name = this.nameFor(declared);
      const inputName = input === decoded ? name : this.names.claim(`${name.exported}Input`);
      this.declarations.push(`${exporting(name)}interface ${name.local} ${decoded}`);
      if (inputName !== name) this.declarations.push(`${exporting(inputName)}interface ${inputName.local} ${input}`);
      known = { decoded: name.local, input: inputName.local };
      this.interfaces.set(plan, known);
    }
    return known[direction];
  }

  enumeration(enumerators: Enumerators): string {
    const known = this.generator.enumNames.get(enumerators);
    if (known !== undefined) return known;
    const declared = this.planner.declaredNames.get(enumerators);
    const literal = `${objectLiteral(enumerators)} as const`;
    const name = declared === undefined ? undefined : this.nameFor(declared);
    const local = name?.local ?? `members$${this.generator.enumNames.size + 1}`;
    this.declarations.push(name === undefined ? `const ${local} = ${literal};` : this.enumText(name, literal));
    this.generator.enumNames.set(enumerators, local);
    return local;
  }

  private enumText(name: ModuleName, value: string): string {
    const [start, { local }] = [exporting(name), name];
    this.withValue.add(name);
    return `${start}const ${local} = ${value};\n${start}type ${local} = (typeof ${local})[keyof typeof ${local}];`;
  }

  private nameFor(declared: string): ModuleName {
    const name = this.claimed.get(declared) ?? this.names.claim(declared);
    this.claimed.set(declared, name);
    return name;
  }

  /** Typedefs choose their names first, as C gives them the bare name. `typedef struct s s` is one type, not two. */
  private namedPlans(): [NamedTypeReport, Plan, ModuleName][] {
    const { planner, claimed } = this;
    const plans = new Map(this.report.types.map((type) => [type, planner.planOf(type)]));
    const isTag = (name: string): boolean => name.includes(' ');
    const merged = new Set<string>();
    for (const [{ name }, plan] of plans) {
      if (isTag(name)) continue;
      const own = this.nameFor(name);
      const inner = planner.declaredNames.get(
        'members' in plan ? plan : ('enumerators' in plan && plan.enumerators) || {},
      );
      if (inner === undefined || !isTag(inner) || inner.slice(inner.indexOf(' ') + 1) !== name) continue;
      claimed.set(inner, own);
      merged.add(inner);
    }
    return [...plans]
      .filter(([{ name }]) => !merged.has(name))
      .map(([type, plan]) => [type, plan, this.nameFor(type.name)]);
  }

  private codecLines(type: NamedTypeReport, plan: Plan, name: ModuleName): string[] {
    const [decoded, input] = [this.types.typeOf(plan, 'decoded'), this.types.typeOf(plan, 'input')];
    if ('enumerators' in plan && plan.enumerators !== undefined) {
      const members = this.enumeration(plan.enumerators);
      if (members !== name.local) this.declarations.push(this.enumText(name, members));
      return [];
    }
    this.withValue.add(name);
    if (decoded !== name.local) this.declarations.push(`${exporting(name)}type ${name.local} = ${decoded};`);
    const parameters = [name.local, input, ...(isLone(plan) ? [`{ value: ${name.local} }`] : [])];
    const members = this.generator.codecMembers(type.name, plan, tailLengthOf(plan, this.planner, undefined));
    const codec = `codec$${this.withValue.size}`;
    this.generator.statements.push(`const ${codec}: TypeCodec<unknown> = {\n${members.join('\n')}\n};`);
    return [
      docComment(`${type.name}${type.doubt === undefined ? '' : `. Its layout may be wrong: ${type.doubt}`}`),
      `${exporting(name)}const ${name.local} = {`,
      `  ...(${codec} as TypeCodec<${parameters.join(', ')}>),`,
      `  sizeBytes: ${plan.size},`,
      `  alignBytes: ${type.fieldAlignBits / 8},`,
      ...('members' in plan ? offsetLines(plan) : []),
      '} as const;',
      '',
    ];
  }

  /** Those of the layout language, and the members of enums that have no name. */
  private declareConstants(): void {
    const inEnums = new Set(this.report.types.flatMap(({ names = [] }) => names));
    for (const { name: declared, value } of this.report.constants) {
      if (inEnums.has(declared)) continue;
      const name = this.names.claim(declared);
      this.withValue.add(name);
      const literal = numberLiteral(Number.isSafeInteger(Number(value)) ? Number(value) : value);
      this.declarations.push(`${exporting(name)}const ${name.local} = ${literal};`);
    }
  }
}
