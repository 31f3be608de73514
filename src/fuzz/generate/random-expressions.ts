// Random constant expressions for the generator. None can overflow or divide by zero.

import type { Random } from './random';

const CLASSIC_OPERATORS = ['+', '-', '<', '<=', '>', '>=', '==', '!=', '&&', '||'];
const ALL_OPERATORS = [...CLASSIC_OPERATORS, '&', '|', '^'];
const PREFIXES: Readonly<Record<number, string>> = { 2: '0b', 8: '0o', 16: '0x' };

export class ExpressionGenerator {
  /** Constants whose values are the same on every target. */
  readonly constants: { name: string; value: number }[] = [];
  readonly typeNames: string[] = [];
  /** Arguments for `offsetof`. */
  readonly paths: string[] = [];

  constructor(
    private readonly random: Random,
    private readonly classic: boolean,
  ) {}

  /** A roundabout way to write `value`. */
  worth(value: number): string {
    const { random } = this;
    const other = random.between(1, 9);
    switch (random.between(0, this.classic ? 4 : 6)) {
      case 0: {
        const base = random.pick([2, 8, 16]);
        return PREFIXES[base] + value.toString(base).replace(/\B(?=.{4}$)/, '_');
      }
      case 1:
        return `(${value + other} - ${other})`;
      case 2:
        return `${value * other} / ${other}`;
      case 3:
        return `${value} * sizeof_bits(char) / BITS_PER_BYTE`;
      case 4: {
        if (this.constants.length === 0) return `${value} * sizeof(u8)`;
        const constant = random.pick(this.constants);
        return `${constant.name} - ${constant.value} + ${value}`;
      }
      case 5:
        return `${value << other} >> ${other}`;
      default:
        return `${this.any(1)} ? ${value} : ~~${value}`;
    }
  }

  /** An expression whose value may depend on the target. */
  any(depth: number): string {
    const { random } = this;
    if (depth === 0) return this.leaf();
    const left = this.any(depth - 1);
    switch (random.between(0, 3)) {
      case 0:
        return `${random.pick(this.classic ? ['-', '!'] : ['-', '!', '~'])}${left}`;
      case 1:
        return `(${left} ${random.pick(this.classic ? ['*', '/', '%'] : ['*', '/', '%', '<<', '>>'])} ${random.between(1, 16)})`;
      default:
        return `(${left} ${random.pick(this.classic ? CLASSIC_OPERATORS : ALL_OPERATORS)} ${this.any(depth - 1)})`;
    }
  }

  private leaf(): string {
    const { random } = this;
    const unit = random.pick(['', '_bits']);
    const kind = random.between(0, 3);
    if (kind === 0 && this.paths.length > 0) return `offsetof${unit}(${random.pick(this.paths)})`;
    if (kind === 1) return `${random.between(0, 1000)}`;
    const type = this.typeNames.length > 0 && random.chance(0.7) ? random.pick(this.typeNames) : '[3]long';
    return `${kind === 2 && !this.classic ? 'alignof' : 'sizeof'}${unit}(${type})`;
  }
}
