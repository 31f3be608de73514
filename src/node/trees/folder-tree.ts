// Two versions that are in two folders. Their roots are what is left of their paths without the common ending, so
// v1/include/a.h and v2/include/a.h have the roots v1 and v2, and old/a.h and a.h have old and the current folder.

import { basename, dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { startOf } from '../../base/diagnostics/diagnostic';
import { quote } from '../../base/diagnostics/escape';
import type { DiskFile } from '../../base/disk';
import { statIfAny } from '../identity';
import { realPath } from '../names';
import { isInside, VersionTree } from './tree';

interface Root {
  /** Absolute, as it was given. */
  path: string;
  real: string;
  /** The real path of the file or the folder that was named. */
  input: string;
  /** The real path of the largest folder that holds this input and not the other. The true root may be any up to this. */
  branch: string;
}

function realIfAny(path: string): string {
  return statIfAny(path) === undefined ? path : realPath(path);
}

/** Undefined if both paths lead to one place. */
export function treesOf(oldPath: string, newPath: string): [FolderTree, FolderTree] | undefined {
  const paths = [resolve(oldPath), resolve(newPath)];
  const inputs = paths.map(realOrPipe);
  if (inputs[0] === inputs[1]) return undefined;
  const areFolders = paths.every((path) => statIfAny(path)?.isDirectory());
  const areCopies = areFolders || basename(paths[0]) === basename(paths[1]);
  const [given, real] = [paths, inputs].map((pair) => withoutCommonEnding(areFolders ? pair : pair.map(dirname)));
  // A link such as `baseline` can hide the ending that its target has in common with the other.
  const roots = real.levels > given.levels ? real.roots : given.roots;
  const [old, now] = roots.map(
    (path, side): Root => ({
      path,
      real: realIfAny(path),
      input: inputs[side],
      branch: branchOf(inputs[side], inputs[1 - side]),
    }),
  );
  return [new FolderTree('old', old, now, areCopies), new FolderTree('new', now, old, areCopies)];
}

function withoutCommonEnding([first, second]: readonly string[]): { roots: string[]; levels: number } {
  let [old, now, levels] = [first, second, 0];
  for (; old !== now && basename(old) === basename(now) && old !== dirname(old); levels++)
    [old, now] = [dirname(old), dirname(now)];
  return { roots: [old, now], levels };
}

function branchOf(path: string, other: string): string {
  let branch = path;
  while (branch !== dirname(branch) && !isInside(other, dirname(branch))) branch = dirname(branch);
  return branch;
}

/** A pipe, as in `<(git show HEAD:a.h)`, has a name and no real path. */
function realOrPipe(path: string): string {
  const stats = statIfAny(path);
  return stats?.isFile() || stats?.isDirectory() ? realPath(path) : path;
}

export class FolderTree extends VersionTree {
  private readonly ownPaths = new Map<string, string>();
  private systemFolders: string[] | undefined = undefined;

  constructor(
    sideName: string,
    private readonly own: Root,
    private readonly other: Root,
    /** Whether the roots are surely those of two copies of a project. If not, a file that only one has serves both. */
    readonly areCopies: boolean,
  ) {
    super(sideName);
  }

  ownPath(path: string): string {
    let own = this.ownPaths.get(path);
    if (own === undefined) {
      const absolute = resolve(path);
      const way = this.wayFromOtherRoot(absolute, 'path') ?? this.wayFromOtherRoot(realIfAny(absolute), 'real');
      const mapped = join(this.own.path, way ?? '');
      own = way === undefined ? path : isAbsolute(path) ? mapped : relative('.', mapped) || '.';
      this.ownPaths.set(path, own);
    }
    return own;
  }

  isFolder(path: string): boolean {
    return this.disk.isFolder(this.ownPath(path)) || this.disk.isFolder(path);
  }

  protected readOwn(folder: string, name: string, ignoresCase: boolean, isForced: boolean): DiskFile | undefined {
    const file = isForced
      ? this.disk.read('.', this.ownPath(name), ignoresCase)
      : this.disk.read(this.ownPath(folder), name, ignoresCase);
    const real = file && this.disk.realPath(file.path);
    if (file === undefined || real === undefined) return undefined;
    if (this.isOfOther(real) && !this.mayShare(file.path)) throw this.refusal(startOf(file.path), real);
    const isNearOther = isInside(real, this.other.branch) && !isInside(this.own.input, this.other.branch);
    if (isNearOther && !this.isInSystem(real)) this.sharedFiles.add(file.path);
    return file;
  }

  protected mayShare(path: string): boolean {
    const real = this.disk.realPath(path);
    if (real === this.other.input) return false;
    // An installed header can be one version, and the C library beside it belongs to neither.
    if (this.isInSystem(real) && this.isInSystem(this.other.input)) return true;
    if (!this.areCopies) this.sharedFiles.add(path);
    return !this.areCopies;
  }

  protected get remedy(): string {
    const [own, other] = [this.own, this.other].map(({ path }) => quote(relative('.', path) || '.'));
    return `each version reads its own tree, here ${own} and not ${other}: put the file there, or use --since`;
  }

  private isInSystem(real: string): boolean {
    this.systemFolders ??= this.hostFolders().map((folder) => this.disk.realPath(folder.path));
    return this.systemFolders.some((folder) => isInside(real, folder));
  }

  private isOfOther(real: string): boolean {
    return real === this.other.input || this.wayFromOtherRoot(real, 'real') !== undefined;
  }

  /** Where one root is inside the other, a path belongs to the inner one. */
  private wayFromOtherRoot(path: string, form: 'path' | 'real'): string | undefined {
    const [own, other] = [this.own[form], this.other[form]];
    const isOwn = isInside(path, own) && isInside(own, other);
    return isInside(path, other) && !isOwn ? relative(other, path) : undefined;
  }
}
