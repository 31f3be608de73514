// Shares a struct with C that runs as Wasm.
//
//   clang --target=wasm32 -O2 -nostdlib -Wl,--no-entry world.c -o world.wasm
//   node world.mjs world.wasm

import { readFileSync } from 'node:fs';
import { codec, toJson } from 'layout-wasm';

const header = readFileSync(new URL('world.h', import.meta.url));
const worlds = codec(header, { lang: 'c', target: 'wasm32', type: 'world' });
const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]));
const { memory, new_page, step } = instance.exports;

// Given the memory and not its buffer, a view lasts however much the memory grows.
const address = new_page();
const world = worlds.view(memory, address);
world.count = 2;
world.particles[0] = { x: 0, y: 1.5, speed: [2, -4], bounces: 0, is_resting: false };
world.particles[1].x = 7;

new_page();
step(address);
console.log(toJson(world));
