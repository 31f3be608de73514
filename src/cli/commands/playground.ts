// `layout-wasm playground`. The page is made by the build, from playground/.

import { escapeControls } from '../../base/diagnostics/escape';
import { checkPageMayReplace } from '../../node/file-kinds';
import { readPackageFile } from '../../node/package-files';
import { replaceFileDespiteSignals } from '../../node/replace';
import { type Arguments, type Command, Exit } from '../command';
import { writeErr, writeOut } from '../terminal';
import { UsageError } from '../usage-error';

const DEFAULT_PATH = 'layout-playground.html';

export const command: Command = {
  usage: ['playground [--out FILE]'],
  about: `Writes one HTML file with an editor, in which types are laid out as one types them.
It works from disk or from any static host, and uses no network.`,
  flags: [
    { name: 'out', short: 'o', value: 'FILE', help: `the file, or - for standard output (default: ${DEFAULT_PATH})` },
  ],
  examples: ['playground', 'playground --out public/index.html'],
  run,
};

async function run(args: Arguments): Promise<Exit> {
  args.atMost(0, '; drop files on the page to open them, and name the page with --out');
  const path = args.text('out') ?? DEFAULT_PATH;
  if (path === '') throw new UsageError('--out needs the name of a file');
  const page = readPackageFile('dist/playground.html');
  if (path === '-') writeOut(page);
  else {
    checkPageMayReplace(path, '--out takes the name of the page to write, as in --out page.html');
    await replaceFileDespiteSignals(path, page);
    writeErr(`wrote ${escapeControls(path)}; open it in a browser\n`);
  }
  return Exit.Done;
}
