// The `-m` flags. A driver takes them in an order of its own: first the processor, then its extensions, then the rest.

import { targetData } from '../data';
import type { Effects } from './effects';
import { flagProblems } from './problems';
import { changesOf, choosesProcessor, type RuleTables } from './rules';
import { take } from './switches';

const FAMILIES: Readonly<Record<string, RegExp>> = {
  x86: /^(?:i\d86|x86_64)/,
  aarch64: /^(?:aarch64|arm64)/,
  arm: /^thumb/,
};

export function applyProcessorFlags(effects: Effects, switches: readonly string[]): void {
  const { name } = effects.target;
  const tables = targetData<Readonly<Record<string, RuleTables>>>('processors');
  const family =
    Object.keys(FAMILIES).find((each) => FAMILIES[each].test(name)) ??
    Object.keys(tables).find((each) => name.startsWith(each));
  const processor = new Processor(effects, tables[family ?? ''] ?? {}, [...switches]);
  if (family === 'x86') processor.x86();
  else if (family === 'arm') processor.arm();
  else if (family === 'riscv') processor.riscv();
  else processor.choose();
  processor.applyRest();
}

class Processor {
  constructor(
    private readonly effects: Effects,
    private readonly tables: RuleTables,
    private readonly switches: string[],
  ) {}

  applyRest(): void {
    for (const flag of this.switches.splice(0)) this.apply(flag);
  }

  /** Where both are given, `-mcpu` only tunes, unless `prefersCpu`. Says whether a processor was chosen. */
  choose(prefersCpu: boolean = false): boolean {
    const given = [/^-m(?:arch=|ips(?!16|3d)\d)/, /^-mcpu=/, /^-mmcu=/].map((pattern) => take(this.switches, pattern));
    const written = (prefersCpu ? given.reverse() : given).find((flag) => flag !== undefined);
    if (written === undefined) return false;
    const [spelt, ...extensions] = this.partsOf(written);
    const flag = this.effects.knows(spelt, this.tables) ? spelt : spelt.toLowerCase();
    if (!this.effects.knows(flag, this.tables)) {
      const why = flag.endsWith('=native') ? 'stands for this machine' : 'names a processor that is not known';
      this.effects.warnings.push(flagProblems.unfollowed(written, why, '--cc asks your own compiler for its macros'));
      return false;
    }
    for (const part of [flag, ...extensions]) this.apply(part, written);
    return true;
  }

  x86(): void {
    take(this.switches, /^-mcpu=/);
    // Only without a target of that size.
    this.applyIfGiven(/^-m(?:16|32|64|x32)$/);
    this.choose();
    // `-mlong-double-N` has the last word, also over `-malign-double` and `-m128bit-long-double`.
    const format = take(this.switches, /^-mlong-double-/);
    if (format !== undefined && !format.endsWith('80')) take(this.switches, /^-m\d+bit-long-double$/);
    this.applyRest();
    if (format !== undefined) this.apply(format);
    if (format === '-mlong-double-64') this.makeLongDoubleDouble();
    // The widest vector sets GCC's largest alignment, and on Apple's systems that of vectors, whichever flag brought it.
    const { facts, target } = this.effects;
    const bits = this.has('__AVX512F__') ? 512 : this.has('__AVX__') ? 256 : 128;
    if (target.abi.vectorAlignLimitBits > 0) facts.set('.vectorAlignLimitBits', ` ${bits}`);
    if (target.compiler === 'gcc' && bits > 128)
      facts.set('.biggestAlignBits', ` ${bits}`).set('__BIGGEST_ALIGNMENT__', ` ${bits / 8}`);
  }

