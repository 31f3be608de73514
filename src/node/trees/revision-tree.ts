// The disk as it would be with a git revision checked out. Nothing is written: a path is followed through the
// revision's listing, and a file's bytes come from git when they are needed.

import { createHash } from 'node:crypto';
import { lstatSync, readlinkSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, parse, relative, resolve, sep } from 'node:path';
import type { DiskFile } from '../../base/disk';
import { statIfAny } from '../identity';
import { realPath, systemPath } from '../names';
import { contentOf, entriesAt, type GitEntry, ignoredAmong, refusal, topOf, treeOf } from './git';
import { isInside, VersionTree } from './tree';

/** As in Linux. */
const MAX_LINKS = 40;

function nearestFolder(path: string): string {
  let folder = resolve(path);
  while (!statIfAny(folder)?.isDirectory() && folder !== dirname(folder)) folder = dirname(folder);
  return folder;
}

/** The repository is the one that holds `path`. */
export function revisionOf(revision: string, path: string): RevisionTree {
  return new RevisionTree(revision, path);
}

export class RevisionTree extends VersionTree {
  private readonly top: string;
  /** What goes before the name of a file of the revision, as in `git show`. */
  private readonly prefix: string;
  private readonly entries = new Map<string, GitEntry>();
  /** By folder, and then by the name in lower case. */
  private readonly children = new Map<string, Map<string, string[]>>();
  private readonly contents = new Map<string, Uint8Array>();
  private readonly links = new Map<string, string | undefined>();
  private readonly absentSubmodules: string[] = [];
  private readonly ignored = new Map<string, boolean>();

  constructor(revision: string, path: string) {
    super('old');
    this.top = topOf(nearestFolder(path), path);
    this.prefix = `${revision}:`;
    this.addEntries(entriesAt(this.top, treeOf(this.top, revision, path)));
  }

  ownPath(path: string): string {
    return path;
  }

  /** Throws for a path in another repository, or in none. */
  checkHolds(path: string): void {
    if (!isInside(realPath(nearestFolder(path)), this.top))
      throw refusal(path, `this is outside the repository in ${this.top}`);
  }

  isFolder(path: string): boolean {
    return this.hasFolder(path) || this.disk.isFolder(path);
  }

  hasFolder(path: string): boolean {
    return this.children.has(this.locate(path, false));
  }

  /** The names in a folder of the revision. */
  namesIn(folder: string): string[] {
    return Array.from(this.children.get(this.locate(folder, false))?.values() ?? []).flat();
  }

  withoutIgnored(paths: readonly string[]): string[] {
    // git refuses the whole list for a path that is in a submodule, or behind a link.
    const isInSubmodule = (path: string): boolean =>
      path !== this.top && (statIfAny(join(path, '.git')) !== undefined || isInSubmodule(dirname(path)));
    const reals = paths.map((path) => join(this.disk.realPath(resolve(dirname(path))), basename(path)));
    const unknown = reals.filter(
      (real) => !this.ignored.has(real) && !this.entries.has(real) && isInside(real, this.top) && !isInSubmodule(real),
    );
    const found = unknown.length === 0 ? undefined : ignoredAmong(this.top, unknown);
    for (const real of unknown) this.ignored.set(real, found?.has(real) === true);
    return paths.filter((_, index) => !this.ignored.get(reals[index]));
  }

  override gaps(): string[] {
    return [...super.gaps(), ...this.absentSubmodules.map((path) => `the submodule ${path} is not checked out`)];
  }

  override folderOf(path: string): string {
    return super.folderOf(this.onDisk(path));
  }

  override realPath(path: string): string {
    return this.locate(this.onDisk(path), false);
  }

