// Chooses among the specialisations of a template. Where we cannot tell whether one applies, the instance fails.

import { Builtin } from '../../../../assembly/schema';
import { Failure } from '../../c/reporter';
import { type CType, Qualifier, Sort } from '../../c/types';
import {
  type Argument,
  type Specialisation,
  type Template,
  type Templated,
  type TypeEntity,
  typeEntity,
} from '../entities';
import { MemberPointerType } from '../indirect-types';
import { signatureOf } from '../parser/declarators';
import { CppParser } from '../parser/parser';
import { SubstitutionFailure, unsupported } from '../problems';
import type { Reading } from '../reading';
import type { Scope } from '../scopes';
import {
  asParameter,
  bindParameter,
  failedArgument,
  fullArguments,
  parameterScope,
  scopeWith,
  writtenArguments,
} from './arguments';
import { identityOf, Placeholder, placeholderOf, qualifiersIn } from './identity';

/** A Failure is why we cannot tell. */
type Verdict = boolean | Failure;

interface Match {
  declaration: Specialisation;
  scope: Scope;
}

const placeholders = new WeakMap<Specialisation, Placeholder[]>();

/** Undefined if the one that applies has no definition so far. */
export function chooseDefinition(
  reading: Reading,
  template: Template,
  all: readonly Argument[],
): { declaration: Templated; scope: Scope } | undefined {
  const matches: Match[] = [];
  for (const declaration of template.specialisations) {
    const scope = match(reading, template, declaration, all);
    if (scope !== undefined) matches.push({ declaration, scope });
  }
  if (matches.length === 0) {
    const { declaration, isDefined } = template;
    return isDefined ? { declaration, scope: scopeWith(reading, declaration, all) } : undefined;
  }
  const covers = (general: Match, special: Match): boolean =>
    general === special ||
    new Deduction(reading, true).lists(general.declaration.pattern ?? [], special.declaration.pattern ?? []) === true;
  const best = matches.filter((special) => matches.every((general) => covers(general, special)));
  const definitions = best.filter(({ declaration }) => declaration.isDefinition);
  if (best.length === 0 || definitions.length > 1)
    throw unsupported(
      reading.tape.position(matches[1].declaration.opening),
      'choosing between this specialisation and an earlier one',
    );
  return definitions.at(0);
}

function argumentsIn(reading: Reading, template: Template, { opening }: Specialisation, scope: Scope): Argument[] {
  const { unit, tape } = reading;
  const { hintsLeft } = unit;
  const position = tape.position(opening);
  unit.hintsLeft = 0;
  try {
    return reading.nested(scope, 16, position, () =>
      fullArguments(reading, template, writtenArguments(new CppParser(reading, opening), template), position),
    );
  } finally {
    unit.hintsLeft = hintsLeft;
  }
}

function patternOf(reading: Reading, template: Template, specialisation: Specialisation): readonly Argument[] {
  if (specialisation.pattern !== undefined) return specialisation.pattern;
  const scope = parameterScope(reading, specialisation);
  const own = specialisation.parameters.map((parameter) => {
    const { kind, start, isPack } = parameter;
    const failure = new Placeholder(reading.tape.position(start), isPack);
    const argument =
      kind === 'template' ? templatePlaceholder(template, failure) : failedArgument(reading, kind, failure);
    bindParameter(reading, scope, parameter, [
      argument.kind === 'type'
        ? { ...typeEntity(argument.type, Qualifier.None), isExpansion: isPack }
        : { ...argument, isExpansion: isPack },
    ]);
    return failure;
  });
  placeholders.set(specialisation, own);
  specialisation.pattern = argumentsIn(reading, template, specialisation, scope);
  return specialisation.pattern;
}

function templatePlaceholder(like: Template, failure: Placeholder): Template {
  const parameters = [{ kind: 'type' as const, word: undefined, isPack: true, start: 0 }];
  return {
    ...like,
    failure,
    declaration: { ...like.declaration, parameters },
    defaults: new Map(),
    specialisations: [],
    instances: new Map(),
  };
}

