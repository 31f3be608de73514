// Makes plans from a report. It sees nothing else, which keeps the report enough by itself.

import { problems } from '../base/diagnostics/catalog';
import { errorAt, LayoutError, type Problem, type SourcePlace, startOf } from '../base/diagnostics/diagnostic';
import { spendHeap } from '../base/heap';
import { MAX_NESTING } from '../base/limits';
import type { FieldReport, NamedTypeReport, Report, TypeReport } from '../output/report-types';
import { MAX_NUMBER_BITS } from './runtime/integers';
import {
  arrayPlan,
  type Enumerators,
  floatPlan,
  type IntegerPlan,
  integerPlan,
  type Plan,
  type RecordPlan,
  recordPlan,
} from './runtime/plan';

/** A type under all its names, and the innermost of those. */
interface Resolved {
  type: TypeReport;
  name: string | undefined;
}

export function refuseType(place: SourcePlace | undefined, problem: Problem): never {
  throw new LayoutError(errorAt({ ...startOf(''), ...place }, problem));
}

export class Planner {
  /** For the records and enums that are declared with a name. */
  readonly declaredNames = new Map<RecordPlan | Enumerators, string>();
  readonly pointers = new Set<Plan>();
  /** For a record that has a flexible array among its fields: the array, if `counted_by` is on it. */
  readonly countedFields = new Map<RecordPlan, FieldReport>();
  private readonly byName = new Map<string, NamedTypeReport>();
  private readonly resolutions = new Map<TypeReport, Resolved>();
  private readonly records = new Map<TypeReport, RecordPlan>();
  private readonly enums = new Map<TypeReport, Enumerators | undefined>();
  private readonly heights = new Map<Plan, number>();
  private readonly isLittle: boolean;
  private depth = 0;
  private place: SourcePlace | undefined;

  constructor(
    report: Report,
    private readonly decodesStrings: boolean,
  ) {
    this.isLittle = report.byteOrder !== 'big';
    for (const type of [...report.types, ...(report.definitions ?? [])]) this.byName.set(type.name, type);
  }

  planOf(declared: NamedTypeReport): Plan {
    this.place = declared.place;
    this.depth = 0;
    return this.plan(declared, this.isLittle);
  }

  /** It does not recurse, since a chain of names can be of any length. */
  private resolve(outer: TypeReport): Resolved {
    const chain: TypeReport[] = [];
    let type: TypeReport | undefined = outer;
    for (; type !== undefined && !this.resolutions.has(type); type = this.under(type)) chain.push(type);
    let resolved = (type && this.resolutions.get(type)) ?? { type: chain[chain.length - 1], name: undefined };
    spendHeap(chain.length * 96);
    for (const link of chain.reverse()) {
      if (resolved.name === undefined && link.place !== undefined) resolved = { ...resolved, name: link.name ?? '' };
      this.resolutions.set(link, resolved);
    }
    return resolved;
  }

  private under(type: TypeReport): TypeReport | undefined {
    return type.kind === 'reference' ? this.byName.get(type.refersTo ?? type.aliasOf ?? type.name ?? '') : type.type;
  }

  private plan(outer: TypeReport, little: boolean): Plan {
    const resolved = this.resolve(outer);
    const { type } = resolved;
    const size = outer.sizeBits / 8;
    if (type.floatFormat !== undefined) return floatPlan(type.floatFormat, size, little);
    if (type.scalar !== undefined) return this.integer(resolved, type.sizeBits, little, 0, type.widthBits);
    if (++this.depth > MAX_NESTING) refuseType(this.place, problems.tooDeep());
    const [only, ...others] = type.fields?.filter(({ name }) => !name?.startsWith('__lw_empty')) ?? [];
    // A std::array is its elements, and a std::atomic its value.
    const isWrapper =
      others.length === 0 &&
      /^__lw_(?:elements|value|data|payload)$/.test(only?.name ?? '') &&
      only.sizeBits === outer.sizeBits;
    const plan = isWrapper
      ? this.plan(only.type, little)
      : type.fields === undefined
        ? this.array(type, size, little)
        : this.record(resolved, size);
    this.depth--;
    return plan;
  }

  private integer(resolved: Resolved, bits: number, little: boolean, firstBit: number, valueBits = bits): IntegerPlan {
    const { scalar, kind: typeKind } = resolved.type;
    const kind = scalar === 'signed' || (scalar === 'boolean' && typeKind !== 'enum') ? scalar : 'unsigned';
    const plan = integerPlan(kind, bits, little, firstBit, valueBits, this.enumerators(resolved));
    if (scalar === 'pointer') this.pointers.add(plan);
    return plan;
  }

