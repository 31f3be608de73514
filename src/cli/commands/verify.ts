// `layout-wasm verify`.

import { escapeControls } from '../../base/diagnostics/escape';
import { plural } from '../../base/plural';
import { toJson } from '../../base/to-json';
import { mergeVerifications, verifyRandom, withNamePrefix } from '../../node/verify/random';
import type { Mismatch, SkippedType, Verification } from '../../node/verify/types';
import { verify } from '../../node/verify/verify';
import type { Target } from '../../targets/abi';
import { compilerFlags } from '../../targets/flags';
import { resolveTarget } from '../../targets/resolve';
import { onlyTarget } from '../choice';
import { type Arguments, type Command, Exit } from '../command';
import { DiagnosticPrinter } from '../diagnostic-printer';
import { generatorFlags, generatorOptions } from '../generator-flags';
import { readInput } from '../read-input';
import {
  COMPILER_FLAGS_NOTE,
  REPORT_FLAGS,
  SOURCE_FLAGS,
  sourceOptions,
  TARGET_FLAGS,
  wantsJson,
} from '../shared-flags';
import { chooseTargets } from '../targeting';
import { writeOut } from '../terminal';
import { UsageError } from '../usage-error';

const DEFAULT_ODD = 0.4;
const MAX_LISTED = 10;

export const command: Command = {
  usage: ['verify [FILE...] --target T --cc "COMMAND" [options]'],
  about: `Compiles the types with a real compiler, and compares every size, alignment,
offset and bit-field. Nothing that is compiled is run, so cross compilers work.
Exits 1 on a mismatch, or if nothing could be compared.`,
  flags: [
    { name: 'cc', value: 'COMMAND', help: 'the compiler with all its flags; no shell is used' },
    { name: 'random', value: 'N', help: 'also verify N generated declarations' },
    ...generatorFlags(DEFAULT_ODD),
    ...REPORT_FLAGS,
    ...TARGET_FLAGS.filter(({ name }) => name !== 'cc'),
    ...SOURCE_FLAGS,
  ],
  footnote: COMPILER_FLAGS_NOTE,
  examples: [
    'verify proto.h --target arm-none-eabi --cc arm-none-eabi-gcc',
    'verify --random 2000 --target wasm32-wasi --cc "clang --target=wasm32-wasi"',
  ],
  run,
};

async function run(args: Arguments): Promise<Exit> {
  const cc = args.text('cc');
  if (cc === undefined) throw new UsageError('verify needs a compiler: --cc "COMMAND"');
  const asJson = wantsJson(args);
  const count = args.integer('random', 1, 1e9);
  const generator = generatorOptions(args, DEFAULT_ODD);
  const printer = new DiagnosticPrinter(args);
  const paths = args.positionals.length === 0 && count === undefined ? ['-'] : args.positionals;
  const [first = '-'] = paths;
  const choiceFor = await chooseTargets(args, { paths: paths.length > 0 ? paths : [first], printer, keepsCc: true });
  const options = { ...onlyTarget(choiceFor(first)), cc };
  const target = resolveTarget(options);

  const parts: Verification[] = [];
  for (const path of paths) {
    const { source, ...input } = readInput(path, args);
    const { fileName } = input;
    const part = await verify(source, {
      ...onlyTarget(choiceFor(path)),
      cc,
      ...sourceOptions(args),
      ...input,
      shrink: 3,
      onDiagnostic: printer.add,
    }).finally(() => printer.flush());
    parts.push(paths.length > 1 ? withNamePrefix(part, `${fileName}: `) : part);
  }
  if (count !== undefined) parts.push(await verifyRandom({ ...options, ...generator, count }));

  const result = mergeVerifications(parts);
  const differs = result.mismatches.length > 0 || result.byteOrder.ours !== result.byteOrder.compiler;
  if (asJson) writeOut(`${toJson({ version: 1, target: target.name, compiler: target.compiler, ...result })}\n`);
  else
    writeOut(
      `${[...details(result), ...(differs ? advice(target, cc) : []), summary(result)].map(escapeControls).join('\n')}\n`,
    );
  return differs || result.agreed === 0 || printer.hasErrors ? Exit.Failed : Exit.Done;
}

function listed<Item>(items: readonly Item[], lines: (item: Item) => string[], indent: string = ''): string[] {
  const more = items.length > MAX_LISTED ? [`${indent}... and ${items.length - MAX_LISTED} more`] : [];
  return [...items.slice(0, MAX_LISTED).flatMap(lines), ...more];
}

function mismatchLines({ name, differences, minimal }: Mismatch): string[] {
  return [
    `mismatch in ${name}`,
    ...listed(
      differences,
      ({ subject, property, oursBits, compilerBits }) => [
        `  ${property} of ${subject}: ours ${oursBits} bits, the compiler's ${compilerBits}`,
      ],
      '  ',
    ),
    ...(minimal === undefined
      ? []
      : [
          '  minimal case:',
          ...minimal
            .trimEnd()
            .split('\n')
            .map((line) => `    ${line}`),
        ]),
  ];
}

function details({ mismatches, refused, unchecked, byteOrder }: Verification): string[] {
  const shrunkFirst = mismatches.toSorted((a, b) => Number(a.minimal === undefined) - Number(b.minimal === undefined));
  const skipped = (label: string, types: SkippedType[]): string[] =>
    listed(types, ({ name, reason }) => [`${label} ${name}: ${reason}`]);
  return [
    ...skipped('the compiler refused', refused),
    ...skipped('could not check', unchecked),
    ...listed(shrunkFirst, mismatchLines),
    ...(byteOrder.ours === byteOrder.compiler
      ? []
      : [`mismatch in byte order: the target is ${byteOrder.ours}-endian, the compiler ${byteOrder.compiler}-endian`]),
  ];
}

function advice(target: Target, cc: string): string[] {
  const looksLike = /clang/.test(cc) ? 'clang' : /gcc/.test(cc) ? 'gcc' : target.compiler;
  const missing = compilerFlags(target).filter((flag) => !cc.includes(flag));
  return [
    ...(looksLike === target.compiler
      ? []
      : [`hint: these are the rules of ${target.compiler}; for ${looksLike}, pass --compiler ${looksLike}`]),
    ...(missing.length === 0 ? [] : [`hint: the command in --cc also needs ${missing.join(' ')}`]),
  ];
}

function summary({ agreed, facts, mismatches, refused, unchecked }: Verification): string {
  const counts = `${plural(mismatches.length, 'mismatch', 'mismatches')}, ${refused.length} refused by the compiler`;
  return `${plural(agreed, 'type')} agreed (${facts} numbers), ${counts}${unchecked.length > 0 ? `, ${unchecked.length} unchecked` : ''}`;
}
