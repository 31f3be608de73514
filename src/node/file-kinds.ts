// Tells from its first bytes what kind of file this is, before it is taken as an input or written over.

import { readSync, statSync } from 'node:fs';
import { errorAt, LayoutError, startOf } from '../base/diagnostics/diagnostic';
import { CPP_NAME } from '../languages/choice';
import { withFile } from './files';
import { realPath, systemPath } from './names';

const head = Buffer.allocUnsafe(1 << 16);

const COMMENT = /\/\/[^\r\n]*|\/\*.*?(?:\*\/|$)/gs;
const TYPE_START =
  /[@[{]|(?:struct|union|enum|opaque)\s*\{|(?:typedef|unit|bool|char|short|int|long|signed|unsigned|float|double|ptr|[iuf]\d+)\b/;
/** `const NAME =`, or `NAME =` before something that only a type starts with. */
const DECLARATION = new RegExp(`(?:^|\\s)(?:const\\s+\\w+\\s*=|\\w+\\s*=\\s*(?:${TYPE_START.source}))`);
const OPENS_WITH_NAME = /^(?:const\s+)?[A-Za-z_]\w*\s*=/;
/** Most settings files have no spaces there, or a number, a path or a quote after them. */
const OPENS_WITH_BROKEN_DECLARATION = /^[A-Za-z_]\w*\s+=\s+[^\s\d"'/.=-]/;
const LINE_OPENS_RECORD =
  /^[ \t]*\w+[ \t]*=[ \t]*(?:\{[^{}]*\}\s*)?(?:@\w+(?:\([^()]*\))?\s*)*(?:struct|union|enum)\s*\{/m;

const SOURCE_NAME = new RegExp(`\\.(?:[hci]|layout|cly)$|${CPP_NAME.source}`, 'i');

const OUR_PAGE =
  /^<!doctype html>\n<html lang="en">\n<head>\n(?:<meta .*\n)*<title>(?:Layouts of |layout-wasm playground<)/;

const OPENS_WITH_ASSIGNMENT = /^\s*(?:const\s+)?\w+\s*=/;
/** The layout language has no semicolons and no directives. */
const ONLY_IN_C = /;|^[ \t]*#[ \t]*(?:\d+ "|(?:include|define|undef|if|ifn?def|pragma|line|error)\b)/m;
const USUAL_OPENING_BYTES = 2048;

/** Enough of the text to go by: ASCII as it is, also from UTF-16, and a space for anything else. */
function roughText(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
    .toString('latin1')
    .replaceAll('\0', '')
    .replace(/[\x80-\xff]/g, ' ');
}

function headOf(path: string): string {
  const length = withFile(path, 'r', (descriptor) => readSync(descriptor, head));
  return roughText(head.subarray(0, length));
}

/** For input that has no name to go by. Never true of a valid layout file, nor of one that starts as such. */
export function looksLikeC(source: Uint8Array): boolean {
  const codeOf = (bytes: Uint8Array): string => roughText(bytes).replace(COMMENT, ' ');
  if (OPENS_WITH_ASSIGNMENT.test(codeOf(source.subarray(0, USUAL_OPENING_BYTES)))) return false;
  const code = codeOf(source);
  return !OPENS_WITH_ASSIGNMENT.test(code) && ONLY_IN_C.test(code);
}

/**
 * True of every valid layout file, and meant to be of a broken one too, so that its error is still reported. It takes
 * a path, or the file's bytes.
 */
export function looksLikeLayout(file: string | Uint8Array): boolean {
  const text = (typeof file === 'string' ? headOf(file) : roughText(file.subarray(0, head.length)))
    .replace(COMMENT, ' ')
    .trim();
  if (text === '' || OPENS_WITH_BROKEN_DECLARATION.test(text)) return true;
  return OPENS_WITH_NAME.test(text) ? DECLARATION.test(text) : LINE_OPENS_RECORD.test(text);
}

export function wouldOverwrite(path: string, kind: string, hint: string): LayoutError {
  const message = `this is not ${kind}, so it is not overwritten`;
  return new LayoutError(errorAt(startOf(path), { code: 'would-overwrite', message, hint }));
}

/** The real path of the regular file at `path`, if there is one. Anything else is for the write to report. */
function regularFileAt(path: string): string | undefined {
  try {
    return statSync(systemPath(path)).isFile() ? realPath(path) : undefined;
  } catch {
    return undefined;
  }
}

export function checkPageMayReplace(path: string, hint: string): void {
  const real = regularFileAt(path);
  if (real === undefined || /\.html?$/i.test(real)) return;
  const text = headOf(real);
  // An empty file may be a new temporary one, or where the shell has sent /dev/stdout.
  if (text === '' ? !SOURCE_NAME.test(real) : OUR_PAGE.test(text)) return;
  throw wouldOverwrite(path, 'an HTML page', hint);
}

/** A report is no source, so such a name is a slip, as in `show -o *.h`. */
export function checkReportMayReplace(path: string): void {
  const real = regularFileAt(path);
  if (real !== undefined && SOURCE_NAME.test(real))
    throw wouldOverwrite(path, 'a report', '-o takes the name of the file to write, as in -o report.txt');
}

export function checkLayoutMayReplace(path: string): void {
  const real = regularFileAt(path);
  if (real !== undefined && !looksLikeLayout(real))
    throw wouldOverwrite(path, 'a layout file', 'choose another folder with --out');
}
