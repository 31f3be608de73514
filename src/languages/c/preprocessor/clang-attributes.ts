// `#pragma clang attribute`. Of the attributes that bear on layout, it takes only `ms_struct` and `gcc_struct`.

import { NONE } from '../../../../assembly/schema';
import { plainAttributeName } from '../attribute-names';
import type { Token } from '../tokens/token';
import { type Attribute, NO_ATTRIBUTES } from '../types';

interface Group {
  namespace: string | undefined;
  rules: { attribute: Attribute; skipsUnions: boolean }[];
}

/** Only the latest count, so that a file of unclosed pushes does not take quadratic time. */
const MAX_GROUPS = 100;
const MAX_RULES_PER_GROUP = 2;

export class ClangAttributes {
  private readonly groups: Group[] = [];

  /** attribute-pragma = (NAME '.')? ('push' rule? | 'pop') | rule */
  run(position: number, written: readonly Token[]): void {
    const namespace = written[1]?.kind === '.' ? written[0].text : undefined;
    const tokens = namespace === undefined ? written : written.slice(2);
    if (tokens[0]?.text === 'pop') {
      const index = this.groups.findLastIndex((group) => group.namespace === namespace);
      if (index >= 0) this.groups.splice(index, 1);
      return;
    }
    if (tokens[0]?.text === 'push') this.groups.push({ namespace, rules: [] });
    // rule = '(' attributes ',' 'apply_to' '=' subjects ')'
    const words = tokens.flatMap(({ word }) => (word === undefined ? [] : plainAttributeName(word.text)));
    const subjects = words.slice(words.indexOf('apply_to') + 1).join(' ');
    const skipsUnions = !/record(?! unless)/.test(subjects);
    for (const name of words) {
      if ((name === 'ms_struct' || name === 'gcc_struct') && subjects.includes('record'))
        this.groups.at(-1)?.rules.push({ attribute: { name, syntax: 'gnu', position, value: NONE }, skipsUnions });
    }
  }

  /** The attributes that a record gets if it is declared here. */
  onRecord(isUnion: boolean): readonly Attribute[] {
    if (this.groups.length === 0) return NO_ATTRIBUTES;
    const rules = this.groups.slice(-MAX_GROUPS).flatMap((group) => group.rules.slice(-MAX_RULES_PER_GROUP));
    return rules.filter(({ skipsUnions }) => !(isUnion && skipsUnions)).map(({ attribute }) => attribute);
  }
}
