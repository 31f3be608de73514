// Finds included files. The order is the caller's resolver, the folder of the including file (for a
// quoted name), and the search path.

import { checkObject, checkSource, checkType, refuseArgument } from '../../arguments';
import type { IncludeFiles } from '../../node/include-files';
import type { SourceOptions } from '../../options';
import type { Target } from '../../targets/abi';
import { withPrivateMacros } from '../../targets/private-macros';
import { builtInHeader } from '../headers';
import { BUILT_IN, Content, type SourceFile } from '../sources';
import { readsDisk, type Search, searchPath } from './search-path';

export interface HeaderName {
  name: string;
  angled: boolean;
}

export interface FoundHeader {
  content: Content;
  searchIndex: number;
  isSystem: boolean;
}

export function isInclude(directive: string | undefined): boolean {
  return directive === 'include' || directive === 'include_next' || directive === 'import';
}

const builtInContents = new Map<string, Content>();

/** Each file is read once, for all targets. */
export class Includes {
  private readonly contents = new Map<string, Content | undefined>();
  private disk: IncludeFiles | undefined;

  constructor(private readonly options: SourceOptions) {}

  searchFor(target: Target): Search {
    if (readsDisk(target, this.options))
      this.disk ??= new (
        require('../../node/include-files') as typeof import('../../node/include-files')
      ).IncludeFiles();
    return searchPath(target, this.options, this.disk);
  }

  /** With `isNext`, the search starts after the place where `from` was found. */
  find(header: HeaderName, from: SourceFile, isNext: boolean, search: Search): FoundHeader | undefined {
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
      const content = this.readAt(searchIndex, name, search);
      if (content !== undefined) return { content, searchIndex, isSystem: searchIndex >= search.firstSystem };
    }
    // A framework's headers also see the frameworks inside it, and those beside it in its umbrella.
    const umbrella = /^.*?\.framework(?=[\\/])/.exec(from.content.path)?.[0];
    const inner = umbrella && this.readFramework(`${umbrella}/Frameworks`, name, ignoresCase);
    return inner ? { content: inner, searchIndex: from.searchIndex, isSystem: from.isSystem } : undefined;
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

  private readAt(index: number, name: string, search: Search): Content | undefined {
    const folder = search.folders[index];
    if (folder === BUILT_IN) return builtIn(name, search);
    if (search.frameworks.has(index)) return this.readFramework(folder, name, search.ignoresCase);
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
