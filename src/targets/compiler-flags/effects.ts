// Applies flags to a target's facts, by the rules that scripts/oracles/read-flags.ts got from the compilers.

import type { Problem } from '../../base/diagnostics/diagnostic';
import { quote } from '../../base/diagnostics/escape';
import type { Target } from '../abi';
import { TargetError } from '../catalog';
import { targetData } from '../data';
import { ownMacros } from '../macros';
import { withoutPrivateMacros, withPrivateMacros } from '../private-macros';
import { applyCompilerVersions } from './compiler-versions';
import { abiFacts, type Facts, isAbiFact, type Machine, machineOf, splitFact, UNSAMPLED } from './facts';
import { flagProblems } from './problems';
import { applyProcessorFlags } from './processors';
import { changesOf, choosesProcessor, hasRule, isInert, type RuleTable, type RuleTables } from './rules';

/** Families of flags with a part that is free, none of which bears on a type. */
const INERT =
  /^-f(?:no-)?(?:dump-|opt-info|diagnostics-|sanitize-|builtin-|fixed-(?!point)|call-(?:saved|used)-|plugin-arg-|(?:dis|en)able-(?:tree|rtl|ipa)-|syntax-only|compare-debug|directives-only)|^-mtune=/;
/** Of what Clang defines for a flag, MSVC has these. */
const ALSO_MICROSOFTS = /^(?:_[A-Z]|__STDC_(?:VERSION|HOSTED)__|__AVX)/;
/** Every processor has these, whichever compiler's list it is from. */
const OF_EVERY_PROCESSOR = /^__(?:BIGGEST|FLT|GCC_)/;
/** RISC-V's extensions each give a least width. */
const WIDEST_WINS = /^__riscv_(?:v_\w*len|flen)/;

const FOR_PROCESSOR = /^-(?:m|E[BL]$)/;

/** `macros` are those that the target's name implies. */
export function effectsOf(start: Target, all: readonly string[], macros: Readonly<Record<string, string>>): Effects {
  const effects = new Effects(start);
  // Many a compiler has no flag for what it does anyway.
  const switches = all.filter(
    (flag) => !(/^-(?:m32|m64|E[BL]|m\w+-endian)$/.test(flag) && isMet(flag, start) && !start.name.endsWith('x32')),
  );
  effects.define(macros);
  applyCompilerVersions(effects, switches);
  const forProcessor = switches.filter((flag) => FOR_PROCESSOR.test(flag));
  if (forProcessor.length > 0) applyProcessorFlags(effects, forProcessor);
  for (const flag of switches) if (!FOR_PROCESSOR.test(flag)) effects.apply(flag);

  // With the wrong size of pointer or order of bytes every number is wrong, so a warning would not do.
  const { machine, facts } = effects;
  const byteOrder = /apple|windows|mingw/.test(start.name) ? start.byteOrder : machine.byteOrder;
  const unmet = switches.find((flag) => !isMet(flag, { ...machine, byteOrder }, facts.get('__riscv_xlen')));
  if (unmet === undefined) return effects;
  throw new TargetError('unknown-flag', `${start.compiler} for target ${start.name} has no flag ${quote(unmet)}`);
}

/** False if the flag asks for another size of pointer or order of bytes. */
function isMet(flag: string, { abi, byteOrder }: Machine, registerBits?: string): boolean {
  const [bits] = abi.scalars.pointer;
  if (/^-m(?:x?32|abi=ilp32[efd]?|arch=rv32.*)$/.test(flag)) return bits === 32;
  if (/^-m(?:64|abi=lp64[efd]?|arch=rv64.*)$/.test(flag)) return bits === 64;
  if (flag.startsWith('-mcpu=')) return Number(registerBits ?? bits) === bits;
  return !(byteOrder === 'big' ? /^-(?:EL|mlittle-endian)$/ : /^-(?:EB|mbig-endian)$/).test(flag);
}

export class Effects {
  readonly facts: Facts;
  readonly warnings: Problem[] = [];
  /** The flags that are known to change nothing, and those that changed the ABI. */
  readonly inertFlags = new Set<string>();
  readonly layoutFlags = new Set<string>();

