// The text of each record's definition, cut into parts and without our comments.

import { addTo } from '../../../base/add-to';
import { spendHeap } from '../../../base/heap';
import { Byte } from '../../../base/source/byte';
import type { MemberGroup, RecordSource, RecordText, Span } from '../../../core/record-source';
import { type CutPart, cutBody, indentBefore, lineEndNear, type Piece } from '../../parts';
import { ownText, withoutCutConditionals } from '../excerpts';
import { pragmasAround } from '../pragmas-around';
import type { MemberSpan, RecordSpans } from '../record-tables';
import { firstAfter, type SourceMap, within } from '../source-map';
import type { Content, SourceFile } from '../sources';
import type { TokenList } from '../tokens/token-list';
import type { CType } from '../types';
import type { Unit } from '../unit';
import { Dependents } from './dependents';
import { KeptTokens } from './kept-tokens';
import { needsOf, type PartNames } from './needs';
import { TextWithoutNotes } from './text-without-notes';
import { plainName } from './types-in-code';
import {
  conditionalGroups,
  declarationPiece,
  isConditional,
  lexBody,
  macroSetBy,
  merged,
  type PlainToken,
  piecesOf,
  type WrittenBody,
} from './written-body';

/** What C++ adds. */
export interface ClassFacts {
  isTemplate(type: CType): boolean;
  hasConstructor(type: CType): boolean;
}

/** What is known of the record in hand. */
interface Body {
  record: CType;
  file: SourceFile;
  spans: RecordSpans;
  written: WrittenBody;
}

const ACCESSES = new Set(['public', 'protected', 'private']);

export class RecordSources {
  /** The names of types and enumerators, in the order of their positions. */
  private readonly definitions: (Span & { name: string })[];
  private readonly texts = new Map<Content, TextWithoutNotes>();
  private dependents: Dependents | undefined = undefined;

  constructor(
    private readonly unit: Unit,
    private readonly sourceMap: SourceMap,
    private readonly tokens: TokenList,
    private readonly classes?: ClassFacts,
  ) {
    spendHeap((unit.defined.length + unit.constants.length) * 128);
    const named = (name: string, start: number): Span & { name: string } => ({ name, start, end: start });
    this.definitions = [
      ...unit.defined.map((type) => named(plainName(type) ?? '', type.position)),
      ...unit.constants.map(({ label, position }) =>
        named(typeof label === 'string' ? label.slice(label.lastIndexOf(':') + 1) : label.text, position),
      ),
    ].sort((a, b) => a.start - b.start);
  }

  of(record: CType): RecordSource {
    const { unit, classes } = this;
    const dependents: RecordSource['dependents'] = () => {
      this.dependents ??= new Dependents(
        unit,
        new KeptTokens(this.tokens),
        (type) => classes?.hasConstructor(type) !== true,
      );
      return this.dependents.of(record);
    };
    const spans = unit.records.spansOf(record);
    const file = unit.sources.fileAt(spans?.body.start ?? 0);
    if (spans === undefined || file.isBuiltIn) return { text: 'the record is in a built-in header', dependents };
    const obstacle = classes?.isTemplate(record) ? "the text is a template's" : obstacleIn(file, spans);
    if (obstacle !== undefined) return { text: obstacle, dependents };
    const body = { record, file, spans, written: lexBody(unit.workspace, file, spans.body) };
    return { text: this.textOf(body), members: () => this.freeMembers(body), dependents };
  }

  private textOf(body: Body): RecordText | string {
    const { unit, sourceMap } = this;
    const { record, file, spans, written } = body;
    const { content, base } = file;
    const groups = conditionalGroups(written.directives);
    const whole = ownText(unit, sourceMap, spans.body.start - 1, record);
    if (groups === undefined) return 'an #if has only one of the braces';
    if (whole === undefined || whole.start < base || whole.end > base + content.length)
      return 'the declaration is in more than one file';
    const text = this.texts.get(content) ?? new TextWithoutNotes(content, unit.workspace);
    this.texts.set(content, text);
    const slice = (start: number, end: number): string => text.slice(start - base, end - base);
    spendHeap((written.comments.length + spans.declarations.length) * 256);
    const comments = written.comments.flatMap((comment): Piece[] =>
      text.isNote(comment.start - base) ? [] : [{ ...comment, kind: 'comment' }],
    );
    const known = [...spans.declarations.map(declarationPiece), ...comments];
    const pieces = piecesOf(written, known, groups, sourceMap.macroUsesIn(spans.body), sourceMap);
    const lineEnd = lineEndNear(content.bytes.subarray(0, content.length), spans.body.start - base);
    const indent = indentBefore(content.bytes, whole.start - base);
    const { opening, parts, closing } = cutBody({ ...spans.body, pieces, slice, lineEnd, indent });
    const declarations = sortedInto(parts, spans.declarations);
    const names = this.namesOf(body, parts, declarations);
    const needs = needsOf(names, this.unit.isCpp);
    const sections = this.sectionsOf(written, parts, declarations, names);

    const { before, after } = pragmasAround(unit, record);
    const kept = withoutCutConditionals(unit, whole);
    const keptOf = (from: number, to: number): string =>
      kept
        .flatMap(({ start, end }) => (start < to && end > from ? slice(Math.max(start, from), Math.min(end, to)) : []))
        .join('');
    const tail = keptOf(spans.body.end, whole.end);
    // Only this target's branches can be checked, and the place after a `#line` is not the file's own.
    const mayEdit = groups.length === 0 && file.markerAt(spans.body.start - base) === undefined;
    return {
      head: [...before, keptOf(whole.start, spans.body.start)].join(lineEnd),
      opening,
      parts: parts.map(({ lineBreaks, text }, index) => ({
        fields: declarations[index].flatMap(({ fields }) => fields),
        needs: needs[index],
        section: sections[index],
        lineBreaks,
        text,
      })),
      closing,
      tail: [tail.endsWith(';') ? tail : `${tail};`, ...after].join(lineEnd),
      file: {
        includedPath: file.index === 0 ? undefined : content.path,
        bytes: content.bytes.subarray(0, content.length),
      },
      whole: { start: whole.start - base, end: whole.end - base },
      body: { start: spans.body.start - base, end: spans.body.end - base },
      editPosition: mayEdit ? spans.body.start : undefined,
    };
  }

