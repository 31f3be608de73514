// A seeded random source. It uses only 32-bit integer arithmetic, so a seed means the same everywhere.

const WORD = 2 ** 32;

export class Random {
  private state: number;

  /** Each `stream` of a seed is a sequence of its own. */
  constructor(seed: number, stream: number = 0) {
    this.state = scramble(scramble(scramble(seed | 0) + Math.floor(seed / WORD)) + stream);
  }

  /** From 0 up to 1. */
  fraction(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    return (scramble(this.state) >>> 0) / WORD;
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  /** From `least` to `most`, both included. */
  between(least: number, most: number): number {
    return least + Math.floor(this.fraction() * (most - least + 1));
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.between(0, items.length - 1)];
  }
}

function scramble(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}
