// Writes plans as code, with fast lanes for reading, writing and viewing each record and array. `codec` runs the text as
// JavaScript, and `bindings` prints it as TypeScript. Every name that it makes has a `$`.

import { spendHeap } from '../../base/heap';
import type { ArrayPlan, Enumerators, Field, Plan, RecordPlan } from '../runtime/plan';
import { MAX_WEIGHT } from '../runtime/read';
import type { TailLength } from '../runtime/root';
import { objectLiteral, propertyKey, stringLiteral } from './literals';
import { addressOf, type Spot, scalarReading, scalarTest, scalarWriting } from './scalars';

/** An array of so few scalars is read as a literal. */
const MAX_UNROLLED = 16;

/** The names of what has been generated for a plan. */
interface Lanes {
  plan: string;
  read?: string;
  write?: string;
  view?: string;
}

function spotAt(offset: number): Spot {
  return { data: 'data', at: 'at', offset };
}

function hasUnion(plan: Plan): boolean {
  if (plan.kind !== 'struct') return plan.kind === 'union';
  return plan.members.some((member) => member.name === null && hasUnion(member.plan));
}

export class Generator {
  /** Each uses only those before it. */
  readonly statements: string[] = [];
  /** The constants that hold enumerators. The caller may put in its own. */
  readonly enumNames = new Map<Enumerators, string>();
  private readonly byPlan = new Map<Plan, Lanes>();
  /** Plans that are built alike share their code. */
  private readonly byText = new Map<string, Lanes>();
  private count = 0;

  constructor(private readonly isTyped: boolean) {}

  /** The members of an object literal that is the type's codec. */
  codecMembers(name: string, plan: Plan, tailLength: TailLength): string[] {
    const lanes = this.lanesOf(plan);
    const root = this.constant(
      'root',
      `new Root(${stringLiteral(name)}, ${lanes.plan}, ${this.lengthText(tailLength)})`,
    );
    const members = [`  ...${root}.codec(),`];
    if (plan.isOpen || lanes.read === undefined) return members;
    const spans = this.constant('spans', `${root}.spans`);
    const method = (key: string, result: string): string =>
      `  ${key}(bytes${this.type('Bytes')}, offset = 0, length${this.type('number', '?')})${this.type('unknown')} {
    let span = ${spans}.latest;
    if (bytes !== span.source || length !== undefined || typeof offset !== 'number' || offset >>> 0 !== offset || offset + ${plan.size} > span.size)
      span = ${root}.open(bytes, offset, length);
    return ${result};
  },`;
    if (plan.weight <= MAX_WEIGHT) members.push(method('decode', `${lanes.read}(span.data, offset)`));
    if (lanes.view !== undefined)
      members.push(method('view', `new ${lanes.view}(span, offset, ${this.constant('trail', `${root}.trail`)})`));
    return members;
  }

  private type(name: string, mark: string = ''): string {
    return this.isTyped ? `${mark}: ${name}` : '';
  }

  private add(statement: string): void {
    spendHeap(64 + statement.length * 3);
    this.statements.push(statement);
  }

  private constant(stem: string, text: string): string {
    const name = `${stem}$${++this.count}`;
    this.add(`const ${name} = ${text};`);
    return name;
  }

  private lengthText(length: TailLength): string {
    if (typeof length !== 'object') return length === 'rest' ? "'rest'" : `${length}`;
    return `{ path: ${stringLiteral(length.path)}, offset: ${length.offset}, plan: ${this.lanesOf(length.plan).plan} }`;
  }

  private lanesOf(plan: Plan): Lanes {
    let lanes = this.byPlan.get(plan);
    if (lanes !== undefined) return lanes;
    const text = this.planText(plan);
    lanes = this.byText.get(text);
    if (lanes === undefined) {
      lanes = { plan: this.constant('plan', text) };
      this.byText.set(text, lanes);
      if (plan.kind === 'array') this.arrayLanes(plan, lanes);
      else if ('fields' in plan && plan.fields.length > 0) this.recordLanes(plan, lanes);
    }
    this.byPlan.set(plan, lanes);
    return lanes;
  }

