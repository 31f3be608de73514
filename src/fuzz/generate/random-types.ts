// Random types for the generator. It lays nothing out: it keeps just enough about each type to
// use it only in valid ways, and to keep sizes within a small address space.

import type { Abi, ScalarName, Target } from '../../targets/abi';
import type { Random } from './random';
import type { ExpressionGenerator } from './random-expressions';

export interface GeneratedType {
  text: string;
  /** No less than the size and the alignment together. */
  bytes: number;
  /** The widest bit-field that it can be the type of; 0 if it is not an integer. */
  widthBits: number;
  /** C has no arrays of a type whose size may not be a multiple of its alignment. */
  repeatable: boolean;
  /** A record that ends in an array without a length, which C lets nothing hold. */
  openEnded?: boolean;
  /** A field that `offsetof` can ask for. */
  member?: string;
}

export interface TypeSettings {
  maxFields: number;
  odd: number;
  classic: boolean;
  /** Set when the output must suit this target's compiler. */
  target: Target | undefined;
}

const ALIGNMENTS = [1, 2, 4, 8, 16, 32, 64];
const PACKS = [1, 2, 4, 8, 16];
const MAX_DEPTH = 3;
const SMALL_ENUM_VALUES = ['127', '128', '255', '256', '32767', '-1', '-128', '-129', '-32768'];
const LARGE_ENUM_VALUES = [
  '32768',
  '65535',
  '65536',
  '-32769',
  '0x7fff_ffff',
  '0x8000_0000',
  '0xffff_ffff',
  '-0x8000_0000',
  '0x1_0000_0000',
  '-0x8000_0001',
  '0x7fff_ffff_ffff_ffff',
];

function scalar(text: string, bytes: number, widthBits: number): GeneratedType {
  return { text, bytes: bytes * 2, widthBits, repeatable: true };
}

function fieldName(index: number): string {
  return String.fromCharCode(0x61 + (index % 26)) + (index < 26 ? '' : `_${Math.floor(index / 26)}`);
}

export class TypeGenerator {
  private readonly earlier: GeneratedType[] = [];
  private readonly earlierIntegers: GeneratedType[] = [];
  private readonly integers: GeneratedType[];
  private readonly scalars: GeneratedType[];
  private readonly oddScalars: GeneratedType[];
  private readonly maxPartBytes: number;
  private readonly odd: number;
  /** Whether to write what only the layout language accepts. */
  private readonly beyondC: boolean;
  private readonly abi: Abi | undefined;

  constructor(
    private readonly random: Random,
    private readonly expressions: ExpressionGenerator,
    private readonly settings: TypeSettings,
  ) {
    const abi = settings.target?.abi;
    const bits = (name: ScalarName, least: number): number => abi?.scalars[name][0] ?? least;
    this.abi = abi;
    this.odd = settings.odd;
    this.beyondC = abi === undefined;
    this.maxPartBytes = bits('pointer', 32) > 16 ? 4096 : 1024;
    const [intBits, longBits] = [bits('int', 16), bits('long', 32)];
    this.integers = [
      scalar('char', 1, 8),
      scalar('short', 2, 16),
      scalar('int', 4, intBits),
      scalar('unsigned', 4, intBits),
      scalar('long', 8, longBits),
      scalar('long long', 8, 64),
      scalar('bool', 1, 1),
      scalar('u8', 1, 8),
      scalar('u16', 2, 16),
      scalar('u32', 4, 32),
      scalar('u64', 8, 64),
      scalar('i32', 4, 32),
    ];
    this.scalars = [...this.integers, scalar('float', 4, 0), scalar('double', 8, 0), scalar('ptr', 8, 0)];
    this.oddScalars = [
      scalar('signed char', 1, 8),
      scalar('unsigned char', 1, 8),
      scalar('unsigned short', 2, 16),
      scalar('signed', 4, intBits),
      scalar('unsigned long', 8, longBits),
      scalar('unsigned long long', 8, 64),
      scalar('i8', 1, 8),
      scalar('i16', 2, 16),
      scalar('i64', 8, 64),
      scalar('f32', 4, 0),
      scalar('f64', 8, 0),
      scalar('unit', 1, 0),
    ];
    if (!abi?.lacks.includes('int128') && abi?.family !== 'msvc')
      this.oddScalars.push(scalar('i128', 16, 128), scalar('u128', 16, 128));
    if (!settings.classic) this.oddScalars.push(scalar('long double', 16, 0), scalar('long int', 8, longBits));
  }

