// Finds included files. The order is the caller's resolver, the folder of the including file (for a
// quoted name), `-I`, the built-in headers and, for the host alone, its system folders.

import { checkObject, checkSource, checkType, refuseArgument } from '../../arguments';
import type { IncludeFiles } from '../../node/include-files';
import type { SourceOptions } from '../../options';
import type { Target } from '../../targets/abi';
import { hostTargetName } from '../../targets/host';
import { TARGET_ENTRIES } from '../../targets/resolve';
import { builtInHeader } from '../headers';
import { Content, type SourceFile } from '../sources';

export interface HeaderName {
  name: string;
  angled: boolean;
}

export interface FoundHeader {
  content: Content;
  searchIndex: number;
  isSystem: boolean;
}

const BUILT_IN = '<built-in>';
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

  searchPath(target: Target): string[] {
    const isHost = TARGET_ENTRIES[target.entry].names.includes(hostTargetName() ?? '');
    const system = isHost && this.options.systemIncludes ? this.disk?.systemFolders() : undefined;
    return [...(this.options.includePaths ?? []), BUILT_IN, ...(system ?? [])];
  }

  /** With `isNext`, the search starts after the place where `from` was found. */
  find(header: HeaderName, from: SourceFile, isNext: boolean, searchPath: readonly string[]): FoundHeader | undefined {
    const name = header.name.replaceAll('\\', '/');
    const resolved = isNext ? undefined : this.resolve(header, from);
    if (resolved !== undefined) return { content: resolved, searchIndex: -1, isSystem: false };
    const beside = header.angled || isNext ? undefined : this.read(this.disk?.folderOf(from.content.path), name);
    if (beside !== undefined) return { content: beside, searchIndex: from.searchIndex, isSystem: from.isSystem };
    const firstSystem = searchPath.lastIndexOf(BUILT_IN);
    for (let searchIndex = isNext ? from.searchIndex + 1 : 0; searchIndex < searchPath.length; searchIndex++) {
      const content = searchIndex === firstSystem ? builtIn(name) : this.read(searchPath[searchIndex], name);
      if (content !== undefined) return { content, searchIndex, isSystem: searchIndex >= firstSystem };
    }
    return undefined;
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

  private read(folder: string | undefined, name: string): Content | undefined {
    if (folder === undefined || this.disk === undefined) return undefined;
    const key = `${folder}\0${name}`;
    if (!this.contents.has(key)) {
      const file = this.disk.read(folder, name, false);
      this.contents.set(key, file && new Content(file.path, file.source));
    }
    return this.contents.get(key);
  }
}

function builtIn(name: string): Content | undefined {
  const text = builtInContents.has(name) ? undefined : builtInHeader(name);
  if (text !== undefined) builtInContents.set(name, new Content(`${BUILT_IN}/${name}`, text));
  return builtInContents.get(name);
}
