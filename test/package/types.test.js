import assert from 'node:assert/strict';
import { join } from 'node:path';
import { ROOT, read } from '../support/machine';
import { suite } from '../support/suite';
import { npm, projectWith, succeed, tarball, tool } from './support';

const test = suite('declarations');

test.needing([npm], 'publint and arethetypeswrong find nothing', () => {
  succeed(tool('publint'), ['run', '--strict', tarball()], ROOT);
  succeed(tool('attw'), ['--no-definitely-typed', tarball()], ROOT);
});

const NARROWS = `
  import { codec, type LayoutType, layout } from 'layout-wasm';
  import { annotate } from 'layout-wasm/lite';

  function count(type: LayoutType): number {
    switch (type.kind) {
      case 'struct':
      case 'union':
        return type.fields.reduce((sum, field) => sum + count(field.type), 0);
      case 'array':
        return (type.length ?? 0) * count(type.element);
      case 'typedef':
        return count(type.type);
      case 'enum':
        return type.values.length;
      default:
        // @ts-expect-error: it may have none
        return type.fields.length;
    }
  }
  export const id: number = codec<{ id: number }>('', { type: 's' }).view(new Uint8Array(4)).id;
  const [first] = layout(annotate('')).types;
  export const used: [string, number, number] = [first.name, count(first), first.kind === 'struct' ? first.fields.length : 0];`;

/** This compiles against the declarations of the release before types narrowed. */
const AS_RELEASED = `
  import { type FieldReport, layout, type NamedTypeReport, type Report, type TypeReport, type TypeReportKind } from 'layout-wasm';

  interface Row extends NamedTypeReport { target: string }
  const report: Report = layout('');
  export const rows: Row[] = report.types.map((type) => ({ ...type, target: report.target }));
  export const fewer: Report = { ...report, types: rows };
  export const mock = (kind: TypeReportKind): TypeReport => ({ ...rows[0], kind, fields: undefined });
  const [first] = layout('').types;
  export const fields: FieldReport[] = first.fields ?? [];
  export const loose = [first.element?.kind, first.length, first.type!.name, first.kind === 'struct' && first.element?.name];
  let inner = first.fields![0].type;
  while (inner.element) inner = inner.element;`;

const SIGNALS = "import { batch } from 'layout-wasm'; void batch('.', { signal: new AbortController().signal });";

test.needing([npm], 'they need neither the DOM nor Node, a kind narrows, and older programs compile', () => {
  const cwd = projectWith({ 'a.mts': NARROWS, 'a.cts': NARROWS, 'b.mts': AS_RELEASED, 'signal.mts': SIGNALS });
  const compile = (...args) => succeed(tool('tsc'), ['--strict', '--noEmit', '--skipLibCheck', 'false', ...args], cwd);
  compile('--lib', 'es2023', '--module', 'nodenext', 'a.mts', 'a.cts', 'b.mts');
  compile('--lib', 'es2023', '--module', 'preserve', '--moduleResolution', 'bundler', 'a.mts', 'b.mts');
  compile('--lib', 'es2023,dom', '--module', 'nodenext', 'signal.mts');
  const withNode = ['--types', 'node', '--typeRoots', join(ROOT, 'node_modules/@types')];
  compile('--lib', 'es2023', '--module', 'nodenext', ...withNode, 'signal.mts');

  const declarations = read(cwd, 'node_modules/layout-wasm/dist/index.d.ts');
  assert.doesNotMatch(declarations, /^import |^declare (?:function|class|const)|\b(?:Core|Program|Abi|Sink)\b/m);
});

test.run();
