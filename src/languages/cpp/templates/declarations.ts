// Takes note of templates. Their text is only measured here, and is read when an instance is needed.

import { NONE } from '../../../../assembly/schema';
import { specifiers } from '../../c/parser/specifiers';
import { Failure } from '../../c/reporter';
import { type Template, type Templated, type TemplateParameter, unknown } from '../entities';
import { otherDeclaration } from '../parser/declarations';
import { memberFunction } from '../parser/functions';
import { path } from '../parser/names';
import { headOf, isFunction, isTypeKeyword, type Outline, outlineOf, Says } from '../parser/outline';
import type { CppParser } from '../parser/parser';
import { simpleDeclaration } from '../parser/simple-declarations';
import {
  afterAngles,
  afterAttributes,
  afterDeclaration,
  afterPath,
  afterToken,
  glanceAt,
  itemEnd,
  namesOfPath,
} from '../parser/skipping';
import { cppProblems, invalid, unsupported } from '../problems';
import { ClassScope, Scope } from '../scopes';
import { failedArgument } from './arguments';
import { identityOf } from './identity';

interface Header {
  parameters: TemplateParameter[];
  /** By parameter: where its default starts. */
  defaults: Map<number, number>;
  isConstrained: boolean;
  /** Whether another `template <...>` came before, as for a member of a template. */
  isSecond: boolean;
}

/** template = ('template' '<' list(parameter)? '>' ('requires' clause)?)+ declaration | 'extern'? 'template' declaration */
export function templateDeclaration(parser: CppParser, suspicion?: Failure): void {
  const { reading, tape } = parser;
  const { scopes } = reading;
  const { current } = scopes;
  parser.accept('extern');
  if (tape.kind(parser.index + 1) !== '<') {
    explicitInstantiation(parser);
    return;
  }
  // Its parameters tell which `<` opens a list.
  const glance = new Scope('parameters', current);
  let header: Header | undefined;
  while (header === undefined || (parser.is('template') && tape.kind(parser.index + 1) === '<'))
    header = { ...scopes.within(glance, () => templateHeader(parser)), isSecond: (header?.parameters.length ?? 0) > 0 };
  const start = parser.index;
  const declare = (): Templated => {
    parser.seek(afterDeclaration(reading, start));
    return { ...header, start, end: parser.index, scope: current, horizon: scopes.order + 1 };
  };

  if (parser.is('using')) {
    addTemplate(parser, 'alias', start + 1, header, declare(), true);
  } else if (parser.token.text === 'concept') {
    scopes.bind(tape.word(start + 1), unknown(unsupported(tape.position(start), 'a concept'), 'concept'));
    parser.seek(itemEnd(reading, start));
  } else {
    const outline = outlineOf(reading, start);
    if (outline.says & Says.Friend && !isFunction(outline)) declare();
    else if (outline.form === 'type') classTemplate(parser, outline, header, declare, suspicion);
    else if (outline.form === 'other') variableTemplate(parser, outline, header, declare);
    else if (current instanceof ClassScope) memberTemplate(parser, current, outline);
    else otherDeclaration(parser, { ...outline, form: outline.form === 'function' ? 'operator' : outline.form });
  }
}

function memberTemplate(parser: CppParser, owner: ClassScope, outline: Outline): void {
  const { tape } = parser;
  // A deduction guide looks like a macro.
  if (outline.form === 'macro' && glanceAt(parser.reading, outline.name) === undefined)
    throw new Failure(tape.position(outline.name), cppProblems.undefinedMacro(tape.text(outline.name)));
  if (!memberFunction(parser, owner, outline, true)) parser.unexpectedAt(outline.name, 'one declarator');
}