  private planText(plan: Plan): string {
    if (plan.kind === 'float') return `floatPlan('${plan.format}', ${plan.size}, ${plan.little})`;
    if (plan.kind === 'array')
      return `arrayPlan(${this.lanesOf(plan.element).plan}, ${plan.length}, ${plan.size}, '${plan.form}')`;
    if ('members' in plan) {
      const parts = plan.members.map(
        ({ name, offset, plan: part }) =>
          `  [${name === null ? null : stringLiteral(name)}, ${offset}, ${this.lanesOf(part).plan}],\n`,
      );
      return `recordPlan('${plan.kind}', ${plan.size}, [\n${parts.join('')}])`;
    }
    const { kind, bits, little, firstBit, valueBits, enumerators } = plan;
    const rest = enumerators === undefined ? '' : `, ${this.enumName(enumerators)}`;
    return `integerPlan('${kind}', ${bits}, ${little}, ${firstBit}, ${valueBits}${rest})`;
  }

  private enumName(enumerators: Enumerators): string {
    const name = this.enumNames.get(enumerators) ?? this.constant('enum', objectLiteral(enumerators));
    this.enumNames.set(enumerators, name);
    return name;
  }

  /** `count` is code for the length of its flexible array, if it ends in the outermost record's. */
  private reading(plan: Plan, spot: Spot, count: string = '0'): string {
    const lanes = this.lanesOf(plan);
    const where = `${spot.data}, ${addressOf(spot)}`;
    if (
      plan.kind === 'array' &&
      plan.form !== 'string' &&
      !('lanes' in plan.element) &&
      plan.length > 0 &&
      plan.length <= MAX_UNROLLED
    ) {
      const element = (index: number): string =>
        this.reading(plan.element, { ...spot, offset: spot.offset + index * plan.element.size });
      return `[${Array.from({ length: plan.length }, (_, index) => element(index)).join(', ')}]`;
    }
    if (lanes.read !== undefined) return `${lanes.read}(${where}${plan.isOpen ? `, ${count}` : ''})`;
    return ('lanes' in plan ? undefined : scalarReading(plan, spot)) ?? `readValue(${lanes.plan}, ${where}, ${count})`;
  }

  /** Statements that write `item` or return false. Undefined if the plan has no such lane. */
  private writing(plan: Plan, spot: Spot): string[] | undefined {
    if ('lanes' in plan) {
      const { write } = this.lanesOf(plan);
      return write === undefined ? undefined : [`if (!${write}(data, ${addressOf(spot)}, item)) return false;`];
    }
    const test = scalarTest(plan, 'item');
    if (test === undefined) return undefined;
    return [`if (!(${test})) return false;`, `${scalarWriting(plan, spot, 'item', () => this.lanesOf(plan).plan)};`];
  }

  private addLane(lanes: Lanes, lane: 'read' | 'write', plan: Plan, lines: readonly string[]): void {
    const name = lanes.plan.replace('plan', lane);
    const last =
      lane === 'write' ? `, value${this.type('unknown')}` : plan.isOpen ? `, count${this.type('number')}` : '';
    const result = this.type(lane === 'write' ? 'boolean' : 'unknown');
    const body = lines.map((line) => `  ${line}\n`).join('');
    this.add(`function ${name}(data${this.type('DataView')}, at${this.type('number')}${last})${result} {\n${body}}`);
    this.add(`${lanes.plan}.lanes.${lane} = ${name};`);
    lanes[lane] = name;
  }

