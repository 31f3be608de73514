// Prints the headers of an ELF file of any class and byte order, by the types of elf.h.
//
//   node elf-headers.mjs /bin/ls

import { readFileSync } from 'node:fs';
import { codec, toJson } from 'layout-wasm';

const file = readFileSync(process.argv[2]);
const [, , , , fileClass, order] = file;
const bits = fileClass === 2 ? 64 : 32;
// The types have no padding, so any target of the right byte order will do.
const target = order === 2 ? 's390x-linux-gnu' : 'x86_64-linux-gnu';
const codecFor = (name) => codec('#include <elf.h>', { lang: 'c', target, type: `Elf${bits}_${name}` });

function table(name, offset, count) {
  const entry = codecFor(name);
  return Array.from({ length: count }, (_, index) => entry.decode(file, Number(offset) + index * entry.sizeBytes));
}

const header = codecFor('Ehdr').decode(file);
const segments = table('Phdr', header.e_phoff, header.e_phnum);
const sections = table('Shdr', header.e_shoff, header.e_shnum);
console.log(toJson({ header, segments, sections }, 2));