  constructor(readonly target: Target) {
    const macros = withoutPrivateMacros(ownMacros(target));
    this.facts = new Map([...macros.split('\n').map(splitFact), ...abiFacts(target)]);
  }

  /** Whether a compiler is known to take the flag. */
  knows(flag: string, tables: RuleTables): boolean {
    return INERT.test(flag) || this.tableFor(flag, tables) !== undefined;
  }

  /** `written` is the flag as the user gave it, of which this may be a part, or is empty if the flag is implied. */
  apply(flag: string, tables: RuleTables = targetData('flags'), written: string = flag): void {
    const table = this.tableFor(flag, tables);
    if (table !== undefined && hasRule(table, flag)) this.follow(flag, table, tables, written);
    else if (table !== undefined || INERT.test(flag)) {
      if (flag === written) this.inertFlags.add(flag);
    } else if (flag.startsWith('-mabi=')) {
      this.warnings.push(flagProblems.unfollowed(flag, 'names an ABI that is not known'));
    } else if (flag.startsWith('-std=')) {
      this.warnings.push(flagProblems.unknown(flag, 'names no standard of C or C++'));
    } else
      this.warnings.push(flagProblems.unknown(written, flag === written ? undefined : `has a part that is not known`));
  }

  define(macros: Readonly<Record<string, string>>): void {
    for (const [name, body] of Object.entries(macros)) this.facts.set(name, ` ${body}`);
  }

  get machine(): Machine {
    return machineOf(this.facts);
  }

  /** With the answers of `__has_feature` that flags have changed. */
  get macros(): Facts {
    const macros = [...this.facts].filter(([name]) => !isAbiFact(name));
    if (this.target.compiler !== 'msvc') return new Map(macros);
    const own = new Set(ownMacros(this.target).match(/^\w+/gm));
    return new Map(
      macros.flatMap(([name, value]) => {
        const isPrivate = !own.has(name) && withPrivateMacros(name) !== name;
        if (isPrivate) return [[withPrivateMacros(name), withPrivateMacros(value)]];
        return own.has(name) || ALSO_MICROSOFTS.test(name) ? [[name, value]] : [];
      }),
    );
  }

  /**
   * A GCC that is newer than the one we asked has most of what Clang has, so Clang's rule stands in for it. Clang
   * refuses what it does not have, so there only GCC's processors and idle flags are taken.
   */
  private tableFor(flag: string, { gcc, clang }: RuleTables): RuleTable | undefined {
    const has = (table: RuleTable | undefined): boolean =>
      table !== undefined && (hasRule(table, flag) || isInert(table, flag));
    if (this.target.compiler === 'gcc') return [gcc, clang].find(has);
    return [clang, gcc && (choosesProcessor(flag) || !hasRule(gcc, flag)) ? gcc : undefined].find(has);
  }

  private follow(flag: string, table: RuleTable, tables: RuleTables, written: string): void {
    const { facts } = this;
    const own = tables[this.target.compiler === 'gcc' ? 'gcc' : 'clang'] ?? table;
    const changes = changesOf(table, flag, facts);
    if (changes.delete(UNSAMPLED))
      this.warnings.push(flagProblems.unfollowed(written || flag, 'was not tried on a target with these types'));
    if (choosesProcessor(flag) && own !== table) {
      for (const name of changes.keys()) if (isAbiFact(name) || OF_EVERY_PROCESSOR.test(name)) changes.delete(name);
      for (const name of own.ofProcessor.split(' ')) if (!OF_EVERY_PROCESSOR.test(name)) facts.delete(name);
    }
    for (const [name, value] of changes) {
      if (isAbiFact(name) && facts.get(name) !== value) this.layoutFlags.add(written || flag);
      if (value === undefined) facts.delete(name);
      else if (!(flag.startsWith('_') && WIDEST_WINS.test(name) && Number(facts.get(name)) > Number(value)))
        facts.set(name, value);
    }
  }
}
