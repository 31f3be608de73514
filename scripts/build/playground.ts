// dist/playground.html: the page, its worker and its style in one file. It takes the library from the package's own
// exports, as any other page would.

import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, type RolldownOutput } from 'rolldown';
import { copiedPackages, notices } from './notices';
import { ROOT } from './paths';

const STYLES = ['page.css', 'editor/editor.css', 'results/cards.css'];

function source(name: string): string {
  return readFileSync(join(ROOT, 'playground', name), 'utf8').replaceAll('\r\n', '\n');
}

function bundle(entry: string): Promise<RolldownOutput> {
  return build({
    cwd: ROOT,
    input: `playground/${entry}`,
    platform: 'browser',
    // Its paths would lead 'layout-wasm' to the source.
    tsconfig: false,
    transform: { target: 'es2022' },
    write: false,
    output: { format: 'iife', minify: true, comments: false },
  });
}

/** These would end the element, or change how the rest of it is read. They occur only in strings and patterns. */
function inScript({ output }: RolldownOutput): string {
  return output[0].code.replace(/<(?=\/script|!--)/gi, '\\x3c');
}

/** `inLibrary` are the packages that the library's build has copied in. */
export async function playgroundPage(inLibrary: readonly string[]): Promise<string> {
  const [page, worker] = await Promise.all(['main.ts', 'worker/main.ts'].map(bundle));
  const licences = `# layout-wasm\n\n${source('../LICENSE')}\n${notices([...inLibrary, ...copiedPackages([page])])}`;
  const script = inScript(page);
  const parts: Record<string, string> = {
    '@HASH@': createHash('sha256').update(script).digest('base64'),
    '/*@STYLE@*/': STYLES.map(source).join('\n'),
    '/*@WORKER@*/': inScript(worker),
    '/*@SCRIPT@*/': script,
    '@NOTICES@': `\n${licences.replace(/--+/g, '-')}`,
  };
  return source('index.html').replace(/\/\*@[A-Z]+@\*\/|@[A-Z]+@/g, (mark) => parts[mark]);
}
