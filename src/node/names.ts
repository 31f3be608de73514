// File names that are not UTF-8. Node turns their bytes into U+FFFD, after which no file has that name. Here each
// such byte is held as a lone surrogate, U+DC80 to U+DCFF, which no real name decodes to.

import { type Dirent, existsSync, readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

const REPLACEMENT = '\ufffd';
const FIRST_STAND_IN = 0xdc00;
const STAND_IN = /([\udc80-\udcff])/u;

/** The path to hand to `node:fs`. */
export function systemPath(path: string): string | Buffer {
  if (path.isWellFormed() || process.platform === 'win32') return path;
  const pieces = path.split(STAND_IN);
  return Buffer.concat(
    pieces.map((piece, index) => (index % 2 ? Buffer.of(piece.charCodeAt(0) - FIRST_STAND_IN) : Buffer.from(piece))),
  );
}

export function nameOf(bytes: Buffer): string {
  const text = bytes.toString();
  if (!text.includes(REPLACEMENT)) return text;
  return bytes
    .toString('latin1')
    .replace(/[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g, (run) => {
      const piece = Buffer.from(run, 'latin1');
      const character = piece.toString();
      if (Buffer.from(character).equals(piece)) return character;
      return String.fromCharCode(...Array.from(piece, (byte) => FIRST_STAND_IN + byte));
    });
}

export function statOf(path: string): Stats | undefined {
  return statSync(systemPath(path), { throwIfNoEntry: false });
}

export function realPath(path: string): string {
  return nameOf(realpathSync.native(systemPath(path), 'buffer'));
}

export function entriesOf(folder: string): Dirent[] {
  const entries = readdirSync(systemPath(folder), { withFileTypes: true });
  if (!entries.some(({ name }) => name.includes(REPLACEMENT))) return entries;
  return readdirSync(systemPath(folder), { withFileTypes: true, encoding: 'buffer' }).map((entry) =>
    Object.assign(entry as unknown as Dirent, { name: nameOf(entry.name) }),
  );
}

/** A command's arguments have lost such bytes before we see them. This finds the one file that the path can have meant. */
export function pathFromArgument(path: string): string {
  if (!path.includes(REPLACEMENT) || existsSync(path)) return path;
  const folder = pathFromArgument(dirname(path));
  try {
    const meant = entriesOf(folder).filter(({ name }) => systemPath(name).toString() === basename(path));
    return meant.length === 1 ? join(folder, meant[0].name) : path;
  } catch {
    return path;
  }
}