  /** The rules for processors and FPUs are those under `softfp`, so the real choice comes after them. */
  arm(): void {
    const { switches } = this;
    const own = this.has('__ARM_PCS_VFP') ? 'hard' : this.has('__SOFTFP__') ? 'soft' : 'softfp';
    const floatFlag = take(switches, /^-m(?:float-abi=|(?:soft|hard)-float$)/);
    const floatAbi = floatFlag?.replace(/^-m(\w+)-float$/, '-mfloat-abi=$1') ?? `-mfloat-abi=${own}`;
    const fpu = take(switches, /^-mfpu=/)?.replace(/.*=auto$/, '');
    // On Linux the kernel helps with atomics, so to Clang they are free of locks on the oldest processors too.
    const { facts, target } = this.effects;
    const keepsAtomics = target.compiler === 'clang' && target.name.includes('-linux');
    const atomics = keepsAtomics ? [...facts].filter(([name]) => /_LOCK_FREE$|_HAVE_SYNC_/.test(name)) : [];
    const mode = take(switches, /^-m(?:no-)?(?:thumb|arm)$/);
    if (mode !== undefined && /^-m(?:thumb|no-arm)/.test(mode) !== this.has('__thumb__')) this.apply(mode);
    let isChosen = this.choose(target.compiler !== 'gcc');
    if (!isChosen && own === 'soft' && !floatAbi.endsWith('=soft')) isChosen = this.chooseOwnArchitecture();
    if (facts.get('__ARM_ARCH_PROFILE') !== " 'M'") for (const [name, value] of atomics) facts.set(name, value);
    if (fpu) this.apply(fpu);
    if (isChosen || fpu || floatFlag) this.apply(floatAbi, floatFlag ?? '');
  }

  /** Without `-mabi`, Clang takes the widest ABI that the processor has, and GCC its own. */
  riscv(): void {
    const given = take(this.switches, /^-mabi=/);
    const own = this.has('__riscv_float_abi_double') ? 'd' : this.has('__riscv_float_abi_single') ? 'f' : '';
    const isChosen = this.choose();
    // No compiler goes to an E ABI from one with floating point, so its rule does not undo those.
    if (this.has('__riscv_e')) this.apply(this.has('__LP64__') ? '-mabi=lp64' : '-mabi=ilp32', '');
    if (given !== undefined) this.apply(given);
    if (given !== undefined || !isChosen) return;
    const fits = this.effects.target.compiler === 'gcc' && (own === '' || this.has(`__riscv_${own}`));
    const kind = this.has('__riscv_e')
      ? 'e'
      : fits
        ? own
        : (['d', 'f'].find((each) => this.has(`__riscv_${each}`)) ?? '');
    this.apply(`-mabi=${this.has('__LP64__') ? 'lp64' : 'ilp32'}${kind}`, '');
  }

  /** Only GCC then also prefers the larger alignment for it. */
  private makeLongDoubleDouble(): void {
    const { facts, machine, target } = this.effects;
    const [sizeBits, alignBits, preferredBits] = machine.abi.scalars.double;
    facts.set('.longDouble', ` [${sizeBits},${alignBits},${target.compiler === 'gcc' ? preferredBits : alignBits}]`);
  }

  /** Under `soft`, the macros do not show which FPU the target's own architecture has. */
  private chooseOwnArchitecture(): boolean {
    const { facts, target } = this.effects;
    const table = this.tables[target.compiler === 'gcc' ? 'gcc' : 'clang'];
    const own = [...facts.keys()].find((name) => /^__ARM_ARCH_\d\w*__$/.test(name)) ?? '';
    const flags = Object.keys(table?.rules ?? {}).filter(choosesProcessor);
    const flag = table && flags.find((each) => changesOf(table, each, facts).get(own) !== undefined);
    if (flag !== undefined) this.apply(flag, '');
    return flag !== undefined;
  }

  /** `-march=armv8-a+crc` and `-march=rv32imac_zba`, as a processor and then its extensions. */
  private partsOf(flag: string): string[] {
    if (!/^-march=rv/i.test(flag))
      return flag.split(/(?=\+\w)/).map((part, index) => (index > 0 ? part.toLowerCase() : part));
    const [first, ...rest] = flag.toLowerCase().split('_');
    const [, base, start, letters] = /^(-march=rv\d\d)([ieg])(.*)/.exec(first) ?? [];
    const names = [start === 'g' ? 'mafd_zicsr_zifencei' : '', letters ?? '', ...rest]
      .flatMap((part) => part.split('_'))
      .flatMap((part) => part.replace(/(?<=[a-z])\d+(?:p\d+)?$/, '').match(/[zsx].+|[a-y](?:\d+(?:p\d+)?)?/g) ?? [])
      .map((name) => (/^[zsx]/.test(name) ? name : name[0]));
    return [base === undefined ? first : base + start.replace('g', 'i'), ...names.map((name) => `_${name}`)];
  }

  private applyIfGiven(pattern: RegExp): void {
    const flag = take(this.switches, pattern);
    if (flag !== undefined) this.apply(flag);
  }

  private apply(flag: string, written: string = flag): void {
    this.effects.apply(flag, this.tables, written);
  }

  private has(macro: string): boolean {
    return this.effects.facts.has(macro);
  }
}
