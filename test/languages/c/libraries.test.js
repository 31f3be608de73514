// The built-in C libraries. test/fixtures/cases.json has more of their sizes, as the compilers give them.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { SOURCES } from '../../../scripts/oracles/libraries/catalog';
import { compareLibrary } from '../../../scripts/oracles/libraries/comparison';
import { realLibraries } from '../../../scripts/oracles/libraries/real-library';
import { usableHeaders } from '../../../scripts/oracles/libraries/visibility';
import { setHas } from '../../../src/languages/c/library/facts';
import { TARGET_ENTRIES } from '../../../src/targets/catalog';
import { LIBRARY_ENTRIES, libraryEntryOf } from '../../../src/targets/libraries';
import { MSVC, readC } from '../../support/library';
import { CLI, existing, folderWith, program, ROOT, read, run } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('C libraries');

const ARM = { target: 'arm-linux-gnueabihf' };
const ARM64 = { target: 'aarch64-linux-gnu' };
const NEWLIB = { target: 'arm-none-eabi' };
const MINGW = { target: 'x86_64-w64-mingw32' };

const factsOf = (id) => JSON.parse(read(ROOT, `targets/libraries/${id}.json`));
const sizes = ({ types }) => types.map(({ sizeBits }) => sizeBits / 8);
const inDoubt = ({ types }) => types.filter(({ doubt }) => doubt !== undefined).map(({ name }) => name);

for (const { id } of LIBRARY_ENTRIES) {
  test(`${id} has facts for each of its targets, and its headers are read without a complaint`, () => {
    const { builds, headers, headerSets } = factsOf(id);
    const entries = TARGET_ENTRIES.filter(({ names }) => names.some((name) => libraryEntryOf(name)?.id === id));
    assert.deepEqual(builds.flatMap(({ targets }) => targets).sort(), entries.map(({ names }) => names[0]).sort());
    for (const build of builds) {
      const { names, abis } = entries.find((entry) => entry.names[0] === build.targets[0]);
      const own = headers.filter((_, index) => setHas(headerSets[build.headers], index));
      const source = `${own.map((header) => `#include <${header}>\n`).join('')}struct s { size_t a; uint8_t b; };`;
      for (const compiler of Object.keys(abis)) {
        const target = names.find((name) => libraryEntryOf(name)?.id === id);
        const { diagnostics, names: found } = readC(source, { target, compiler, allTypes: true });
        // `__ptr64` is refused on 32-bit ARM.
        const needsPtr64 = ({ types = [] }) =>
          target.startsWith('thumb') && /PVOID64|FILE_SEGMENT_ELEMENT/.test(types.join());
        const complaints = diagnostics.filter((each) => each.code !== 'doubt' && !needsPtr64(each));
        assert.deepEqual([complaints, found.at(-1)], [[], 'struct s'], `${target} ${compiler}`);
      }
    }
  });
}

for (const [id, target, cc, folder, ...flagSets] of [
  ['glibc', 'aarch64-linux-gnu', 'aarch64-linux-gnu-gcc', '/usr/aarch64-linux-gnu/include', '-D_GNU_SOURCE'],
  ['glibc', ARM.target, `${ARM.target}-gcc`, `/usr/${ARM.target}/include`, '-D_FILE_OFFSET_BITS=64 -D_TIME_BITS=64'],
  ['newlib', 'arm-none-eabi', 'arm-none-eabi-gcc', '/usr/include/newlib', '', '-std=c11'],
  ['avr-libc', 'avr', 'avr-gcc', '/usr/lib/avr/include', ''],
  ['mingw', MINGW.target, `${MINGW.target}-gcc`, '/usr/share/mingw-w64/include', '-DUNICODE'],
]) {
  test.needing([program(cc), existing(folder)], `the types and macros of ${id} on ${target} equal GCC's`, async () => {
    const [real] = realLibraries(id, new RegExp(`^${target}$`));
    for (const flags of flagSets.map((words) => words.split(' ').filter(Boolean))) {
      for (const { headers } of SOURCES[id].batches.slice(0, 2)) {
        const usable = await usableHeaders({ ...real, cc: [...real.cc, ...flags] }, headers);
        const { numbers, wrong } = await compareLibrary(real, flags, usable);
        assert.deepEqual(wrong, []);
        assert.ok(numbers > 10 * usable.length);
      }
    }
  });
}

