// Random C for what a compiler works out beyond integer arithmetic: floating point, the lengths and values of
// initialisers, the bit built-ins, and the types of expressions. Some of it is invalid; a compiler sorts that out.

import { Random } from '../../src/fuzz/generate/random';

const FLOATS = ['float', 'double', 'long double'];
const INTEGERS = ['char', 'unsigned char', 'short', 'int', 'unsigned', 'long', 'unsigned long', 'long long', '_Bool'];
const QUALIFIERS = ['', '', '', 'const', 'volatile'];
const COUNTS = ['clz', 'ctz', 'ffs', 'clrsb', 'popcount', 'parity'];

/** The type of an object, with the shape that an initialiser must follow. */
type Shape =
  | { kind: 'scalar'; name: string }
  | { kind: 'array'; length: number; element: Shape }
  | { kind: 'struct' | 'union'; members: Shape[] };

class FoldingGenerator {
  private serial = 0;

  constructor(private readonly random: Random) {}

  /** One line, which defines one struct. */
  line(): string {
    const name = `T${this.serial++}`;
    const kinds = [this.floatingSizes, this.initialiserSizes, this.contentSizes, this.bitSizes, this.typeSizes];
    const [before, ...lengths] = this.random.pick(kinds).call(this, name);
    return `${before} struct ${name} { ${lengths.map((length, index) => `char m${index}[${length}];`).join(' ')} };`;
  }

  /** Every 40 bits of the fraction, down to the last that any format has. */
  private floatingSizes(): string[] {
    let value = `(long double)(${this.floating(2)})`;
    const lengths = [`(${this.floating(1)} < ${this.floating(1)}) + 1`];
    for (let step = 0; step < 4; step++) {
      lengths.push(`(unsigned long long)(long long)${value} % 251 + 1`);
      value = `((${value} - (long long)${value}) * 0x1p40L)`;
    }
    return ['', ...lengths];
  }

  private floating(depth: number): string {
    const { random } = this;
    const roll = random.fraction();
    if (depth > 0 && roll < 0.6)
      return `(${this.floating(depth - 1)} ${random.pick([...'+-*/'])} ${this.floating(depth - 1)})`;
    if (depth > 0 && roll < 0.7) return `(${random.pick([...FLOATS, 'int'])})-${this.floating(depth - 1)}`;
    if (depth > 0 && roll < 0.75) return `(${random.between(0, 1)} ? ${this.floating(0)} : ${this.floating(0)})`;
    const digits = (): string => `${random.between(1, 10 ** random.between(1, 9))}`;
    const suffix = random.pick(['', 'f', 'L']);
    return random.pick([
      `${random.between(1, 99)}.${digits()}${digits()}${suffix}`,
      `${digits()}e-${random.between(5, 12)}${suffix}`,
      `0x1.${'0'.repeat(random.between(0, 28))}${random.pick([...'1248c'])}p${random.between(-3, 3)}${suffix}`,
      `${random.between(1, 999)}`,
    ]);
  }

  private bitSizes(): string[] {
    const { random } = this;
    const number = (): string =>
      `${random.pick(['', '', '~', '-'])}(${random.between(1, 999)}ULL << ${random.between(0, 54)} | 1 << ${random.between(0, 14)})`;
    const count = (): string => `__builtin_${random.pick(COUNTS)}${random.pick(['', 'l', 'll'])}(${number()}) + 1`;
    return ['', count(), count(), `__builtin_bswap${random.pick([16, 32, 64])}(${number()}) % 251 + 1`];
  }

  private initialiserSizes(name: string): string[] {
    const shape: Shape = { kind: 'array', length: 9, element: this.shape(2) };
    const object = `${name}v`;
    return [`${this.declare(shape.element, `${object}[]`)} = ${this.braces(shape)};`, `sizeof ${object}`];
  }

  private contentSizes(name: string): string[] {
    const shape: Shape = { kind: 'array', length: 3, element: this.shape(2) };
    const object = `${name}v`;
    const read = (): string => `(int)${object}${this.path(shape, true).text} % 100 + 101`;
    return [`const ${this.declare(shape, object)} = ${this.braces(shape)};`, read(), read()];
  }

