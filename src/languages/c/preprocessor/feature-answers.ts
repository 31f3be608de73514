// How each compiler answers `__has_builtin` and its kin, as scripts/oracles/read-feature-tests.ts recorded it.

import type { Target } from '../../../targets/abi';
import { TARGET_ENTRIES } from '../../../targets/catalog';
import { targetData } from '../../../targets/data';
import { setHas } from '../library/facts';

export interface FeatureData {
  /** Each `TARGET:COMPILER` that was asked. */
  owners: string[];
  /** Names that every compiler answers alike for. */
  groups: {
    operator: string;
    /** For each answer but 0, the owners that give it: a bit for each, four to a hexadecimal digit. `?` is no answer. */
    answers: Record<string, string>;
    /** With spaces between them. */
    names: string;
  }[];
}

const data = (): [FeatureData['owners'], ...FeatureData['groups']] => targetData('feature-tests');

/** The one spelling that the data has, of those that mean the same. */
export function plainName(operator: string, written: string): string {
  if (operator === '__has_warning') return written.replace(/"\s*"|"/g, '');
  if (operator.startsWith('__is_target')) return written.toLowerCase();
  if (!/attribute|feature|extension/.test(operator)) return written;
  const parts = written.split(/\s*::\s*/).map((part) => part.replace(/^__(.+)__$/, '$1'));
  return parts.join('::').replace(/^_Clang::/, 'clang::');
}

const byOperator = new Map<string, Map<string, FeatureData['groups'][number]>>();

function groupOf(operator: string, name: string): FeatureData['groups'][number] | undefined {
  let byName = byOperator.get(operator);
  if (byName === undefined) {
    byName = new Map();
    const [, ...groups] = data();
    for (const group of groups)
      if (group.operator === operator) for (const each of group.names.split(' ')) byName.set(each, group);
    byOperator.set(operator, byName);
  }
  return byName.get(name);
}

/** Undefined for a name that the compiler was not asked about. */
export function featureAnswer(operator: string, written: string, target: Target): string | undefined {
  const name = plainName(operator, written);
  const inCpp = target.cpp?.answer(operator, name);
  if (inCpp !== undefined) return inCpp;
  const group = groupOf(name.includes('::') ? '__has_c_attribute' : operator, name);
  // The data has every keyword.
  if (group === undefined)
    return operator === '__is_identifier' ? `${Number(/^[A-Za-z_$][\w$]*$/.test(name))}` : undefined;
  const [owners] = data();
  const owner = owners.indexOf(`${TARGET_ENTRIES[target.entry].names[0]}:${target.compiler}`);
  const answer = Object.keys(group.answers).find((each) => setHas(group.answers[each], owner)) ?? '0';
  return answer === '?' ? undefined : answer;
}

/** Whether any compiler, for any target, has an attribute of this name. */
export function isKnownAttribute(name: string, isDeclspec: boolean): boolean {
  const operators = ['__has_attribute', isDeclspec ? '__has_declspec_attribute' : '__has_c_attribute'];
  return operators.some((operator) =>
    Object.keys(groupOf(operator, name)?.answers ?? {}).some((answer) => answer !== '?'),
  );
}

export function isCppAttribute({ cpp }: Target, name: string): boolean {
  return ['attribute', 'cpp_attribute', 'declspec_attribute'].some(
    (each) => cpp?.answer(`__has_${each}`, name) !== undefined,
  );
}
