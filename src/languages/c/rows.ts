// A table of 32-bit words, outside the garbage-collected heap. It keeps its memory when it is emptied.

export class Rows {
  count = 0;
  private words: Int32Array;

  constructor(
    private readonly columns: number,
    capacity: number = 64,
  ) {
    this.words = new Int32Array(capacity * columns);
  }

  get bytes(): number {
    return this.words.byteLength;
  }

  /** The new row holds whatever was there before. */
  add(): number {
    if ((this.count + 1) * this.columns > this.words.length) this.reserve(this.count + 1);
    return this.count++;
  }

  get(row: number, column: number): number {
    return this.words[row * this.columns + column];
  }

  set(row: number, column: number, value: number): void {
    this.words[row * this.columns + column] = value;
  }

  /** Room costs nothing until it is written. */
  reserve(rows: number): void {
    if (rows * this.columns <= this.words.length) return;
    const words = new Int32Array(Math.max(Math.ceil(rows) * this.columns, this.words.length * 2));
    words.set(this.words.subarray(0, this.count * this.columns));
    this.words = words;
  }
}