test('a header brings in only what the real one does', () => {
  const source = '#include <stdlib.h>\nstruct a { size_t n; };\nstruct b { FILE f; };\nstruct c { uint8_t u; };';
  assert.deepEqual(readC(source, ARM64).names, ['struct a']);
  assert.deepEqual(readC('#include <sys/socket.h>', MINGW).codes, ['warning missing-include']);
});

test('a private type is opaque, and a public one has its members', () => {
  const { types } = readC('#include <pthread.h>', { ...ARM64, allTypes: true });
  const members = (name) => {
    const type = types.find((each) => each.name === name);
    return type.fields.map((field) => field.name);
  };
  assert.deepEqual(members('struct timespec'), ['tv_sec', 'tv_nsec']);
  assert.deepEqual(members('pthread_mutex_t'), ['__lw_opaque']);
});

test('real headers win, and -nostdinc turns ours off', () => {
  const source = '#include <sys/types.h>\nstruct s { off_t at; };';
  const own = folderWith({ 'sys/types.h': 'typedef char off_t;' });
  assert.deepEqual(sizes(readC(source, { ...ARM64, includePaths: [own] })), [1]);
  const lacking = ['warning missing-include', 'error unknown-name'];
  assert.deepEqual(readC(source, { ...ARM64, flags: ['-nostdinc'] }).codes, lacking);
  // Another C library is not filled out with parts of this one.
  assert.deepEqual(readC(source, { ...ARM64, includePaths: [folderWith({ 'stdio.h': '' })] }).codes, lacking);
  const wrapper = folderWith({ 'stdio.h': '#include_next <stdio.h>\n' });
  assert.deepEqual(sizes(readC(source, { ...ARM64, includePaths: [wrapper] })), [8]);
});

test("what the program has declared or defined first stays the program's", () => {
  const own =
    'struct timespec { char a[3]; };\n#define _STRUCT_TIMESPEC\n#include <time.h>\nstruct s { struct timespec t; };';
  assert.deepEqual(sizes(readC(own, ARM64)), [3, 3]);
  const limit = (name, header) => `#define ${name} 3\n#include <${header}>\nstruct s { char a[${name}]; };`;
  assert.deepEqual(sizes(readC(limit('FD_SETSIZE', 'sys/select.h'), NEWLIB)), [3]);
  assert.deepEqual(sizes(readC(limit('PATH_MAX', 'limits.h'), ARM64)), [4096]);
});

test('a setting that we do not follow puts in doubt what it changes, and nothing else', () => {
  const source = '#include <winsock2.h>\nstruct a { fd_set set; };\nstruct b { SOCKET s; };';
  assert.deepEqual(inDoubt(readC(source, MINGW)), []);
  assert.deepEqual(inDoubt(readC(`#define FD_SETSIZE 1024\n${source}`, MINGW)), ['struct a']);
  const versioned = '#include <winsock2.h>\nstruct a { NLSVERSIONINFO v; };\nstruct b { SOCKADDR_IN peer; };';
  for (const [version, expected] of [
    ['0x0A00', []],
    ['0x0600', ['struct a']],
    ['0x0501', ['struct a', 'struct b']],
  ])
    assert.deepEqual(inDoubt(readC(versioned, { target: MSVC, flags: [`-D_WIN32_WINNT=${version}`] })), expected);
  const task = '#include <reent.h>\nstruct a { struct _reent state; };\nstruct b { size_t n; };';
  assert.deepEqual(inDoubt(readC(task, { ...NEWLIB, flags: ['--specs=nano.specs'] })), ['struct a']);
});

test('_WINSOCKAPI_ keeps the first Winsock out of windows.h, and lets the second in', () => {
  const source =
    '#define _WINSOCKAPI_\n#include <windows.h>\ntypedef SOCKET a;\n#include <winsock2.h>\ntypedef SOCKET b;';
  assert.deepEqual(readC(source, MINGW).names, ['b']);
});