  /** The right-hand side of a declaration, which later types may then name. */
  declare(name: string): GeneratedType {
    const roll = this.random.fraction();
    let type: GeneratedType;
    if (roll < 0.8 - this.odd / 4) type = this.record('struct', 0);
    else if (roll < 0.86 - this.odd / 4) type = this.record('union', 0);
    else if (roll < 0.9 - this.odd / 5) type = this.enum();
    else if (roll < 0.97) type = this.typedef(0);
    else type = this.array(0);

    const named = { ...type, text: name };
    if (type.bytes <= this.maxPartBytes && (this.beyondC || !type.openEnded)) this.earlier.push(named);
    if (type.widthBits > 0) this.earlierIntegers.push(named);
    return type;
  }

  private isOdd(share: number): boolean {
    return this.random.chance(this.odd * share);
  }

  private number(value: number): string {
    return this.isOdd(0.2) ? this.expressions.worth(value) : `${value}`;
  }

  private part(depth: number): GeneratedType {
    const { random } = this;
    if (depth < MAX_DEPTH && this.isOdd(0.2)) {
      const type = this.inPlace(depth + 1);
      if (type.bytes <= this.maxPartBytes) return type;
    }
    if (this.isOdd(0.3)) return random.pick(this.oddScalars);
    const roll = random.fraction();
    if (roll < 0.3 && this.earlier.length > 0) return random.pick(this.earlier);
    return roll > 0.92 && depth < MAX_DEPTH ? this.array(depth + 1) : random.pick(this.scalars);
  }

  private inPlace(depth: number): GeneratedType {
    const kind = this.random.between(0, 5);
    if (kind <= 1) return this.record(kind === 0 ? 'struct' : 'union', depth);
    if (kind === 2) return this.enum();
    return kind === 3 ? this.opaque() : this.typedef(depth);
  }

  private element(depth: number): GeneratedType {
    const element = this.part(depth);
    return element.repeatable || this.beyondC ? element : this.random.pick(this.scalars);
  }

  private array(depth: number): GeneratedType {
    const element = this.element(depth);
    const length = this.isOdd(0.2)
      ? 0
      : this.random.between(1, Math.min(8, Math.floor(this.maxPartBytes / element.bytes)));
    return {
      text: `[${this.number(length)}]${element.text}`,
      bytes: element.bytes * Math.max(length, 1),
      widthBits: 0,
      repeatable: true,
    };
  }

  /** Returns the annotation's text, and no less than the bytes that it asks for. */
  private alignment(share: number): [text: string, bytes: number] {
    if (!this.isOdd(share)) return ['', 0];
    if (this.random.chance(0.08)) return ['@align ', 16];
    const bytes = this.random.pick(ALIGNMENTS);
    const [more, moreBytes] = this.alignment(0.1);
    return [`@align(${this.number(bytes)}) ${more}`, Math.max(bytes, moreBytes)];
  }

  private typedef(depth: number): GeneratedType {
    const inner = this.random.chance(0.5) ? this.random.pick(this.integers) : this.part(depth);
    const [align, alignBytes] = this.alignment(1.5);
    const ignored = this.isOdd(0.1) ? this.random.pick(['@attr_packed ', '@pragma_pack(2) ']) : '';
    return {
      text: `${ignored}${align}typedef ${inner.text}`,
      bytes: inner.bytes + alignBytes,
      // cly misplaces some bit-fields of a realigned type.
      widthBits: this.settings.classic && alignBytes > 0 ? 0 : inner.widthBits,
      repeatable: alignBytes === 0 ? inner.repeatable : alignBytes === 1 || (inner.widthBits === 64 && alignBytes <= 8),
    };
  }