  private shape(depth: number): Shape {
    const { random } = this;
    const roll = random.fraction();
    if (depth === 0 || roll < 0.2) return { kind: 'scalar', name: random.pick(['char', 'char', 'int', 'double']) };
    if (roll < 0.55) return { kind: 'array', length: random.between(1, 3), element: this.shape(depth - 1) };
    const members = Array.from({ length: random.between(1, 3) }, () => this.shape(depth - 1));
    return { kind: roll < 0.9 ? 'struct' : 'union', members };
  }

  private declare(shape: Shape, name: string): string {
    if (shape.kind === 'scalar') return `${shape.name} ${name}`;
    if (shape.kind === 'array') return this.declare(shape.element, `${name}[${shape.length}]`);
    return `${shape.kind} { ${shape.members.map((member, index) => `${this.declare(member, `f${index}`)};`).join(' ')} } ${name}`;
  }

  /** Designators, or the way to a scalar. */
  private path(shape: Shape, isToScalar: boolean): { text: string; shape: Shape } {
    const { random } = this;
    if (shape.kind === 'scalar') return { text: '', shape };
    const index = random.between(0, (shape.kind === 'array' ? shape.length : shape.members.length) - 1);
    const part = shape.kind === 'array' ? shape.element : shape.members[index];
    const range = !isToScalar && index > 0 && random.chance(0.2) ? `${index - 1} ... ` : '';
    const rest = isToScalar || random.chance(0.5) ? this.path(part, isToScalar) : { text: '', shape: part };
    return { text: (shape.kind === 'array' ? `[${range}${index}]` : `.f${index}`) + rest.text, shape: rest.shape };
  }

  private braces(shape: Shape): string {
    const { random } = this;
    const elements = Array.from({ length: random.between(1, 6) }, () => {
      const number = `${random.between(1, 300)}`;
      if (!random.chance(0.3)) return random.pick([number, number, number, `-${number}`, `{ ${number} }`]);
      const { text, shape: part } = this.path(shape, false);
      const isText = part.kind === 'array' && part.element.kind === 'scalar' && part.element.name === 'char';
      if (isText && random.chance(0.5)) return `${text} = "\\xf0"`;
      return `${text} = ${part.kind === 'scalar' || random.chance(0.5) ? number : this.braces(part)}`;
    });
    return `{ ${elements.join(', ')} }`;
  }

  private typeSizes(name: string): string[] {
    const { random } = this;
    const types = [this.type(2), this.type(2)];
    // Two types that differ a little say the most.
    if (random.chance(0.5)) types[1] = types[0].replace(random.pick(['const', 'volatile', '2']), '');
    const [a, b] = [`${name}a`, `${name}b`];
    const expression = random.pick([
      a,
      `&${a}`,
      `1 ? ${a} : ${b}`,
      `1 ? &${a} : &${b}`,
      `${a} + 0`,
      `(0, ${a})`,
      `${a} * ${b}`,
    ]);
    const choices = [`__typeof__(${a})`, `__typeof__(${b}) *`, 'void *', 'const void *', ...INTEGERS, ...FLOATS];
    return [
      `extern ${types[0]} ${a}; extern ${types[1]} ${b};`,
      `__builtin_types_compatible_p(${types[0]}, ${types[1]}) + 1`,
      `__builtin_types_compatible_p(${types[0]} *, ${types[1]} *) + 1`,
      choices.map((choice, index) => `_Generic(${expression}, ${choice}: ${index + 1}, default: 0)`).join(' + '),
    ];
  }

  private type(depth: number): string {
    const { random } = this;
    const qualifier = random.pick(QUALIFIERS);
    if (depth === 0 || random.chance(0.4)) return `${qualifier} ${random.pick([...INTEGERS, ...FLOATS, 'int', 'int'])}`;
    const derived = random.pick(['*', '*', '[2]', `(*)(${this.type(depth - 1)})`, '(*)()']);
    return `${qualifier} __typeof__(${this.type(depth - 1)} ${derived})`;
  }
}

export function randomFolding(seed: number, count: number): string[] {
  const generator = new FoldingGenerator(new Random(seed));
  return Array.from({ length: count }, () => generator.line());
}
