import assert from 'node:assert/strict';
import { LINUX, library } from '../../support/library';
import { program, ROOT, read, run } from '../../support/machine';
import { suite } from '../../support/suite';

const test = suite('notes in C');

const options = { lang: 'c', target: LINUX, onDiagnostic: () => {} };
const annotate = (source, target = LINUX) => library.annotate(source, { ...options, target });
const stale = (source, target = LINUX) =>
  library.check(source, { ...options, target }).findings.filter(({ code }) => code === 'stale-note').length;

const WRONG = '/* { size: 32, alignment: 32 } bits */';
const RIGHT = '/* { size: 64, alignment: 64 } bits */';

test('a wrong note is found in any shape, and rewritten where it stands', () => {
  const shapes = [
    ['', WRONG],
    ['      ', WRONG],
    ['\t', '/*{size:32,alignment:32}bits*/'],
    ['\n  ', WRONG],
    [' ', '/* { size: 32, alignment:\n      32 } bits */'],
    [' ', '/* { size: 32, alignment: 32 }\r\n    * bits\r\n    */'],
  ];
  for (const [space, note] of shapes) {
    const source = `typedef long t;${space}${note}\n`;
    assert.equal(stale(source), 1, source);
    assert.equal(annotate(source), `typedef long t;${space}${RIGHT}\n`);
    const right = source.replaceAll('32', '64');
    assert.equal(stale(right), 0, right);
    if (note.includes('\n')) assert.equal(annotate(right), right);
  }
});

test('a note that goes leaves no space and no empty line behind', () => {
  assert.equal(
    annotate(`int a;     ${WRONG}\n  ${WRONG}\nint b;\n  // c\n  ${WRONG} \nint c;`),
    'int a;\nint b;\n  // c\nint c;',
  );
  assert.equal(annotate(`typedef long t;  ${WRONG}   ${WRONG}\n`), `typedef long t;  ${RIGHT}\n`);
});

for (const style of ['LLVM', 'GNU', 'Google', 'Chromium', 'Microsoft', 'Mozilla', 'WebKit']) {
  test.needing([program('clang-format-22')], `notes outlive clang-format's ${style} style`, () => {
    const source = read(ROOT, 'test/fixtures/constructs.h');
    const count = (text) => text.match(/\bbits\b/g).length;
    for (const ColumnLimit of [40, 80]) {
      const format = (input) =>
        run(
          'clang-format-22',
          [
            `--style={BasedOnStyle: ${style}, ColumnLimit: ${ColumnLimit}, SortIncludes: false}`,
            '--assume-filename=a.c',
          ],
          { input },
        ).stdout;
      const formatted = format(annotate(source));
      assert.deepEqual([stale(formatted), annotate(formatted)], [0, formatted]);
      assert.equal(stale(formatted, 'i686-linux-gnu'), stale(annotate(source), 'i686-linux-gnu'));
      const renewed = annotate(formatted, 'i686-linux-gnu');
      assert.deepEqual(
        [stale(renewed, 'i686-linux-gnu'), count(renewed)],
        [0, count(annotate(source, 'i686-linux-gnu'))],
      );
      assert.doesNotMatch(renewed, / $/m);
    }
  });
}

test.run();
