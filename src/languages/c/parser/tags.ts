// What struct, union and enum specifiers have in common: the tag, and the attributes round it.

import { problems } from '../../../base/diagnostics/catalog';
import { cProblems } from '../problems';
import { Failure } from '../reporter';
import type { Kind } from '../tokens/kinds';
import type { Token } from '../tokens/token';
import { type Attribute, CType, failedType, joined, Qualifier, Sort } from '../types';
import { warnIgnored } from './attribute-effects';
import { attributesOrPacked, packedQualifier } from './packed-keyword';
import type { Parser } from './parser';
import type { Specifiers } from './specifiers';

export interface TagHead {
  keyword: Kind;
  /** The position of the keyword. */
  position: number;
  tag: Token | undefined;
  attributes: readonly Attribute[];
}

/** head = ('struct' | 'union' | 'enum') attributes NAME? */
export function tagHead(parser: Parser): TagHead {
  const { kind: keyword, position } = parser.advance();
  const own = attributesOrPacked(parser);
  if (
    keyword === 'enum' &&
    (parser.is('struct') || (parser.token.known === 'class' && parser.peek().kind === 'name'))
  ) {
    parser.refuseCPlusPlus('a scoped enum');
  }
  if (parser.token.known === 'alignas' && parser.peek().kind === '(') parser.refuseCPlusPlus("'alignas' in this place");
  return { keyword, position, attributes: own, tag: parser.is('name') ? parser.take() : undefined };
}

function sortOf(keyword: Kind): Sort {
  return keyword === 'struct' ? Sort.Struct : keyword === 'union' ? Sort.Union : Sort.Enum;
}

function newType({ keyword, position, tag }: TagHead): CType {
  const type = new CType(sortOf(keyword), undefined, tag?.position ?? position);
  if (tag?.word !== undefined) type.setTag(tag.word);
  return type;
}

/** A definition or a lone `struct s;` declares the tag anew in a block. */
function lookUp(parser: Parser, head: TagHead, declares: boolean): CType {
  const { scopes } = parser.unit;
  const word = head.tag?.word;
  if (head.tag === undefined || word === undefined) return newType(head);
  parser.logName(word.tag === undefined ? 'new tag' : 'tag', head.tag);
  const type = (declares ? scopes.ownTag(word) : word.tag) ?? scopes.bindTag(word, newType(head));
  if (type.sort === sortOf(head.keyword)) return type;
  const note = { position: type.position, message: `it is '${type.name}' here` };
  return failedType(
    new Failure(head.position, cProblems.invalid(`'${word.text}' is the tag of another kind of type`), note),
  );
}

/** For a specifier without a body. Clang keeps its attributes for a definition to come, and GCC only `[[gnu::aligned]]`. */
export function referToTag(parser: Parser, head: TagHead): CType {
  if (head.tag === undefined) parser.unexpected("a name or '{'");
  const type = lookUp(parser, head, parser.is(';') && parser.unit.depth === parser.blockDepth);
  type.noteReferredTo();
  if (head.attributes.length === 0) return type;
  const isKept = ({ name, syntax }: Attribute): boolean =>
    !type.isDefined && (!parser.unit.isGcc || (syntax === 'standard' && name === 'aligned'));
  warnIgnored(
    parser.unit,
    head.attributes.filter((attribute) => !isKept(attribute)),
    'where the type is not being defined',
  );
  type.attributes = [...type.attributes, ...head.attributes.filter(isKept)].slice(-100);
  return type;
}

/** For a specifier whose body is next. */
export function defineTag(parser: Parser, head: TagHead, shared: Specifiers): CType {
  let type = lookUp(parser, head, true);
  if (type.isDefined || type.sort === Sort.Unknown) {
    const note = { position: type.position, message: 'the first definition is here' };
    const failure = type.isDefined
      ? new Failure((head.tag ?? head).position, problems.duplicateName(type.name ?? ''), note)
      : type.failure;
    type = Object.assign(newType(head), { failure });
  }
  return startDefinition(type, head, shared);
}

/** Gives a type the attributes that stand before its body. */
export function startDefinition(type: CType, head: TagHead, shared: Specifiers): CType {
  type.noteDefined();
  type.position = (head.tag ?? head).position;
  // Microsoft gives an alignment before the keyword to the type, where GNU gives it to the declarators.
  if (shared.attributes.some(isDeclspec)) {
    type.attributes = joined(type.attributes, shared.attributes.filter(isDeclspec));
    shared.attributes = shared.attributes.filter((attribute) => !isDeclspec(attribute));
  }
  type.attributes = joined(type.attributes, head.attributes);
  if (shared.written & Qualifier.Packed && type.isRecord) {
    type.attributes = [...type.attributes, packedQualifier(type.position)];
    shared.written &= ~Qualifier.Packed;
  }
  shared.definition = type;
  shared.tag = head.tag;
  return type;
}

function isDeclspec({ syntax }: Attribute): boolean {
  return syntax === 'declspec';
}

/** Reads the GNU attributes right after the closing brace, which belong to the type. */
export function trailingAttributes(parser: Parser, type: CType): void {
  const trailing = attributesOrPacked(parser, 'gnu');
  type.attributes = joined(type.attributes, trailing);
}
