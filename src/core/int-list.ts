// A list of 32-bit words that keeps its memory from one input to the next.

export class IntList {
  words: Int32Array = new Int32Array(1024);
  length = 0;

  push(word: number): void {
    if (this.length === this.words.length) this.reserve(this.length + 1);
    this.words[this.length++] = word;
  }

  reserve(capacity: number): void {
    if (capacity <= this.words.length) return;
    const words = new Int32Array(Math.max(capacity, this.words.length * 2));
    words.set(this.words.subarray(0, this.length));
    this.words = words;
  }
}
