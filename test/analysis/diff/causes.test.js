// Checks causes from outside: the source or the flags are changed so that a cause is gone, and `layout` must then find
// the difference gone too. `layout` runs the same core as the experiments, so this tests the reasoning. Other tests
// hold the core's numbers to the compilers'.

import assert from 'node:assert/strict';
import { randomHierarchy } from '../../../scripts/oracles/cpp/random-classes';
import { Random } from '../../../src/fuzz/generate/random';
import { LINUX, library, MSVC } from '../../support/library';
import { suite } from '../../support/suite';

const test = suite('causes');

const I686 = 'i686-unknown-linux-gnu';
const MINGW = 'x86_64-pc-windows-gnu';
const TARGETS = [LINUX, MSVC, I686, MINGW, 'i686-pc-windows-msvc', 'arm-none-eabi', 'avr', 'm68k-linux-gnu', 'wasm32'];
const SCALARS = ['char', 'short', 'int', 'long', 'long long', 'float', 'double', 'long double', 'ptr', 'u64'];

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const lastType = (source, target, options) => library.layout(source, { target, ...options }).types.at(-1);
const causesOf = ({ cause }) => cause.split('; and ');

function differencesOf(source, target, name, options) {
  const type = library.diff(source, { target, ...options }).types.find((each) => each.name === name);
  return type?.groups[1].differences ?? [];
}

/** The scalar that a cause is about, and what it says of it. The numbers in it must be the scalar's. */
function readFact(cause, targets) {
  const [, noun, isAlignment, own, theirs] = /^(.+) is (aligned to )?(\d+) bytes?, not (\d+)$/.exec(cause);
  const scalar = noun === 'a pointer' ? 'ptr' : noun;
  const [a, b] = targets.map((target) => lastType(`T = ${scalar}`, target));
  const key = isAlignment ? 'fieldAlignBits' : 'sizeBits';
  assert.deepEqual([a[key], b[key]], [theirs * 8, own * 8], cause);
  const isNatural = [a, b].every(({ sizeBits, fieldAlignBits }) => sizeBits === fieldAlignBits);
  return { scalar, size: !isAlignment, alignment: Boolean(isAlignment) || isNatural };
}

const measures = new Map();

/** A scalar for one target, with its size or its alignment from the other. */
function borrowed(scalar, [own, other], { size, alignment }) {
  const measure = (target) => {
    const key = `${scalar} ${target}`;
    if (!measures.has(key)) measures.set(key, lastType(`T = ${scalar}`, target));
    return measures.get(key);
  };
  return `opaque { size: ${measure(size ? other : own).sizeBits}, alignment: ${measure(alignment ? other : own).fieldAlignBits} }`;
}

const structOf = (types) => `S = struct { ${types.map((type, index) => `m${index} ${type}`).join(', ')} }`;