  private namesOf({ record, spans, written }: Body, parts: readonly Span[], declarations: MemberSpan[][]): PartNames[] {
    const namesByField = new Map<number, string[]>();
    for (const [{ text }, { field }] of this.unit.records.membersByName(record) ?? []) addTo(namesByField, field, text);
    return sortedInto(parts, this.unit.nameLog?.of(record, spans.body) ?? []).map((logged, index): PartNames => {
      const directives = within(written.directives, parts[index]);
      const fields = declarations[index].flatMap((declaration) => declaration.fields);
      const asWritten = [...within(written.tokens, parts[index]), ...directives.flatMap((each) => each.tokens)];
      return {
        logged,
        written: asWritten.map(({ text }) => text),
        macros: directives.flatMap((directive) => macroSetBy(directive) ?? []),
        definitions: within(this.definitions, parts[index]).map(({ name }) => name),
        members: fields.flatMap((field) => namesByField.get(field) ?? []),
        hasFields: fields.length > 0,
      };
    });
  }

  /** No member moves past a pragma, or past what may change the access or the nesting in another configuration. */
  private sectionsOf(
    written: WrittenBody,
    parts: readonly CutPart[],
    declarations: MemberSpan[][],
    names: readonly PartNames[],
  ): string[] {
    let [barriers, access] = [0, declarations.find((each) => each.length > 0)?.[0].access];
    return parts.map((part, index) => {
      const { hasFields } = names[index];
      const directives = within(written.directives, part);
      const asWritten = directives.length > 0 ? within(written.tokens, part) : [];
      const isBarrier =
        this.sourceMap.hasPragmaIn(part) ||
        directives.some((each) => !macroSetBy(each) && !isConditional(each) && !isMessage(each.tokens[0])) ||
        !isSelfContained(asWritten) ||
        (hasFields && declarations[index].some(({ isLabel }) => isLabel));
      access = declarations[index].at(-1)?.access ?? access;
      if (isBarrier) barriers++;
      const section = `${barriers} ${access}`;
      if (isBarrier && hasFields) barriers++;
      return section;
    });
  }

  /** Only what one use of a macro declares stays together here. */
  private freeMembers(body: Body): MemberGroup[] {
    const { spans } = body;
    const uses = this.sourceMap.macroUsesIn(spans.body).map((use): Piece => ({ ...use, kind: 'prefix' }));
    const parts = merged([...spans.declarations.map(declarationPiece), ...uses]);
    const declarations = sortedInto(parts, spans.declarations);
    const needs = needsOf(this.namesOf(body, parts, declarations), this.unit.isCpp);
    const groups: MemberGroup[] = [];
    // By part: the group that it is, or those that it needs.
    const standsFor: number[][] = [];
    for (const [index, own] of declarations.entries()) {
      const fields = own.flatMap((declaration) => declaration.fields);
      const needed = [...new Set(needs[index].flatMap((earlier) => standsFor[earlier]))];
      spendHeap(needed.length * 16);
      standsFor.push(fields.length === 0 ? needed : [groups.push({ fields, needs: needed }) - 1]);
    }
    return groups;
  }
}

function obstacleIn({ content, base }: SourceFile, { body, declarations }: RecordSpans): string | undefined {
  const [opening, closing] = [content.bytes[body.start - base - 1], content.bytes[body.end - base]];
  if (opening !== Byte.OpenBrace || closing !== Byte.CloseBrace || body.end < body.start)
    return 'a macro writes the record';
  const isInBody = ({ start, end }: Span): boolean =>
    Math.min(start, end) >= body.start && Math.max(start, end) <= body.end;
  return declarations.every(isInBody) ? undefined : 'some of its members are written elsewhere';
}

/** For each span, the items that start in it. */
function sortedInto<Item extends { start: number }>(spans: readonly Span[], items: readonly Item[]): Item[][] {
  const lists = spans.map((): Item[] => []);
  for (const item of items) {
    const index = firstAfter(spans.length, (at) => spans[at].start, item.start) - 1;
    if (item.start < spans[index]?.end) lists[index].push(item);
  }
  return lists;
}

function isMessage(name: PlainToken | undefined): boolean {
  return name === undefined || name.text === 'error' || name.text === 'warning';
}

/** Whether the braces balance, with no access label outside them. */
function isSelfContained(tokens: readonly PlainToken[]): boolean {
  let depth = 0;
  for (const [at, { kind, text }] of tokens.entries()) {
    depth += Number(kind === '{') - Number(kind === '}');
    if (depth < 0 || (depth === 0 && ACCESSES.has(text) && tokens[at + 1]?.kind === ':')) return false;
  }
  return depth === 0;
}
