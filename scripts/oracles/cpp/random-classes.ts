// Random hierarchies of classes that are valid C++, and crowded with what the ABIs differ on.

import { Random } from '../../../src/fuzz/generate/random';

export interface Dialect {
  /** Microsoft's bit-fields are in force, which may not be wider than their type. */
  isMicrosoft: boolean;
  hasInt128: boolean;
}

interface Made {
  name: string;
  isUnion: boolean;
  isEmpty: boolean;
  isAbstract: boolean;
  isTrivial: boolean;
  /** The virtual functions that it has, its own or not. */
  virtuals: Set<string>;
  weight: number;
}

const SCALARS = [
  'char',
  'char',
  'char',
  'bool',
  'short',
  'int',
  'int',
  'long',
  'long long',
  'float',
  'double',
  'long double',
  'void *',
];
const BIT_FIELDS: readonly (readonly [string, number])[] = [
  ['char', 8],
  ['bool', 8],
  ['unsigned short', 16],
  ['int', 16],
  ['long long', 64],
];
const FUNCTIONS = ['f()', 'g()', 'f(int)', 'f() const'];
/** `@` is the class's name. Each excludes the others of its group. */
const SPECIAL_MEMBERS = [
  [
    '@();',
    '@() = default;',
    '@() = delete;',
    '@(int = 0);',
    'explicit @() = default;',
    'template <class... A> @(A...);',
  ],
  ['@(long, long);', '@(long, long) = delete;', 'template <class A> @(A, A, A);'],
  ['@(const @ &);', '@(const @ &) = default;', '@(const @ &) = delete;'],
  ['@(@ &&);', '@(@ &&) = default;'],
  [
    '@ &operator=(const @ &);',
    '@ &operator=(const @ &) = default;',
    '@ &operator=(const @ &) = delete;',
    'void operator=(@);',
  ],
  [
    '@ &operator=(@ &&);',
    '@ &operator=(@ &&) = default;',
    '@ &operator=(int);',
    'template <class A> void operator=(A);',
  ],
  ['static int shared;', 'void method();', 'friend struct Other;', 'typedef int Number;'],
];

/** The classes are `C<INDEX>_0` and so on, and each stands on a line of its own. */
export function randomHierarchy(seed: number, index: number, dialect: Dialect): string {
  const random = new Random(seed, index);
  const hierarchy = new Hierarchy(random, dialect);
  return Array.from({ length: random.between(2, 7) }, (_, at) => hierarchy.next(`C${index}_${at}`)).join('');
}

class Hierarchy {
  private readonly made: Made[] = [];
  /** How often this hierarchy has each kind of thing. */
  private readonly rates: Readonly<Record<'empty' | 'virtual' | 'special' | 'bits' | 'odd' | 'overlap', number>>;
  private fieldCount = 0;

  constructor(
    private readonly random: Random,
    private readonly dialect: Dialect,
  ) {
    const rate = (...choices: number[]): number => random.pick(choices);
    this.rates = {
      empty: rate(0.1, 0.4, 0.8),
      virtual: rate(0, 0.3, 0.6),
      special: rate(0, 0.04, 0.15),
      bits: rate(0, 0, 0.4),
      odd: rate(0, 0, 0.15),
      overlap: rate(0, 0.3, 0.8),
    };
  }

  next(name: string): string {
    const { random, rates } = this;
    const isUnion = random.chance(0.05);
    const candidates = this.made.filter((each) => !each.isUnion && each.weight < 40);
    const bases = isUnion
      ? []
      : candidates
          .filter(() => random.chance(0.45))
          .sort(() => random.fraction() - 0.5)
          .slice(0, 4);
    const own: Made = {
      name,
      isUnion,
      isEmpty: bases.every(({ isEmpty }) => isEmpty),
      isAbstract: bases.some(({ isAbstract }) => isAbstract),
      isTrivial: bases.length === 0,
      virtuals: new Set(bases.flatMap(({ virtuals }) => [...virtuals])),
      weight: bases.reduce((sum, { weight }) => sum + weight, 1),
    };
    const list = bases.map(
      (base) => `${random.chance(rates.virtual) ? 'virtual ' : ''}${random.pick(['', 'public '])}::${base.name}`,
    );
    const members = Array.from({ length: random.chance(rates.empty) ? 0 : random.between(1, 4) }, () =>
      this.member(own),
    );
    if (!isUnion && random.chance(rates.overlap / 3))
      members.splice(random.between(0, members.length), 0, this.object(own, true));
    const body = [...this.functions(own, bases), ...members].join(' ');
    const keyword = isUnion ? 'union' : random.chance(0.15) ? 'class' : 'struct';
    const text = `${keyword} ${this.attributes()}${name}${list.length > 0 ? ` : ${list.join(', ')}` : ''} { ${body} };`;
    this.made.push(own);
    const pack = random.chance(rates.odd) ? random.pick([1, 2, 4, 8]) : 0;
    return pack === 0 ? `${text}\n` : `#pragma pack(push, ${pack})\n${text}\n#pragma pack(pop)\n`;
  }

