// `npx tsx scripts/record-release.js CHECKOUT`: records what a release answers, for test/compatibility.test.js.
//
// CHECKOUT is a built clone of the release. Its folder in test/fixtures/released is named by its commit, and must
// already hold the questions: inputs/, commands.txt and calls.js.

import { copyFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { read, run } from '../test/support/machine';
import { outcomeOf, RELEASED, resultOf, surfaceOf } from '../test/support/released';
import { linePerItem } from './oracles/toolchains';

const root = resolve(process.argv[2]);
const folder = join(RELEASED, run('git', ['rev-parse', 'HEAD'], { cwd: root }).stdout.slice(0, 7));
const inputs = join(folder, 'inputs');

function write(name, entries) {
  writeFileSync(join(folder, name), linePerItem(Object.fromEntries(entries)));
}

/** The page's examples, and a state with nothing at its default. */
async function links() {
  const { fragmentOf } = require(join(root, 'playground/link.ts'));
  const { EXAMPLES } = require(join(root, 'playground/examples.ts'));
  const everything = {
    files: [
      { name: 'include/ids.h', text: read(inputs, 'include/ids.h') },
      {
        name: 'fix.h',
        text: '// é😀 <b>\n#include <ids.h>\nstruct fix { node_id id; struct position at; TIME time; };',
      },
    ],
    open: 1,
    targets: ['win64', 'x86_64-linux-gnu:clang', 'cortex-m4', 'powerpc-linux-gnu'],
    flags: '-Iinclude "-DTIME=unsigned long" -fpack-struct=2',
    expand: true,
    hex: '01 00 02 00 00 00 03 00\n00 00 04 00 00 00 00 00 00 00',
  };
  const states = Object.entries({ ...EXAMPLES, everything });
  return Promise.all(states.map(async ([name, state]) => [name, { fragment: await fragmentOf(state), state }]));
}

const commands = read(folder, 'commands.txt').trim().split('\n');
const calls = Object.entries(require(join(folder, 'calls.js')).CALLS);
const library = require(join(root, 'dist/node/index.js'));

write(
  'outputs.json',
  commands.map((command) => [command, outcomeOf(root, command, inputs)]),
);
write(
  'results.json',
  calls.map(([name, call]) => [name, resultOf(library, call, inputs)]),
);
write('surface.json', Object.entries(surfaceOf(root)));
copyFileSync(join(root, 'dist/index.d.ts'), join(folder, 'index.d.ts'));
void links().then((entries) => write('links.json', entries));
