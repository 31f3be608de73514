// Random C for what the layout language cannot say: C's arithmetic, its other types, and qualifiers,
// attributes and pragmas in every position. Much of it is invalid on purpose; a compiler sorts that out.

import { Random } from '../../src/fuzz/generate/random';

const INTEGERS = [
  'char',
  'signed char',
  'unsigned char',
  'short',
  'unsigned short',
  'int',
  'unsigned',
  'long',
  'unsigned long',
  'long long',
  'unsigned long long',
  '_Bool',
];
const FLOATS = ['float', 'double', 'long double'];
const NUMBERS = [
  '0',
  '1',
  '2',
  '7',
  '31',
  '255',
  '0x7fff',
  '0x8000',
  '65535',
  '017',
  '0b101',
  '0x7fffffff',
  '0x80000000',
  '2147483648',
  '4294967295',
  '0xffffffffffffffff',
  '0x7fffffffffffffff',
];
const CHARACTERS = [
  "'a'",
  "'\\377'",
  "'\\x80'",
  "'ab'",
  "L'\\xff'",
  "u'z'",
  "U'\\u00e9'",
  "'\\n'",
  'sizeof("a\\0é" "b")',
  'sizeof(L"ab")',
  '(int)2.75',
  '(long)-1e3',
];
const OPERATORS = ['+', '-', '*', '<', '>', '<=', '>=', '==', '!=', '&', '|', '^', '&&', '||'];

class CGenerator {
  private readonly types: string[] = [];
  private readonly typedefs: string[] = [];
  private readonly members: [record: string, member: string][] = [];
  private readonly constants: string[] = [];
  private serial = 0;

  constructor(
    private readonly random: Random,
    private readonly isMicrosoft: boolean,
  ) {}

  /** One line. */
  declaration(): string {
    const { random } = this;
    const name = `T${this.serial++}`;
    const roll = random.fraction();
    if (roll < 0.08) return this.pragma();
    if (roll < 0.28) {
      const expression = this.expression(3);
      const bytes = [0, 8, 24, 32, 56].map(
        (shift) => `char b${shift}[((unsigned long long)(${expression}) >> ${shift} & 255) + 1];`,
      );
      return `struct ${name} { char size[sizeof(${expression})]; char sign[((${expression}) < 0) + 1]; ${bytes.join(' ')} };`;
    }
    let text: string;
    let type = name;
    if (roll < 0.5) {
      text = `${this.attribute(0.1)} typedef ${this.attribute()} ${this.type(1)} ${this.attribute()} ${this.declarator(name)} ${this.attribute(0.4)};`;
      this.typedefs.push(name);
    } else if (roll < 0.6) {
      type = `enum ${name}`;
      const fixed = random.chance(0.15) ? `: ${random.pick(INTEGERS)}` : '';
      const values = ['a', 'b', 'c'].map((suffix) =>
        random.chance(0.3) ? name + suffix : `${name}${suffix} = ${this.expression(1)}`,
      );
      text = `enum ${this.attribute()} ${name} ${fixed} { ${values.join(', ')} } ${this.attribute()};`;
      this.constants.push(`${name}a`, `${name}c`);
    } else {
      const keyword = random.chance(0.85) ? 'struct' : 'union';
      type = `${keyword} ${name}`;
      const forward = random.chance(0.05) ? `${keyword} ${this.attribute(1)} ${name};` : '';
      text = `${forward} ${this.attribute(0.05)} ${keyword} ${this.attribute()} ${name} ${this.body(type, 0)} ${this.attribute()};`;
    }
    this.types.push(type);
    return text;
  }

  private pragma(): string {
    const { random } = this;
    const value = random.pick([0, 1, 2, 4, 8, 16, 3]);
    const label = random.pick(['one', 'two']);
    const forms = [
      '',
      '',
      '',
      'pop',
      'pop',
      'push',
      `${value}`,
      `push, ${value}`,
      `push, ${label}`,
      `push, ${label}, ${value}`,
      `push, ${value}, ${label}`,
      `pop, ${label}`,
      `pop, ${value}`,
      `pop, ${label}, ${value}`,
    ];
    return `_Pragma("pack(${random.pick(forms)})")`;
  }

  private attribute(chance: number = 0.15): string {
    const { random } = this;
    if (!random.chance(chance)) return '';
    const bytes = 1 << random.between(0, 5);
    const roll = random.fraction();
    if (roll < 0.08) return `_Alignas(${random.chance(0.7) ? bytes * 4 : random.pick(FLOATS)})`;
    if (roll < 0.3 && this.isMicrosoft) return `__declspec(align(${bytes}))`;
    const rare = [
      'ms_struct',
      'gcc_struct',
      'aligned',
      'unused',
      `mode(${random.pick(['QI', 'HI', 'SI', 'DI', 'word', 'pointer'])})`,
      `vector_size(${bytes * 2})`,
    ];
    const text = random.chance(0.25) ? random.pick(rare) : random.chance(0.35) ? 'packed' : `aligned(${bytes})`;
    return `${random.chance(0.2) ? `[[gnu::${text}]]` : `__attribute__((${text}))`} ${this.attribute(0.15)}`;
  }

  private earlier<Item>(items: readonly Item[]): Item | undefined {
    return items.length === 0 ? undefined : this.random.pick(items.slice(-12));
  }

  private qualifier(): string {
    return this.random.chance(0.2) ? this.random.pick(['const', 'volatile', 'const volatile', '_Atomic ']) : '';
  }