  protected readOwn(folder: string, name: string, ignoresCase: boolean): DiskFile | undefined {
    const path = isAbsolute(name) ? name : `${this.onDisk(folder)}/${name}`;
    const place = this.locate(path, ignoresCase);
    if (!isInside(place, this.top)) return this.disk.read(this.onDisk(folder), name, ignoresCase);
    const entry = this.entries.get(place);
    if (entry?.kind !== 'file') return undefined;
    // A compiler looks for a file's neighbours beside the link, and not beside what that leads to.
    const named = join(this.locate(dirname(path), ignoresCase), basename(path));
    const label = isInside(named, this.top) ? this.prefix + relative(this.top, named).split(sep).join('/') : path;
    return { path: label, source: this.bytesOf(entry, place, label) };
  }

  /** No revision has a file that git ignores, such as a header that the build writes. */
  protected mayShare(path: string): boolean {
    const isIgnored = this.withoutIgnored([this.disk.realPath(path)]).length === 0;
    if (isIgnored) this.sharedFiles.add(path);
    return isIgnored;
  }

  protected get remedy(): string {
    return 'the revision has no such file: if the build writes it, let git ignore it';
  }

  private onDisk(path: string): string {
    return path.startsWith(this.prefix) ? join(this.top, path.slice(this.prefix.length)) : path;
  }

  private addEntries(entries: ReadonlyMap<string, GitEntry>): void {
    for (const [path, entry] of entries) {
      const names = this.children.get(dirname(path)) ?? new Map<string, string[]>();
      const key = basename(path).toLowerCase();
      this.entries.set(path, entry);
      this.children.set(dirname(path), names.set(key, [...(names.get(key) ?? []), basename(path)]));
    }
  }

  /** The path with its links followed: the revision's where it has that name, and else the disk's. */
  private locate(path: string, ignoresCase: boolean): string {
    const absolute = isAbsolute(path) ? path : `${process.cwd()}/${path}`;
    const partsOf = (each: string): string[] => each.slice(parse(each).root.length).split(/[\\/]/).reverse();
    const parts = partsOf(absolute);
    let place = resolve(parse(absolute).root);
    for (let part = parts.pop(), linkCount = 0; part !== undefined; part = parts.pop()) {
      const spellings = ignoresCase ? this.children.get(place)?.get(part.toLowerCase()) : undefined;
      const next = join(place, spellings?.includes(part) === false ? spellings[0] : part);
      const link = linkCount < MAX_LINKS ? this.linkAt(next) : undefined;
      if (link === undefined) {
        place = next;
        continue;
      }
      linkCount++;
      parts.push(...partsOf(link));
      if (isAbsolute(link)) place = resolve(parse(link).root);
    }
    return place;
  }

  /** It also opens a submodule, the first time that a path leads into it. */
  private linkAt(path: string): string | undefined {
    if (this.links.has(path)) return this.links.get(path);
    const entry = this.entries.get(path);
    if (entry?.kind === 'submodule') {
      if (statIfAny(join(path, '.git')) === undefined) this.absentSubmodules.push(relative(this.top, path));
      else this.addEntries(entriesAt(path, entry.id));
    }
    const link =
      entry === undefined
        ? linkOnDisk(path)
        : entry.kind === 'link'
          ? Buffer.from(contentOf(entry, path)).toString()
          : undefined;
    this.links.set(path, link);
    return link;
  }

  /** Most files have not changed, and to hash one is far quicker than to start git. */
  private bytesOf(entry: GitEntry, path: string, label: string): Uint8Array {
    let bytes = this.contents.get(entry.id);
    if (bytes === undefined) {
      const today = this.disk.read('.', path, false)?.source;
      const hash = createHash(entry.id.length === 40 ? 'sha1' : 'sha256');
      const isSame =
        today !== undefined && hash.update(`blob ${today.length}\0`).update(today).digest('hex') === entry.id;
      bytes = new Uint8Array(isSame ? today : contentOf(entry, label));
      this.contents.set(entry.id, bytes);
    }
    return bytes;
  }
}

function linkOnDisk(path: string): string | undefined {
  try {
    const isLink = lstatSync(systemPath(path), { throwIfNoEntry: false })?.isSymbolicLink();
    return isLink ? readlinkSync(systemPath(path)) : undefined;
  } catch {
    return undefined;
  }
}
