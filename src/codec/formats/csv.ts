// Records as CSV, with a column for each scalar. A flexible array is one cell of JSON, as its length varies.

import { escapeControls } from '../../base/diagnostics/escape';
import type { Plan } from '../runtime/plan';
import { scalarText, type Write, writeValue } from './json';

/** What a spreadsheet would start a formula at, also in full width and after blanks that it trims. */
const FORMULA = /^(?:[\t\r\n]|\s*[-+=@\uff0b\uff0d\uff1d\uff20])/;

function quoted(text: string): string {
  const safe = text.replace(/[^\t\r\n]+/g, escapeControls);
  return `"${FORMULA.test(safe) ? "'" : ''}${safe.replaceAll('"', '""')}"`;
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

function cellOf(plan: Plan, value: unknown): string {
  if (typeof value === 'string') return quoted(value);
  if (plan.kind !== 'array') return value === Number.NEGATIVE_INFINITY ? quoted(`${value}`) : scalarText(value);
  let json = '';
  writeValue(plan, value, (text) => {
    json += text;
  });
  return quoted(json);
}

function writeRow(write: Write, visitAll: (cell: Write) => void): void {
  let separator = '';
  visitAll((cell) => {
    write(separator + cell);
    separator = ',';
  });
  write('\n');
}

export function writeHeading(plan: Plan, write: Write): void {
  writeRow(write, (cell) =>
    visitCells(plan, undefined, '', (_plan, _value, path) =>
      cell(/^[\w.[\]]*$/.test(path) ? path || 'value' : quoted(path)),
    ),
  );
}

export function writeRecord(plan: Plan, value: unknown, write: Write): void {
  writeRow(write, (cell) => visitCells(plan, value, undefined, (part, item) => cell(cellOf(part, item))));
}
