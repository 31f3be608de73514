import { problem } from '../../base/diagnostics/catalog';
import { errorAt, LayoutError } from '../../base/diagnostics/diagnostic';
import { placeInLine, type TextLine } from '../../base/source/lines';

export function refuseHex(line: TextLine, index: number, message: string, hint?: string): never {
  throw new LayoutError(errorAt(placeInLine(line, index), problem('bad-hex', message, hint)));
}
