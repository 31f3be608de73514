// The benchmark. docs/performance.md has the method and the figures.
//
//   [CLY=path/to/cly] npm run bench -- [large] [many] [small] [build] [builder] [scaling] [c] [header] [cpp] [targets] [codec] [playground]

import { availableParallelism, cpus } from 'node:os';
import { benchBuild } from './builds';
import { benchC } from './c';
import { benchCodec } from './codec';
import { benchCpp } from './cpp';
import { benchHeader } from './header';
import { benchLarge } from './large';
import { benchMany, benchScaling } from './many';
import { leftOut } from './peers';
import { benchPlayground } from './playground';
import { benchBuilder, benchSmall } from './small';
import { benchTargets } from './targets';

const PARTS: Record<string, () => void | Promise<void>> = {
  large: benchLarge,
  many: benchMany,
  small: benchSmall,
  build: benchBuild,
  builder: benchBuilder,
  scaling: benchScaling,
  c: benchC,
  header: benchHeader,
  cpp: benchCpp,
  targets: benchTargets,
  codec: benchCodec,
  playground: benchPlayground,
};

async function main(): Promise<void> {
  const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
  console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`);
  for (const reason of leftOut) console.log(`left out: ${reason}`);
  for (const name of wanted) {
    if (!Object.hasOwn(PARTS, name)) throw new Error(`the parts are ${Object.keys(PARTS).join(', ')}`);
    console.log(`\n${name}`);
    await PARTS[name]();
  }
}

void main();
