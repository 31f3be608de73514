// Notes as strings, for where speed is no concern.

import { AlignKind } from '../../assembly/schema';
import { alignExponent, type Core } from './core';

const alignmentTexts = new Map<number, string>();

/** The end of a type's note, after its size. */
export function alignmentText(alignments: number): string {
  let text = alignmentTexts.get(alignments);
  if (text === undefined) {
    const bits = (kind: AlignKind): bigint => 1n << BigInt(alignExponent(alignments, kind));
    const [field, pointer, required] = [bits(AlignKind.Field), bits(AlignKind.Pointer), bits(AlignKind.Required)];
    text = field === pointer ? `, alignment: ${field}` : `, field_alignment: ${field}, pointer_alignment: ${pointer}`;
    text += required === 8n ? ' }' : `, required_alignment: ${required} }`;
    alignmentTexts.set(alignments, text);
  }
  return text;
}

export function typeNoteText(core: Core, type: number): string {
  return `{ size: ${core.exactSizeBits(type)}${alignmentText(core.alignments(type))}`;
}

export function fieldNoteText(core: Core, field: number): string {
  return `{ offset: ${core.exactFieldOffsetBits(field)}, size: ${core.exactFieldSizeBits(field)} }`;
}