  private type(depth: number): string {
    const { random } = this;
    if (!random.chance(0.25)) return `${this.qualifier()} ${this.unqualifiedType(depth)}`;
    const type = `${this.qualifier()} ${this.earlier(this.typedefs) ?? 'int'}`;
    return random.chance(0.15) ? `${this.qualifier()} __typeof__(${type})` : type;
  }

  private unqualifiedType(depth: number): string {
    const { random } = this;
    const scalar = random.pick(random.chance(0.75) ? INTEGERS : FLOATS);
    const roll = random.fraction();
    if (roll < 0.12) return this.earlier(this.types) ?? scalar;
    if (roll < 0.16) return `_Complex ${scalar}`;
    if (roll < 0.22)
      return `_Atomic(${random.chance(0.5) ? `struct { char c[${random.between(0, 17)}]; }` : random.pick([scalar, `_Complex ${scalar}`, this.earlier(this.types) ?? scalar])})`;
    if (roll < 0.24) return `${random.pick(['unsigned', ''])} _BitInt(${random.between(2, 200)})`;
    if (roll < 0.3) return `${scalar} __attribute__((vector_size(${1 << random.between(1, 6)})))`;
    if (roll < 0.33)
      return random.pick(['__int128', '__builtin_va_list', '_Float16', '_Float128', '__float128', '_Float64x']);
    if (roll < 0.36)
      return `__typeof__(${random.chance(0.5) ? this.expression(1) : `${scalar} ${this.attribute(0.5)}`})`;
    if (roll < 0.42 && depth < 2)
      return `struct ${this.attribute()} ${this.body(undefined, depth + 1)} ${this.attribute()}`;
    return scalar;
  }

  private declarator(name: string): string {
    const { random } = this;
    const roll = random.fraction();
    if (roll < 0.1)
      return `* ${this.attribute(0.3)} ${random.chance(0.1) ? '__restrict' : this.qualifier()} ${this.declarator(name)}`;
    if (roll < 0.22) return `${name}[${random.between(0, 3)}]${random.chance(0.2) ? '[2]' : ''}`;
    if (roll < 0.25) return `(*${name}[2])(int)`;
    return roll < 0.3 ? `(${this.attribute(0.6)} ${this.declarator(name)})` : name;
  }

  private body(record: string | undefined, depth: number): string {
    const { random } = this;
    const members = Array.from({ length: random.between(1, 4) }, () => {
      const name = `m${this.serial++}`;
      const roll = random.fraction();
      if (roll < 0.03) return this.pragma();
      if (roll < 0.1 && depth < 2)
        return `${this.attribute()} ${random.pick(['struct', 'union'])} ${this.body(undefined, depth + 1)} ${this.attribute()};`;
      if (roll < 0.25)
        return `${this.attribute(0.05)} ${random.chance(0.9) ? random.pick(INTEGERS) : this.type(2)} ${name} : ${random.between(1, 8)} ${this.attribute(0.1)};`;
      if (record !== undefined) this.members.push([record, name]);
      const second = random.chance(0.15) ? `, ${this.declarator(`${name}b`)} ${this.attribute()}` : '';
      return `${this.attribute(0.08)} ${this.type(depth)} ${this.attribute(0.05)} ${this.declarator(name)} ${this.attribute(0.1)}${second};`;
    });
    return `{ char first${this.serial++}; ${members.join(' ')} }`;
  }

  private expression(depth: number): string {
    const { random } = this;
    if (depth === 0) return this.leaf();
    const left = this.expression(depth - 1);
    const roll = random.fraction();
    if (roll < 0.15) return `(${random.pick(['-', '~', '!', '+'])} ${left})`;
    if (roll < 0.3) return `((${random.pick(INTEGERS)})${left})`;
    if (roll < 0.45)
      return `(${left} ${random.pick(['/', '%', '<<', '>>'])} ${random.between(1, 15)}${random.pick(['', 'u', 'll'])})`;
    if (roll < 0.55) return `(${left} ? ${this.expression(depth - 1)} : ${this.expression(depth - 1)})`;
    return `(${left} ${random.pick(OPERATORS)} ${this.expression(depth - 1)})`;
  }

  private leaf(): string {
    const { random } = this;
    const roll = random.fraction();
    const [record, member] = this.earlier(this.members) ?? [];
    if (roll < 0.1) return random.pick(CHARACTERS);
    if (roll < 0.16) return this.earlier(this.constants) ?? '1';
    if (roll < 0.22)
      return `${random.pick(['sizeof', '_Alignof', '__alignof__'])}(${random.chance(0.5) ? random.pick([...INTEGERS, ...FLOATS]) : (this.earlier(this.types) ?? 'int')})`;
    if (roll < 0.27 && record !== undefined) {
      const object = `((${record} *)0)->${member}`;
      return random.pick([`__builtin_offsetof(${record}, ${member})`, `sizeof(${object})`, `__alignof__(${object})`]);
    }
    return random.pick(NUMBERS) + random.pick(['', '', '', 'u', 'l', 'ul', 'll', 'ULL']);
  }
}

/** Lines of C, each a declaration or a pragma. */
export function randomC(seed: number, count: number, isMicrosoft: boolean): string[] {
  const generator = new CGenerator(new Random(seed), isMicrosoft);
  return Array.from({ length: count }, () => generator.declaration().replace(/ +/g, ' '));
}