test('a struct of scalars gets each difference that is left when the earlier ones are taken away, and no other', () => {
  const kinds = new Set();
  for (let seed = 0; seed < 400; seed++) {
    const random = new Random(seed);
    const targets = [random.pick(TARGETS)];
    targets.push(random.pick(TARGETS.filter((target) => target !== targets[0])));
    const scalars = times(random.between(1, 6), () => random.pick(SCALARS));
    const source = structOf(scalars);
    const [first, other] = targets.map((target) => lastType(source, target));
    const differences = differencesOf(source, targets, 'S');
    const taken = scalars.map(() => ({ size: false, alignment: false }));
    const hybrid = () =>
      lastType(structOf(scalars.map((scalar, at) => borrowed(scalar, targets.toReversed(), taken[at]))), targets[1]);
    const context = `${source} on ${targets}`;
    let hasCancelled = false;

    for (const [at, scalar] of scalars.entries()) {
      const listed = differences.filter(({ field }) => field?.path === `m${at}`);
      const agrees = () => hybrid().fields[at].offsetBits === first.fields[at].offsetBits;
      const isInPlace = first.fields[at].offsetBits === other.fields[at].offsetBits;
      if (listed.some(({ kind }) => kind === 'offset')) assert.ok(!isInPlace && !agrees(), context);
      for (const difference of listed) {
        const fact = readFact(difference.cause, targets);
        assert.equal(fact.scalar, scalar, context);
        taken[at] = { size: taken[at].size || fact.size, alignment: taken[at].alignment || fact.alignment };
        if (difference.kind === 'offset') assert.ok(agrees(), context);
        else assert.ok(fact.size, context);
        kinds.add(difference.kind);
      }
      // Two causes may cancel out, and then there is no difference to list.
      const padding = ({ fields }) => at && fields[at].offsetBits - fields[at - 1].offsetBits - fields[at - 1].sizeBits;
      const isUndone = (padding(other) - padding(first)) * (padding(hybrid()) - padding(first)) <= 0;
      if ((isInPlace || isUndone) && !agrees()) {
        taken[at].alignment = true;
        hasCancelled = true;
      }
      assert.ok(agrees(), context);
      assert.equal(hybrid().fields[at].sizeBits, first.fields[at].sizeBits, context);
    }

    const whole = differences.filter(({ field }) => field === null);
    const isSettled = (key) => first[key] === other[key] || hybrid()[key] === first[key];
    if (whole.length > 0 && !hasCancelled) assert.ok(!isSettled('fieldAlignBits') || !isSettled('sizeBits'), context);
    const facts = differences.flatMap(causesOf).map((cause) => readFact(cause, targets));
    for (const { kind } of whole) kinds.add(`whole ${kind}`);
    // The less aligned side is given all that was blamed.
    const lower = Number(other.fieldAlignBits < first.fieldAlignBits);
    const isBlamed = (scalar) => facts.some((fact) => fact.scalar === scalar && fact.alignment);
    const raised = (scalar) =>
      borrowed(scalar, lower ? targets.toReversed() : targets, { alignment: isBlamed(scalar) });
    const reached = lastType(structOf(scalars.map(raised)), targets[lower]).fieldAlignBits;
    const lowered = hybrid().fieldAlignBits === first.fieldAlignBits;
    assert.ok(isSettled('fieldAlignBits') || lowered || reached === [other, first][lower].fieldAlignBits, context);
  }
  assert.deepEqual([...kinds].sort(), ['offset', 'size', 'whole alignment']);
});

const UNITS = { u8: 8, u16: 16, u32: 32, u64: 64 };

/** What each of Microsoft's rules claims of a field and the one before it. `start` is where that one's unit starts. */
const UNIT_RULES = {
  'starts a new unit for a bit-field that follows a plain field': (field, before) =>
    field.width > 0 && before.width === undefined,
  "fills a bit-field's whole unit before the next field": (field, before) =>
    field.width === undefined && before.width > 0,
  "starts a new unit when a bit-field's type changes size": (field, before) =>
    field.width > 0 && before.width > 0 && field.type !== before.type,
  'starts a new unit when a bit-field does not fit the rest of one': (field, before) =>
    field.width > 0 && before.width > 0 && field.type === before.type,
  'heeds a zero-width bit-field only after another bit-field, and then ends its unit': (_, before) =>
    before.width === 0,
};

