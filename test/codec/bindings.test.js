import assert from 'node:assert/strict';
import { join } from 'node:path';
import { checkCodec, compileSamples } from '../../scripts/oracles/codec/compare';
import { factsOf } from '../../scripts/oracles/codec/compiler-facts';
import { LINUX } from '../support/library';
import { cli, folderWith, program, ROOT, read, run } from '../support/machine';
import { suite } from '../support/suite';
import { hex } from './support';

const test = suite('bindings');

const STRICTEST = `--ignoreConfig --strict --noUncheckedIndexedAccess --exactOptionalPropertyTypes --noUnusedLocals
  --noUnusedParameters --noImplicitOverride --noImplicitReturns --noPropertyAccessFromIndexSignature --erasableSyntaxOnly
  --noFallthroughCasesInSwitch --declaration --target es2020 --lib es2020 --module commonjs --outDir out`.split(/\s+/);

/** Compiles the module, with any other files, in a folder that has no packages. */
function bound(files, args) {
  const cwd = folderWith(files);
  const { status, stderr } = cli(['bindings', ...args, '-o', 'types.ts'], { cwd });
  assert.equal(status, 0, stderr);
  const others = Object.keys(files).filter((name) => name.endsWith('.ts'));
  const compiled = run(join(ROOT, 'node_modules/.bin/tsc'), [...STRICTEST, 'types.ts', ...others], { cwd });
  assert.equal(compiled.stdout + compiled.stderr, '');
  return { module: require(join(cwd, 'out/types.js')), text: read(cwd, 'types.ts') };
}

test('interfaces, sizes, offsets and enums', () => {
  const header = `#include <stdint.h>
    enum { LIMIT = 3 };
    typedef enum kind { PING, DATA = 4 } kind;
    typedef struct point { int16_t x, y; } point;
    typedef point corner;
    typedef uint16_t id;
    struct packet { uint8_t version : 3; kind kind : 5; uint64_t time; union { id id; point at; }; char name[4]; enum { ONLY } only; };
    struct list { uint8_t n; point items[] __attribute__((counted_by(n))); };`;
  const user = `import { CodecError, type corner, id, kind, packet, type point } from './types';
    const bytes: Uint8Array = packet.encode({ version: 1, kind: 'DATA', time: 5, id: 7, name: 'ab', only: 'ONLY' });
    const value: packet = packet.decode(bytes);
    const at: point & corner = packet.view(bytes).at;
    export const used: [bigint, string, number, 24 | 8, kind, number, boolean] =
      [value.time, value.name, at.x, packet.offsetBytes.time, kind.DATA, id.view(bytes).value, value instanceof CodecError];
    // @ts-expect-error: there is no such member
    export const wrongName = () => packet.encode({ ...value, kind: 'PONG' });
    // @ts-expect-error: it is a bigint
    export const wrongType: number = value.time;
    // @ts-expect-error: a bit-field has no offset in bytes
    export const noOffset = packet.offsetBytes.kind;`;
  const { module, text } = bound({ 'a.h': header, 'user.ts': user }, ['a.h', '-t', LINUX, '--strings']);
  const { packet, list } = module;
  assert.deepEqual(Object.keys(module).sort(), [
    'CodecError',
    'LIMIT',
    'ONLY',
    'corner',
    'id',
    'kind',
    'list',
    'packet',
    'point',
  ]);
  assert.deepEqual(
    [packet.sizeBytes, packet.alignBytes, packet.offsetBits.kind, module.kind],
    [32, 8, 3, { PING: 0, DATA: 4 }],
  );
  assert.deepEqual(packet.offsetBytes, { time: 8, id: 16, at: 16, name: 20, only: 24 });
  assert.deepEqual(list.decode(hex('0100 0200 0300')), { n: 1, items: [{ x: 2, y: 3 }] });
  assert.throws(() => packet.decode(hex('00')), module.CodecError);
  assert.doesNotMatch(text, /^import |require\(|\bFunction\(|\beval\b|: any\b/m);
});

test('no name can clash or become code', () => {
  const names = [
    'Array',
    'DataView',
    'Object',
    'Root',
    'CodecError',
    'Bytes',
    'class',
    'number',
    'undefined',
    'readValue',
    'plan$1',
    'data',
    'exports',
    'é',
  ];
  const header = `${names.map((name) => `typedef struct { char __proto__, constructor, ${name}; } ${name};`).join('\n')}
    struct stat { int a; }; typedef long stat; union statInput { long b; }; enum new { __proto__, delete };`;
  const { module } = bound({ '*/ throw 1; /*\u2028.h': header, 'throw 1; *': '' }, [
    '*/ throw 1; /*\u2028.h',
    '-t',
    LINUX,
  ]);
  for (const name of names)
    assert.deepEqual(Object.entries(module[name].decode(hex('010203'))), [
      ['__proto__', 1],
      ['constructor', 2],
      [name, 3],
    ]);
  assert.deepEqual(
    [module.stat.sizeBytes, module.struct_stat.sizeBytes, Object.keys(module.new)],
    [8, 4, ['__proto__', 'delete']],
  );
});

test('a chosen type from a C library, the layout language, and nothing at all', () => {
  const { module } = bound({ 'a.h': '#include <sys/stat.h>' }, ['a.h', '-t', 'aarch64-linux-gnu', '--type', 'stat']);
  assert.deepEqual([Object.keys(module).sort(), module.stat.sizeBytes], [['CodecError', 'stat'], 128]);
  const layout = 'const BIG = 1 << 64 const ON = 1 E = enum { ON } A = [2]E Empty = struct {} F = f32';
  const other = bound({ 'a.layout': layout }, ['a.layout', '-t', 'avr']).module;
  assert.deepEqual([other.BIG, other.E, other.A.encode(['ON', 2])], [2n ** 64n, { ON: 1 }, hex('0100 0200')]);
  assert.deepEqual(Object.keys(bound({ 'a.h': '' }, ['a.h']).module), ['CodecError']);
});

for (const [cc, target] of [
  ['gcc', LINUX],
  ['s390x-linux-gnu-gcc', 's390x-linux-gnu'],
]) {
  test.needing([program(cc)], `random values on ${target}`, async () => {
    const { compiled } = await compileSamples([cc], await factsOf([cc]), 99, 80);
    const { module } = bound({ 'a.h': compiled.map(({ source }) => source).join('\n') }, ['a.h', '-t', target]);
    assert.equal(compiled.length, 80);
    for (const sample of compiled) checkCodec(module[sample.type.split(' ')[1]], sample);
  });
}

test.run();
