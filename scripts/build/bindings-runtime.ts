// dist/bindings-runtime.txt: src/codec/runtime as one piece of TypeScript, which `bindings` puts into each module.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './paths';

const IMPORT = /^(?:import|export) [^;=]*? from '\.\/([\w-]+)';\n/gm;

export function bindingsRuntime(): string {
  const texts = new Map<string, string>();
  const opened = new Set<string>();
  const add = (name: string): void => {
    if (opened.size === opened.add(name).size) return;
    const text = readFileSync(join(ROOT, 'src/codec/runtime', `${name}.ts`), 'utf8').replaceAll('\r\n', '\n');
    for (const [, imported] of text.matchAll(IMPORT)) add(imported);
    texts.set(name, text.replace(IMPORT, '').replace(/^export /gm, ''));
  };
  add('index');
  texts.delete('index');
  return [...texts.values()].join('\n').replace(/\n{3,}/g, '\n\n');
}
