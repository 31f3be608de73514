// The examples, on real files, a real Wasm module and a real shared library.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { cli, existing, folderWith, program, ROOT, run } from '../support/machine';
import { suite } from '../support/suite';

const test = suite('codec: real things');
const EXAMPLES = join(ROOT, 'examples');

function outputOf(command, args) {
  const { status, stdout, stderr } = run(command, args, { env: { ...process.env, LC_ALL: 'C' } });
  assert.equal(status, 0, stderr);
  return stdout;
}

function built(command, ...args) {
  const output = join(folderWith(), 'output');
  outputOf(command, [...args, '-o', output]);
  return output;
}

const HEADER_LABELS = {
  e_entry: 'Entry point address',
  e_phoff: 'Start of program headers',
  e_shoff: 'Start of section headers',
  e_flags: 'Flags',
  e_ehsize: 'Size of this header',
  e_phentsize: 'Size of program headers',
  e_phnum: 'Number of program headers',
  e_shentsize: 'Size of section headers',
  e_shnum: 'Number of section headers',
  e_shstrndx: 'Section header string table index',
};

function assertAsReadelf(file, { header, segments, sections }) {
  const text = outputOf('readelf', ['-hlSW', file]);
  for (const [key, label] of Object.entries(HEADER_LABELS))
    assert.equal(Number(header[key]), Number(new RegExp(`${label}: +(\\w+)`).exec(text)[1]), key);
  assert.equal(Buffer.from(header.e_ident).toString('hex'), /Magic:(.*)/.exec(text)[1].replaceAll(' ', ''));
  const rows = (pattern) => Array.from(text.matchAll(pattern), (match) => match.slice(1));
  assert.ok(sections.length > 5 && segments.length > 1);
  assert.deepEqual(
    sections.map((each) =>
      [each.sh_addr, each.sh_offset, each.sh_size, each.sh_entsize, each.sh_link, each.sh_info, each.sh_addralign].map(
        Number,
      ),
    ),
    rows(/^ +\[ ?\d+\].* (\w{8,16}) (\w{6}) (\w{6}) (\w\w) +[A-Za-z]* +(\d+) +(\d+) +(\d+)$/gm).map((row) =>
      row.map((digits, column) => Number.parseInt(digits, column < 4 ? 16 : 10)),
    ),
  );
  assert.deepEqual(
    segments.map((each) =>
      [each.p_offset, each.p_vaddr, each.p_paddr, each.p_filesz, each.p_memsz, each.p_align].map(Number),
    ),
    rows(/^ {2}\S+ +(0x\w+) (0x\w+) (0x\w+) (0x\w+) (0x\w+) [RWE ]{3} (\w+)$/gm).map((row) => row.map(Number)),
  );
}

const sharedLibrary = (cc) =>
  built(cc, '-shared', '-fPIC', '-nostdlib', '-ffreestanding', join(EXAMPLES, 'koffi/motor.c'));

for (const cc of ['gcc', 'i686-linux-gnu-gcc', 's390x-linux-gnu-gcc', 'powerpc-linux-gnu-gcc']) {
  test.needing([program(cc), program('readelf')], `the headers of an ELF file from ${cc} are readelf's`, () => {
    const file = sharedLibrary(cc);
    assertAsReadelf(file, JSON.parse(outputOf(process.execPath, [join(EXAMPLES, 'elf-headers.mjs'), file])));
  });
}

const elfHeader = existing('/usr/include/elf.h');
test.needing(
  [program('readelf'), program('ls'), elfHeader],
  "so are those of ls, by the command and the system's elf.h",
  () => {
    const { path } = program('ls');
    const decode = (type, offset, count) =>
      cli([
        'decode',
        elfHeader.path,
        path,
        '--json',
        ...`--type ${type} --offset ${offset} --count ${count}`.split(' '),
      ])
        .stdout.trim()
        .split('\n')
        .map((line) => JSON.parse(line));
    const [header] = decode('Elf64_Ehdr', 0, 1);
    const segments = decode('Elf64_Phdr', header.e_phoff, header.e_phnum);
    assertAsReadelf(path, { header, segments, sections: decode('Elf64_Shdr', header.e_shoff, header.e_shnum) });
  },
);

test.needing([program('clang-22'), program('wasm-ld-22')], 'a struct shared with C in Wasm', () => {
  const module = built(
    'clang-22',
    '--target=wasm32',
    '-O2',
    '-nostdlib',
    '-Wl,--no-entry',
    join(EXAMPLES, 'wasm/world.c'),
  );
  assert.deepEqual(JSON.parse(outputOf(process.execPath, [join(EXAMPLES, 'wasm/world.mjs'), module])), {
    ticks: '1',
    count: 2,
    particles: [
      { x: 2, y: 2.5, speed: [2, 4], bounces: 1, is_resting: false },
      { x: 7, y: 0, speed: [0, 0], bounces: 0, is_resting: true },
    ],
  });
});

test.needing([program('gcc')], 'bit-fields passed to a shared library through koffi', () => {
  const printed = outputOf(process.execPath, [join(EXAMPLES, 'koffi/motor.mjs'), sharedLibrary('gcc')]);
  assert.deepEqual(JSON.parse(printed), { mode: 2, is_braking: 1, torque: -700, steps: 2 ** 32, label: 'Motor 1' });
});

test.run();
