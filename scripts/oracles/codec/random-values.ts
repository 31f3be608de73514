// A random C type, with a random initialiser and the value that it stands for.

import type { Random } from '../../../src/fuzz/generate/random';
import type { CompilerFacts, FloatType, IntegerType } from './compiler-facts';

export interface Sample {
  /** The declarations, which end with that of `type`. */
  source: string;
  type: string;
  initialiser: string;
  /** Of a union it has only the member that is initialised. */
  value: unknown;
}

type Drawn = [initialiser: string, value: unknown];

interface RandomType {
  spelling: string;
  /** What follows the name: the lengths of arrays, or a width. */
  suffix: string;
  draw(): Drawn;
}

/** A member draws its fields, of which an anonymous one has several. */
interface RandomMember {
  text: string;
  draw?: () => [name: string, ...Drawn][];
}

const MAX_DEPTH = 3;

export function randomSample(random: Random, facts: CompilerFacts, prefix: string): Sample {
  const maker = new TypeMaker(random, facts, prefix);
  const { spelling, draw } = maker.record(0, true);
  const [initialiser, value] = draw();
  return { source: maker.declarations.join('\n'), type: spelling, initialiser, value };
}

function integerLiteral(value: bigint): string {
  if (value < 0n) return `(-${-value - 1n}LL - 1)`;
  if (value < 1n << 63n) return `${value}LL`;
  return value < 1n << 64n
    ? `${value}ULL`
    : `((unsigned WIDE)${value >> 64n}ULL << 64 | ${BigInt.asUintN(64, value)}ULL)`;
}

class TypeMaker {
  readonly declarations: string[] = [];
  private count = 0;
  /** In a record with an order of its own, where GCC's initialisers for some types are not what its code reads. */
  private isOrdered = false;

  constructor(
    private readonly random: Random,
    private readonly facts: CompilerFacts,
    private readonly prefix: string,
  ) {}

  record(depth: number, isNamed: boolean): RandomType {
    const { keyword, attributes, body, draw } = this.body(depth);
    const tag = isNamed ? this.name() : '';
    const definition = `${keyword} ${attributes} ${tag} { ${body} }`;
    if (isNamed) this.declarations.push(this.withPragmas(`${definition};`));
    return {
      spelling: isNamed ? `${keyword} ${tag}` : definition,
      suffix: '',
      draw: () => {
        const fields = draw();
        const initialiser = `{ ${fields.map(([name, text]) => `.${name} = ${text}`).join(', ')} }`;
        return [initialiser, Object.fromEntries(fields.map(([name, , value]) => [name, value]))];
      },
    };
  }

  private name(): string {
    return `${this.prefix}_${this.count++}`;
  }

  private withPragmas(definition: string): string {
    if (!this.random.chance(0.15)) return definition;
    return `#pragma pack(push, ${this.random.pick([1, 2, 4])})\n${definition}\n#pragma pack(pop)`;
  }

  private body(depth: number): {
    keyword: string;
    attributes: string;
    body: string;
    draw: NonNullable<RandomMember['draw']>;
  } {
    const { random, facts, isOrdered } = this;
    const isUnion = random.chance(0.2);
    this.isOrdered = facts.features.has('storageOrder') && random.chance(0.2);
    const attributes = [
      ...(random.chance(0.25) ? ['packed'] : []),
      ...(facts.features.has('msStruct') && random.chance(0.1) ? ['ms_struct'] : []),
      ...(this.isOrdered ? [`scalar_storage_order("${random.pick(['big', 'little'])}-endian")`] : []),
    ];
    const members = Array.from({ length: random.between(1, 6) }, (_, index) =>
      this.member(depth, index > 0 && !isUnion),
    );
    this.isOrdered = isOrdered;
    const drawing = members.flatMap(({ draw }) => draw ?? []);
    return {
      keyword: isUnion ? 'union' : 'struct',
      attributes: attributes.length === 0 ? '' : `__attribute__((${attributes.join(', ')}))`,
      body: members.map(({ text }) => text).join(' '),
      draw: () => (isUnion ? [random.pick(drawing)] : drawing).flatMap((draw) => draw()),
    };
  }

  private member(depth: number, mayBeUnnamed: boolean): RandomMember {
    const { random } = this;
    if (mayBeUnnamed && random.chance(0.08))
      return { text: `${random.pick(this.facts.integers).spelling} : ${random.between(0, 8)};` };
    if (depth < MAX_DEPTH && random.chance(0.08)) {
      const { keyword, attributes, body, draw } = this.body(depth + 1);
      return { text: `${keyword} ${attributes} { ${body} };`, draw };
    }
    const { spelling, suffix, draw } = random.chance(0.4) ? this.bitField() : this.type(depth);
    const name = this.name();
    return { text: `${spelling} ${name}${suffix};`, draw: () => [[name, ...draw()]] };
  }

  private bitField(): RandomType {
    const { random } = this;
    if (random.chance(0.08)) return { ...this.boolean(), suffix: ' : 1' };
    const type = random.chance(0.12) ? { ...this.enumeration(), bits: 8 } : random.pick(this.facts.integers);
    const bits = random.between(1, random.chance(0.5) ? type.bits : Math.min(type.bits, 12));
    return { ...this.integer({ ...type, bits }), suffix: ` : ${bits}` };
  }

  private type(depth: number): RandomType {
    const { random } = this;
    const kind = random.fraction();
    if (kind < 0.15 && depth < MAX_DEPTH) return this.record(depth + 1, random.chance(0.6));
    if (kind < 0.3 && depth < MAX_DEPTH)
      return this.array(this.type(depth + 1), random.between(1, depth === 0 && random.chance(0.1) ? 20 : 3));
    return kind < 0.36 ? this.named(this.scalar()) : this.scalar();
  }

