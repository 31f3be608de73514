// Structs and unions. A bad member costs its record, and parsing goes on with the next member.

import { AnnotationKind, NONE, TypeKind } from '../../../../assembly/schema';
import type { Packing } from '../preprocessor/pack';
import { cProblems } from '../problems';
import { asFailure, Failure } from '../reporter';
import { type CType, Sort } from '../types';
import type { Unit } from '../unit';
import { changesType, tagAnnotations } from './attribute-effects';
import { MemberList } from './member-list';
import { memberDeclaration } from './members';
import type { Parser } from './parser';
import type { Specifiers } from './specifiers';
import { orderAnnotations } from './storage-order';
import { defineTag, referToTag, tagHead, trailingAttributes } from './tags';

/** record = head ('{' member-declaration* '}' gnu-attributes*)? */
export function recordSpecifier(parser: Parser, shared: Specifiers): CType {
  const { unit, preprocessor } = parser;
  const head = tagHead(parser);
  if (parser.is(':') && head.tag !== undefined && parser.peek().kind === 'name') parser.refuseCPlusPlus('inheritance');
  // Clang gives the attributes of its pragma to a record's first declaration, and to its definition.
  const implied = preprocessor.pragmas.clangAttributes.onRecord(head.keyword === 'union');
  if (
    implied.length > 0 &&
    (parser.is('{') || head.tag?.word?.tag === undefined || (parser.is(';') && !head.tag.word.tag.isDefined))
  )
    head.attributes = [...head.attributes, ...implied];
  if (!parser.is('{')) return referToTag(parser, head);

  const type = defineTag(parser, head, shared);
  const members = new MemberList(unit, type);
  const { lastLoss } = unit.reporter;
  const { pragmas } = preprocessor;
  const { msStruct } = pragmas;
  const opening = preprocessor.pack.current;
  const outerDoubt = unit.doubt;
  if (pragmas.gccOptions.current.packStruct)
    type.attributes = [...type.attributes, { name: 'packed', syntax: 'gnu', position: type.position, value: NONE }];
  type.addDoubt(pragmas.doubt);
  parser.enter();
  const bodyStart = parser.token.end;
  unit.anchors.add(parser.advance(), type);
  memberDeclarations(parser, members);
  members.close();
  // GCC takes the pack value at the closing brace, and the others at the opening one.
  const packing = unit.isGcc ? preprocessor.pack.current : opening;
  const { storageOrder } = pragmas;
  if (unit.reporter.lastLoss !== lastLoss) type.failure ??= unit.reporter.lastLoss;
  type.failure ??= opening.failure;
  unit.defined.push(type);
  unit.records.addBody(type, members, bodyStart, parser.expect('}').position);
  parser.leave();
  trailingAttributes(parser, type);
  unit.sourceMap?.addSpecifier(type, head.position, parser.previous.end);

  const annotations = recordAnnotations(unit, members, packing, msStruct);
  unit.types.complete(
    type,
    type.sort === Sort.Union ? TypeKind.Union : TypeKind.Struct,
    members.first,
    NONE,
    orderAnnotations(unit, type, storageOrder, members.first, annotations),
  );
  // A pointer that the same declaration names does not share the doubts about the body.
  type.addDoubt(unit.doubt);
  unit.doubt = outerDoubt;
  return type;
}

/** The annotations that a record's attributes and the pragmas give it. */
export function recordAnnotations(unit: Unit, members: MemberList, packing: Packing, msStruct: boolean): number {
  const { record: type } = members;
  const { value: pack } = packing;
  type.addDoubt(packing.doubt);
  const change = type.attributes.find(changesType);
  if (change !== undefined)
    type.failure ??= new Failure(change.position, cProblems.invalid(`a record cannot have '${change.name}'`));
  // Clang would align the record to that size.
  if (members.oddUnitPosition !== NONE && unit.target.abi.family === 'clang') {
    if (msStruct || unit.target.abi.msBitFields || type.attributes.some(({ name }) => name === 'ms_struct'))
      type.failure ??= new Failure(
        members.oddUnitPosition,
        cProblems.unsupported("a bit-field of this type under Microsoft's rules"),
      );
  }
  let annotations = tagAnnotations(unit, type);
  if (pack !== undefined)
    annotations = unit.types.annotate(AnnotationKind.PragmaPack, pack, type.position, annotations);
  if (packing.isMac68k) annotations = unit.types.annotate(AnnotationKind.Mac68k, NONE, type.position, annotations);
  if (msStruct) annotations = unit.types.annotate(AnnotationKind.MsStruct, NONE, type.position, annotations);
  return annotations;
}

function memberDeclarations(parser: Parser, members: MemberList): void {
  const { unit, braces, groups, undeclared } = parser;
  const { depth } = unit;
  while (!parser.is('}') && !parser.is('end')) {
    members.record.addDoubt(unit.doubt);
    parser.undeclared = unit.doubt = undefined;
    const { kind, position } = parser.token;
    const before = parser.previous.end;
    try {
      memberDeclaration(parser, members);
      if (kind !== ';') members.addSpan(before, position, parser.previous);
    } catch (error) {
      members.fail(asFailure(error));
      unit.depth = depth;
      while (!parser.is('end') && !(parser.braces <= braces && (parser.is('}') || parser.accept(';'))))
        parser.advance();
      parser.groups = groups;
    }
  }
  parser.undeclared = undeclared;
}