/** parameter = (('class' | 'typename' | header 'class') '...'? NAME? | specifiers declarator) ('=' argument)? */
function templateHeader(parser: CppParser): Omit<Header, 'isSecond'> {
  const { reading, tape } = parser;
  const header: Omit<Header, 'isSecond'> = { parameters: [], defaults: new Map(), isConstrained: false };
  let index = parser.index + 2;
  while (tape.kind(index) !== '>') {
    const start = index;
    const end = itemEnd(reading, start, '>');
    const equals = Math.min(itemEnd(reading, start, '='), end);
    const afterType = afterPath(reading, start);
    const firstName = namesOfPath(reading, start, afterType).at(-1);
    const entity = firstName === undefined ? undefined : glanceAt(reading, firstName);
    const isConcept = entity?.kind === 'unknown' && entity.is === 'concept';
    const saysType =
      /^(?:class|typename)$/.test(tape.kind(start)) &&
      afterPath(reading, start + 1) <= start + 2 &&
      equals <= start + 3;
    const kind = tape.kind(start) === 'template' ? 'template' : saysType || isConcept ? 'type' : 'constant';
    const isNamed = tape.kind(equals - 1) === 'name' && equals - 1 > start && tape.kind(equals - 2) !== '::';
    const word = isNamed ? tape.word(equals - 1) : undefined;
    const isPack = tape.kind(equals - 1 - Number(isNamed)) === '...';
    if (equals < end) header.defaults.set(header.parameters.length, equals + 1);
    header.isConstrained ||= isConcept;
    header.parameters.push({ kind, word, isPack, start });
    if (kind !== 'template') reading.scopes.bind(word, failedArgument(reading, kind, reading.libraryGap));
    index = end;
    if (tape.kind(index) === ',') index++;
    else if (tape.kind(index) !== '>') parser.unexpectedAt(index, "',' or '>'");
  }
  index++;
  if (tape.kind(index) === 'name' && tape.text(index) === 'requires') {
    header.isConstrained = true;
    do index = afterConstraint(parser, index + 1);
    while (tape.kind(index) === '&&' || tape.kind(index) === '||');
  }
  parser.seek(index);
  return header;
}

/** constraint = '(' token* ')' | path | 'requires' ('(' token* ')')? braces */
function afterConstraint({ reading, tape }: CppParser, start: number): number {
  if (tape.text(start) !== 'requires') return Math.max(afterPath(reading, start), afterToken(reading, start));
  return afterToken(reading, tape.kind(start + 1) === '(' ? tape.afterGroup(start + 1) : start + 1);
}

/** A class that is instantiated by name is wanted, so it is shown. */
function explicitInstantiation(parser: CppParser): void {
  const { reading, tape, unit, index } = parser;
  const keyword = afterAttributes(tape, index + 1);
  if (
    isTypeKeyword(tape.kind(keyword)) &&
    headOf(reading, keyword).next === 'semicolon' &&
    unit.shows(tape.position(index))
  ) {
    const ahead = parser.fork(keyword);
    const shared = ahead.attempt(() => specifiers(ahead));
    if (!(shared instanceof Failure) && shared.type.isRecord) {
      reading.classOf(shared.type)?.pending?.();
      reading.incidental.delete(shared.type.plain);
    }
  }
  parser.seek(afterDeclaration(reading, index));
}

function addTemplate(
  parser: CppParser,
  makes: Template['makes'],
  name: number,
  header: Header,
  declaration: Templated,
  isDefined: boolean,
  keyword: string = '',
): Template {
  const { reading, tape } = parser;
  const { scopes } = reading;
  const word = tape.kind(name) === 'name' ? tape.word(name) : undefined;
  if (word === undefined) parser.unexpectedAt(name, 'a name');
  const { scope } = declaration;
  const position = tape.position(name);
  const known = scope.names.get(word)?.entity;
  const template: Template =
    known?.kind === 'template' && known.makes === makes
      ? known
      : {
          kind: 'template',
          makes,
          word,
          name: scope.nameOf(word),
          keyword,
          position,
          declaration,
          isDefined,
          defaults: new Map(),
          specialisations: [],
          members: new Map(),
          instances: new Map(),
        };
  if (isDefined) Object.assign(template, { declaration, isDefined, keyword, position });
  for (const [index, start] of header.defaults) template.defaults.set(index, { start, owner: declaration });
  const outside = scope instanceof ClassScope ? scope.instance?.template.members.get(word) : undefined;
  if (outside instanceof Failure) template.failure = outside;
  scopes.bind(word, template, scope);
  return template;
}