  private attributes(): string {
    const { random, rates, dialect } = this;
    return [
      random.chance(rates.odd) ? '__attribute__((packed)) ' : '',
      random.chance(rates.odd) ? `__attribute__((aligned(${random.pick([1, 2, 4, 8, 16, 32])}))) ` : '',
      dialect.isMicrosoft && random.chance(rates.overlap / 2) ? '__declspec(empty_bases) ' : '',
    ].join('');
  }

  /** A function that several bases have is always overridden, so that it has one final overrider. */
  private functions(own: Made, bases: readonly Made[]): string[] {
    const { random, rates } = this;
    const texts = SPECIAL_MEMBERS.flatMap((group) => (random.chance(rates.special) ? random.pick(group) : []));
    for (const signature of own.isUnion ? [] : FUNCTIONS) {
      const isShared = bases.filter(({ virtuals }) => virtuals.has(signature)).length > 1;
      if (!isShared && !random.chance(rates.virtual / 3)) continue;
      const isPure = random.chance(0.08);
      texts.push(
        `${own.virtuals.has(signature) && random.chance(0.5) ? '' : 'virtual '}void ${signature}${isPure ? ' = 0' : ''};`,
      );
      own.virtuals.add(signature);
      own.isAbstract ||= isPure;
    }
    if (random.chance(rates.special * 2))
      texts.push(random.pick(['~@();', '~@() = default;', own.isUnion ? '~@();' : 'virtual ~@();']));
    if (texts.length > 0) own.isTrivial = false;
    return [
      'public:',
      ...texts.map((text) => text.replaceAll('@', own.name)),
      ...(random.chance(0.1) ? ['private:'] : []),
    ];
  }

  private fieldName(owner: Made): string {
    return `m${owner.name.slice(1)}_${this.fieldCount++}`;
  }

  private member(own: Made): string {
    const { random, rates, dialect } = this;
    const access = random.chance(rates.special) ? `${random.pick(['public', 'protected', 'private'])}: ` : '';
    if (random.chance(rates.bits)) {
      const [type, bits] = random.pick(BIT_FIELDS);
      const isWide = !dialect.isMicrosoft && random.chance(0.15);
      const width = isWide ? random.between(bits + 1, random.pick([bits * 2, 140])) : random.between(0, bits);
      return `${access}${type} ${width === 0 || random.chance(0.15) ? '' : this.fieldName(own)} : ${width};`;
    }
    const roll = random.fraction();
    if (roll < 0.3 && this.made.length > 0) return access + this.object(own, false);
    const name = this.fieldName(own);
    const { name: other } = random.pick([own, ...this.made]);
    if (roll > 0.96) return access + random.pick([`int ::${other}::*${name};`, `void (::${other}::*${name})();`]);
    if (roll > 0.94 && !own.isUnion) return `${access}int &${name};`;
    const aligned = random.chance(rates.odd)
      ? random.pick(['__attribute__((packed)) ', '__attribute__((aligned(8))) ', 'alignas(16) '])
      : '';
    const type = dialect.hasInt128 && random.chance(0.02) ? '__int128' : random.pick(SCALARS);
    const rest = random.chance(0.1)
      ? `[${random.between(1, 5)}]`
      : !own.isUnion && random.chance(rates.special)
        ? ' = {}'
        : '';
    own.isEmpty = false;
    return `${access}${aligned}${type} ${name}${rest};`;
  }

  private object(own: Made, prefersEmpty: boolean): string {
    const { random, rates } = this;
    const usable = this.made.filter((each) => !each.isAbstract && each.weight < 40 && (each.isTrivial || !own.isUnion));
    const empty = usable.filter(({ isEmpty }) => isEmpty);
    if (usable.length === 0) return '';
    const type = random.pick(prefersEmpty && empty.length > 0 ? empty : usable);
    const overlaps = prefersEmpty || random.chance(rates.overlap);
    own.weight += type.weight;
    own.isTrivial &&= type.isTrivial;
    return `${overlaps ? 'NO_UNIQUE_ADDRESS ' : ''}::${type.name} ${this.fieldName(own)}${random.chance(0.15) ? `[${random.between(1, 3)}]` : ''};`.replace(
      'NO_UNIQUE_ADDRESS',
      this.dialect.isMicrosoft && random.chance(0.8) ? '[[msvc::no_unique_address]]' : '[[no_unique_address]]',
    );
  }
}