  private enum(): GeneratedType {
    const { random, abi } = this;
    const count = this.beyondC && this.isOdd(0.1) ? 0 : random.between(1, 5);
    const values = Array.from({ length: count }, () => {
      if (!this.isOdd(0.7)) return this.number(random.between(0, 100));
      const value = random.pick(random.chance(0.5) ? SMALL_ENUM_VALUES : LARGE_ENUM_VALUES);
      // cly sizes an enum wrongly when its values differ in sign.
      return this.settings.classic ? value.replace('-', '') : value;
    });
    const packed = this.isOdd(0.6);
    const [align, alignBytes] = this.alignment(abi?.probedOldGcc ? 0 : 0.3);
    const isShort = packed || abi === undefined || abi.shortEnums;
    return {
      text: `${packed ? '@attr_packed ' : ''}${align}enum { ${values.join(', ')} }`,
      bytes: 16 + alignBytes,
      widthBits: isShort ? 8 : abi.scalars.int[0],
      repeatable: alignBytes <= 1,
    };
  }

  private opaque(): GeneratedType {
    const { random } = this;
    const alignBits = 8 << random.between(0, 3);
    const sizeBits = this.beyondC ? 8 * random.between(0, 16) : alignBits * random.between(1, 4);
    let keys = `alignment: ${alignBits}`;
    if (this.beyondC && random.chance(0.3))
      keys = `field_alignment: ${alignBits}, pointer_alignment: 8, required_alignment: ${8 << random.between(0, 2)}`;
    return {
      text: `opaque { size: ${this.number(sizeBits)}, ${keys} }`,
      bytes: sizeBits / 8 + 8,
      widthBits: 0,
      repeatable: true,
    };
  }

  private record(keyword: 'struct' | 'union', depth: number): GeneratedType {
    const { random } = this;
    const mayBeEmpty = this.settings.target?.compiler !== 'msvc';
    const count =
      mayBeEmpty && this.isOdd(0.03)
        ? 0
        : random.between(1, depth === 0 ? this.settings.maxFields : Math.min(3, this.settings.maxFields));
    const hasBitFields = random.chance(0.45);
    const sureBitField = hasBitFields ? random.between(0, count - 1) : -1;
    const fields: string[] = [];
    let bytes = 4;
    let member: string | undefined;
    for (let index = 0; index < count; index++) {
      const [align, alignBytes] = this.alignment(0.2);
      const annotations = this.isOdd(0.12) ? `@attr_packed ${align}` : align;
      const name = fieldName(this.beyondC && this.isOdd(0.02) ? 0 : index);
      const isBitField = index === sureBitField || (hasBitFields && random.chance(0.4));
      const type = isBitField ? this.bitFieldType(depth) : this.part(depth);
      fields.push(annotations + (isBitField ? this.bitField(name, type) : `${name} ${type.text}`));
      bytes += type.bytes + alignBytes * 2;
      if (!isBitField && (index === 0 || name !== 'a')) member = name;
    }

    const openEnded = depth === 0 && keyword === 'struct' && member !== undefined && this.isOdd(0.1);
    if (openEnded) {
      const element = this.element(MAX_DEPTH);
      fields.splice(this.beyondC ? random.between(0, count) : count, 0, `rest []${element.text}`);
      bytes += element.bytes;
    }
    const [align, alignBytes] = this.alignment(0.3);
    const packed = this.isOdd(0.35) ? '@attr_packed ' : '';
    const pack = this.isOdd(0.45)
      ? `@pragma_pack(${this.number(this.isOdd(0.1) ? random.pick([0, 3, 32]) : random.pick(PACKS))}) `
      : '';
    const text = `${pack}${packed}${align}${keyword} { ${fields.join(', ')} }`;
    return { text, bytes: bytes + alignBytes * 2, widthBits: 0, repeatable: true, openEnded, member };
  }

  private bitFieldType(depth: number): GeneratedType {
    const { random } = this;
    if (this.beyondC && this.isOdd(0.05)) return scalar(random.pick(['f32', '[4]u8']), 4, 32);
    if (this.earlierIntegers.length > 0 && random.chance(0.1 + this.odd / 3)) return random.pick(this.earlierIntegers);
    const type = this.isOdd(0.3) ? this.part(depth) : random.pick(this.integers);
    return type.widthBits > 0 ? type : random.pick(this.integers);
  }

  private bitField(name: string, { text, widthBits }: GeneratedType): string {
    const { random } = this;
    if (this.isOdd(0.3)) return `_ ${text}:0`;
    // Compilers treat the widths of whole integers specially.
    const width = this.isOdd(0.4) ? Math.min(8 << random.between(0, 4), widthBits) : random.between(1, widthBits);
    return `${this.isOdd(0.3) ? '_' : name} ${text}:${this.number(width)}`;
  }
}
