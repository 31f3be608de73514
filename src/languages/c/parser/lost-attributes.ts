// Without its macro, the `PACKED` of `struct PACKED {...}` is a tag and that of `struct s {...} PACKED;` a variable.
// Both are valid C, and never what was meant.

import { cProblems } from '../problems';
import { Failure } from '../reporter';
import type { Token } from '../tokens/token';
import type { CType } from '../types';
import type { Unit } from '../unit';
import type { Parser } from './parser';
import type { Specifiers } from './specifiers';

const NAMES_AN_ATTRIBUTE = /(?:^|_)(?:pack(?:ed)?|(?:un)?align(?:ed)?\d*)(?:_|$)/i;
const LOOKS_LIKE_MACRO = /^_|^[^a-z]+$/;
/** Reserved for the implementation, or in capitals and too long to be a sketch's `S`. */
const MAY_BE_MACRO = /^__|^[^a-z]{4,}$/;

function looksLikeAttribute(text: string): boolean {
  return LOOKS_LIKE_MACRO.test(text) && NAMES_AN_ATTRIBUTE.test(text);
}

/** For a declarator that has just been read. */
export function checkNameAfterBody(
  parser: Parser,
  { definition, hasStorageClass }: Specifiers,
  name: Token,
  what: 'a variable' | 'a member',
): void {
  if (definition !== undefined && !parser.is('=')) checkName(parser, definition, hasStorageClass, name, what);
}

function checkName(
  parser: Parser,
  definition: CType,
  hasStorageClass: boolean,
  name: Token,
  what: 'a variable' | 'a member',
): void {
  const { text, position } = name;
  const { reporter } = parser.unit;
  const hasArguments = parser.previous.kind === ')';
  const isAlone = parser.previous.position === position && parser.is(';');
  const problem = (): Failure => new Failure(position, cProblems.attributeAsName(text, what));
  if (looksLikeAttribute(text) && (what === 'a variable' || /(?:packed|aligned\d*)_*$/i.test(text))) {
    if (hasArguments || (reporter.lacksInclude && what === 'a variable')) definition.failure ??= problem();
    else reporter.warn(position, problem().problem);
  } else if (what === 'a variable' && !hasStorageClass && (isAlone || hasArguments) && MAY_BE_MACRO.test(text)) {
    // A type without a tag would be of no use without its variable.
    if (definition.isNamed) reporter.warn(position, problem().problem);
  }
}

/** For a declaration that has been read to its end, and has declared `names`. */
export function noteTag({ unit }: Parser, { definition, tag }: Specifiers, names: readonly Token[]): void {
  if (definition === undefined || tag === undefined) return;
  if (isSuspectTag(unit, tag, names)) unit.suspectTags.push(definition);
}

function isSuspectTag(unit: Unit, { text, position }: Token, names: readonly Token[]): boolean {
  if (!LOOKS_LIKE_MACRO.test(text)) return false;
  const mayBeMissing = unit.reporter.lacksInclude || text.startsWith('__');
  const isSuspect =
    looksLikeAttribute(text) ||
    (names.length > 0 && mayBeMissing && MAY_BE_MACRO.test(text) && unit.sources.isOwn(position));
  return isSuspect && !names.some((name) => areKin(name.text, text));
}

/** A tag that is used again is surely meant as one. */
export function warnOfSuspectTags({ unit }: Parser): void {
  for (const { name = '', position, isReferredTo } of unit.suspectTags)
    if (!isReferredTo) unit.reporter.warn(position, cProblems.attributeAsTag(name.slice(name.indexOf(' ') + 1)));
}

/** As `__UART_Handle` and `UART_Handle_t` are. */
function areKin(name: string, tag: string): boolean {
  const stem = (text: string): string => text.replace(/_(?:t|s|st|tag|struct)$|_/gi, '').toLowerCase();
  const [nameStem, tagStem] = [stem(name), stem(tag)];
  if (/^(?:pack(?:ed)?|align(?:ed)?\d*)$/.test(tagStem)) return false;
  return nameStem === tagStem || (nameStem.length > 2 && (nameStem.includes(tagStem) || tagStem.includes(nameStem)));
}