test("each of Microsoft's rules for bit-fields is named where it applied, and its flag takes the difference away", () => {
  const seen = new Set();
  for (let seed = 0; seed < 400; seed++) {
    const random = new Random(seed);
    const fields = times(random.between(2, 7), (index) => {
      const type = random.pick(Object.keys(UNITS));
      const width = random.chance(0.3) ? undefined : random.chance(0.1) ? 0 : random.between(1, UNITS[type]);
      return { name: width === 0 ? '_' : `m${index}`, type, width };
    });
    const texts = fields.map(({ name, type, width }) => `${name} ${type}${width === undefined ? '' : `:${width}`}`);
    const source = `S = ${random.chance(0.2) ? '@pragma_pack(2) ' : ''}struct { ${texts.join(', ')} }`;
    const windows = random.pick([MSVC, MINGW]);
    const targets = random.chance(0.5) ? [LINUX, windows] : [windows, LINUX];
    const [ours, theirs] = [LINUX, windows].map((target) => lastType(source, target));
    const imitation = lastType(source, LINUX, { msBitfields: true });
    const differences = differencesOf(source, targets, 'S').filter(({ field }) => field !== null);
    const moved = fields.findIndex(
      ({ width }, at) => width !== 0 && ours.fields[at].offsetBits !== theirs.fields[at].offsetBits,
    );
    assert.equal(differences[0]?.field.path, fields[moved]?.name, source);
    for (const { field, cause } of differences) {
      const at = fields.findIndex(({ name }) => name === field.path);
      const rule = cause.replace(/^(MSVC|MinGW, like MSVC,) /, '');
      assert.ok(UNIT_RULES[rule]?.(fields[at], fields[at - 1]), `${source}: ${cause}`);
      assert.equal(imitation.fields[at].offsetBits, theirs.fields[at].offsetBits, source);
      const follows = ({ fields: placed }) =>
        placed[at].offsetBits === placed[at - 1].offsetBits + fields[at - 1].width;
      if (rule.includes('does not fit')) assert.ok(!follows(theirs), source);
      seen.add(rule);
    }
  }
  assert.deepEqual([...seen].sort(), Object.keys(UNIT_RULES).sort());
});

/** Up to four classes without bases, perhaps one that derives from some of them, and `T`. Scalars are the same on both. */
function randomClasses(random) {
  const members = (most) =>
    times(random.between(0, most), () => random.pick(['char', 'short', 'int', 'long long', 'alignas(16) char']));
  const made = times(random.between(2, 4), (index) => ({
    name: `B${index}`,
    bases: [],
    members: random.chance(0.3) ? [] : members(2),
    functions: random.chance(0.35) ? [`f${index}`] : [],
    constructs: random.chance(0.5),
  }));
  const bases = made.filter(() => random.chance(0.6)).map(({ name }) => ({ name, isVirtual: random.chance(0.35) }));
  const inherited = made
    .filter(({ name }) => bases.some((base) => base.name === name))
    .flatMap((base) => base.functions);
  const functions = [...inherited, 'own'].filter(() => random.chance(0.4));
  return [...made, { name: 'T', bases, members: members(2), functions, constructs: random.chance(0.4) }];
}

function classesText(classes) {
  const text = ({ name, bases, members, functions, constructs, attribute = '', extra = '' }) => {
    const list = bases.map((base) => `${base.isVirtual ? 'virtual ' : ''}${base.name}`).join(', ');
    const body = [
      constructs ? `${name}();` : '',
      ...functions.map((each) => `virtual void ${each}();`),
      ...members.map((type, index) => `${type} ${name}_${index};`),
    ];
    return `struct ${attribute} ${name} ${list && `: ${list}`} { ${body.join(' ')} ${extra} };`;
  };
  return classes.map(text).join('\n');
}

const isBare = ({ members }) => members.length === 0;
const baseIn = (type, name) => type.fields.find((field) => field.role && field.type.name === `struct ${name}`);

