// Words the doubts about the types that the caller will see.

import { addTo } from '../../base/add-to';
import { quote } from '../../base/diagnostics/escape';
import { type Doubt, Weight } from './doubt';
import { cProblems } from './problems';
import { Failure, type Reporter } from './reporter';
import type { CType } from './types';

export function reportDoubts(reporter: Reporter, types: Iterable<CType>): void {
  const shared = new Map<Doubt, CType[]>();
  for (const type of types) {
    const { doubt, name, position } = type;
    if (doubt === undefined || doubt.weight === Weight.Told) continue;
    if (doubt.weight === Weight.Shared) {
      addTo(shared, doubt, type);
      continue;
    }
    const problem = cProblems.inDoubt(name === undefined ? 'this type' : quote(name), doubt);
    const note = { position: doubt.position, message: 'the doubt starts here' };
    reporter.reportDoubt(new Failure(position, problem, note), name === undefined ? [] : [name]);
  }
  for (const [doubt, [first, ...others]] of shared) {
    const names = [first, ...others].flatMap(({ name }) => name ?? []);
    const more = others.length === 0 ? '' : ` and ${others.length} more`;
    const problem = cProblems.inDoubt(`${first.name === undefined ? 'this type' : quote(first.name)}${more}`, doubt);
    reporter.reportDoubt(new Failure(first.position, { ...problem, subject: doubt.reason }), names);
  }
}
