// The pragmas that a record's text needs round it to keep its layout once it is taken out of its file.

import { AnnotationKind, NONE } from '../../../assembly/schema';
import type { CType } from './types';
import type { Unit } from './unit';

/** Whole lines, without their ends. */
export interface PragmaLines {
  before: string[];
  after: string[];
}

export function pragmasAround({ core }: Unit, record: CType | undefined): PragmaLines {
  const lines: PragmaLines = { before: [], after: [] };
  if (record === undefined || record.row === NONE) return lines;
  const find = (kind: AnnotationKind): number | undefined =>
    [...core.annotationsOf(core.typeFirstAnnotation(record.row), kind)][0];
  const add = (opening: string, closing: string): void => {
    lines.before.push(`#pragma ${opening}`);
    lines.after.unshift(`#pragma ${closing}`);
  };
  if (find(AnnotationKind.Mac68k) !== undefined) add('options align=mac68k', 'options align=reset');
  const pack = find(AnnotationKind.PragmaPack);
  if (pack !== undefined) add(`pack(push, ${core.annotationValue(pack)})`, 'pack(pop)');
  if (find(AnnotationKind.MsStruct) !== undefined && !record.attributes.some(({ name }) => name === 'ms_struct'))
    add('ms_struct on', 'ms_struct off');
  return lines;
}
