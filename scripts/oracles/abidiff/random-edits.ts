// Random types with one random edit. The type that is compared holds or points to the one that is edited.

import type { Random } from '../../../src/fuzz/generate/random';

export interface Edited {
  /** The name of the edit. */
  edit: string;
  old: string;
  now: string;
  /** The type to compare. */
  root: string;
}

interface Field {
  type: string;
  name: string;
  /** An array's brackets, or a bit-field's width. */
  suffix: string;
}

interface Model {
  keyword: string;
  attributes: string;
  fields: (Field | string)[];
  enumerators: string[];
  alias: string;
  parameters: string[];
  virtuals: string[];
}

const SIGNED = ['signed char', 'short', 'int', 'long'];
const UNSIGNED = ['unsigned char', 'unsigned short', 'unsigned int', 'unsigned long'];
const SCALARS = [...SIGNED, ...UNSIGNED, 'float', 'double', 'long double', 'void *', 'int *'];
/** `@` stands for the prefix that keeps one case's names from another's. */
const ALWAYS: readonly Field[] = [
  { type: 'enum @e', name: 'mode', suffix: '' },
  { type: '@alias', name: 'id', suffix: '' },
  { type: '@callback', name: 'call', suffix: '' },
];
const USES = ['@inner_t m;', '@inner_t *m;', '@inner_t m[2];', '@inner_t **m;', 'void (*m)(@inner_t *);'];

function randomField(random: Random, name: string): Field {
  if (random.chance(0.2))
    return { type: random.pick(['int', 'unsigned int']), name, suffix: ` : ${random.between(1, 20)}` };
  return { type: random.pick(SCALARS), name, suffix: random.chance(0.2) ? `[${random.between(1, 4)}]` : '' };
}

function fieldText({ type, name, suffix }: Field): string {
  return `${type} ${name}${suffix};`;
}

function swapNeighbours<Item>(random: Random, items: Item[]): void {
  const at = random.between(1, items.length - 1);
  [items[at - 1], items[at]] = [items[at], items[at - 1]];
}

function other(random: Random, choices: readonly string[], present: string): string {
  return random.pick(choices.filter((choice) => choice !== present));
}

/** `field` is one of the model's, and has an integer type of its own. */
type Edit = (model: Model, random: Random, field: Field) => void;

const C_EDITS: Readonly<Record<string, Edit>> = {
  'change nothing': () => {},
  'swap two fields': ({ fields }, random) => swapNeighbours(random, fields),
  'insert a field': ({ fields }, random) =>
    fields.splice(random.between(0, fields.length - 1), 0, randomField(random, 'fresh')),
  'append a field': ({ fields }, random) => fields.push(randomField(random, 'fresh')),
  'remove a field': ({ fields }, random) => fields.splice(random.between(0, fields.length - 1), 1),
  'resize a field': (_, random, field) => {
    field.type = other(random, SIGNED, field.type);
  },
  'change a sign': (_, __, field) => {
    field.type = UNSIGNED[SIGNED.indexOf(field.type)];
  },
  'make a field floating': (_, random, field) => {
    field.type = random.pick(['float', 'double']);
  },
  'make a field an array': (_, random, field) => {
    field.suffix = `[${random.between(2, 4)}]`;
  },
  'make a field a bit-field': (_, random, field) => {
    field.suffix = ` : ${random.between(1, 7)}`;
  },
  'rename a field': (_, __, field) => {
    field.name = 'renamed';
  },
  'wrap a field in a union': ({ fields }, random, field) => {
    fields[fields.indexOf(field)] = `union { ${fieldText(field)} ${random.chance(0.5) ? 'char byte; ' : ''}};`;
  },
  'name a type by a typedef': (_, __, field) => {
    field.type = `@same_${SIGNED.indexOf(field.type)}`;
  },
  'change a typedef': (model, random) => {
    model.alias = other(random, [...SIGNED, ...UNSIGNED], model.alias);
  },
  'pack the record': (model) => {
    model.attributes = '__attribute__((packed))';
  },
  'align the record': (model, random) => {
    model.attributes = `__attribute__((aligned(${random.pick([16, 32])})))`;
  },
  'swap two enumerators': ({ enumerators }, random) => swapNeighbours(random, enumerators),
  'insert an enumerator': ({ enumerators }, random) =>
    enumerators.splice(random.between(0, enumerators.length - 1), 0, '@FRESH'),
  'append an enumerator': ({ enumerators }) => enumerators.push('@FRESH'),
  'remove an enumerator': ({ enumerators }, random) => enumerators.splice(random.between(0, enumerators.length - 1), 1),
  'change a parameter': ({ parameters }, random) => {
    parameters[0] = other(random, [...SIGNED, 'double', 'void *'], parameters[0]);
  },
  'add a parameter': ({ parameters }, random) => parameters.push(random.pick(SCALARS)),
};

const CPP_EDITS: Readonly<Record<string, Edit>> = {
  'swap two virtual functions': ({ virtuals }, random) => swapNeighbours(random, virtuals),
  'add a virtual function': ({ virtuals }, random) => virtuals.splice(random.between(0, virtuals.length), 0, 'fresh()'),
  'remove a virtual function': ({ virtuals }, random) => virtuals.splice(random.between(0, virtuals.length - 1), 1),
};

function sourceOf(
  { keyword, attributes, fields, enumerators, alias, parameters, virtuals }: Model,
  use: string,
): string {
  const members = fields.map((field) => (typeof field === 'string' ? field : fieldText(field)));
  return [
    `enum @e { ${enumerators.join(', ')} };`,
    `typedef ${alias} @alias;`,
    `typedef void (*@callback)(${parameters.join(', ')});`,
    SIGNED.map((type, index) => `typedef ${type} @same_${index};`).join(' '),
    `typedef ${keyword} ${attributes} @inner {`,
    ...[...virtuals.map((each) => `virtual void ${each} {}`), ...members].map((member) => `  ${member}`),
    '} @inner_t;',
    `struct @root { char before; ${use} char after; };`,
    // A compiler describes a virtual function in full only if it also writes the code.
    virtuals.length > 0 ? '@inner_t @object;\n' : '',
  ].join('\n');
}

export function randomEdit(random: Random, prefix: string, isCpp: boolean): Edited {
  const field: Field = { type: random.pick(SIGNED), name: 'edited', suffix: '' };
  const more = Array.from({ length: random.between(0, 4) }, (_, index) => randomField(random, `f${index}`));
  const fields = [field, ...ALWAYS, ...more];
  for (let round = 0; round < 20; round++) swapNeighbours(random, fields);
  const model: Model = {
    keyword: !isCpp && random.chance(0.1) ? 'union' : 'struct',
    attributes: '',
    fields,
    enumerators: ['@A', '@B', '@C'],
    alias: random.pick(SIGNED),
    parameters: [random.pick(SIGNED)],
    virtuals: isCpp ? ['f()', 'f(int)', 'g()'] : [],
  };
  const use = random.pick(USES);
  const old = sourceOf(model, use);
  const [edit, apply] = random.pick(Object.entries(isCpp && random.chance(0.4) ? CPP_EDITS : C_EDITS));
  apply(model, random, field);
  const [named, now] = [old, sourceOf(model, use)].map((source) => source.replaceAll('@', prefix));
  return {
    edit: model.keyword === 'union' ? `${edit} in a union` : edit,
    old: named,
    now,
    root: `struct ${prefix}root`,
  };
}
