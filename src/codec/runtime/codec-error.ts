export type CodecErrorCode =
  'too-few-bytes' | 'does-not-fit' | 'unknown-field' | 'missing-field' | 'members-disagree' | 'too-large';

/** Bytes or a value that the type does not fit. */
export class CodecError extends Error {
  override readonly name = 'CodecError';
  readonly code: CodecErrorCode;
  /** As in `header.items[2].id`, or '' for the whole. */
  readonly path: string;

  constructor(code: CodecErrorCode, path: string, message: string) {
    super(message);
    this.code = code;
    this.path = path;
  }
}