/** For each cause, how to take it out of the classes for Linux and for Windows. `real` has the two layouts of T. */
const CURES = [
  [
    /reuses the tail padding of (?:virtual )?base (\w+)/,
    ({ linux, real }, name) => {
      const paddingBits = baseIn(real[1], name).sizeBits - baseIn(real[0], name).sizeBits;
      linux.find((each) => each.name === name).extra = `char tail[${paddingBits / 8}];`;
    },
  ],
  [
    /unless the class has __declspec/,
    ({ windows }) => Object.assign(windows.at(-1), { attribute: '__declspec(empty_bases)' }),
  ],
  [/a vtordisp/, ({ windows }) => Object.assign(windows.at(-1), { constructs: false })],
  [
    /puts an empty base at the start/,
    ({ linux }) => {
      for (const each of linux.slice(0, -1))
        if (isBare(each) && each.functions.length === 0) each.extra = 'char none[0];';
    },
  ],
  [
    /only a vtable pointer share/,
    ({ linux }) => {
      for (const each of linux.slice(0, -1))
        if (isBare(each) && each.functions.length > 0) each.extra = 'char none[0];';
    },
  ],
  [
    /pads a class to its alignment before/,
    ({ linux, real }) => {
      const own = real[1].fields.filter(({ role }) => role !== 'virtual-base' && role !== 'vtordisp');
      const isWide =
        linux.at(-1).members.includes('alignas(16) char') || own.some(({ type }) => type.fieldAlignBits > 64);
      linux.at(-1).extra = `${linux.at(-1).extra ?? ''} alignas(${isWide ? 16 : 8}) char end[0];`;
    },
  ],
  [
    /pads the v[bt]+able pointer/,
    ({ linux }) => {
      linux.unshift({ name: 'Wide', bases: [], members: ['long long'], functions: ['wide'] });
      linux.at(-1).bases.unshift({ name: 'Wide' });
    },
  ],
  [
    /all the bases that have a vtable first/,
    ({ linux }) => {
      const isDynamic = ({ name }) => linux.find((each) => each.name === name).functions.length > 0;
      linux.at(-1).bases.sort((a, b) => isDynamic(b) - isDynamic(a));
    },
  ],
  [
    /through a pointer of their own/,
    ({ linux, windows, isAfterMembers }) => {
      if (isAfterMembers) linux.at(-1).members.unshift('void *');
      for (const classes of isAfterMembers ? [] : [linux, windows]) {
        const type = classes.at(-1);
        const dropped = type.bases.filter(({ isVirtual }) => isVirtual).map(({ name }) => `f${name.slice(1)}`);
        type.bases = type.bases.filter(({ isVirtual }) => !isVirtual);
        type.functions = type.functions.filter((each) => !dropped.includes(each));
      }
    },
  ],
];

test("a class's first difference goes when its causes are taken out of the source", () => {
  const used = new Set();
  let [count, proved] = [0, 0];
  for (let seed = 0; seed < 600; seed++) {
    const classes = randomClasses(new Random(seed));
    const source = classesText(classes);
    const [first] = differencesOf(source, [LINUX, MSVC], 'struct T', { lang: 'c++' });
    const baseName = /base (\w+)$/.exec(first?.field?.path)?.[1];
    const isOwn = first?.field === null ? first.kind === 'size' : baseName || first?.field.path.startsWith('T_');
    if (!isOwn || (first.field !== null && first.kind !== 'offset')) continue;
    count++;
    if (first.cause === null) continue;
    proved++;
    const layOut = (both) =>
      [LINUX, MSVC].map((target, at) => lastType(classesText(both[at]), target, { lang: 'c++' }));
    const isAfterMembers = first.field === null || first.field.path.startsWith('virtual');
    const scene = { linux: structuredClone(classes), windows: structuredClone(classes), isAfterMembers };
    scene.real = layOut([classes, classes]);
    for (const cause of first.cause.split(/; and (?=MSVC|the Itanium)/)) {
      const cure = CURES.find(([pattern]) => pattern.test(cause));
      assert.ok(cure, `${source}\n${cause}`);
      cure[1](scene, cure[0].exec(cause)[1]);
      used.add(cure);
    }
    const [a, b] = layOut([scene.linux, scene.windows]).map((type) => {
      if (first.field === null) return type.sizeBits;
      return (baseName ? baseIn(type, baseName) : type.fields.find(({ name }) => name === first.field.path)).offsetBits;
    });
    assert.equal(a, b, `${source}\n${JSON.stringify(first)}`);
  }
  assert.equal(used.size, CURES.length);
  assert.ok(proved > count * 0.97, `${proved} of ${count}`);
});

