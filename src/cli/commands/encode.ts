// `layout-wasm encode`.

import { problem } from '../../base/diagnostics/catalog';
import { errorAt, LayoutError } from '../../base/diagnostics/diagnostic';
import { ChunkWriter } from '../../base/sink';
import { placeInLine, type TextLine } from '../../base/source/lines';
import { codecOf } from '../../codec/codec';
import { jsonValues } from '../../codec/formats/json-lines';
import { hexDigits } from '../../codec/hex/digits';
import { CodecError } from '../../codec/runtime/codec-error';
import type { Codec } from '../../codec/types';
import { exactLines } from '../../node/text-input';
import { codecCommand, LENGTH_FLAG, ONE_TYPE_FLAG, openSubject } from '../codec-command';
import { type Arguments, type Command, Exit } from '../command';
import { isTerminal, outputIsClosed, writeOut } from '../terminal';
import { UsageError } from '../usage-error';

const HEX_PIECE_BYTES = 4096;

export const command: Command = codecCommand(
  {
    usage: ['encode SOURCE [VALUES] --type NAME [options]'],
    about: `Writes the bytes of each value in VALUES, or standard input. They are JSON, one to a line,
as decode --format json prints them. Padding is zero.`,
    flags: [
      ONE_TYPE_FLAG,
      { name: 'hex', help: 'write hex, a record to a line' },
      { name: 'strings', help: 'as for decode; an array of char takes a string in any case' },
      LENGTH_FLAG,
    ],
    examples: ['encode log.h entries.jsonl --type entry -t cortex-m4 -o log.bin'],
  },
  run,
);

async function run(args: Arguments): Promise<Exit> {
  const asHex = args.has('hex');
  const { subject, path, printer } = await openSubject(args);
  if (!asHex && (args.text('output') ?? '-') === '-' && isTerminal(1))
    throw new UsageError('raw bytes are not written to a terminal: give --hex or -o FILE, or redirect them');
  const codec = codecOf(subject);
  const out = new ChunkWriter(writeOut);
  try {
    for (const [value, line] of jsonValues(exactLines({ path, onWait: () => out.flush() }))) {
      const bytes = encoded(codec, value, line);
      if (asHex) writeHexLine(out, bytes);
      else out.writeBytes(bytes);
      if (outputIsClosed()) break;
    }
  } finally {
    out.flush();
  }
  return printer.hasErrors ? Exit.Failed : Exit.Done;
}

function writeHexLine(out: ChunkWriter, bytes: Uint8Array): void {
  let at = 0;
  for (; bytes.length - at > HEX_PIECE_BYTES; at += HEX_PIECE_BYTES)
    out.writeText(`${hexDigits(bytes.subarray(at, at + HEX_PIECE_BYTES))} `);
  out.writeText(`${hexDigits(at === 0 ? bytes : bytes.subarray(at))}\n`);
}

function encoded(codec: Codec<unknown>, value: unknown, line: TextLine): Uint8Array {
  try {
    return codec.encode(value);
  } catch (error) {
    if (!(error instanceof CodecError)) throw error;
    throw new LayoutError(
      errorAt(placeInLine(line, keyIndex(line.text, error.path)), problem(error.code, error.message)),
    );
  }
}

/** About where the path leads: each of its keys is looked for after the one before. */
function keyIndex(text: string, path: string): number {
  const keys = path.split('[', 1)[0].split('.');
  return keys.reduce((at, key) => Math.max(at, text.indexOf(JSON.stringify(key), at)), 0);
}
