// Turns the arguments of `diff` into the files of an old and a new version.

import { join } from 'node:path';
import { isSavedReport } from '../analysis/versions/saved-report';
import { problem } from '../base/diagnostics/catalog';
import { errorAt, LayoutError, startOf } from '../base/diagnostics/diagnostic';
import { type FindOptions, findInputs, InputFilter } from '../node/find-inputs';
import { statIfAny } from '../node/identity';
import { type FolderTree, treesOf } from '../node/trees/folder-tree';
import { type RevisionTree, revisionOf } from '../node/trees/revision-tree';
import type { VersionTree } from '../node/trees/tree';
import type { Arguments } from './command';
import type { DiagnosticPrinter } from './diagnostic-printer';
import { isFolder } from './input-paths';
import { type NamedSource, readInput } from './read-input';
import { searchOptions } from './shared-flags';
import { UsageError } from './usage-error';

export interface VersionFile {
  /** What the file is called in both versions. */
  key: string;
  /** Where it is on the disk, or would be. */
  path: string;
  read(): NamedSource;
}

export interface VersionFiles {
  files: VersionFile[];
  /** Whether the files are saved reports. */
  isSaved: boolean;
  tree?: VersionTree;
}

export interface Versions {
  both: [old: VersionFiles, now: VersionFiles];
  hasManyFiles: boolean;
  /** What is known beforehand not to be compared, as sentences. */
  gaps: string[];
  /** For two versions that are both on the disk. */
  folderTrees?: [FolderTree, FolderTree];
}

/** A verdict on a folder must not pass over its C++. */
function findOptions(args: Arguments): FindOptions {
  return { ...searchOptions(args), takesCppHeaders: true };
}

/** For `diff OLD NEW`. */
export function namedVersions(paths: readonly string[], args: Arguments, printer: DiagnosticPrinter): Versions {
  if (paths.every((path) => path === '-')) throw new UsageError('only one version can come from standard input');
  const [old, now] = paths.map((path) =>
    isFolder(path) ? folderVersion(path, args, printer) : fileVersion(path, args),
  );
  const hasManyFiles = paths.some(isFolder);
  if (hasManyFiles && [old, now].some(({ isSaved }, side) => !isSaved && !isFolder(paths[side])))
    throw new UsageError('a folder can be compared with a folder or with a saved report, but not with one source file');
  const [oldPath, newPath] = paths.map((path) => (path === '-' ? '/dev/stdin' : path));
  const folderTrees = old.isSaved || now.isSaved ? undefined : treesOf(oldPath, newPath);
  return {
    both: [
      { ...old, tree: folderTrees?.[0] },
      { ...now, tree: folderTrees?.[1] },
    ],
    hasManyFiles,
    gaps: [],
    folderTrees,
  };
}

function fileVersion(path: string, args: Arguments): VersionFiles {
  const input = readInput(path, args);
  return { files: [{ key: '', path, read: () => input }], isSaved: isSavedReport(input.source) };
}

/** A folder that has no sources may have the reports that `batch --json` wrote. */
function folderVersion(folder: string, args: Arguments, printer: DiagnosticPrinter): VersionFiles {
  const sources = findInputs([folder], findOptions(args));
  const reports = sources.files.length > 0 ? undefined : findInputs([folder], { include: ['*.json'] });
  const isSaved = reports !== undefined && reports.files.length > 0;
  const { files, errors } = isSaved ? reports : sources;
  if (errors.length > 0) {
    printer.print(errors.slice(0, -1));
    throw new LayoutError(errors[errors.length - 1]);
  }
  const filter = new InputFilter(findOptions(args));
  const all = files.map(({ path, relative }) => ({
    key: isSaved ? relative.replace(/\.json$/, '') : relative,
    path,
    read: () => readInput(path, args),
  }));
  return { files: isSaved ? all.filter(({ key }) => filter.allows(key)) : all, isSaved };
}

/** For `diff --since REVISION PATH...`. A path need be in only one of the versions. */
export function versionsSince(revision: string, paths: readonly string[], args: Arguments): Versions {
  if (paths.length === 0 || paths.includes('-'))
    throw new UsageError('--since needs the files or the folders to compare');
  const tree = revisionOf(revision, paths[0]);
  const olds = new Set<string>();
  const news = new Set<string>();
  const gaps: string[] = [];
  for (const path of paths) {
    tree.checkHolds(path);
    const [inOld, inNew] = [filesAtRevision(tree, path, args), filesToday(tree, path, args)];
    if (inOld.length + inNew.length === 0) {
      const message = `neither ${revision} nor the working tree has an input here`;
      throw new LayoutError(errorAt(startOf(path), problem('no-inputs', message)));
    }
    // Its old name, if it had one, may not be among the paths.
    if (inOld.length === 0)
      gaps.push(`${path} is not in ${revision}; if it was renamed, name its old path or its folder too`);
    for (const each of inOld) olds.add(join(each));
    for (const each of inNew) news.add(join(each));
  }
  const readOld = (path: string): NamedSource => {
    const file = tree.readFile(path);
    if (file === undefined) throw new Error(`${path} was in ${revision} when it was listed`);
    return { source: file.source, fileName: file.path, lang: undefined, isHeader: false };
  };
  return {
    both: [
      { files: Array.from(olds, (path) => ({ key: path, path, read: () => readOld(path) })), isSaved: false, tree },
      { files: Array.from(news, (path) => ({ key: path, path, read: () => readInput(path, args) })), isSaved: false },
    ],
    gaps: Array.from(olds).every((path) => news.has(path)) ? gaps : [],
    hasManyFiles: paths.length > 1 || isFolder(paths[0]) || tree.hasFolder(paths[0]),
  };
}

function filesToday(tree: RevisionTree, path: string, args: Arguments): string[] {
  if (!isFolder(path)) return statIfAny(path) === undefined ? [] : [path];
  const { files, errors } = findInputs([path], findOptions(args));
  const error = errors.find(({ code }) => code !== 'no-inputs');
  if (error !== undefined) throw new LayoutError(error);
  return tree.withoutIgnored(files.map((file) => file.path));
}

function filesAtRevision(tree: RevisionTree, path: string, args: Arguments): string[] {
  if (!tree.hasFolder(path)) return tree.readFile(path) === undefined ? [] : [path];
  const filter = new InputFilter(findOptions(args));
  const walk = (folder: string, prefix: string, open: readonly string[]): string[] => {
    const real = tree.realPath(folder);
    // A link can lead back to a folder that holds it.
    if (open.includes(real)) return [];
    return tree.namesIn(folder).flatMap((name) => {
      const [inner, relative] = [join(folder, name), prefix + name];
      if (filter.leavesOut(relative, name)) return [];
      if (tree.hasFolder(inner)) return walk(inner, `${relative}/`, [...open, real]);
      return filter.takes(relative, () => tree.readFile(inner)?.source) && tree.readFile(inner) ? [inner] : [];
    });
  };
  return walk(path, '', []);
}