  private arrayLanes(plan: ArrayPlan, lanes: Lanes): void {
    const { element, isOpen, form } = plan;
    if (form === 'string') return;
    const length = isOpen ? 'count' : plan.length;
    const spot = { data: 'data', at: `at + index * ${element.size}`, offset: 0 };
    const loop = `for (let index = 0; index < ${length}; index++)`;
    this.addLane(lanes, 'read', plan, [
      `const items${this.type('unknown[]')} = new Array(${length});`,
      `${loop} items[index] = ${this.reading(element, spot)};`,
      'return items;',
    ]);
    const writing = isOpen ? undefined : this.writing(element, spot);
    if (writing === undefined) return;
    this.addLane(lanes, 'write', plan, [
      `if (!Array.isArray(value) || value.length !== ${length}) return false;`,
      `${loop} {`,
      ...[`const item${this.type('unknown')} = value[index];`, ...writing].map((line) => `  ${line}`),
      '}',
      'return true;',
    ]);
  }

  private recordLanes(plan: RecordPlan, lanes: Lanes): void {
    const { fields, tail } = plan;
    const values = fields.map(
      (field) =>
        `  ${propertyKey(field.name)}: ${this.reading(field.plan, spotAt(field.offset), field === tail ? 'count' : '0')},`,
    );
    this.addLane(lanes, 'read', plan, ['return {', ...values, '};']);
    this.recordWriteLane(plan, lanes);
    this.viewLane(plan, lanes);
  }

  private recordWriteLane(plan: RecordPlan, lanes: Lanes): void {
    const { fields } = plan;
    if (hasUnion(plan) || fields.some(({ name }) => name in Object.prototype)) return;
    const lines: string[] = [];
    for (const { name, offset, plan: part } of fields) {
      const writing = this.writing(part, spotAt(offset));
      if (writing === undefined) return;
      lines.push(`item = holder[${stringLiteral(name)}];`, ...writing);
    }
    this.addLane(lanes, 'write', plan, [
      `if (typeof value !== 'object' || value === null || Array.isArray(value) || Object.keys(value).length !== ${fields.length}) return false;`,
      `const holder = value${this.isTyped ? ' as Readonly<Record<string, unknown>>' : ''};`,
      `let item${this.type('unknown')};`,
      ...lines,
      'return true;',
    ]);
  }

  private viewLane(plan: RecordPlan, lanes: Lanes): void {
    const name = lanes.plan.replace('plan', 'View');
    const accessors = plan.fields.flatMap((field, index) =>
      this.accessors(field, `storeField(this, ${lanes.plan}, ${index}, value)`),
    );
    this.add(`class ${name} {
  #span${this.type('Span')};
  #at${this.type('number')};
  #trail${this.type('Trail')};
  constructor(span${this.type('Span')}, at${this.type('number')}, trail${this.type('Trail')}) { this.#span = span; this.#at = at; this.#trail = trail; }
  [SITE]()${this.type('Site')} { return { span: this.#span, at: this.#at, trail: this.#trail }; }
${accessors.map((line) => `  ${line}\n`).join('')}}
adoptView(${lanes.plan}, ${name});`);
    lanes.view = name;
  }

  /** None for a field that the general code serves as well. */
  private accessors({ name, offset, plan }: Field, generalStore: string): string[] {
    const spot = { data: 'this.#span.data', at: 'this.#at', offset };
    const { view, plan: planName } = this.lanesOf(plan);
    const pair = (value: string, store: string): string[] => [
      `get ${propertyKey(name)}()${this.type('unknown')} { return ${value}; }`,
      `set ${propertyKey(name)}(value${this.type('unknown')}) { ${store}; }`,
    ];
    if (!('lanes' in plan)) {
      const test = scalarTest(plan, 'value');
      const quick =
        test === undefined ? '' : `if (${test}) ${scalarWriting(plan, spot, 'value', () => planName)}; else `;
      return pair(this.reading(plan, spot), quick + generalStore);
    }
    if (plan.isOpen) return [];
    const trail = `{ up: this.#trail, step: ${stringLiteral(name)}, count: undefined }`;
    const site = `this.#span, ${addressOf(spot)}, ${trail}`;
    if (plan.kind === 'array' && plan.form !== 'string') return pair(`viewArray(${planName}, ${site})`, generalStore);
    return view === undefined ? [] : pair(`new ${view}(${site})`, generalStore);
  }
}
