// The names that compilers declare by themselves, and what to say of one that nobody declared.

import { Builtin } from '../../../../assembly/schema';
import { problems } from '../../../base/diagnostics/catalog';
import { didYouMean } from '../../../base/diagnostics/nearest';
import { predefinedMacros } from '../../../targets/macros';
import { MISSING_MACRO_HINT } from '../problems';
import { Failure } from '../reporter';
import type { Token } from '../tokens/token';
import type { Word } from '../tokens/words';
import { type CType, Sort } from '../types';
import type { Unit } from '../unit';

/** C23's new keywords and the extended floating types are names here, since older headers declare them for themselves. */
export function predeclare(unit: Unit): void {
  const { types, words } = unit;
  const builtins: [string, Builtin][] = [
    ['bool', Builtin.Bool],
    ['__builtin_va_list', Builtin.VaList],
    ['__builtin_ms_va_list', Builtin.Pointer],
  ];
  const declareType = (name: string, type: CType): void => {
    words.get(name).binding = { kind: 'type', type, isPredeclared: true };
  };
  for (const [name, builtin] of builtins) declareType(name, types.ofRow(builtin));
  declareType('_Float32', types.twin(Builtin.Float, '_Float32'));
  if (unit.isMicrosoft) declareType('size_t', types.alias(unit.sizeType, 'size_t', [], 0));
  const declareConstant = (name: string, type: CType, operand: number): void => {
    words.get(name).binding = { kind: 'constant', type, operand, failure: undefined, isPredeclared: true };
  };
  declareConstant('false', types.builtin(Builtin.Bool), 0);
  declareConstant('true', types.builtin(Builtin.Bool), 1);
  declareConstant('nullptr', types.twin(Builtin.Pointer, 'nullptr_t'), 0);
}

const STANDARD_NAMES: readonly (readonly [RegExp, string])[] = [
  [/^u?int(?:(?:_least|_fast)?(?:8|16|32|64)|ptr|max)_t$|^U?INT\d+_(?:MAX|MIN|C)$/, 'stdint.h'],
  [/^(?:size_t|ptrdiff_t|wchar_t|max_align_t|offsetof|NULL)$/, 'stddef.h'],
  [/^va_list$/, 'stdarg.h'],
  [/^(?:CHAR_BIT|U?(?:CHAR|SHRT|INT|LONG|LLONG)_M(?:AX|IN))$/, 'limits.h'],
];

export function undeclaredName(unit: Unit, { text, position }: Token, kind: 'type' | 'constant'): Failure {
  const header = STANDARD_NAMES.find(([names]) => names.test(text))?.[1];
  let hint = header === undefined ? undefined : `add #include <${header}>`;
  // With an include missing, the name is more likely in that file than a typo.
  if (hint === undefined && !unit.reporter.lacksInclude && unit.hintsLeft-- > 0) {
    unit.target.ask(predefinedMacros);
    const first = unit.firstMeanings.names.map((spelling) => unit.words.of(spelling));
    const words = [...new Set([...first, ...unit.words.met])];
    const tag = unit.words.get(text).tag?.name;
    const candidates = words.filter(
      (word) => word.binding?.kind === kind || (kind === 'type' ? isPlainKeyword(word) : word.macro !== undefined),
    );
    hint =
      tag === undefined
        ? didYouMean(
            text,
            [...candidates.map((word) => word.text), ...(kind === 'type' ? [] : unit.words.unmetMacros())].filter(
              (name) => name !== text,
            ),
          )
        : `did you mean '${tag}'?`;
  }
  return new Failure(position, { ...problems.unknownName(text, hint ?? MISSING_MACRO_HINT), subject: text });
}

function isPlainKeyword(word: Word): boolean {
  return word.kind !== 'name' && word.kind === word.text;
}

/** A pointer has its layout whatever it points to, but a compiler would still want the name declared. */
export function warnOfUndeclaredTarget(unit: Unit, type: CType): void {
  let target = type;
  while (target.inner !== undefined && !target.isNamed && target.sort !== Sort.Function && target.detail !== '?')
    target = target.inner;
  if (
    type.cause === undefined &&
    (target.sort === Sort.Unknown || target.sort === Sort.Array) &&
    target.failure?.problem.code === 'unknown-name'
  ) {
    unit.reporter.warn(target.failure.position, target.failure.problem);
  }
}
