// The only ways in which a name from the source gets into code.

import { jsonEscaped } from '../../base/diagnostics/escape';
import type { Enumerators } from '../runtime/plan';

/** ASCII alone, so that nothing in it can reorder or end a line. */
export function stringLiteral(text: string): string {
  return jsonEscaped(text, /[^ -~]/g);
}

/** For an interface. */
export function memberName(name: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : stringLiteral(name);
}

/** For an object literal or a class, in which two names mean something else unless they are computed. */
export function propertyKey(name: string): string {
  return name === '__proto__' || name === 'constructor' ? `[${stringLiteral(name)}]` : memberName(name);
}

export function numberLiteral(value: number | bigint): string {
  return typeof value === 'bigint' ? `${value}n` : `${value}`;
}

export function objectLiteral(entries: Enumerators, indent: string = ''): string {
  const lines = Object.entries(entries).map(
    ([name, value]) => `${indent}  ${propertyKey(name)}: ${numberLiteral(value)},\n`,
  );
  return lines.length === 0 ? '{}' : `{\n${lines.join('')}${indent}}`;
}

export function docComment(text: string): string {
  return `/** ${text.replace(/[^ -~]/g, '?').replace(/\*\/|@/g, (found) => (found === '@' ? '(at)' : '* /'))} */`;
}
