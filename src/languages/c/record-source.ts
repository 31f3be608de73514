// The text of a record's definition, member by member and without our comments.

import { AnnotationKind } from '../../../assembly/schema';
import type { RecordSource } from '../../core/program';
import type { Target } from '../../targets/abi';
import { memberTexts } from '../parts';
import { withoutOwnComments } from './old-comments';
import type { MemberSpan } from './record-tables';
import type { CType } from './types';
import type { Unit } from './unit';

const DIRECTIVE = /^[ \t]*#/m;

function nameOf({ name }: Target): string {
  return name;
}

/** Undefined if a macro writes the braces, or an included file the members. */
export function recordSource({ sources, core, target, records }: Unit, record: CType): RecordSource | undefined {
  const spans = records.spansOf(record);
  if (spans === undefined) return undefined;
  const { whole, body } = spans;
  const { content, base } = sources.fileAt(body.start);
  const slice = (start: number, end: number): string => withoutOwnComments(content.decode(start - base, end - base));
  const isInBody = ({ start, end }: MemberSpan): boolean => start >= body.start && end <= body.end;
  const hasBraces = slice(body.start - 1, body.start) === '{' && slice(body.end, body.end + 1) === '}';
  if (!hasBraces || !spans.members.every(isInBody) || whole.start < base || whole.end > base + content.length)
    return undefined;

  // The members that one use of a macro declares cannot be parted.
  const members: MemberSpan[] = [];
  for (const member of spans.members) {
    const previous = members.at(-1);
    if (previous === undefined || member.start >= previous.end) members.push({ ...member, fields: [...member.fields] });
    else Object.assign(previous, { end: Math.max(previous.end, member.end) }).fields.push(...member.fields);
  }
  const texts = memberTexts(body, members, slice, '');
  const definers = new Map<string, number>();
  const parts = members.map(({ fields, start, end, isTerminated }, index) => {
    const own = slice(start, end);
    const needs = (own.match(/\w+/g) ?? []).flatMap((word) => definers.get(word) ?? []);
    for (const [, tag, constants] of own.matchAll(/\b(\w+)\s*\{(?:([^{};]*)\})?/g)) {
      for (const word of `${tag} ${constants ?? ''}`.match(/\b(?!struct\b|union\b|enum\b)[A-Za-z_]\w*/g) ?? [])
        definers.set(word, index);
    }
    return { fields, needs, text: isTerminated ? texts[index] : texts[index].replace(own, () => `${own};`) };
  });

  const [pack] = core.annotationsOf(core.typeFirstAnnotation(record.row), AnnotationKind.PragmaPack);
  const losesDirectives = [...members, { start: body.end }].some(({ start }, index) =>
    DIRECTIVE.test(slice(members[index - 1]?.end ?? body.start, start)),
  );
  const tail = slice(body.end, whole.end);
  const text = content.decode(body.start - base, body.end - base);
  return {
    body: DIRECTIVE.test(text) ? undefined : { position: body.start, text },
    head: [
      ...(losesDirectives
        ? [`/* For ${target.ask(nameOf)}: the preprocessor lines among the members are left out. */`]
        : []),
      ...(pack === undefined ? [] : [`#pragma pack(push, ${core.annotationValue(pack)})`]),
      slice(whole.start, body.start),
    ].join('\n'),
    parts,
    tail: `${tail}${tail.endsWith(';') ? '' : ';'}${pack === undefined ? '' : '\n#pragma pack(pop)'}`,
  };
}
