// The text of a class, with its data members as parts that can be put in another order.

import { ClassTrait } from '../../../assembly/class-schema';
import type { RecordSource } from '../../core/program';
import { withoutOwnComments } from '../c/old-comments';
import { recordSource } from '../c/record-source';
import type { CType } from '../c/types';
import type { Reading } from './reading';

/**
 * The data members are gathered where the last one stands, and all else stays. Undefined if that would change a member's
 * access, or if the text is a template's.
 */
export function classSource(reading: Reading, type: CType): RecordSource | undefined {
  const { unit } = reading;
  const scope = reading.classOf(type);
  const spans = unit.records.spansOf(type);
  const inC = recordSource(unit, type);
  const last = spans?.members.at(-1);
  if (scope === undefined || scope.isDependent || scope.traits & ClassTrait.MixesAccess) return undefined;
  if (spans === undefined || inC === undefined || last === undefined || inC.parts.length !== spans.members.length)
    return undefined;
  const { content, base } = unit.sources.fileAt(spans.body.start);
  const slice = (start: number, end: number): string => withoutOwnComments(content.decode(start - base, end - base));
  const between = spans.members.map(({ start }, index) =>
    slice(spans.members[index - 1]?.end ?? spans.body.start, start),
  );
  const after = slice(last.end, spans.body.end);
  const hasCode = (text: string): boolean =>
    /\S/.test(
      text.replace(/\/\/.*|\/\*.*?\*\//gs, (comment) =>
        comment.startsWith('//') ? comment.slice(comment.indexOf('\n') >>> 0) : '',
      ),
    );
  if (![...between, after].some(hasCode)) return inC;
  if ([...between, after].some((text) => /^[ \t]*#/m.test(text))) return undefined;

  // A comment on a member's own line goes with it.
  const rest = (text: string): string => text.replace(/^[ \t]*(?:\/\/.*|\/\*.*?\*\/)?[ \t]*/, '');
  const trailing = [...between.slice(1), after].map((text) => text.slice(0, text.length - rest(text).length).trimEnd());
  const indent = /[ \t]*$/.exec(between[between.length - 1])?.[0] ?? '';
  const kept = between.map((text, index) => (index === 0 ? text : rest(text)).trimEnd()).join('');
  return {
    head: inC.head + kept,
    parts: inC.parts.map((part, index) => ({
      ...part,
      text: indent + slice(spans.members[index].start, spans.members[index].end) + trailing[index],
    })),
    tail: rest(after).replace(/^\r?\n/, '') + inC.tail,
    body: undefined,
  };
}
