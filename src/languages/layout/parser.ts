// Parses the layout language by recursive descent, and writes rows into the core's tables as it goes.
// There is no tree: a parsing function returns the row that it added.
// In the rules, list(x) is any number of x with commas between, and perhaps one after.

import {
  AnnotationKind,
  Builtin,
  DeclarationKind,
  EXPRESSION_OPERAND,
  NONE,
  Table,
  TypeKind,
} from '../../../assembly/schema';
import { problems } from '../../base/diagnostics/catalog';
import { MAX_NESTING } from '../../base/limits';
import type { Source } from '../../base/options';
import type { Core } from '../../core/core';
import { IntList } from '../../core/int-list';
import { operand } from './expressions';
import { annotationHint, declarationHint, fieldHint } from './hints';
import { Lexer } from './lexer';
import { MARK_WORDS, MarkKind, Marks } from './marks';
import { fieldNote, keyList, TYPE_KEYS, typeNote, valueNote } from './notes';
import { plainFields } from './plain-fields';
import { TEXT_START } from './text';
import { ONE_WORD_TYPES, Token, Word } from './tokens';
import { Uses } from './uses';

export class Parser extends Lexer {
  readonly marks = new Marks();
  readonly uses: Uses;
  /** Where the last token of each declaration ends. */
  readonly declarationEnds = new IntList();
  /** Above zero inside an expression, where nothing is marked. */
  quietDepth = 0;
  /** Whether the last operand was a number and nothing else. */
  wasOnlyNumber = false;
  private depth = 0;

  constructor(readonly core: Core) {
    super();
    this.uses = new Uses(core, this.names, this.text);
  }

  /** file = declaration* */
  file(source: Source, fileName: string): void {
    this.text.load(source, fileName);
    this.prepareTables(this.text.end - TEXT_START);
    this.rewind();
    while (this.token !== Token.End) this.declaration();
  }

  /** Reserves what a dense file of this length needs, so that tables rarely have to move. */
  private prepareTables(length: number): void {
    const { core, marks } = this;
    core.clear();
    this.uses.clear();
    marks.length = marks.keptOperands.length = this.declarationEnds.length = this.depth = this.quietDepth = 0;
    core.reserve(Table.Types, length >> 4, Builtin.Count);
    core.reserve(Table.Fields, length >> 3, 0);
    core.reserve(Table.Declarations, length >> 5, 0);
    marks.reserve((length >> 3) * MARK_WORDS);
    this.names.reserve(length >> 4);
  }

  get hasRoomToNest(): boolean {
    return this.depth < MAX_NESTING;
  }

  enter(): void {
    if (++this.depth > MAX_NESTING) this.text.fail(this.start, problems.tooDeep());
  }

  leave(): void {
    this.depth--;
  }

  /** declaration = 'const' NAME '=' value | NAME '=' type */
  private declaration(): void {
    const isConstant = this.accept(Token.Const);
    const { name, start } = this;
    if (this.token !== Token.Name)
      this.unexpected(isConstant ? 'a name' : 'a declaration', declarationHint(this.token));
    this.advance();
    this.expect(Token.Assign, "'='");
    if (isConstant) this.uses.declare(DeclarationKind.Constant, name, this.value(), start);
    else this.uses.declare(DeclarationKind.Type, name, this.type(), start);
    this.declarationEnds.push(this.previousEnd);
  }

  /** value = value-note? expression */
  private value(): number {
    const { start } = this;
    const noteEnd = this.skipValueNote();
    const value = operand(this);
    // As in cly, a plain number is left alone, with any note that it has.
    if (this.wasOnlyNumber && noteEnd !== NONE && this.quietDepth === 0) this.marks.keep(start, noteEnd, value);
    if (this.wasOnlyNumber || this.quietDepth > 0) return value;
    this.marks.add(start, MarkKind.Value, EXPRESSION_OPERAND - value);
    if (noteEnd !== NONE) this.marks.add(start, MarkKind.Drop, noteEnd);
    return value;
  }

  skipValueNote(): number {
    return this.token === Token.OpenBrace ? valueNote(this) : NONE;
  }

