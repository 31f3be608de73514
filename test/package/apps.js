// Programs that use the whole library, and what they must find. The numbers are those of GCC, Clang and MSVC.

export const APPS = {
  'portable.mjs': `
    export function portable(lib) {
      const c = (source, options) => lib.layout(source, { lang: 'c', ...options }).types.at(-1).sizeBits / 8;
      const thrown = (work) => { try { work(); } catch (error) { return error; } };
      const padded = 'struct s { char a; long b; char c; };';
      const options = { lang: 'c', target: 'x86_64-linux-gnu' };
      const chunks = [];
      lib.annotateTo('A = int', (chunk) => chunks.push(...chunk), { target: 'avr' });
      const builder = new lib.LayoutBuilder();
      const record = builder.beginStruct().field(builder.builtin('long')).end();
      return {
        annotated: lib.annotate('A = long', { target: 'win64' }),
        streamed: new TextDecoder().decode(new Uint8Array(chunks)),
        stat: c('#include <sys/stat.h>\\ntypedef struct stat s;', { target: 'x86_64-linux-gnu' }),
        guid: c('#include <windows.h>\\ntypedef GUID s;', { target: 'x86_64-pc-windows-msvc' }),
        tested: c('typedef char s[1 + __has_builtin(__builtin_expect)];', options),
        flagged: c('typedef long s;', { ...options, flags: ['-m32', '-march=i686'] }),
        included: c('#include "a.h"\\ntypedef a s;', { resolveInclude: () => ({ path: 'a.h', source: 'typedef short a;' }) }),
        saved: lib.show(padded, { ...options, reorder: true }).records[0].reorder.savedBits,
        drawn: lib.showHtml(padded, options).includes(lib.byteMaps([lib.show(padded, options)]).maps[0][0]),
        cause: lib.diff(padded, { lang: 'c', target: ['x86_64-linux-gnu', 'win64'] }).types[0].groups[1].cause,
        findings: lib.check(padded, { ...options, noPadding: true }).findings.length,
        generated: lib.layout(lib.generate({ seed: 1, count: 5 })).version,
        built: builder.layOut('avr').sizeBits(record),
        decoded: lib.codec(padded, { ...options, target: 'avr', type: 's' }).decode(lib.parseHex('01 feffffff 03')),
        isCodecError: thrown(() => lib.codec(padded, { ...options, type: 's' }).encode({})) instanceof lib.CodecError,
        hint: thrown(() => lib.annotate('A = lung')).hint,
        isOurError: thrown(() => lib.annotate('struct s { lung x; };', options)) instanceof lib.LayoutError,
      };
    }`,
  'on-node.mjs': `
    import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
    import { portable } from './portable.mjs';
    export async function onNode(lib) {
      const folder = mkdtempSync('work-');
      // Enough for a second thread.
      const many = Array.from({ length: 60000 }, (_, index) => 'T' + index + ' = struct { a u8, b long }').join('\\n');
      for (let file = 0; file < 24; file++) writeFileSync(folder + '/' + file + '.layout', many);
      writeFileSync(folder + '/a.h', '#include <stdint.h>\\ntypedef uint16_t a;');
      writeFileSync(folder + '/flags', '-I ' + folder);
      const { files, failures } = await lib.batch(folder, { target: 'avr', out: folder + '-out', jobs: 2, exclude: '1.*' });
      console.log(JSON.stringify({
        ...portable(lib),
        batch: [files, failures, /size: 16/.test(readFileSync(folder + '-out/avr/a.h', 'utf8'))],
        fromDisk: lib.layout('#include <a.h>\\ntypedef a s;', { lang: 'c', flags: ['@' + folder + '/flags'] }).types[0].sizeBits,
        verify: await lib.verify('A = int', { cc: 'no-such-compiler' }).catch(({ name }) => name),
      }));
    }`,
  'imports.mjs': "import * as lib from 'layout-wasm'; import { onNode } from './on-node.mjs'; onNode(lib);",
  'requires.cjs': "const lib = require('layout-wasm'); import('./on-node.mjs').then(({ onNode }) => onNode(lib));",
  'browser.mjs': `
    import * as lib from 'layout-wasm';
    import { portable } from './portable.mjs';
    const refusal = (error) => error.code ?? error.message.split(':')[0];
    const calls = [lib.batch('.'), lib.verify('', { cc: 'cc' }), (async () => lib.layout('', { flags: ['@flags'] }))()];
    Promise.all(calls.map((call) => call.catch(refusal))).then((refusals) =>
      postMessage({ ...portable(lib), refusals, target: lib.layout('').target }),
    );`,
  'lite.mjs': `
    import { annotate } from 'layout-wasm/lite';
    let refusal;
    try { annotate('', { lang: 'c' }); } catch (error) { refusal = error.message; }
    console.log(JSON.stringify([annotate('A = long', { target: 'cortex-m4' }), refusal]));`,
};

const PORTABLE = {
  annotated: 'A = { size: 32, alignment: 32 }long',
  streamed: 'A = { size: 16, alignment: 8 }int',
  stat: 144,
  guid: 16,
  tested: 2,
  flagged: 4,
  included: 2,
  saved: 64,
  drawn: true,
  cause: 'long is 4 bytes, not 8',
  findings: 2,
  generated: 1,
  built: 32,
  decoded: { a: 1, b: -2, c: 3 },
  isCodecError: true,
  hint: "did you mean 'long'?",
  isOurError: true,
};

export const ON_NODE = { ...PORTABLE, batch: [24, 0, true], fromDisk: 16, verify: 'CompilerError' };

export const IN_A_BROWSER = {
  ...PORTABLE,
  refusals: ['batch needs Node', 'verify needs Node', 'cannot-read'],
  target: 'x86_64-unknown-linux-gnu',
};
