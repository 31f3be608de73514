// An error gathers its path on the way out, so that work which succeeds builds none.

import { CodecError, type CodecErrorCode } from './codec-error';

/** A field's name or an element's index. */
export type Step = string | number;

export class Misfit extends Error {
  readonly code: CodecErrorCode;
  readonly steps: Step[];

  constructor(code: CodecErrorCode, complaint: string, steps: Step[] = []) {
    super(complaint);
    this.code = code;
    this.steps = steps;
  }
}

export function within(error: unknown, steps: readonly Step[]): unknown {
  if (error instanceof Misfit) error.steps.unshift(...steps);
  return error;
}

export function pathOf(steps: readonly Step[]): string {
  return steps.map((step, at) => (typeof step === 'number' ? `[${step}]` : at === 0 ? step : `.${step}`)).join('');
}

export function finished(error: unknown, typeName: string): unknown {
  if (!(error instanceof Misfit)) return error;
  const path = pathOf(error.steps);
  return new CodecError(error.code, path, `${path === '' ? '' : `${cut(path, 400)} in `}${typeName}: ${error.message}`);
}

export function refuseValue(value: unknown, wanted: string): never {
  throw new Misfit('does-not-fit', `${describeValue(value)} is not ${wanted}`);
}

export function describeValue(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(cut(value, 60));
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'an array' : 'an object';
  return typeof value === 'function' || typeof value === 'symbol' ? `a ${typeof value}` : cut(String(value), 60);
}

function cut(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most)}...` : text;
}