  /** type = type-note? bare-type */
  type(): number {
    const { marks, start } = this;
    if (this.quietDepth > 0) {
      if (this.token === Token.OpenBrace) typeNote(this);
      return this.bareType();
    }
    const mark = marks.open(start);
    if (this.token === Token.OpenBrace) marks.add(start, MarkKind.Drop, typeNote(this));
    const row = this.bareType();
    marks.fill(mark, MarkKind.Type, row);
    return row;
  }

  /** bare-type = builtin | NAME | compound */
  private bareType(): number {
    const { token } = this;
    let row: number;
    if (token <= Token.F64) row = ONE_WORD_TYPES[token];
    else if (token === Token.Name) row = this.uses.useType(this.name, this.start);
    else return token <= Token.Unsigned ? this.integer() : this.compound();
    this.advance();
    return row;
  }

  /** integer = ('signed' | 'unsigned')? ('char' | ('short' | 'long' | 'long' 'long')? 'int'?) | 'long' 'double' */
  integer(): Builtin {
    const hasSign = this.token >= Token.Signed;
    // The schema lists each signed type just before its unsigned twin.
    const twin = this.token === Token.Unsigned ? 1 : 0;
    if (hasSign) this.advance();
    if (this.accept(Token.Char)) return Builtin.SignedChar + twin;
    let signed = Builtin.Int;
    if (this.accept(Token.Short)) signed = Builtin.Short;
    else if (this.accept(Token.Long)) {
      if (!hasSign && this.accept(Token.Double)) return Builtin.LongDouble;
      signed = this.accept(Token.Long) ? Builtin.LongLong : Builtin.Long;
    }
    this.accept(Token.Int);
    return signed + twin;
  }

  /** compound = annotation* (record | enum | 'typedef' type) | array | opaque */
  private compound(): number {
    const { start } = this;
    this.enter();
    const annotations = this.token === Token.At ? this.annotations(true) : NONE;
    const { token } = this;
    let row: number;
    if (token === Token.Struct) row = this.record(TypeKind.Struct, annotations);
    else if (token === Token.Union) row = this.record(TypeKind.Union, annotations);
    else if (token === Token.Enum) row = this.enum(annotations);
    else if (this.accept(Token.Typedef))
      row = this.core.addType(TypeKind.Typedef, this.type(), NONE, annotations, start);
    else if (annotations !== NONE) this.refuseAnnotations(start);
    else if (token === Token.OpenBracket) row = this.array();
    else if (token === Token.Opaque) row = this.opaque();
    else this.unexpected('a type', token === Token.Star ? "every pointer is written 'ptr'" : undefined);
    this.leave();
    return row;
  }

  private refuseAnnotations(start: number): never {
    const { token } = this;
    if (token <= Token.Unsigned) this.text.fail(start, problems.misplacedAnnotation('a built-in type'));
    if (token === Token.Name) this.text.fail(start, problems.misplacedAnnotation('a use of a named type'));
    if (token === Token.OpenBracket) this.text.fail(start, problems.misplacedAnnotation('an array'));
    if (token === Token.Opaque) this.text.fail(start, problems.misplacedAnnotation('an opaque type'));
    return this.unexpected('a type');
  }

  /** array = '[' value? ']' type */
  private array(): number {
    const { start } = this;
    this.advance();
    const length = this.token === Token.CloseBracket ? NONE : this.value();
    this.expect(Token.CloseBracket, "']'");
    return this.core.addType(TypeKind.Array, this.type(), length, NONE, start);
  }

  /** record = ('struct' | 'union') '{' list(field) '}' */
  private record(kind: TypeKind, annotations: number): number {
    const { core, start } = this;
    let first = NONE;
    let last = NONE;
    if (this.advance() !== Token.OpenBrace) this.unexpected("'{'");
    do {
      if (this.quietDepth === 0) {
        const nextRow = core.fieldCount;
        last = plainFields(this, last);
        if (first === NONE && last !== NONE) first = nextRow;
      }
      if (this.advance() === Token.CloseBrace) break;
      const field = this.field();
      if (last === NONE) first = field;
      else core.setFieldNext(last, field);
      last = field;
    } while (this.token === Token.Comma);
    if (this.token !== Token.CloseBrace) this.unexpected("',' or '}'", fieldHint(this.text, core.fieldPosition(last)));
    this.advance();
    return core.addType(kind, first, NONE, annotations, start);
  }