function classTemplate(
  parser: CppParser,
  outline: Outline,
  header: Header,
  declare: () => Templated,
  suspicion: Failure | undefined,
): void {
  const { reading, tape } = parser;
  const head = headOf(reading, outline.opening);
  const names = namesOfPath(reading, head.path, head.afterName);
  const name = names.at(-1) ?? head.path;
  const isDefinition = head.next === 'body';
  const stray =
    outline.stray === NONE
      ? suspicion
      : new Failure(tape.position(outline.stray), cppProblems.undefinedMacro(tape.text(outline.stray)));
  const ofTemplate = names.slice(0, -1).find((index) => tape.kind(index + 1) === '<');
  const isExplicit = header.parameters.length === 0 && !header.isSecond;
  if (isExplicit && stray === undefined && isKnownInstance(parser, head.path, isDefinition)) {
    simpleDeclaration(parser);
  } else if (ofTemplate !== undefined) {
    memberOfTemplate(parser, ofTemplate, names, header, declare());
  } else if (names.length > 1 || tape.kind(name + 1) === '<') {
    const template = glanceAt(reading, name);
    const declaration = declare();
    // One of a template that we do not have, such as `std::hash`, can hold nothing up.
    if (template?.kind !== 'template') return;
    template.failure ??= stray;
    const inside = { ...declaration, scope: template.declaration.scope };
    if (tape.kind(name + 1) === '<') template.specialisations.push({ ...declaration, opening: name + 1, isDefinition });
    else addTemplate(parser, 'class', name, header, inside, isDefinition, tape.text(outline.opening));
  } else {
    const template = addTemplate(parser, 'class', name, header, declare(), isDefinition, tape.text(outline.opening));
    template.failure ??= stray;
  }
}

/** For `template <> struct s<int>`, which is a class like any other if we know which one it is. */
function isKnownInstance(parser: CppParser, start: number, isDefinition: boolean): boolean {
  const { reading } = parser;
  const ahead = parser.fork(start);
  const entity = ahead.attempt(() => path(ahead, 'type'));
  if (entity instanceof Failure || entity.kind !== 'type' || identityOf(reading, entity).unknown !== undefined)
    return false;
  const scope = reading.classOf(entity.type);
  if (scope === undefined) return entity.type.plain.cause === undefined;
  if (scope.state !== 'declared' && isDefinition) {
    scope.type.failure = invalid(parser.tape.position(start), 'this specialisation comes after its class was needed');
    return false;
  }
  scope.pending = undefined;
  reading.incidental.delete(scope.type);
  return true;
}

/** As in `template <class T> struct list<T>::node {...}`. We follow one whose arguments are just the parameters. */
function memberOfTemplate(
  parser: CppParser,
  owner: number,
  names: readonly number[],
  header: Header,
  declaration: Templated,
): void {
  const { reading, tape } = parser;
  const template = glanceAt(reading, owner);
  const member = names[names.indexOf(owner) + 1];
  const word = tape.word(member);
  if (template?.kind !== 'template' || word === undefined) return;
  const written = tape.list.spell(owner + 2, afterAngles(reading, owner + 1) - 1).replace(/\s|\.\.\./g, '');
  const isPlain =
    written === header.parameters.map((parameter) => parameter.word?.text).join() &&
    !header.isSecond &&
    member === names.at(-1);
  const failure = unsupported(tape.position(member), 'this definition of a member outside its template');
  template.members.set(word, isPlain && !(template.members.get(word) instanceof Failure) ? declaration : failure);
}

function variableTemplate(parser: CppParser, outline: Outline, header: Header, declare: () => Templated): void {
  const { reading, tape } = parser;
  const { path: start, name } = outline;
  if (name === NONE) {
    declare();
  } else if (tape.kind(name + 1) === '<') {
    const template = glanceAt(reading, name);
    if (template?.kind === 'template')
      template.failure ??= unsupported(tape.position(name), 'a specialised variable template');
    declare();
  } else if (start === name) {
    addTemplate(parser, 'variable', name, header, declare(), true);
  } else if (header.parameters.length === 0) {
    otherDeclaration(parser, outline);
  } else {
    declare();
  }
}
