// Settles the targets and the flags of each version's files. Only a compilation database can make them differ.

import { Side } from '../analysis/versions/comparison';
import type { TargetOptions } from '../base/options';
import { databaseFile } from '../node/project/database';
import type { Arguments } from './command';
import type { DiagnosticPrinter } from './diagnostic-printer';
import { targetLists } from './input-paths';
import { chooseTargets, type Targeting } from './targeting';
import { printNote } from './terminal';
import type { Versions } from './versions';

type TargetsFor = (side: Side, path: string) => TargetOptions[];

export async function sourceTargets(
  versions: Versions,
  args: Arguments,
  printer: DiagnosticPrinter,
): Promise<TargetsFor> {
  const lists: ((path: string) => TargetOptions[])[] = [];
  for (const side of [Side.Old, Side.New]) {
    const { files } = versions.both[side];
    const { pathFor, database } = lookupOf(versions, side, args);
    const paths = files.map(({ path }) => pathFor(path));
    const listFor = targetLists(await chooseTargets(args, { paths, printer, database }));
    lists.push((path) => listFor(pathFor(path)));
  }
  return (side, path) => lists[side](path);
}

/** Which database a version takes its flags from, and by what path it looks a file up there. */
function lookupOf(
  { both, folderTrees, hasManyFiles }: Versions,
  side: Side,
  args: Arguments,
): Pick<Targeting, 'database'> & { pathFor(path: string): string } {
  const given = args.text('compile-commands');
  const { tree } = both[side];
  if (given === undefined || tree === undefined) return { pathFor: (path) => path };
  const file = databaseFile(given);
  if (folderTrees === undefined)
    return { pathFor: (path) => path, database: { path: file, source: tree.readFile(file)?.source } };

  const { areCopies } = folderTrees[side];
  const paths = folderTrees.map((each) => (areCopies ? each.readFile(file)?.path : undefined));
  const hasTwo = paths[0] !== undefined && paths[1] !== undefined && paths[0] !== paths[1];
  // One database serves both versions as if each file were in the tree that it belongs to: the new one, unless it is in the old.
  const owner = hasTwo ? side : paths[Side.Old] !== undefined && paths[Side.New] === undefined ? Side.Old : Side.New;
  const ownersPath = (path: string): string => folderTrees[owner].ownPath(path);
  const [own, owners] = [both[side].files[0].path, both[owner].files[0].path];
  if (owner !== side)
    printNote(hasManyFiles ? `both versions get the flags in ${file}` : `${own} gets the same flags as ${owners}`);
  return {
    pathFor: (path) => (hasManyFiles ? ownersPath(path) : owners),
    database: { path: paths[owner] ?? file, ...(areCopies && { mapPath: ownersPath }) },
  };
}