/** The parameters are deduced from the shapes of the arguments, and then the whole pattern is read again with them. */
function match(
  reading: Reading,
  template: Template,
  specialisation: Specialisation,
  all: readonly Argument[],
): Scope | undefined {
  const position = reading.tape.position(specialisation.opening);
  const deduction = new Deduction(reading, false);
  reading.spend(1, position);
  const verdict = deduction.lists(patternOf(reading, template, specialisation), all);
  if (verdict instanceof Failure) throw verdict;
  if (!verdict) return undefined;

  const scope = parameterScope(reading, specialisation);
  for (const [index, parameter] of specialisation.parameters.entries()) {
    const placeholder = placeholders.get(specialisation)?.[index];
    const items = placeholder && deduction.found.get(placeholder);
    if (items === undefined) throw unsupported(position, 'deducing the parameters of this specialisation');
    const typed = items.map((item) =>
      item.kind === 'constant' && item.failure === undefined ? asParameter(reading, scope, parameter, item) : item,
    );
    bindParameter(reading, scope, parameter, typed);
  }
  const again = argumentsIn(reading, template, specialisation, scope);
  const verdicts = again.map((argument, index): Verdict => {
    const { unknown } = identityOf(reading, argument);
    return index < all.length && !(unknown instanceof SubstitutionFailure) && areSame(reading, argument, all[index]);
  });
  if (again.length !== all.length || verdicts.includes(false)) return undefined;
  for (const each of verdicts) if (each instanceof Failure) throw each;
  if (specialisation.isConstrained) throw unsupported(position, 'a specialisation with a constraint');
  return scope;
}

function areSame(reading: Reading, first: Argument, second: Argument): Verdict {
  const [a, b] = [identityOf(reading, first), identityOf(reading, second)];
  return a.id === b.id || (a.unknown ?? b.unknown ?? false);
}

function allOf(verdicts: readonly Verdict[]): Verdict {
  return verdicts.includes(false) ? false : (verdicts.find((verdict) => verdict !== true) ?? true);
}

class Deduction {
  readonly found = new Map<Placeholder, Argument[]>();

  constructor(
    private readonly reading: Reading,
    /** Whether the arguments are another pattern's, in which a placeholder is like a type of its own. */
    private readonly isOrdering: boolean,
  ) {}

  lists(patterns: readonly Argument[], actual: readonly Argument[]): Verdict {
    const last = patterns.at(-1);
    const fixed = last?.isExpansion ? patterns.slice(0, -1) : patterns;
    if (last?.isExpansion ? actual.length < fixed.length : actual.length !== fixed.length) return false;
    const verdicts = fixed.map((pattern, index) => !actual[index].isExpansion && this.one(pattern, actual[index]));
    return allOf(last?.isExpansion ? [...verdicts, this.expansion(last, actual.slice(fixed.length))] : verdicts);
  }

  private expansion(pattern: Argument, actual: readonly Argument[]): Verdict {
    const packs = new Map<Placeholder, Argument[]>();
    // Against itself, the pattern shows which packs it has.
    const own = new Deduction(this.reading, true);
    own.one(pattern, pattern);
    for (const placeholder of own.found.keys()) if (placeholder.isPack) packs.set(placeholder, []);
    const verdicts = actual.map((argument) => {
      const each = new Deduction(this.reading, this.isOrdering);
      const verdict = each.one(pattern, argument);
      return allOf([
        verdict,
        ...Array.from(each.found, ([placeholder, items]) =>
          packs.get(placeholder)?.push(...items) === undefined ? this.bind(placeholder, items) : true,
        ),
      ]);
    });
    return allOf([...verdicts, ...Array.from(packs, ([placeholder, items]) => this.bind(placeholder, items))]);
  }

  private bind(placeholder: Placeholder, items: Argument[]): Verdict {
    const earlier = this.found.get(placeholder) ?? items;
    this.found.set(placeholder, earlier);
    return earlier.length === items.length && allOf(items.map((item, index) => this.same(item, earlier[index])));
  }

  private same(first: Argument, second: Argument): Verdict {
    const verdict = areSame(this.reading, first, second);
    return this.isOrdering ? verdict === true : verdict;
  }

  private one(pattern: Argument, actual: Argument): Verdict {
    if (pattern.kind === 'type' && actual.kind === 'type') return this.types(pattern, actual);
    const placeholder = placeholderOf(pattern);
    if (placeholder !== undefined) return this.bind(placeholder, [actual]);
    // What has failed here may hang on a parameter, and is left to the second reading.
    return identityOf(this.reading, pattern).unknown !== undefined || this.same(pattern, actual);
  }

