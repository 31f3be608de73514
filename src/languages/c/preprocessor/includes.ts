// Finds included files. The order is the caller's resolver, the folder of the including file (for a
// quoted name), and the search path.

import { checkObject, checkSource, checkType, refuseArgument } from '../../../base/arguments';
import type { Disk } from '../../../base/disk';
import { host } from '../../../base/host';
import { oncePer } from '../../../base/once-per';
import type { Target } from '../../../targets/abi';
import { libraryEntryOf } from '../../../targets/libraries';
import { withPrivateMacros } from '../../../targets/private-macros';
import type { InputOptions } from '../../choice';
import { builtInHeader } from '../headers';
import { type LibraryBuild, loadLibrary } from '../library/data';
import { BUILT_IN, Content, LIBRARY, type SourceFile } from '../sources';
import type { WatchedTarget } from '../watched-target';
import type { Workspace } from '../workspace';
import { readsDisk, type Search, searchPath } from './search-path';

export interface HeaderName {
  name: string;
  angled: boolean;
}

/** Its text depends on what has come before it. */
export interface LibraryHeader {
  library: LibraryBuild;
  name: string;
}

export interface FoundHeader {
  content: Content | LibraryHeader;
  searchIndex: number;
  isSystem: boolean;
}

const builtInTexts = oncePer((_: Target) => new Map<string, string>());

const libraryOf = oncePer((target: Target): LibraryBuild | undefined => {
  const entry = libraryEntryOf(target.name);
  return entry && loadLibrary(entry, target);
});

/** Each file is read once, for all targets. */
export class Includes {
  /** Of the files that it holds. */
  bytes = 0;
  private readonly contents = new Map<string, Content | undefined>();
  private readonly searches = new Map<string, Search>();
  private disk: Disk | undefined;

  constructor(
    private readonly options: InputOptions,
    private readonly workspace: Workspace,
  ) {}

  private searchFor(target: WatchedTarget): Search {
    return target.ask(this.searchOf);
  }

  /** Targets that search alike get one object. */
  private readonly searchOf = oncePer((target: Target): Search => {
    const search = this.newSearch(target);
    const key = JSON.stringify(search);
    if (!this.searches.has(key)) this.searches.set(key, search);
    return this.searches.get(key) ?? search;
  });

  private newSearch(target: Target): Search {
    if (readsDisk(target, this.options)) this.disk ??= this.options.disk ?? host().openDisk?.();
    return searchPath(target, this.options, this.disk);
  }

  /** With `isNext`, the search starts after the place where `from` was found. */
  find(header: HeaderName, from: SourceFile, isNext: boolean, target: WatchedTarget): FoundHeader | undefined {
    const search = this.searchFor(target);
    const { folders, ignoresCase } = search;
    const name = header.name.replaceAll('\\', '/');
    const resolved = isNext ? undefined : this.resolve(header, from);
    if (resolved !== undefined) return { content: resolved, searchIndex: -1, isSystem: false };
    // An absolute name needs no folder, and under `-nostdinc` there may be none.
    const isAbsolute = name.startsWith('/');
    const beside =
      (header.angled && !isAbsolute) || isNext
        ? undefined
        : this.read(this.disk?.folderOf(from.content.path), name, ignoresCase);
    if (beside !== undefined) return { content: beside, searchIndex: from.searchIndex, isSystem: from.isSystem };
    const first = Math.max(isNext ? from.searchIndex + 1 : 0, header.angled && !isNext ? search.firstAngled : 0);
    for (let searchIndex = first; searchIndex < folders.length; searchIndex++) {
      const content = this.readAt(searchIndex, name, search, target);
      if (content !== undefined) return { content, searchIndex, isSystem: searchIndex >= search.firstSystem };
    }
    // A framework's headers also see the frameworks inside it, and those beside it in its umbrella.
    const umbrella = /^.*?\.framework(?=[\\/])/.exec(from.content.path)?.[0];
    const inner = umbrella && this.readFramework(`${umbrella}/Frameworks`, name, ignoresCase);
    return inner ? { content: inner, searchIndex: from.searchIndex, isSystem: from.isSystem } : undefined;
  }

  /** A folder holds a C library if it has a stdio.h that is more than a wrapper. */
  realLibraryIndex(target: WatchedTarget): number {
    const search = this.searchFor(target);
    search.realLibraryIndex ??= search.folders.findIndex((folder) => {
      const stdio = folder === BUILT_IN || folder === LIBRARY ? undefined : this.read(folder, 'stdio.h', false);
      return stdio !== undefined && !/#\s*include_next\s*<stdio\.h>/.test(stdio.text);
    });
    return search.realLibraryIndex;
  }

  /** Whether the target's C library is ours to supply. */
  lacksRealLibrary(target: WatchedTarget): boolean {
    return this.searchFor(target).folders.includes(LIBRARY) && this.realLibraryIndex(target) < 0;
  }

  /** For a header that was not found: whether the target has it all the same. Undefined if that is not known. */
  isUnreadHeader(name: string, target: WatchedTarget): boolean | undefined {
    if (this.realLibraryIndex(target) >= 0) return false;
    return this.libraryFor(target)?.hasUnread(folded(name, this.searchFor(target)));
  }

  private libraryFor(target: WatchedTarget): LibraryBuild | undefined {
    return this.lacksRealLibrary(target) ? target.ask(libraryOf) : undefined;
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

  private readAt(
    index: number,
    name: string,
    search: Search,
    target: WatchedTarget,
  ): FoundHeader['content'] | undefined {
    const folder = search.folders[index];
    if (folder === BUILT_IN) {
      const header = folded(name, search);
      const text = target.ask(builtInText, header);
      return text === undefined ? undefined : this.workspace.contentOf(`${BUILT_IN}/${header}`, text);
    }
    if (folder === LIBRARY) {
      const library = this.libraryFor(target);
      return library?.has(folded(name, search)) ? { library, name: folded(name, search) } : undefined;
    }
    if (search.frameworks.includes(index)) return this.readFramework(folder, name, search.ignoresCase);
    return this.read(folder, name, search.ignoresCase);
  }

  private readFramework(folder: string, name: string, ignoresCase: boolean): Content | undefined {
    if (name.indexOf('/') <= 0) return undefined;
    const readFrom = (part: string): Content | undefined =>
      this.read(folder, name.replace('/', `.framework/${part}/`), ignoresCase);
    return readFrom('Headers') ?? readFrom('PrivateHeaders');
  }

  private read(folder: string | undefined, name: string, ignoresCase: boolean): Content | undefined {
    if (folder === undefined || this.disk === undefined) return undefined;
    const key = `${folder}\0${name}\0${ignoresCase}`;
    if (!this.contents.has(key)) {
      const file = this.disk.read(folder, name, ignoresCase);
      this.bytes += key.length + (file?.source.length ?? 0);
      this.contents.set(key, file && new Content(file.path, file.source));
    }
    return this.contents.get(key);
  }
}

function folded(name: string, { ignoresCase }: Search): string {
  return ignoresCase ? name.toLowerCase() : name;
}

function builtInText(target: Target, name: string): string | undefined {
  const known = builtInTexts(target);
  const text = known.has(name) ? undefined : builtInHeader(name, target);
  if (text !== undefined) known.set(name, target.compiler === 'msvc' ? withPrivateMacros(text) : text);
  return known.get(name);
}
