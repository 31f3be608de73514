// A type as a small tree that is easy to take apart, for shrinking. Expressions are replaced by their values.

import { AnnotationKind, Builtin, NONE, TypeKind } from '../../../assembly/schema';
import { spendHeap } from '../../base/heap';
import { BUILTIN_NAMES } from '../../core/builtin-names';
import type { Program } from '../../core/program';
import { enumValues } from '../../output/report';

export interface SketchField {
  annotations: string[];
  named: boolean;
  type: Sketch;
  width: bigint | undefined;
}

export type Sketch =
  | { kind: 'leaf'; text: string }
  | { kind: 'reference'; inner: Sketch }
  | { kind: 'array'; length: string; inner: Sketch }
  | { kind: 'typedef'; annotations: string[]; inner: Sketch }
  | { kind: 'enum'; annotations: string[]; values: bigint[] }
  | { kind: 'struct' | 'union'; annotations: string[]; fields: SketchField[] };

/** Past this many references in a row, the rest is sketched as opaque bytes. */
const MAX_DEPTH = 400;

const ANNOTATION_NAMES: Partial<Record<AnnotationKind, string>> = {
  [AnnotationKind.Align]: '@align',
  [AnnotationKind.Packed]: '@attr_packed',
  [AnnotationKind.PragmaPack]: '@pragma_pack',
};

export function sketchOf(program: Program, root: number): Sketch {
  const { core } = program;
  const done = new Map<number, Sketch>();
  const annotationsFrom = (first: number): string[] => {
    const texts: string[] = [];
    for (let row = first; row !== NONE; row = core.annotationNext(row)) {
      const name = ANNOTATION_NAMES[core.annotationKind(row)];
      const value = core.annotationValue(row);
      if (name !== undefined) texts.push(value === NONE ? name : `${name}(${core.value(value)})`);
    }
    return texts;
  };

  const build = (type: number, depth: number): Sketch => {
    spendHeap(256);
    const kind = depth > MAX_DEPTH ? TypeKind.Opaque : core.typeKind(type);
    const extra = core.typeExtra(type);
    const annotations = annotationsFrom(core.typeFirstAnnotation(type));
    const inner = (): Sketch => sketch(core.typeInner(type), depth + 1);
    if (type < Builtin.Float16) return { kind: 'leaf', text: BUILTIN_NAMES[type].layout };
    if (type === Builtin.Pointer || kind === TypeKind.Pointer) return { kind: 'leaf', text: 'ptr' };
    if (kind === TypeKind.Reference) return { kind: 'reference', inner: inner() };
    if (kind === TypeKind.Typedef) return { kind: 'typedef', annotations, inner: inner() };
    if (kind === TypeKind.Array)
      return { kind: 'array', length: extra === NONE ? '' : `${core.value(extra)}`, inner: inner() };
    if (kind === TypeKind.Enum) {
      return {
        kind: 'enum',
        annotations,
        values: enumValues(program, type),
      };
    }
    if (kind !== TypeKind.Struct && kind !== TypeKind.Union) {
      return {
        kind: 'leaf',
        text: `opaque { size: ${core.exactSizeBits(type)}, alignment: ${BigInt(core.alignBits(type))} }`,
      };
    }
    const fields = core.fieldsOf(type).map((field): SketchField => {
      spendHeap(256);
      const width = core.fieldWidth(field) === NONE ? undefined : core.exactFieldSizeBits(field);
      const named = width === undefined || core.fieldName(field) !== NONE;
      return {
        annotations: annotationsFrom(core.fieldFirstAnnotation(field)),
        named,
        type: sketch(core.fieldType(field), depth + 1),
        width,
      };
    });
    return { kind: kind === TypeKind.Union ? 'union' : 'struct', annotations, fields };
  };
  const sketch = (type: number, depth: number): Sketch => {
    const result = done.get(type) ?? build(type, depth);
    done.set(type, result);
    return result;
  };
  return sketch(root, 0);
}

/** Declares `name`, after a declaration for each type that it refers to. */
export function printSketch(root: Sketch, name: string): string {
  const names = new Map<Sketch, string>();
  let text = '';
  const prefix = (annotations: string[]): string => annotations.map((annotation) => `${annotation} `).join('');
  const printField = ({ annotations, named, type, width }: SketchField, index: number): string =>
    `${prefix(annotations)}${named ? `f${index}` : '_'} ${print(type)}${width === undefined ? '' : `:${width}`}`;
  const print = (sketch: Sketch): string => {
    spendHeap(sketch.kind === 'enum' ? sketch.values.length * 64 : 256);
    switch (sketch.kind) {
      case 'leaf':
        return sketch.text;
      case 'reference':
        return names.get(sketch.inner) ?? declare(sketch.inner);
      case 'array':
        return `[${sketch.length}]${print(sketch.inner)}`;
      case 'typedef':
        return `${prefix(sketch.annotations)}typedef ${print(sketch.inner)}`;
      case 'enum':
        return `${prefix(sketch.annotations)}enum { ${sketch.values.join(', ')} }`;
      default:
        return `${prefix(sketch.annotations)}${sketch.kind} { ${sketch.fields.map(printField).join(', ')} }`;
    }
  };
  const declare = (sketch: Sketch): string => {
    const body = print(sketch);
    const helper = `${name}_${names.size + 1}`;
    names.set(sketch, helper);
    text += `${helper} = ${body}\n`;
    return helper;
  };
  const body = print(root);
  return `${text}${name} = ${body}\n`;
}