  private types(pattern: TypeEntity, actual: TypeEntity): Verdict {
    const [wanted, given] = [pattern.type.plain, actual.type.plain];
    const [wantedQualifiers, givenQualifiers] = [qualifiersIn(pattern), qualifiersIn(actual)];
    const placeholder = placeholderOf(pattern);
    const isClass = (type: CType): boolean => this.reading.libraryClasses.has(type);
    const mystery = given.sort === Sort.Unknown && !this.isOrdering && !isClass(given) ? given.failure : undefined;
    if (placeholder !== undefined) {
      if ((wantedQualifiers & ~givenQualifiers) !== 0) return mystery ?? false;
      return this.bind(placeholder, [typeEntity(given, givenQualifiers & ~wantedQualifiers)]);
    }
    if (wanted.sort === Sort.Unknown && !isClass(wanted)) return true;
    if (mystery !== undefined) return mystery;
    if (wantedQualifiers !== givenQualifiers || wanted.sort !== given.sort) {
      const mayBeInstance =
        isClass(given) && this.reading.classOf(wanted)?.instance?.template.failure instanceof Placeholder;
      return mayBeInstance ? (given.failure ?? false) : false;
    }
    if (wanted.inner === undefined || given.inner === undefined || wanted.sort === Sort.Sealed)
      return this.leaves(wanted, given);
    if (wanted.sort === Sort.Function) return this.functions(wanted, given);
    const inside = this.types(
      typeEntity(wanted.inner, wanted.innerQualifiers),
      typeEntity(given.inner, given.innerQualifiers),
    );
    if (wanted instanceof MemberPointerType && given instanceof MemberPointerType)
      return allOf([inside, this.types(wanted.owner.plain, given.owner.plain)]);
    return allOf([
      inside,
      wanted.sort === Sort.Array ? this.lengths(wanted, given) : wanted.operator === given.operator,
    ]);
  }

  private leaves(wanted: CType, given: CType): Verdict {
    const { reading } = this;
    const [pattern, actual] = [reading.classOf(wanted)?.instance, reading.classOf(given)?.instance];
    if (pattern === undefined || actual === undefined) {
      const isSure = wanted.sort !== Sort.Unknown && wanted.sort !== Sort.Sealed;
      return isSure ? identityOf(reading, wanted).id === identityOf(reading, given).id : this.same(wanted, given);
    }
    const { failure } = pattern.template;
    if (!(failure instanceof Placeholder))
      return pattern.template === actual.template && this.lists(pattern.arguments, actual.arguments);
    // Whether the rest can be left to their defaults depends on the compiler.
    const isShorter = pattern.arguments.length < actual.arguments.length && !pattern.arguments.at(-1)?.isExpansion;
    if (isShorter && actual.template.defaults.has(pattern.arguments.length)) return failure.withinExpression;
    if (actual.arguments.some(({ kind }) => kind !== 'type')) return failure.withinExpression;
    return allOf([this.bind(failure, [actual.template]), this.lists(pattern.arguments, actual.arguments)]);
  }

  private lengths(wanted: CType, given: CType): Verdict {
    const { types } = this.reading.unit;
    if (wanted.detail !== '?')
      return given.detail === '?' && !this.isOrdering ? (given.failure ?? false) : wanted.detail === given.detail;
    if (given.detail === '') return false;
    if (!(wanted.failure instanceof Placeholder)) return true;
    const operand = Number(given.detail);
    const failure = operand < 2 ** 31 ? undefined : (given.failure ?? wanted.failure.withinExpression);
    return this.bind(wanted.failure, [
      {
        kind: 'constant',
        type: types.builtin(Builtin.Long),
        operand: failure ? 0 : operand,
        failure,
        isPredeclared: false,
      },
    ]);
  }

  private functions(wanted: CType, given: CType): Verdict {
    const [pattern, actual] = [wanted, given].map((type) => {
      const signature = signatureOf(this.reading, type);
      return (
        signature && { ...signature, result: signature.result ?? typeEntity(type.inner ?? type, type.innerQualifiers) }
      );
    });
    if (pattern === undefined || actual === undefined) return false;
    if (pattern.isVariadic !== actual.isVariadic || pattern.qualifiers !== actual.qualifiers) return false;
    if (this.isOrdering && pattern.exceptions !== actual.exceptions) return false;
    return allOf([this.types(pattern.result, actual.result), this.lists(pattern.parameters, actual.parameters)]);
  }
}
