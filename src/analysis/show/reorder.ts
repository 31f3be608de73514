// Proposes a field order with less padding for each struct, as source where that can be written and proved.

import { spendHeap } from '../../base/heap';
import { fieldName } from '../../core/declarations';
import type { Program } from '../../core/program';
import type { Dependent, MemberGroup, RecordSource, RecordText, Span } from '../../core/record-source';
import { roleOf } from '../../core/roles';
import type { InputOptions } from '../../languages/choice';
import type { Chosen } from '../selection';
import type { Shape } from '../shapes';
import { Arrangement } from './arrangement';
import { type Edit, failedEdits } from './edit-check';
import { type FoundOrder, leastBits, searchOrder } from './order-search';
import type { Reordering } from './types';

const CHANGES_INITIALISATION =
  'members are initialised in the order of their declarations, so this changes that order too';
const CHECK_USES = 'check every use of the type, in this input too, since a warning lists only what was found';
const NOTE_FOR_C = `a new order changes the ABI, and the meaning of positional initialisers such as {1, 2}; ${CHECK_USES}`;
const NOTE_FOR_CPP =
  'a new order changes the ABI, and the meaning of positional initialisers such as {1, 2} and of structured bindings, ' +
  `and designators must follow it; ${CHECK_USES}`;
const WARNINGS: readonly (readonly [Dependent['kind'], string])[] = [
  ['initialiser', 'a positional initialiser must be put in the new order too'],
  ['designators', 'designators must be put in the new order too'],
  ['binding', 'the names of a structured binding must be put in the new order too'],
  ['assertion', 'an assertion about the layout was not checked'],
];
const MOVES_LAST_ARRAY = 'the array of one element is no longer last, so it cannot serve as a flexible array';
const CANNOT_BE_WRITTEN = 'a member would have to cross an #if, a pragma, an access label or a name that it uses';

const strictDecoder = new TextDecoder('utf-8', { ignoreBOM: true, fatal: true });

interface Proposal {
  reordering: Reordering;
  /** Not yet checked. */
  edit?: Edit;
  /** Why there is none. */
  obstacle?: string;
}

export function reorder(
  program: Program,
  records: readonly Chosen[],
  options: InputOptions & { places?: boolean },
): Map<Shape, Reordering> {
  const proposals = new Map<Shape, Proposal>();
  // A record is shown under each name that aligns it differently.
  for (const { use, declaration } of records)
    if (use.shape.kind === 'struct' && !proposals.has(use.shape))
      proposals.set(use.shape, propose(program, use.shape, declaration));
  const failures = failedEdits(
    program,
    [...proposals.values()].flatMap(({ edit }) => edit ?? []),
    options,
  );
  const reorderings = new Map<Shape, Reordering>();
  for (const [shape, { reordering, edit, obstacle }] of proposals) {
    reorderings.set(shape, reordering);
    const withheld = edit === undefined ? obstacle : failures.get(edit);
    if (withheld !== undefined) reordering.withheld = withheld;
    else if (edit !== undefined) offer(program, reordering, edit, options.places === true);
  }
  return reorderings;
}

function offer(program: Program, reordering: Reordering, { text, newText }: Edit, withEdit: boolean): void {
  const { head, tail, body, editPosition } = text;
  spendHeap((head.length + newText.length + tail.length) * 4);
  reordering.source = head + newText + tail;
  if (withEdit && editPosition !== undefined)
    reordering.edit = { place: program.locate(editPosition), oldText: decoded(text, body) ?? '', newText };
}

function propose(program: Program, shape: Shape, declaration: number): Proposal {
  const { core } = program;
  spendHeap(1024 + shape.fields.length * 768);
  const present = core.fieldsOf(shape.row).filter((field) => roleOf(core, field) === undefined);
  const namesOf = (fields: readonly number[]): Reordering['order'] => fields.map((field) => fieldName(program, field));
  const unchanged = { reordering: { order: namesOf(present), sizeBits: shape.sizeBits, savedBits: 0, source: null } };
  if (shape.sizeBits <= leastBits(shape) && !core.isClass(shape.row)) return unchanged;

  const source = program.recordSource(shape.row, declaration);
  const { text } = source;
  const { fields, sizeBits, newText } = bestOrder(program, shape, source, present);
  if (sizeBits === shape.sizeBits) return unchanged;
  const { length } = shape.fields.findLast(({ role }) => role === undefined)?.type.shape ?? {};
  const movesLastArray = program.lang !== 'layout' && length === 1 && fields.at(-1) !== present.at(-1);
  const warning = [
    ...(program.lang === 'c++' ? [CHANGES_INITIALISATION] : []),
    ...(movesLastArray ? [MOVES_LAST_ARRAY] : []),
    ...warningsOf(program, source.dependents?.() ?? []),
  ].join('; ');
  const reordering: Reordering = {
    order: namesOf(fields),
    sizeBits,
    savedBits: shape.sizeBits - sizeBits,
    source: null,
    ...(warning !== '' && { warning }),
    ...(program.lang !== 'layout' && { note: program.lang === 'c++' ? NOTE_FOR_CPP : NOTE_FOR_C }),
  };
  if (typeof text === 'string') return { reordering, obstacle: text };
  if (newText === undefined) return { reordering, obstacle: CANNOT_BE_WRITTEN };
  if (decoded(text, text.whole) === undefined)
    return { reordering, obstacle: 'the declaration has bytes that are not UTF-8, which would be lost' };
  return { reordering, edit: { declaration, record: shape.row, fields, sizeBits, text, newText } };
}

/** The best order that can be written, unless one that cannot is smaller. */
function bestOrder(
  program: Program,
  shape: Shape,
  source: RecordSource,
  present: readonly number[],
): FoundOrder & { newText?: string } {
  const searchFreely = (): FoundOrder =>
    searchOrder(
      program,
      shape,
      source.members?.() ?? present.map((field): MemberGroup => ({ fields: [field], needs: [] })),
    );
  if (typeof source.text === 'string') return searchFreely();
  const arrangement = new Arrangement(source.text);
  const { members, isRestricted } = arrangement;
  const written = searchOrder(program, shape, members, isRestricted ? arrangement : undefined);
  const free = isRestricted && written.sizeBits > leastBits(shape) ? searchFreely() : written;
  if (free.sizeBits < written.sizeBits) return free;
  return written.sizeBits < shape.sizeBits ? { ...written, newText: arrangement.write(written.groups) } : written;
}

function warningsOf(program: Program, dependents: readonly Dependent[]): string[] {
  return WARNINGS.flatMap(([wanted, warning]) => {
    const [first, ...others] = new Set(dependents.flatMap(({ kind, position }) => (kind === wanted ? position : [])));
    if (first === undefined) return [];
    const { file, line, column } = program.locate(first);
    return `${warning}, at ${file}:${line}:${column}${others.length > 0 ? ` and at least ${others.length} more` : ''}`;
  });
}

/** Undefined if it is not UTF-8. */
function decoded({ file }: RecordText, { start, end }: Span): string | undefined {
  spendHeap((end - start) * 2);
  try {
    return strictDecoder.decode(file.bytes.subarray(start, end));
  } catch (error) {
    if (error instanceof TypeError) return undefined;
    throw error;
  }
}