  /** field = field-note? annotation* (NAME | '_') type (':' value)? */
  private field(): number {
    const { marks, start } = this;
    const isMarked = this.quietDepth === 0;
    const mark = isMarked ? marks.open(start) : NONE;
    if (this.token === Token.OpenBrace) {
      const noteEnd = fieldNote(this);
      if (isMarked) marks.add(start, MarkKind.Drop, noteEnd);
    }
    const annotations = this.token === Token.At ? this.annotations(false) : NONE;

    const position = this.start;
    const name = this.token === Token.Name ? this.name : NONE;
    if (name === NONE && this.token !== Token.Unnamed)
      this.unexpected("a field's name", fieldHint(this.text, position));
    this.advance();
    const type = this.type();
    const width = this.accept(Token.Colon) ? this.value() : NONE;
    if (name === NONE && width === NONE) this.text.fail(position, problems.unnamedField());

    const row = this.core.addField(name, type, width, annotations, position);
    // An unnamed field gets no note, and dropping nothing is how a mark does nothing.
    if (isMarked) marks.fill(mark, name === NONE ? MarkKind.Drop : MarkKind.Field, name === NONE ? start : row);
    return row;
  }

  /** enum = 'enum' '{' list(value) '}' */
  private enum(annotations: number): number {
    const { core, start } = this;
    let first = NONE;
    let last = NONE;
    this.advance();
    this.expect(Token.OpenBrace, "'{'");
    while (this.token !== Token.CloseBrace) {
      const enumerator = core.addEnumerator(this.value());
      if (last === NONE) first = enumerator;
      else core.setEnumeratorNext(last, enumerator);
      last = enumerator;
      if (!this.accept(Token.Comma)) break;
    }
    if (this.token === Token.Assign) this.unexpected("',' or '}'", 'an enum lists only values: enum { 1, 2 }');
    this.expect(Token.CloseBrace, "',' or '}'");
    return core.addType(TypeKind.Enum, first, NONE, annotations, start);
  }

  /** opaque = 'opaque' '{' list(key ':' expression) '}' */
  private opaque(): number {
    const { core, start } = this;
    let keys = NONE;
    this.advance();
    keyList(this, TYPE_KEYS, (_, key) => {
      const position = this.start;
      const row = core.addAnnotation(AnnotationKind.Size + (key - Word.Size), operand(this), position);
      core.setAnnotationNext(row, keys);
      keys = row;
    });
    return core.addType(TypeKind.Opaque, NONE, NONE, keys, start);
  }

  /** annotation = '@' ('attr_packed' | 'align' ('(' value ')')? | 'pragma_pack' '(' value ')') */
  private annotations(onType: boolean): number {
    const { core, text } = this;
    let first = NONE;
    let last = NONE;
    let packStart = NONE;
    for (let { start } = this; this.accept(Token.At); start = this.start) {
      const { token } = this;
      if (token === Token.Name)
        text.fail(start, problems.unknownAnnotation(this.spelling(), annotationHint(this.spelling())));
      if (token < Token.PragmaPack || token > Token.Align) this.unexpected("'align', 'attr_packed' or 'pragma_pack'");
      if (token === Token.PragmaPack) {
        if (!onType) text.fail(start, problems.packOnField());
        if (packStart !== NONE)
          text.fail(start, problems.duplicatePack(), [text.noteAt(packStart, 'the first is here')]);
        packStart = start;
      }
      this.advance();

      let value = NONE;
      if (token === Token.PragmaPack || (token === Token.Align && this.token === Token.OpenParen)) {
        this.expect(Token.OpenParen, "'('");
        value = this.value();
        this.expect(Token.CloseParen, "')'");
      }
      const kind =
        token === Token.Align
          ? AnnotationKind.Align
          : token === Token.AttrPacked
            ? AnnotationKind.Packed
            : AnnotationKind.PragmaPack;
      const row = core.addAnnotation(kind, value, start);
      if (last === NONE) first = row;
      else core.setAnnotationNext(last, row);
      last = row;
    }
    return first;
  }
}
