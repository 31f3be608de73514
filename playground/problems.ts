// The errors, warnings and assumptions under the editor.

import { button, byId, element } from './dom';
import type { Problem } from './protocol';

export interface ProblemListener {
  onPlace(place: NonNullable<Problem['place']>): void;
  onFix(line: string): void;
}

export function showProblems(problems: readonly Problem[], listener: ProblemListener): void {
  const items = problems.map(({ severity, message, hint, place, fix }) => {
    const label = place && `${place.file}:${place.line}:${place.column}`;
    return element(
      'li',
      { class: severity },
      element('b', {}, severity === 'info' ? 'note' : severity),
      ...(place && label ? [button({ class: 'link' }, label, () => listener.onPlace(place))] : []),
      element('span', {}, message),
      ...(fix === undefined ? [] : [button({ class: 'link' }, 'Add it', () => listener.onFix(fix))]),
      ...(hint === undefined ? [] : [element('small', {}, hint)]),
    );
  });
  byId('problems').replaceChildren(...items);
}