  private array(element: RandomType, length: number): RandomType {
    return {
      spelling: element.spelling,
      suffix: `[${length}]${element.suffix}`,
      draw: () => {
        const drawn = Array.from({ length }, element.draw);
        return [`{ ${drawn.map(([text]) => text).join(', ')} }`, drawn.map(([, value]) => value)];
      },
    };
  }

  private named(type: RandomType, attribute: string = ''): RandomType {
    const name = this.name();
    this.declarations.push(`typedef ${type.spelling} ${name}${type.suffix}${attribute};`);
    return { ...type, spelling: name, suffix: '' };
  }

  private scalar(): RandomType {
    const { random, facts, isOrdered } = this;
    const { features } = facts;
    const integer = random.pick(facts.integers);
    const float = random.pick(isOrdered ? facts.floats.slice(0, 2) : facts.floats);
    const kind = random.between(0, 19);
    if (kind < 5) return this.float(float);
    if (kind === 5) return this.boolean();
    if (kind === 6) return this.integer(this.enumeration());
    if (kind === 7 && !isOrdered) return this.pointer();
    if (kind === 8 && features.has('bitInt')) {
      const [bits, isSigned] = [random.between(2, 128), random.chance(0.5)];
      return this.integer({ spelling: `${isSigned ? '' : 'unsigned '}_BitInt(${bits})`, bits, isSigned });
    }
    if (kind === 9 && features.has('atomic') && !isOrdered)
      return this.integer({ ...integer, spelling: `_Atomic ${integer.spelling}` });
    if (kind === 10 && features.has('vector') && !isOrdered && integer.bits <= 32) {
      const length = random.pick([2, 4]);
      const vector = { ...this.array(this.integer(integer), length), suffix: '' };
      return this.named(vector, ` __attribute__((vector_size(${(integer.bits / 8) * length})))`);
    }
    if (kind === 11 && features.has('complex') && facts.floats.indexOf(float) < 3) return this.complex(float);
    return this.integer(integer);
  }

  /** Its values are kept to 7 bits, which every target's holds. */
  private enumeration(): IntegerType {
    const hasNegative = this.random.chance(0.4);
    const tag = this.name();
    this.declarations.push(`enum ${tag} { ${this.name()} = ${hasNegative ? -1 : 1}, ${this.name()} = 100 };`);
    return { spelling: `enum ${tag}`, bits: 7, isSigned: hasNegative || this.facts.enumIsSigned };
  }

  private boolean(): RandomType {
    const draw = (): Drawn => (this.random.chance(0.5) ? ['1', true] : ['0', false]);
    return { spelling: '_Bool', suffix: '', draw };
  }

  private pointer(): RandomType {
    const { draw } = this.integer({ spelling: '', bits: this.facts.pointerBits, isSigned: false });
    const cast = ([text, value]: Drawn): Drawn => [`(void *)(__UINTPTR_TYPE__)${text}`, value];
    return { spelling: 'void *', suffix: '', draw: () => cast(draw()) };
  }

  /** Often all zeros or all ones, with or without the top bit. */
  private bits(count: number): bigint {
    const { random } = this;
    if (random.chance(0.25))
      return BigInt.asUintN(count - 1, random.pick([0n, -1n])) | (random.pick([0n, 1n]) << BigInt(count - 1));
    let bits = 0n;
    for (let made = 0; made < count; made += 16) bits = (bits << 16n) | BigInt(random.between(0, 0xffff));
    return BigInt.asUintN(count, bits);
  }

  private integer({ spelling, bits, isSigned }: IntegerType): RandomType {
    const wide = this.facts.integers.some((type) => type.bits === 128) ? '__int128' : '_BitInt(128)';
    const draw = (): Drawn => {
      const value = isSigned ? BigInt.asIntN(bits, this.bits(bits)) : this.bits(bits);
      const literal =
        value < 0n && bits > 64 ? `(WIDE)${integerLiteral(BigInt.asUintN(128, value))}` : integerLiteral(value);
      return [literal.replaceAll('WIDE', wide), bits > 53 ? value : Number(value)];
    };
    return { spelling, suffix: '', draw };
  }

  /** Each is exact in its type and as a double. Some are subnormal. */
  private float({ spelling, precision, maxExponent }: FloatType): RandomType {
    const { random } = this;
    const draw = (): Drawn => {
      const sign = random.pick([1, -1]);
      const minus = sign < 0 ? '-' : '';
      if (random.chance(0.05)) return [`${minus}__builtin_inf()`, sign * Number.POSITIVE_INFINITY];
      const significand = this.bits(precision);
      const [least, most] = [2 - maxExponent - precision, maxExponent + 1 - precision];
      const exponent = random.chance(0.2) ? random.pick([least, most]) : random.between(least, most);
      const half = Math.trunc(exponent / 2);
      return [
        `${minus}0x${significand.toString(16)}p${exponent}`,
        sign * Number(significand) * 2 ** half * 2 ** (exponent - half),
      ];
    };
    return { spelling, suffix: '', draw };
  }

  private complex(type: FloatType): RandomType {
    const part = this.float(type);
    const draw = (): Drawn => {
      const parts = [part.draw(), part.draw()];
      return [
        `__builtin_complex(${parts.map(([text]) => `(${type.spelling})${text}`).join(', ')})`,
        parts.map(([, value]) => value),
      ];
    };
    return { spelling: `_Complex ${type.spelling}`, suffix: '', draw };
  }
}
