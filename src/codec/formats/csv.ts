// Records as CSV, with a column for each scalar. A flexible array is one cell of JSON, as its length varies.

import { escapeControls } from '../../base/diagnostics/escape';
import type { Plan } from '../runtime/plan';
import { scalarText, type Write, writeValue } from './json';
import { forEachPiece } from './pieces';

/** What a spreadsheet would start a formula at, also in full width and after the blanks that it trims and we do not escape. */
const FORMULA = /^(?:[\t\r\n]|[^\S\v\f\u2028\u2029]*[-+=@\uff0b\uff0d\uff1d\uff20])/;

function writeQuoted(text: string, write: Write): void {
  write(FORMULA.test(text) ? `"'` : '"');
  forEachPiece(text, (piece) => write(piece.replace(/[^\t\r\n]+/g, escapeControls).replaceAll('"', '""')));
  write('"');
}

type Visit = (plan: Plan, value: unknown, path: string) => void;

/** `path` is undefined where the names are not needed. */
function visitCells(plan: Plan, value: unknown, path: string | undefined, visit: Visit): void {
  const part = (key: string | number): unknown => (value as Readonly<Record<string, unknown>> | undefined)?.[key];
  if ('fields' in plan) {
    for (const { name, plan: inner } of plan.fields)
      visitCells(inner, part(name), path === undefined ? path : path === '' ? name : `${path}.${name}`, visit);
  } else if (plan.kind === 'array' && !plan.isOpen && plan.form !== 'string') {
    for (let index = 0; index < plan.length; index++)
      visitCells(plan.element, part(index), path === undefined ? path : `${path}[${index}]`, visit);
  } else visit(plan, value, path ?? '');
}

function writeCell(plan: Plan, value: unknown, write: Write): void {
  if (typeof value === 'string' || value === Number.NEGATIVE_INFINITY) writeQuoted(`${value}`, write);
  else if (plan.kind !== 'array') write(scalarText(value));
  else {
    write('"');
    writeValue(plan, value, (json) => write(json.includes('"') ? json.replaceAll('"', '""') : json));
    write('"');
  }
}

function writeRow(plan: Plan, value: unknown, path: string | undefined, write: Write, writeOne: Visit): void {
  let isFirst = true;
  visitCells(plan, value, path, (part, item, name) => {
    if (!isFirst) write(',');
    isFirst = false;
    writeOne(part, item, name);
  });
  write('\n');
}

export function writeHeading(plan: Plan, write: Write): void {
  writeRow(plan, undefined, '', write, (_plan, _value, path) =>
    /^[\w.[\]]*$/.test(path) ? write(path || 'value') : writeQuoted(path, write),
  );
}

export function writeRecord(plan: Plan, value: unknown, write: Write): void {
  writeRow(plan, value, undefined, write, (part, item) => writeCell(part, item, write));
}
