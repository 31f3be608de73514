// The commands whose outputs a release has left in test/fixtures/released. They run in its `inputs` folder.

const LINUX = ['--target', 'x86_64-unknown-linux-gnu'];
const MSVC = ['--target', 'x86_64-pc-windows-msvc'];
const ARM = ['--target', 'arm-none-eabi'];
const JSON_FORMAT = ['--format', 'json'];

const SOURCES = ['ffi.layout', 'packet.layout', 'registers.layout', 'proto.h', 'mixed.h'];

/** `[input, target]` for each annotated file. */
export const ANNOTATED = [LINUX, MSVC, ARM].flatMap(([, target]) => SOURCES.map((input) => [input, target]));

export const COMMANDS = [
  ...ANNOTATED.map(([input, target]) => [input, '--target', target]),
  ...[...SOURCES, 'faulty.h', 'old.layout'].map((input) => [input, ...LINUX, ...JSON_FORMAT]),
  ['packet.layout', ...MSVC, '--format', 'c'],
  ['proto.h', ...LINUX, '--format', 'c'],
  ['faulty.h', ...LINUX],
  ['listing.h', ...LINUX, '--all-types'],
  ['proto.h', ...LINUX, '--compiler', 'clang', '--short-enums', '--ms-bitfields', '--pack', '4', '-DNAME', '-UOTHER'],
  ['generate', '--seed', '7', '--count', '40', '--odd', '0.5'],
  ['generate', '--seed', '8', '--classic'],
  ...[[], JSON_FORMAT].flatMap((format) => [
    ['show', 'proto.h', ...LINUX, '--reorder', '--expand', ...format],
    ['show', 'mixed.h', ...LINUX, ...ARM, '--summary', ...format],
    ['diff', 'proto.h', ...LINUX, ...MSVC, ...ARM, ...format],
    ['diff', 'old.layout', 'new.layout', ...LINUX, ...format],
    ['check', 'proto.h', ...LINUX, '--no-padding', '--start-align', '4', ...format],
    ['targets', 'x86_64-pc-windows', ...format],
  ]),
];
