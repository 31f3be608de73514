// Types inside functions: which one a name means, and what stays as it was. c-forms/functions.txt has their layouts.

import assert from 'node:assert/strict';
import { LINUX, library, readC } from '../../support/library';
import { cli, folderWith } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('types inside functions');

const SOURCE = `struct top { char c; };
void first(int n) {
  struct s { char c; };
  struct broken { char vla[n]; };
  typedef struct { short h; } pair;
  _Static_assert(UNKNOWN, "");
}
void second(void) { struct s { long l; }; }
`;

function shown(type, source = SOURCE, options = {}) {
  const codes = [];
  const onDiagnostic = ({ severity, code }) => codes.push(`${severity} ${code}`);
  const { records } = library.show(source, { lang: 'c', target: LINUX, type, onDiagnostic, ...options });
  return [records.map(({ name, sizeBits }) => `${name} ${sizeBits / 8}`), codes];
}

test('unless one is asked for, none is shown and none is an error', () => {
  const { names, codes } = readC(SOURCE, { allTypes: true });
  assert.deepEqual([names, codes], [['struct top'], []]);
});

test('a typedef can be asked for, and the faults of the rest of its function are not told', () => {
  assert.deepEqual(shown('pair'), [['pair 2'], []]);
});

test('a name means the first type that has it, with a warning, and a function can be named', () => {
  assert.deepEqual(shown('s'), [['struct s 1'], ['warning duplicate-name']]);
  assert.deepEqual(shown(['first::s', 'struct second::s']), [['struct first::s 1', 'struct second::s 8'], []]);
});

test('one that cannot be laid out gives its reason', () => {
  assert.throws(() => shown('broken', SOURCE, { onDiagnostic: undefined }), { code: 'not-a-constant' });
});

test('one in an included file is found', () => {
  const header = 'static int a(void) {\n  return 0;\n}\nstatic int b(void) {\n  union u { int i; } v;\n}\n';
  const includePaths = [folderWith({ 'inline.h': header })];
  assert.deepEqual(shown('u', '#include <inline.h>\n', { includePaths }), [['union u 4'], []]);
});

test('the preprocessor is heard inside a body, and a body that is not closed is an error', () => {
  assert.deepEqual(shown('s', 'void f(void) {\n#warning w\nstruct s { int i; };\n}')[1], ['warning warning-directive']);
  assert.throws(() => shown('s', 'void f(void) { struct s { int i; };', { onDiagnostic: undefined }), {
    code: 'unexpected-token',
  });
});

test('--type names one on the main command, and in a folder', () => {
  const cwd = folderWith({ 'a.c': SOURCE, 'b.c': 'struct other { int i; };' });
  const json = cli(['a.c', '-t', LINUX, '--type', 'pair', '--json'], { cwd });
  assert.deepEqual(
    JSON.parse(json.stdout).types.map(({ name, sizeBits }) => [name, sizeBits]),
    [['pair', 16]],
  );
  assert.match(
    cli(['a.c', '-t', LINUX, '--type', 'pair'], { cwd }).stdout,
    /alignment: 16.*short h; .*offset: 0, size: 16/,
  );
  assert.match(cli(['show', 'a.c', 'b.c', '-t', LINUX, '--type', 'pair'], { cwd }).stdout, /pair/);
});

test.run();
