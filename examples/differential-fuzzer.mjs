// Finds structs that GCC and Clang lay out differently, with neither installed.
//
//   node examples/differential-fuzzer.mjs [TARGET [ROUNDS]]

import { LayoutBuilder } from 'layout-wasm';

const [target = 'x86_64-pc-windows-gnu', rounds = '100000'] = process.argv.slice(2);
const TYPES = Object.entries({ u8: 8, u16: 16, u32: 32, u64: 64 });

let state = 1;
function below(limit) {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return Math.floor((state / 2 ** 32) * limit);
}

const builder = new LayoutBuilder();

function numbersOf(record, fieldCount, compiler) {
  builder.layOut({ target, compiler });
  const offsets = Array.from({ length: fieldCount }, (_, index) => builder.offsetBits(record, index));
  return `size ${builder.sizeBits(record)}, alignment ${builder.fieldAlignBits(record)}, offsets ${offsets.join(' ')}`;
}

let differences = 0;
let smallest;
for (let round = 0; round < Number(rounds); round++) {
  const packed = below(4) === 0;
  const fields = Array.from({ length: 1 + below(4) }, () => {
    const [type, bits] = TYPES[below(TYPES.length)];
    return { type, width: below(2) === 0 ? 1 + below(bits) : undefined };
  });

  builder.reset().beginStruct({ packed });
  for (const { type, width } of fields) {
    if (width === undefined) builder.field(builder.builtin(type));
    else builder.bitField(builder.builtin(type), width);
  }
  const record = builder.end();

  const [gcc, clang] = ['gcc', 'clang'].map((compiler) => numbersOf(record, fields.length, compiler));
  if (gcc === clang) continue;
  differences++;
  if (smallest === undefined || fields.length < smallest.fields.length) smallest = { packed, fields, gcc, clang };
}

console.log(`${differences} of ${rounds} structs differ on ${target}`);
if (smallest !== undefined) {
  const members = smallest.fields.map(({ type, width }, index) => `f${index} ${type}${width ? `:${width}` : ''}`);
  console.log(`S = ${smallest.packed ? '@attr_packed ' : ''}struct { ${members.join(', ')} }`);
  console.log(`// gcc:   ${smallest.gcc}\n// clang: ${smallest.clang}`);
}
