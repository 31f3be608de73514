// `layout-wasm decode`.

import { problem } from '../../base/diagnostics/catalog';
import { errorAt, LayoutError, type Problem, startOf } from '../../base/diagnostics/diagnostic';
import { plural } from '../../base/plural';
import { TextWriter } from '../../base/sink';
import { codecOf } from '../../codec/codec';
import { type DataFormat, recordPrinter } from '../../codec/formats/printer';
import { hexChunks } from '../../codec/hex/hex';
import { CodecError } from '../../codec/runtime/codec-error';
import { pathOf } from '../../codec/runtime/misfit';
import { tailOf } from '../../codec/runtime/root';
import type { Subject } from '../../codec/subject';
import { byteChunks, nameOfInput } from '../../node/chunks';
import { statIfAny } from '../../node/identity';
import { textChunks } from '../../node/text-input';
import { ByteWindow } from '../byte-window';
import { amount, codecCommand, LENGTH_FLAG, ONE_TYPE_FLAG, openSubject, STRINGS_FLAG } from '../codec-command';
import { type Arguments, type Command, Exit } from '../command';
import { JSON_FLAG } from '../shared-flags';
import { outputIsClosed, printNote, writeOut } from '../terminal';
import { UsageError } from '../usage-error';

const FORMATS: readonly DataFormat[] = ['text', 'json', 'csv'];
/** A count that is damaged must not make an endless stream fill the memory. */
const MAX_RECORD_BYTES = 2 ** 28;

export const command: Command = codecCommand(
  {
    usage: ['decode SOURCE [DATA] --type NAME [options]'],
    about: `Prints the records in DATA, or standard input, as they arrive. SOURCE declares their type.
Bytes that are left over are an error.`,
    flags: [
      ONE_TYPE_FLAG,
      { name: 'offset', value: 'N', help: 'start so many bytes in; 0x40 is hex' },
      { name: 'count', value: 'N', help: 'read so many records, and leave the rest' },
      { name: 'hex', help: 'the data is hex: plain, a dump as from xxd, or Intel HEX' },
      { name: 'format', value: 'F', help: 'text (default), json (a record to a line) or csv' },
      JSON_FLAG,
      STRINGS_FLAG,
      LENGTH_FLAG,
    ],
    examples: [
      'decode log.h log.bin --type entry -t cortex-m4 --format csv',
      'decode /usr/include/elf.h /bin/ls --type Elf64_Ehdr --count 1',
      "decode proto.h --type header --hex '01 00 2a 00'",
    ],
  },
  run,
);

async function run(args: Arguments): Promise<Exit> {
  const format = args.choice('format', FORMATS) ?? 'text';
  const [offset = 0, count] = [amount(args, 'offset'), amount(args, 'count')];
  const { subject, path, printer } = await openSubject(args);
  const tail = tailOf(subject.plan);
  if (tail !== undefined && subject.tailLength === undefined)
    printNote(`nothing gives the length of ${pathOf(tail.steps)}, so it is taken as empty; --length gives one`);

  const out = new TextWriter(writeOut);
  const isArgument =
    args.has('hex') && path !== '-' && /^[\s\da-fx,:\\-]*$|\n/i.test(path) && statIfAny(path) === undefined;
  const file = isArgument ? '<hex>' : nameOfInput(path);
  const reading = { path, onWait: () => out.flush() };
  const seek = (size: number): number => {
    window.position = Math.min(offset, size);
    return window.position;
  };
  const window: ByteWindow = new ByteWindow(
    args.has('hex') ? hexChunks(isArgument ? [path] : textChunks(reading), file) : byteChunks({ ...reading, seek }),
  );
  let hasRecords = false;
  try {
    const trouble = window.skipTo(offset)
      ? printRecords(subject, window, format, count, out)
      : problem('too-few-bytes', `--offset is ${offset}, and the data has ${plural(window.position, 'byte')}`);
    hasRecords = window.position > offset && /^(?:leftover|too-few)-bytes$/.test(trouble?.code ?? '');
    if (trouble !== undefined) throw new LayoutError(errorAt(startOf(file), trouble));
    out.flush();
  } catch (error) {
    out.flush();
    printer.printThrown(error);
    // The whole records before a ragged end are a result. Those before a fault in the reading are only a part of one.
    if (!hasRecords) return Exit.NoResult;
  }
  return printer.hasErrors ? Exit.Failed : Exit.Done;
}

/** Returns what stopped it too soon. */
function printRecords(
  subject: Subject,
  window: ByteWindow,
  format: DataFormat,
  count: number | undefined,
  out: TextWriter,
): Problem | undefined {
  const codec = codecOf(subject);
  let index = 0;
  try {
    // Data that cannot be read gets no heading.
    if (count !== 0) window.fill(1);
    const print = recordPrinter(subject, codec, format, (text) => out.write(text));
    for (; index !== count && !outputIsClosed() && window.fill(1); index++) {
      if (subject.tailLength === 'rest') window.fill(MAX_RECORD_BYTES + 1);
      const hasHead = window.fill(Math.min(codec.sizeBytes, MAX_RECORD_BYTES + 1));
      const size = hasHead && subject.plan.isOpen ? codec.sizeAt(window.held) : codec.sizeBytes;
      if (window.fill(Math.min(size, MAX_RECORD_BYTES + 1)) && size > MAX_RECORD_BYTES)
        return problem(
          'too-large',
          `the record at offset ${window.position} is over the limit of ${MAX_RECORD_BYTES / 2 ** 20} MiB`,
        );
      if (size === 0) throw new UsageError(`${subject.name} has no size, so there is nothing to decode`);
      // The window's bytes run on past the data, so a record that may overrun gets only what is held.
      if (hasHead && !subject.plan.isOpen) print(window.bytes, window.start, window.position, index);
      else print(window.held, 0, window.position, index);
      window.pass(size);
    }
  } catch (error) {
    if (!(error instanceof CodecError)) throw error;
    if (error.code !== 'too-few-bytes') return problem(error.code, `at offset ${window.position}, ${error.message}`);
    const { length } = window.held;
    const leftOver = `${plural(length, 'byte')} ${length === 1 ? 'is' : 'are'} left over after ${plural(index, 'record')}`;
    return problem('leftover-bytes', `${leftOver}, at offset ${window.position}`, `too few for ${error.message}`);
  }
  if (count === undefined || index === count || outputIsClosed()) return undefined;
  return problem('too-few-bytes', `--count is ${count}, and the data has ${plural(index, 'record')}`);
}
