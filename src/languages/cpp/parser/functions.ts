// What a member function means for its class's layout: whether it is virtual, or stops the class being plain data.

import { ClassTrait } from '../../../../assembly/class-schema';
import { NONE } from '../../../../assembly/schema';
import { hasMicrosoftRules } from '../../../targets/abi';
import { Failure } from '../../c/reporter';
import type { Token } from '../../c/tokens/token';
import type { CType } from '../../c/types';
import { type Argument, unknown } from '../entities';
import { isReference } from '../indirect-types';
import { cppProblems, unsupported } from '../problems';
import type { Reading } from '../reading';
import type { ClassScope } from '../scopes';
import { signatureAt } from './declarators';
import { noteOperator } from './operators';
import { type FunctionEnd, functionEnd, type Outline, Says } from './outline';
import type { CppParser } from './parser';
import { itemEnd } from './skipping';

export function bindFunction({ scopes }: Reading, { word, text, position }: Token): void {
  if (word === undefined || scopes.current.names.has(word)) return;
  scopes.bind(word, unknown(unsupported(position, `calling the function '${text}' in a constant`), 'function'));
}

/** False, with nothing read, if more declarators follow it, and some of those may be data. */
export function memberFunction(parser: CppParser, scope: ClassScope, outline: Outline, isTemplate: boolean): boolean {
  const { reading, tape, unit } = parser;
  const { form, says, name, opening } = outline;
  const end = functionEnd(parser, opening);
  if (tape.kind(end.end) === ',' && form === 'function') return false;
  if (!(says & (Says.Friend | Says.Typedef))) {
    const traits = specialTraits(parser, scope, outline, end, isTemplate);
    if (traits !== 0 && end.stray !== NONE)
      throw new Failure(tape.position(end.stray), cppProblems.undefinedMacro(tape.text(end.stray)));
    const saysVirtual = (says & Says.Virtual) !== 0 || end.overrides;
    scope.traits |= traits | (saysVirtual ? ClassTrait.DeclaresVirtual : 0);
    if (form === 'function') bindFunction(reading, parser.tokenAt(name));
    // Under Microsoft's rules even a function that is not virtual bears on the order of its overloads.
    const mayOverride =
      (saysVirtual || scope.inheritsVirtual || hasMicrosoftRules(unit.target.abi)) &&
      form !== 'constructor' &&
      !isTemplate &&
      !(says & Says.Static);
    if (mayOverride) {
      const text =
        form === 'destructor'
          ? '~'
          : tape.list.spell(name, form === 'operator' ? opening : name + 1).replace(/(?<!\w) | (?!\w)/g, '');
      scope.methods.push({
        name: text,
        start: parser.index,
        order: reading.scopes.order++,
        opening,
        saysVirtual,
        isPure: end.definedAs === '0',
        position: tape.position(name),
      });
    }
    // A doubt about an ordinary function's own text changes no number.
    if (traits !== 0 || saysVirtual || parser.token.doubt !== undefined) parser.passOver(end.headEnd);
    // What an assignment takes can hang on the instance.
    else if (!mayOverride && tape.kind(name + 1) !== '=')
      scope.idleFunction = { name: form === 'function' ? name : NONE, end: end.end };
  } else if (says & Says.Typedef) {
    return false;
  } else if (form === 'operator') {
    noteOperator(reading, outline);
  }
  parser.seek(end.end);
  return true;
}

/** For one that the declarator's grammar has read, as in `callback f;`. */
export function noteFunctionOfTypedef(
  parser: CppParser,
  scope: ClassScope,
  name: Token,
  type: CType,
  { says }: Outline,
): void {
  const saysVirtual = (says & Says.Virtual) !== 0;
  if (saysVirtual) scope.traits |= ClassTrait.DeclaresVirtual;
  bindFunction(parser.reading, name);
  scope.methods.push({
    name: name.text,
    start: NONE,
    order: parser.reading.scopes.order++,
    opening: NONE,
    type: type.plain,
    saysVirtual,
    isPure: parser.is('='),
    position: name.position,
  });
  parser.skipItem();
}

function specialTraits(
  parser: CppParser,
  scope: ClassScope,
  outline: Outline,
  { definedAs }: FunctionEnd,
  isTemplate: boolean,
): number {
  const { reading, tape } = parser;
  const { form, says, name, opening } = outline;
  const ifProvided = (trait: ClassTrait): number => (definedAs === 'default' || definedAs === 'delete' ? 0 : trait);
  if (form === 'destructor') return ClassTrait.DeclaresDestructor | ifProvided(ClassTrait.ProvidesDestructor);
  const isAssignment = form === 'operator' && tape.kind(name + 1) === '=' && !isTemplate;
  if (form !== 'constructor' && !isAssignment) return 0;

  const takesOwn = isTemplate ? undefined : ownClassParameter(parser, scope, opening);
  if (isAssignment) {
    if (takesOwn === undefined) return 0;
    return takesOwn === '&&'
      ? ClassTrait.DeclaresMoveAssignment | ifProvided(ClassTrait.ProvidesMoveAssignment)
      : ClassTrait.DeclaresCopyAssignment | ifProvided(ClassTrait.ProvidesCopyAssignment);
  }
  const first = opening + 1;
  const end = itemEnd(reading, first);
  const isOptional = itemEnd(reading, first, '=') < end || itemEnd(reading, first, '...') < end;
  const isDefault = end === first || (tape.kind(first) === 'void' && end === first + 1) || isOptional;
  return (
    ClassTrait.DeclaresConstructor |
    ifProvided(ClassTrait.ProvidesConstructor) |
    (says & Says.Explicit ? ClassTrait.ExplicitConstructor : 0) |
    (isDefault ? ClassTrait.DeclaresDefaultConstructor | ifProvided(ClassTrait.ProvidesDefaultConstructor) : 0) |
    (takesOwn === '&' ? ClassTrait.DeclaresCopy | ifProvided(ClassTrait.ProvidesCopy) : 0) |
    (takesOwn === '&&' ? ClassTrait.DeclaresMove | ifProvided(ClassTrait.ProvidesMove) : 0)
  );
}

/** If the one parameter that must be given is the class itself: its ampersands, or ''. */
function ownClassParameter({ reading, tape, unit }: CppParser, scope: ClassScope, opening: number): string | undefined {
  const end = itemEnd(reading, opening + 1);
  if (end === opening + 1 || (tape.kind(end) === ',' && itemEnd(reading, end + 1, '=') === itemEnd(reading, end + 1)))
    return undefined;
  const { doubt, hintsLeft } = unit;
  unit.hintsLeft = 0;
  const first: Argument | undefined = signatureAt(reading, opening).parameters[0];
  Object.assign(unit, { doubt, hintsLeft });
  if (first?.kind !== 'type' || first.type.withoutReference.plain !== scope.type) return undefined;
  return isReference(first.type) ? first.type.plain.operator : '';
}
