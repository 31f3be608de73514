// Small C inputs, each against what real compilers made of it. scripts/oracles/record-c-forms.ts records the answers.

import assert from 'node:assert/strict';
import { agrees, formTables, ourAnswer } from '../../../scripts/oracles/c-forms';
import { library } from '../../support/library';
import { suite } from '../../support/suite';

const test = suite('C forms');

for (const { name, rows } of formTables()) {
  test(`${name} is read as the compilers read it`, () => {
    const differences = rows.flatMap(({ source, columns, answers }) =>
      columns
        .map((column, index) => ({
          source,
          column,
          recorded: answers[index],
          ours: ourAnswer(library, source, column),
        }))
        .filter(({ recorded, ours }) => !agrees(recorded, ours)),
    );
    assert.ok(rows.length > 0);
    assert.deepEqual(differences, []);
  });
}

test.run();
