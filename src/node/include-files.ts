// The C front end's way to the disk.

import { basename, dirname, isAbsolute, join } from 'node:path';
import { LayoutError } from '../base/diagnostics/diagnostic';
import type { Disk, DiskFile, IncludeFolder } from '../base/disk';
import { errorCode, FileReader, fileProblem } from './files';
import { entriesOf, realPath, statOf } from './names';

/** Debian and its kin keep some of each architecture's headers in a folder of this name. */
const MULTIARCH: Readonly<Record<string, string>> = {
  x64: 'x86_64-linux-gnu',
  ia32: 'i386-linux-gnu',
  arm64: 'aarch64-linux-gnu',
  arm: 'arm-linux-gnueabihf',
  ppc64: 'powerpc64le-linux-gnu',
  s390x: 's390x-linux-gnu',
  riscv64: 'riscv64-linux-gnu',
  loong64: 'loongarch64-linux-gnu',
};
const MACOS_SDK = '/Library/Developer/CommandLineTools/SDKs/MacOSX.sdk';
const ABSENT = ['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ERR_INVALID_ARG_VALUE'];

function systemFolders(paths: readonly string[], holdsFrameworks: boolean = false): IncludeFolder[] {
  return paths.map((path) => ({ kind: 'system', path, holdsFrameworks }));
}

/** A target's name as Debian and Android's NDK spell it in the name of a folder. */
function multiarchOf(name: string): string {
  return name
    .replace(/-(?:unknown|pc|none)-/, '-')
    .replace(/^i\d86(?=-linux-(?:gnu|musl))/, 'i386')
    .replace(/^(?:arm|thumb)v\w+/, 'arm')
    .replace(/^(riscv\d\d)\w+/, '$1')
    .replace(/^arm-linux-android$/, '$&eabi');
}

export class IncludeFiles implements Disk {
  private readonly reader = new FileReader();
  /** For each folder, its entries by their names in lower case. */
  private readonly listings = new Map<string, Map<string, string>>();

  hostFolders(): IncludeFolder[] {
    if (process.platform === 'win32')
      return systemFolders((process.env.INCLUDE ?? '').split(';').filter((folder) => folder !== ''));
    if (process.platform === 'darwin')
      return [...systemFolders(['/usr/local/include']), ...this.sysrootFolders(MACOS_SDK, [])];
    const multiarch = MULTIARCH[process.arch] ?? process.arch;
    return systemFolders(['/usr/local/include', `/usr/include/${multiarch}`, '/usr/include']);
  }

  /** A bare-metal, MinGW or WASI sysroot has no `usr`. */
  sysrootFolders(root: string, names: readonly string[]): IncludeFolder[] {
    const triples = [...new Set(names.flatMap((name) => [multiarchOf(name), name]))];
    const withTriples = (folder: string): string[] => [...triples.map((triple) => `${folder}/${triple}`), folder];
    const inRoot = (paths: string[]): string[] =>
      paths.map((path) => join(root, path)).filter((path) => this.isFolder(path));
    const headers = ['usr/local/include', ...withTriples('usr/include'), ...withTriples('include'), 'mingw/include'];
    return [
      ...systemFolders(inRoot(headers)),
      ...systemFolders(
        inRoot(['System/Library/Frameworks', 'System/Library/SubFrameworks', 'Library/Frameworks']),
        true,
      ),
    ];
  }

  isFolder(path: string): boolean {
    try {
      return statOf(path)?.isDirectory() === true;
    } catch {
      return false;
    }
  }

  folderOf(path: string): string {
    return dirname(path);
  }

  /** Only a regular file counts, since a pipe or a device may never end. */
  read(folder: string, name: string, ignoresCase: boolean): DiskFile | undefined {
    // `join` would cancel a `..` against a folder that is a link.
    let path = isAbsolute(name) ? name : name.includes('..') ? `${folder}/${name}` : join(folder, name);
    try {
      if (ignoresCase) path = this.spelling(path, name.split('/').length);
      if (!statOf(path)?.isFile()) return undefined;
      return { path, source: this.reader.readPath(path, true) };
    } catch (error) {
      if (ABSENT.includes(errorCode(error) ?? '')) return undefined;
      throw new LayoutError(fileProblem(error, 'read', path));
    }
  }

  realPath(path: string): string {
    try {
      return realPath(path);
    } catch {
      return path;
    }
  }

  /** The path as the disk spells its last `parts` parts. An exact match wins. */
  private spelling(path: string, parts: number): string {
    if (parts === 0 || statOf(path) !== undefined) return path;
    const folder = this.spelling(dirname(path), parts - 1);
    let listing = this.listings.get(folder);
    if (listing === undefined) {
      const entries = statOf(folder)?.isDirectory() ? entriesOf(folder) : [];
      listing = new Map(entries.map(({ name }) => [name.toLowerCase(), name]));
      this.listings.set(folder, listing);
    }
    const exact = `${folder}/${basename(path)}`;
    const other = listing.get(basename(path).toLowerCase());
    return other === undefined || statOf(exact) !== undefined ? exact : `${folder}/${other}`;
  }
}