  private enumerators({ type, name }: Resolved): Enumerators | undefined {
    if (type.kind !== 'enum' || this.enums.has(type)) return this.enums.get(type);
    const { names = [], values = [], sizeBits } = type;
    spendHeap(names.length * 128);
    const entries = values.flatMap((value, index): [string, number | bigint][] => {
      const member = names[index];
      return member === null ? [] : [[member, sizeBits > MAX_NUMBER_BITS ? value : Number(value)]];
    });
    const enumerators = entries.length === 0 ? undefined : Object.fromEntries(entries);
    if (enumerators !== undefined && name !== undefined) this.declaredNames.set(enumerators, name);
    this.enums.set(type, enumerators);
    return enumerators;
  }

  /** A complex number is its two parts, and what has no parts that we know is its bytes. */
  private array({ kind, element, length }: TypeReport, size: number, little: boolean): Plan {
    if (element === undefined) return arrayPlan(integerPlan('unsigned', 8, little), size, size, 'elements');
    const { type: under } = this.resolve(element);
    const isText = kind === 'array' && under.kind === 'builtin' && (under.aliasOf ?? under.name) === 'char';
    const form = !isText ? 'elements' : this.decodesStrings ? 'string' : 'chars';
    const inner = this.plan(element, little);
    return this.measured(arrayPlan(inner, kind === 'complex' ? 2 : (length ?? 0), size, form), [inner]);
  }

  /** `size` is more than the record's own where `_Atomic` has padded it, and less where C++ reuses its padding. */
  private record({ type, name }: Resolved, size: number): Plan {
    const isOwnSize = size * 8 === type.sizeBits;
    const known = isOwnSize ? this.records.get(type) : undefined;
    if (known !== undefined) return known;
    const fields = (type.fields ?? []).filter((field) => field.name !== null || !field.bitField);
    spendHeap(512 + fields.length * 384);
    const hidden = fields.find(({ role }) => role !== undefined && role !== 'base');
    if (hidden !== undefined) refuseType(hidden.place, problems.hasVirtual(name ?? 'this class'));
    const parts = fields
      .map(
        (field) =>
          [
            field.name?.replace(/^__lw_as_/, '') ?? null,
            Math.floor(field.offsetBits / 8),
            this.fieldPlan(field),
          ] as const,
      )
      .filter(([member, , plan]) => member !== null || ('fields' in plan && plan.fields.length > 0));
    const plan = recordPlan(type.kind === 'union' ? 'union' : 'struct', size, parts);
    if (plan.names.size < plan.fields.length) refuseRepeats(plan, fields);
    const [lastName, , lastPlan] = parts.at(-1) ?? [];
    const counted = lastName === null && lastPlan?.kind === 'struct' ? this.countedFields.get(lastPlan) : fields.at(-1);
    if (counted?.countedBy !== undefined) this.countedFields.set(plan, counted);
    if (isOwnSize) this.records.set(type, plan);
    if (isOwnSize && name !== undefined) this.declaredNames.set(plan, name);
    return this.measured(
      plan,
      parts.map((part) => part[2]),
    );
  }

  private fieldPlan({ type, bitField, offsetBits, sizeBits, byteOrder }: FieldReport): Plan {
    const little = byteOrder === undefined ? this.isLittle : byteOrder === 'little';
    if (!bitField) return this.plan(sizeBits === type.sizeBits ? type : { ...type, sizeBits }, little);
    // In C++ the bits past those of its type are padding.
    return this.integer(this.resolve(type), Math.min(sizeBits, type.sizeBits), little, offsetBits % 8);
  }

  /** A plan that is built on earlier ones can be deeper than the way here. */
  private measured(plan: Plan, parts: readonly Plan[]): Plan {
    const height = 1 + parts.reduce((most, part) => Math.max(most, this.heights.get(part) ?? 0), 0);
    if (height > MAX_NESTING) refuseType(this.place, problems.tooDeep());
    this.heights.set(plan, height);
    return plan;
  }
}

/** The layout language lets two fields have one name, as C++ does a class and its base, and an object cannot. */
function refuseRepeats(plan: RecordPlan, fields: readonly FieldReport[]): void {
  const seen = new Set<string>();
  const { name = '' } = plan.fields.find((field) => seen.size === seen.add(field.name).size) ?? {};
  const own = fields.filter((field) => field.name === name);
  refuseType((own[1] ?? own[0] ?? fields[0]).place, problems.duplicateName(name));
}