/** A class and all that it is made of, on Linux and on Windows. */
function hierarchyOf(reports, source, name) {
  const [linux, windows] = reports.map(({ types }) => {
    const named = (wanted) => types.find((type) => type.name.endsWith(` ${wanted}`));
    const classOf = ({ type }) => {
      const { name: typeName } = type.element ?? type;
      return /^(?:\w+ |::)?C\d+_\d+$/.test(typeName) ? named(/C\w+/.exec(typeName)[0]) : undefined;
    };
    const classes = new Set([named(name)]);
    for (const { fields } of classes) for (const inner of fields.map(classOf)) if (inner) classes.add(inner);
    const isEmpty = (type) => type?.fields.every((field) => field.sizeBits === 0 || isEmpty(classOf(field))) === true;
    const fields = [...classes].flatMap((type) => type.fields);
    return { named, classOf, isEmpty, classes: [...classes], fields };
  });
  const lines = source.split('\n');
  const textOf = (type) => {
    const at = lines.findIndex((line) => /C\d+_\d+/.exec(line)?.[0] === type.name.split(' ')[1]);
    return (lines[at - 1]?.includes('push') ? lines[at - 1] : '') + lines[at];
  };
  const both = linux.classes.map((type) => [type, windows.named(type.name.split(' ')[1])]);
  return { linux, windows, both, textOf, text: linux.classes.map(textOf).join() };
}

const isBase = ({ role }) => role === 'base' || role === 'virtual-base';
const hasRole = ({ fields }, wanted) => fields.some(({ role }) => role === wanted);

/** The names of a class's bases of one role that hold data, by their offsets. */
const orderIn = ({ fields }, wanted, { classOf, isEmpty }) =>
  fields
    .filter((field) => field.role === wanted && !isEmpty(classOf(field)))
    .sort((a, b) => a.offsetBits - b.offsetBits)
    .map(({ type }) => type.name)
    .join();

const hasOtherOrder = ({ both, linux, windows }, role) =>
  both.some(([ours, theirs]) => orderIn(ours, role, linux) !== orderIn(theirs, role, windows));

/** Whether some class has the base with sizes that pass, on Linux and on Windows. */
const hasBase = ({ both }, name, pass) =>
  both.some((types) => {
    const [ours, theirs] = types.map(({ fields }) =>
      fields.filter((field) => isBase(field) && field.type.name.endsWith(` ${name}`)),
    );
    return ours.some((a) => theirs.some((b) => a.role === b.role && pass(a, b)));
  });

