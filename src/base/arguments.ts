// Checks on what callers pass to the library. A bad call is a TypeError that names the argument.

import { quote } from './diagnostics/escape';
import { warnOfMisspeltKeys } from './option-names';
import type { Language, Options, Source } from './options';

export class ArgumentError extends TypeError {
  constructor(
    readonly argument: string,
    readonly complaint: string,
  ) {
    super(`${argument} ${complaint}`);
  }
}

function describe(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'an array' : 'an object';
  return typeof value === 'function' || typeof value === 'symbol' ? `a ${typeof value}` : String(value);
}

export function refuseArgument(argument: string, wanted: string, value: unknown): never {
  throw new ArgumentError(argument, `must be ${wanted}, not ${describe(value)}`);
}

export function checkSource(source: unknown, argument: string = 'source'): asserts source is Source {
  // `instanceof` would refuse an array from another realm, as under Jest.
  const isBytes = ArrayBuffer.isView(source) && (source as Uint8Array)[Symbol.toStringTag] === 'Uint8Array';
  if (typeof source !== 'string' && !isBytes) refuseArgument(argument, 'a string or a Uint8Array', source);
}

export function checkObject(value: unknown, argument: string): void {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) refuseArgument(argument, 'an object', value);
}

// The checks below pass `undefined`, which stands for an option's default.

export function checkType(value: unknown, type: 'string' | 'boolean' | 'function', argument: string): void {
  if (value !== undefined && typeof value !== type) refuseArgument(argument, `a ${type}`, value);
}

export function checkChoice(value: unknown, choices: readonly unknown[], argument: string): void {
  if (value !== undefined && !choices.includes(value)) refuseArgument(argument, `one of ${choices.join(', ')}`, value);
}

export function checkInteger(value: unknown, least: number, most: number, argument: string): void {
  if (value === undefined || (Number.isInteger(value) && Number(value) >= least && Number(value) <= most)) return;
  refuseArgument(argument, `a whole number from ${least} to ${most}`, value);
}

export function checkStrings(value: unknown, argument: string): void {
  if (value === undefined || (Array.isArray(value) && value.every((item) => typeof item === 'string'))) return;
  refuseArgument(argument, 'an array of strings', value);
}

export const LANGUAGES: readonly Language[] = ['c', 'c++', 'layout'];

/** Checks what is not about the target; `resolveTarget` checks the rest. */
export function checkOptions(options: Options): void {
  checkObject(options, 'options');
  warnOfMisspeltKeys(options);
  checkChoice(options.lang, LANGUAGES, 'options.lang');
  checkType(options.fileName, 'string', 'options.fileName');
  checkStrings(options.includePaths, 'options.includePaths');
  checkType(options.resolveInclude, 'function', 'options.resolveInclude');
  checkType(options.systemIncludes, 'boolean', 'options.systemIncludes');
  checkType(options.allTypes, 'boolean', 'options.allTypes');
  checkType(options.strict, 'boolean', 'options.strict');
  checkType(options.onDiagnostic, 'function', 'options.onDiagnostic');
  if (options.defines === undefined) return;
  checkObject(options.defines, 'options.defines');
  for (const [name, body] of Object.entries(options.defines)) {
    if (body !== null && typeof body !== 'string') refuseArgument(`options.defines.${name}`, 'a string or null', body);
  }
}
