// What a target's name leaves open about its own types.

import { AnnotationKind, Builtin, NONE, TypeKind } from '../../../assembly/schema';
import { oncePer } from '../../base/once-per';
import type { Target } from '../../targets/abi';
import { TARGET_ENTRIES } from '../../targets/catalog';
import { predefinedValue } from '../../targets/macros';
import { resolveTarget } from '../../targets/resolve';
import { type Doubt, doubts } from './doubt';
import type { CType } from './types';
import type { Unit } from './unit';

const FAST_STEMS = ['INT_FAST8', 'INT_FAST16', 'INT_FAST32'];

/** The target with the compiler that most of its users have, if that is another and the caller has chosen none. */
const usualTarget = oncePer((target: Target): Target | undefined => {
  const compiler = TARGET_ENTRIES[target.entry].usualCompiler;
  return target.isAssumed && compiler !== undefined ? resolveTarget({ target: target.name, compiler }) : undefined;
});

function usuallyHasShortEnums(target: Target): boolean {
  return usualTarget(target)?.abi.shortEnums === true;
}

/** The stems of the macros whose types the usual compiler makes wider, with spaces between. */
const doubtfulStems = oncePer((target: Target): string => {
  const usual = usualTarget(target);
  if (usual === undefined) return '';
  return [...FAST_STEMS, 'WCHAR'].filter((stem) => sizeWord(usual, stem) !== sizeWord(target, stem)).join(' ');
});

export class TargetDoubts {
  readonly longDouble: Doubt | undefined;
  private shortEnums: Doubt | undefined = undefined;

  constructor(private readonly unit: Unit) {
    const { target } = unit;
    if (target.abi.probedOldGcc) this.longDouble = doubts.avrLongDouble();
    const stems = target.ask(doubtfulStems);
    if (stems === '') return;
    const differs = (stem: string): boolean => stems.includes(stem);
    this.doubtMacros(FAST_STEMS.filter(differs), doubts.usualCompiler('has wider int_fastN_t'));
    this.doubtMacros(['WCHAR'].filter(differs), doubts.usualCompiler('has another wchar_t'));
  }

  /** For a complete enum with no fixed type, whose enumerators start at `first`. */
  ofEnum({ row }: CType, first: number): Doubt | undefined {
    const { core, types, target } = this.unit;
    if (row === NONE || !target.ask(usuallyHasShortEnums)) return undefined;
    this.shortEnums ??= doubts.usualCompiler('has short enums');
    const short = core.addType(TypeKind.Enum, first, NONE, types.annotate(AnnotationKind.ShortEnums, 1, 0, NONE), 0);
    core.layOutTypes(short, short + 1);
    return core.sizeBits(short) < Math.min(core.sizeBits(row), core.sizeBits(Builtin.Int))
      ? this.shortEnums
      : undefined;
  }

  private doubtMacros(stems: readonly string[], doubt: Doubt): void {
    for (const stem of stems)
      for (const sign of ['', 'U']) this.unit.words.get(`__${sign}${stem}_TYPE__`).doubt = doubt;
  }
}

/** On the targets that come here, `long` is as wide as `int`. */
function sizeWord(target: Target, stem: string): string | undefined {
  return /char|short/.exec(predefinedValue(target, `__${stem}_TYPE__`) ?? '')?.[0];
}