/** What each cause claims, as far as the source and the two layouts show it. */
const CLAIMS = [
  [/through a pointer of their own/, ({ windows }) => hasRole(windows, 'vbtable-pointer')],
  [/a vtordisp/, ({ windows }) => hasRole(windows, 'vtordisp')],
  [
    /pads the (v[bt]+able) pointer/,
    ({ windows }, pointer) =>
      windows.classes.some((type) => hasRole(type, `${pointer}-pointer`) && type.fieldAlignBits > 64),
  ],
  [/pads a class to its alignment before|for its virtual bases too/, ({ windows }) => hasRole(windows, 'virtual-base')],
  [
    /after its own virtual bases/,
    ({ linux }) => linux.fields.some((field) => isBase(field) && hasRole(linux.classOf(field), 'virtual-base')),
  ],
  [/have a vtable first|puts first a base/, (hierarchy) => hasOtherOrder(hierarchy, 'base')],
  [
    /only a vtable pointer share/,
    ({ linux }) =>
      linux.fields.some(
        (field) => field.role === 'virtual-base' && field.sizeBits === 0 && !linux.isEmpty(linux.classOf(field)),
      ),
  ],
  [
    /reuses the tail padding of (?:virtual )?base (\w+)/,
    (hierarchy, name) => hasBase(hierarchy, name, ({ sizeBits, type }) => sizeBits < type.sizeBits),
  ],
  // A virtual base that shares the class's vtable pointer is reported with no size.
  [
    /^(?:virtual )?base (\w+) is (\d+) bytes?, not (\d+)$/,
    (hierarchy, name, own, theirs) =>
      hasBase(hierarchy, name, (a, b) => [0, theirs * 8].includes(a.sizeBits) && b.sizeBits === own * 8),
  ],
  [/^(\w+) may be overlapped/, ({ text }, name) => new RegExp(`no_unique_address]] \\S+ ${name}\\b`).test(text)],
  [
    /an empty base at the start/,
    ({ linux }) => linux.fields.some((field) => isBase(field) && linux.isEmpty(linux.classOf(field))),
  ],
  [/two empty objects of one type/, ({ linux }) => linux.classes.some(linux.isEmpty)],
  [
    /unless the class has __declspec/,
    ({ windows, textOf }) =>
      windows.classes.some(windows.isEmpty) &&
      windows.classes.some((type) => type.fields.some(isBase) && !textOf(type).includes('empty_bases')),
  ],
  [/zero-width/, ({ text }) => text.includes(': 0;')],
  [
    /bit-field in a union/,
    ({ linux }) =>
      linux.classes.some(({ kind, fields }) => kind === 'union' && fields.some(({ bitField }) => bitField)),
  ],
  [/bit-field/, ({ text }) => /: [1-9]\d*;/.test(text)],
  [/packing and asked alignments/, ({ text }) => /pack|align/.test(text)],
  [
    /^(.+) is (aligned to )?(\d+) bytes?, not (\d+)$/,
    ({ linux, windows }, name, isAlignment, own, theirs) => {
      const key = isAlignment ? 'fieldAlignBits' : 'sizeBits';
      const has = ({ fields }, bytes) =>
        fields.some(({ type }) => (type.element ?? type).name === name && (type.element ?? type)[key] === bytes * 8);
      return has(windows, own) && has(linux, theirs);
    },
  ],
];

test('in any hierarchy, what a cause claims can be seen in the source and the two layouts', () => {
  const used = new Set();
  for (let seed = 0; seed < 250; seed++) {
    const source = randomHierarchy(seed, 0, { isMicrosoft: true, hasInt128: false });
    const options = { lang: 'c++', onDiagnostic: () => {} };
    const reports = [LINUX, MSVC].map((target) => library.layout(source, { ...options, target }));
    for (const { name, groups } of library.diff(source, { ...options, target: [LINUX, MSVC] }).types) {
      const causes = groups[1].differences.flatMap(({ cause }) => cause?.split('; and ') ?? []);
      if (groups[1].comparedWith === null) continue;
      const hierarchy = hierarchyOf(reports, source, name.split(' ')[1]);
      for (const cause of causes) {
        const claim = CLAIMS.find(([pattern]) => pattern.test(cause));
        assert.ok(claim?.[1](hierarchy, ...claim[0].exec(cause).slice(1)), `${source}\n${name}: ${cause}`);
        used.add(claim);
      }
    }
  }
  assert.equal(used.size, CLAIMS.length);
});

test('nearly every difference in random input has a cause, and packing is blamed only where there is some', () => {
  const inputs = {
    layout: (seed) => library.generate({ seed, count: 8, odd: seed % 2 ? 0.5 : 0, target: 'avr' }),
    'c++': (seed) => randomHierarchy(seed, 0, { isMicrosoft: true, hasInt128: false }),
  };
  for (const [lang, make] of Object.entries(inputs)) {
    const causes = times(120, (seed) => {
      const source = make(seed);
      const target = [TARGETS[seed % TARGETS.length], MSVC, LINUX];
      const { types } = library.diff(source, { lang, target, onDiagnostic: () => {} });
      const found = types.flatMap(({ groups }) =>
        groups.flatMap(({ differences }) => differences.map(({ cause }) => cause)),
      );
      if (!/pack|align(ed|as|\b)/.test(source)) assert.doesNotMatch(found.join(), /packing|asked/, source);
      return found;
    }).flat();
    const share = causes.filter((cause) => cause !== null).length / causes.length;
    assert.ok(causes.length > 500 && share > 0.97, `${lang}: ${share} of ${causes.length}`);
  }
});

test.run();
