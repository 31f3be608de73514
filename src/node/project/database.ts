// A compilation database: reads it, and finds the entry whose flags a file should get.

import { basename, dirname, join, parse, resolve, sep } from 'node:path';
import { addTo } from '../../base/add-to';
import { errorAt, LayoutError, startOf } from '../../base/diagnostics/diagnostic';
import { Locator } from '../../base/diagnostics/locate';
import { sourceBytes } from '../../base/source/decode';
import { FileReader, fileProblem } from '../files';
import { statIfAny } from '../identity';
import { realPath } from '../names';
import { type Entry, pathIn } from './entry';

const FILE_NAME = 'compile_commands.json';
/** The languages whose flags suit a C header, best first. */
const LENDERS = [/\.[chi]$/, /\.(?:C|cc|cpp|cxx|c\+\+|hh|hpp|mm?)$/, /\.S$/];
/** Among equally near files, this many are searched for the `#include`. */
const MAX_READ_SOURCES = 50;

/** Takes the file, the folder that holds it, or the one above `build`. */
export function databaseFile(given: string): string {
  const places = statIfAny(given)?.isDirectory() ? [join(given, FILE_NAME), join(given, 'build', FILE_NAME)] : [given];
  return places.find(statIfAny) ?? places[0];
}

export interface DatabaseSource {
  path: string;
  /** In place of what the disk has. */
  source?: Uint8Array;
  /** For a database that was written in another copy of the project: where each of its files is in this one. */
  mapPath?(path: string): string;
}

export class Database {
  readonly path: string;
  private readonly byFile = new Map<string, Entry>();
  /** For each folder, the entries in it or under it that can lend their flags. */
  private readonly byFolder = new Map<string, Entry[]>();
  private readonly realFolders = new Map<string, string>();
  private readonly texts = new Map<Entry, string>();

  constructor(private readonly from: DatabaseSource) {
    this.path = databaseFile(from.path);
    const items = this.parse();
    if (!Array.isArray(items)) this.refuse('this is not a compilation database, which is a JSON array');
    for (const [index, item] of items.entries()) this.add(this.entryOf(item, index));
    if (this.byFolder.size === 0) this.refuse('this database lists no C or C++ file');
  }

  /** The file's own entry, or else that of the nearest source file. */
  entryFor(path: string): { entry: Entry; isOwn: boolean } {
    const file = this.real(resolve(path));
    const own = this.byFile.get(file);
    if (own !== undefined) return { entry: own, isOwn: true };
    const folder = foldersAbove(file).find((each) => this.byFolder.has(each)) ?? '';
    const { name } = parse(file);
    const depth = ({ file: source }: Entry): number => source.split(sep).length;
    const inFolder = (entry: Entry): boolean => dirname(entry.file) === dirname(file);

    let near = this.byFolder.get(folder) ?? [];
    near = best(near, (entry) => Number(!inFolder(entry)));
    near = best(near, (entry) => Number(parse(entry.file).name !== name));
    if (near.length > 1 && near.length <= MAX_READ_SOURCES)
      near = best(near, (entry) => Number(!this.includes(entry, basename(file))));
    near = best(near, languageRank);
    return { entry: best(near, depth)[0], isOwn: false };
  }

  private parse(): unknown {
    let bytes: Uint8Array;
    try {
      bytes = sourceBytes(this.from.source ?? new FileReader().readPath(this.path), this.path);
    } catch (error) {
      const hint = 'CMake writes one with -DCMAKE_EXPORT_COMPILE_COMMANDS=ON';
      throw new LayoutError({ ...fileProblem(error, 'read', this.path), hint });
    }
    const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
    try {
      return JSON.parse(text.replace(/^\ufeff/, ' '));
    } catch (error) {
      const position = /at position (\d+)/.exec(String(error))?.[1];
      const offset = Buffer.byteLength(text.slice(0, Number(position)));
      const place = position === undefined ? startOf(this.path) : new Locator(this.path, bytes).placeOf(offset);
      throw new LayoutError(errorAt(place, { code: 'bad-database', message: 'this is not valid JSON' }));
    }
  }

  private entryOf(item: unknown, index: number): Entry {
    const { directory = '.', file, command, arguments: words } = (item ?? {}) as Record<string, unknown>;
    const isWordList = Array.isArray(words) && words.length > 0 && words.every((word) => typeof word === 'string');
    if (typeof directory !== 'string' || typeof file !== 'string')
      this.refuse(`entry ${index + 1} needs the strings "directory" and "file"`);
    if (!isWordList && (typeof command !== 'string' || command.trim() === ''))
      this.refuse(`entry ${index + 1} needs "command", a string, or "arguments", an array of strings`);
    const folder = pathIn(resolve(dirname(this.path)), directory);
    const path = resolve(pathIn(folder, file));
    return {
      directory: folder,
      file: this.real(this.from.mapPath?.(path) ?? path),
      command: isWordList ? words : `${command}`,
    };
  }

  /** Of several entries for one file, the first counts. */
  private add(entry: Entry): void {
    if (this.byFile.has(entry.file)) return;
    this.byFile.set(entry.file, entry);
    if (languageRank(entry) < 0) return;
    for (const folder of foldersAbove(entry.file)) addTo(this.byFolder, folder, entry);
  }

  /** With the links among its folders followed, so that two ways to one project meet. */
  private real(path: string): string {
    const folder = dirname(path);
    if (!this.realFolders.has(folder)) this.realFolders.set(folder, statIfAny(folder) ? realPath(folder) : folder);
    return join(this.realFolders.get(folder) ?? folder, basename(path));
  }

  private includes(entry: Entry, name: string): boolean {
    if (!this.texts.has(entry)) this.texts.set(entry, includeLines(entry.file));
    return [...'"</'].some((before) =>
      [...'">'].some((after) => this.texts.get(entry)?.includes(before + name + after)),
    );
  }

  private refuse(message: string): never {
    throw new LayoutError(errorAt(startOf(this.path), { code: 'bad-database', message }));
  }
}

/** From the nearest outwards. The last, '', is above every drive. */
function foldersAbove(file: string): string[] {
  const folders = [dirname(file)];
  for (let up = dirname(folders[0]); up !== folders.at(-1); up = dirname(up)) folders.push(up);
  return [...folders, ''];
}

function languageRank({ file }: Entry): number {
  return LENDERS.findIndex((pattern) => pattern.test(file));
}

/** Those with the lowest cost, in their order. */
function best(entries: readonly Entry[], costOf: (entry: Entry) => number): Entry[] {
  const costs = entries.map(costOf);
  const least = costs.reduce((a, b) => Math.min(a, b));
  return entries.filter((_, index) => costs[index] === least);
}

/** A source that cannot be read only loses a tie. */
function includeLines(path: string): string {
  try {
    const text = statIfAny(path)?.isFile() ? Buffer.from(new FileReader().readPath(path, true)).toString() : '';
    return text.match(/^[ \t]*#[ \t]*include.*/gm)?.join('\n') ?? '';
  } catch {
    return '';
  }
}
