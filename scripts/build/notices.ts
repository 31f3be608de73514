// The licences of the libraries that a build has copied in.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { RolldownOutput } from 'rolldown';
import { ROOT } from './paths';

/** It is published without the licence of the project that it is part of. */
const LICENCE_ELSEWHERE: Readonly<Record<string, string>> = { '@assemblyscript/loader': 'assemblyscript' };

function licenceOf(name: string): string {
  const folder = join(ROOT, 'node_modules', LICENCE_ELSEWHERE[name] ?? name);
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  if (file === undefined) throw new Error(`${name} is copied into the build, but has no licence file`);
  return readFileSync(join(folder, file), 'utf8').trim();
}

export function copiedPackages(results: readonly RolldownOutput[]): string[] {
  const modules = results.flatMap(({ output }) =>
    output.flatMap((file) => ('moduleIds' in file ? file.moduleIds : [])),
  );
  return modules.flatMap((id) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(id.replaceAll('\\', '/'))?.[1] ?? []);
}

/** Each text once, under the names of the packages that have it. */
export function notices(packages: readonly string[]): string {
  const byText = new Map<string, string[]>();
  for (const name of [...new Set(packages)].sort()) {
    const text = licenceOf(name);
    byText.set(text, [...(byText.get(text) ?? []), name]);
  }
  return Array.from(byText, ([text, names]) => `# ${names.join(', ')}\n\n${text}\n`).join('\n');
}
