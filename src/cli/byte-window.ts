// The part of a stream that is being decoded. It grows only as bytes arrive, whatever size is asked for.

const FIRST_BYTES = 1 << 17;

export class ByteWindow {
  bytes: Uint8Array = new Uint8Array(FIRST_BYTES);
  /** Where the bytes that are not yet used start, and where in the stream that is. */
  start = 0;
  position = 0;
  private end = 0;
  private readonly chunks: Iterator<Uint8Array>;

  constructor(chunks: Iterable<Uint8Array>) {
    this.chunks = chunks[Symbol.iterator]();
  }

  get held(): Uint8Array {
    return this.bytes.subarray(this.start, this.end);
  }

  /** False if the stream ends first. */
  fill(size: number): boolean {
    while (this.end - this.start < size) {
      const { done, value } = this.chunks.next();
      if (done) return false;
      this.append(value);
    }
    return true;
  }

  /** For bytes that are held. */
  pass(size: number): void {
    this.start += size;
    this.position += size;
  }

  /** False if the stream ends first. */
  skipTo(position: number): boolean {
    // Reading may move `position` on, where a file can seek.
    while (this.position < position && this.fill(1))
      this.pass(Math.min(position - this.position, this.end - this.start));
    return this.position === position;
  }

  private append(chunk: Uint8Array): void {
    if (this.end + chunk.length > this.bytes.length) {
      const { held } = this;
      if (held.length + chunk.length > this.bytes.length / 2)
        this.bytes = new Uint8Array((held.length + chunk.length) * 2);
      this.bytes.set(held);
      this.start = 0;
      this.end = held.length;
    }
    this.bytes.set(chunk, this.end);
    this.end += chunk.length;
  }
}
