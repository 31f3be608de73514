// Plans as TypeScript types: what decoding gives, and the wider type that encoding takes.

import { spendHeap } from '../../base/heap';
import { MAX_NUMBER_BITS } from '../runtime/integers';
import type { Enumerators, IntegerPlan, Member, Plan, RecordPlan } from '../runtime/plan';
import { memberName } from './literals';

export type Direction = 'decoded' | 'input';

/** Each declares the thing if it is new, and returns its name in the module. Undefined if it has none. */
export interface Declarer {
  record(plan: RecordPlan, direction: Direction): string | undefined;
  enumeration(enumerators: Enumerators): string;
}

export class TypeWriter {
  constructor(private readonly declarer: Declarer) {}

  typeOf(plan: Plan, direction: Direction, indent: string = ''): string {
    if (plan.kind === 'float') return 'number';
    if (plan.kind === 'array') {
      if (plan.form === 'string' && direction === 'decoded') return 'string';
      const element = this.typeOf(plan.element, direction, indent);
      if (direction === 'decoded') return `${element}[]`;
      const list = 'lanes' in plan.element ? `ReadonlyArray<${element}>` : `ArrayLike<${element}>`;
      return plan.form === 'elements' ? list : `string | ${list}`;
    }
    if ('members' in plan) return this.declarer.record(plan, direction) ?? this.bodyOf(plan, direction, indent);
    return this.integerType(plan, direction);
  }

  bodyOf(plan: RecordPlan, direction: Direction, indent: string = ''): string {
    const lines = this.memberLines(plan, direction, false, `${indent}  `);
    return lines.length === 0 ? '{}' : `{\n${lines.join('')}${indent}}`;
  }

  private integerType({ kind, valueBits, enumerators }: IntegerPlan, direction: Direction): string {
    if (kind === 'boolean') return 'boolean';
    const isWide = valueBits > MAX_NUMBER_BITS;
    const named = enumerators && this.declarer.enumeration(enumerators);
    if (direction === 'decoded') return isWide ? 'bigint' : 'number';
    return [...(isWide ? ['bigint'] : []), 'number', ...(named === undefined ? [] : [`keyof typeof ${named}`])].join(
      ' | ',
    );
  }

  /** Encoding needs only one member of a union. */
  private memberLines(plan: RecordPlan, direction: Direction, isInUnion: boolean, indent: string): string[] {
    const isOptional = direction === 'input' && (isInUnion || plan.kind === 'union');
    return plan.members.flatMap(({ name, plan: part }: Member) => {
      if (name === null) return 'members' in part ? this.memberLines(part, direction, isOptional, indent) : [];
      const line = `${indent}${memberName(name)}${isOptional ? '?' : ''}: ${this.typeOf(part, direction, indent)};\n`;
      spendHeap(line.length * 2);
      return [line];
    });
  }
}
