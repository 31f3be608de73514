// `--out` can name a folder that has files of its own, as `--out /usr --target avr` does. This tells the output of
// an earlier batch from such a file.

import { LayoutError } from '../../base/diagnostics/diagnostic';
import type { Options } from '../../base/options';
import { annotateBytes } from '../../languages/annotate';
import type { Format } from '../../output/formats';

const MARKS: Readonly<Record<Format, RegExp>> = {
  annotated: /\{\s*(?:(?:size|offset):\s*\d+,|-?\d+\})/,
  json: /^\s*\{\s*"version":\s*\d+,\s*"target"/,
  c: /^\/\* Layouts for /m,
};

/** `options` are those that the file's input is read with. */
export function isEarlierOutput(bytes: Uint8Array, format: Format, options: Options): boolean {
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const hasMark = (length: number): boolean => MARKS[format].test(text.toString('latin1', 0, length));
  if (bytes.length === 0 || hasMark(1024) || hasMark(bytes.length)) return true;
  // An input with nothing to annotate is its own output.
  try {
    return format === 'annotated' && text.equals(annotateBytes(bytes, { ...options, onDiagnostic: () => {} }));
  } catch (error) {
    if (error instanceof LayoutError) return false;
    throw error;
  }
}
