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
