// Finds included files. The order is the caller's resolver, the folder of the including file (for a
// quoted name), `-I`, the built-in headers and, for the host alone, its system folders.

import { checkObject, checkSource, checkType, refuseArgument } from '../../arguments';
import type { IncludeFiles } from '../../node/include-files';
import type { SourceOptions } from '../../options';
import type { Target } from '../../targets/abi';
import { isHost } from '../../targets/host';
import { withPrivateMacros } from '../../targets/private-macros';
import { TARGET_ENTRIES } from '../../targets/resolve';
import { builtInHeader } from '../headers';
import { BUILT_IN, Content, type SourceFile } from '../sources';

export interface HeaderName {
  name: string;
  angled: boolean;
}

export interface FoundHeader {
  content: Content;
  searchIndex: number;
  isSystem: boolean;
}

/** Where and how one target's includes are looked for. */
export interface Search {
  folders: readonly string[];
  /** As the usual file systems of Windows and Apple's systems do. */
  ignoresCase: boolean;
  isMsvc: boolean;
}

export function isInclude(directive: string | undefined): boolean {
  return directive === 'include' || directive === 'include_next' || directive === 'import';
}

const builtInContents = new Map<string, Content>();

/** Each file is read once, for all targets. */
export class Includes {
  private readonly contents = new Map<string, Content | undefined>();
  private readonly disk: IncludeFiles | undefined;

  constructor(private readonly options: SourceOptions) {
    if (options.systemIncludes || (options.includePaths ?? []).length > 0) {
      this.disk = new (require('../../node/include-files') as typeof import('../../node/include-files')).IncludeFiles();
    }
  }

  searchFor({ name, entry, compiler }: Target): Search {
    const system =
      this.options.systemIncludes && isHost(TARGET_ENTRIES[entry].names) ? this.disk?.systemFolders() : undefined;
    return {
      folders: [...(this.options.includePaths ?? []), BUILT_IN, ...(system ?? [])],
      ignoresCase: /windows|mingw|cygwin|uefi|apple/.test(name),
      isMsvc: compiler === 'msvc',
    };
  }

  /** With `isNext`, the search starts after the place where `from` was found. */
  find(header: HeaderName, from: SourceFile, isNext: boolean, search: Search): FoundHeader | undefined {
    const { folders, ignoresCase } = search;
    const name = header.name.replaceAll('\\', '/');
    const resolved = isNext ? undefined : this.resolve(header, from);
    if (resolved !== undefined) return { content: resolved, searchIndex: -1, isSystem: false };
    const beside =
      header.angled || isNext ? undefined : this.read(this.disk?.folderOf(from.content.path), name, ignoresCase);
    if (beside !== undefined) return { content: beside, searchIndex: from.searchIndex, isSystem: from.isSystem };
    const firstSystem = folders.lastIndexOf(BUILT_IN);
    for (let searchIndex = isNext ? from.searchIndex + 1 : 0; searchIndex < folders.length; searchIndex++) {
      const content =
        searchIndex === firstSystem ? builtIn(name, search) : this.read(folders[searchIndex], name, ignoresCase);
      if (content !== undefined) return { content, searchIndex, isSystem: searchIndex >= firstSystem };
    }
    return undefined;
  }

  indexOfFolderWith(name: string, { folders }: Search): number {
    return folders.findIndex((folder) => this.read(folder, name, false) !== undefined);
  }

  /** The same for every path to one file. */
  identityOf({ path }: Content): string {
    return this.disk?.realPath(path) ?? path;
  }

  private resolve(header: HeaderName, from: SourceFile): Content | undefined {
    const file = this.options.resolveInclude?.({ ...header, from: from.content.path });
    if (file === undefined || file === null) return undefined;
    const argument = 'the result of options.resolveInclude';
    checkObject(file, argument);
    checkType(file.path ?? refuseArgument(`${argument}: path`, 'a string', file.path), 'string', `${argument}: path`);
    checkSource(file.source, `${argument}: source`);
    return new Content(file.path, file.source);
  }

  private read(folder: string | undefined, name: string, ignoresCase: boolean): Content | undefined {
    if (folder === undefined || this.disk === undefined) return undefined;
    const key = `${folder}\0${name}\0${ignoresCase}`;
    if (!this.contents.has(key)) {
      const file = this.disk.read(folder, name, ignoresCase);
      this.contents.set(key, file && new Content(file.path, file.source));
    }
    return this.contents.get(key);
  }
}

function builtIn(written: string, { ignoresCase, isMsvc }: Search): Content | undefined {
  const name = ignoresCase ? written.toLowerCase() : written;
  const key = `${name} ${isMsvc}`;
  const text = builtInContents.has(key) ? undefined : builtInHeader(name);
  if (text !== undefined)
    builtInContents.set(key, new Content(`${BUILT_IN}/${name}`, isMsvc ? withPrivateMacros(text) : text));
  return builtInContents.get(key);
}
