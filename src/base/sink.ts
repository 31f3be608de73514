// Where writers put their bytes.

/** Receives output in order. A chunk is lent: the writer reuses its memory once the call returns. */
export type Sink = (chunk: Uint8Array) => void;

const TEXT_CHUNK_LENGTH = 1 << 16;

/** Gathers small strings into chunks for a sink. */
export class TextWriter {
  private readonly encoder = new TextEncoder();
  private pending = '';

  constructor(private readonly sink: Sink) {}

  write(text: string): void {
    this.pending += text;
    if (this.pending.length >= TEXT_CHUNK_LENGTH) this.flush();
  }

  flush(): void {
    if (this.pending !== '') this.sink(this.encoder.encode(this.pending));
    this.pending = '';
  }
}

/** The same, for bytes that must pass through undecoded, with text between them. */
export class ChunkWriter {
  private readonly encoder = new TextEncoder();
  private readonly buffer = new Uint8Array(TEXT_CHUNK_LENGTH);
  private length = 0;

  constructor(private readonly sink: Sink) {}

  writeBytes(bytes: Uint8Array): void {
    if (this.length + bytes.length > this.buffer.length) this.flush();
    if (bytes.length > this.buffer.length) {
      this.sink(bytes);
      return;
    }
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
  }

  writeText(text: string): void {
    this.writeBytes(this.encoder.encode(text));
  }

  flush(): void {
    if (this.length > 0) this.sink(this.buffer.subarray(0, this.length));
    this.length = 0;
  }
}