test('a missing include may have widened off_t, where that is possible', () => {
  const source = '#include "config.h"\n#include <sys/types.h>\nstruct a { off_t at; };\nstruct b { pid_t id; };';
  assert.deepEqual(inDoubt(readC(source, ARM)), ['struct a']);
  assert.deepEqual(inDoubt(readC(source, ARM64)), []);
  assert.deepEqual(inDoubt(readC(source, { ...ARM, flags: ['-U_FILE_OFFSET_BITS', '-U_TIME_BITS'] })), []);
});

test('an opaque type is in doubt under rules that it was not measured with', () => {
  const source = '#include <pthread.h>\nstruct a { pthread_mutex_t m; };\nstruct b { struct timespec t; };';
  assert.deepEqual(inDoubt(readC(`#pragma pack(1)\n${source}`, ARM64)), ['struct a']);
  assert.deepEqual(inDoubt(readC(source, { target: 'i686-linux-gnu', flags: ['-malign-double'] })), ['struct a']);
});

test('a macro that only the real header could settle is in doubt', () => {
  const tested = (header, macro) =>
    `#include <${header}>\n#ifndef ${macro}\n#define ${macro} 4\n#endif\nstruct s { char a[${macro}]; };`;
  assert.deepEqual(inDoubt(readC(tested('avr/io.h', 'SPM_PAGESIZE'), { target: 'avr' })), ['struct s']);
  assert.deepEqual(inDoubt(readC(tested('avr/io.h', 'RING_LENGTH'), { target: 'avr' })), []);
  assert.deepEqual(inDoubt(readC(tested('windows.h', 'PROV_RSA_FULL'), MINGW)), ['struct s']);
  assert.deepEqual(inDoubt(readC(tested('limits.h', 'PATH_MAX'), NEWLIB)), ['struct s']);
});

test('a macro that stands for code can be tested for, and has no value', () => {
  const { diagnostics } = readC('#include <signal.h>\n#ifdef SIGRTMIN\nstruct s { char a[SIGRTMIN]; };\n#endif', ARM64);
  assert.match(diagnostics[0].message, /no value for the macro 'SIGRTMIN'/);
});

test("Microsoft's limits have the narrow types of their suffixes, as in Clang", () => {
  const holds =
    'sizeof INT8_MAX == 1 && sizeof UINT16_MAX == 2 && UINT8_MAX == 255 && 0xffi8 == -1 && sizeof 1i32 == 4';
  assert.deepEqual(sizes(readC(`#include <stdint.h>\ntypedef char a[1 + (${holds})];`, { target: MSVC })), [2]);
});

test('a header that needs others has the macros that it has beside them', () => {
  const source = '#include <netinet/in.h>\n#include <netinet/ip6.h>\ntypedef char a[IP6F_MORE_FRAG];';
  assert.deepEqual(sizes(readC(source, { target: 'x86_64-unknown-freebsd' })), [0x100]);
});

test('a target with no library still gets size_t from a standard header, which counts as missing', () => {
  const result = readC('#include <stdlib.h>\nstruct s { size_t n; };', { target: 'msp430-none-elf' });
  assert.deepEqual([result.codes, sizes(result)], [['warning missing-include'], [2]]);
});

test("a library's facts load only when one of its headers is looked for", () => {
  const folder = folderWith({
    'list.js': `const fs = require('node:fs');
      const { readFileSync } = fs;
      const paths = [];
      fs.readFileSync = (...args) => paths.push(args[0]) && readFileSync(...args);
      process.on('exit', () => console.error(paths.join().match(/libraries[/]\\w+/g)));`,
  });
  const loaded = (input) =>
    run(process.execPath, ['-r', join(folder, 'list.js'), CLI, '--lang', 'c', '--target', ARM.target], { input })
      .stderr;
  assert.equal(loaded('#include <stddef.h>\nstruct s { size_t n; };'), 'null\n');
  assert.equal(loaded('#include <stdlib.h>\nstruct s { size_t n; };'), "[ 'libraries/glibc' ]\n");
});

test.run();
