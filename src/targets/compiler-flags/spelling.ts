// The flags that a real compiler needs to see an input as we did. They are spelt anew from what was understood, so
// nothing else of a build's command line reaches it: no output file, no plug-in and no program to run.

import type { IncludeFolder } from '../../base/disk';
import type { Language } from '../../base/options';
import type { AppliedFlags, CppFlags, PreprocessorFlags } from './types';

const FOLDER_FLAGS = { quote: '-iquote', angled: '-I', system: '-isystem', after: '-idirafter' } as const;
const NAMES_A_PROGRAM = /^-f[\w-]*(?:plugin|mapper)|^-fuse-/;

function folderFlags({ kind, path, holdsFrameworks }: IncludeFolder): string[] {
  const frameworkFlag = kind === 'system' ? '-iframework' : '-F';
  return [holdsFrameworks ? frameworkFlag : FOLDER_FLAGS[kind], path];
}

function preprocessorWords(flags: PreprocessorFlags): string[] {
  const { folders, sysroot, lacksCompilerHeaders, lacksSystemHeaders, defines, macroFiles, includedFiles } = flags;
  const lacks = lacksSystemHeaders ? (lacksCompilerHeaders ? '-nostdinc' : '-nostdlibinc') : '-nobuiltininc';
  return [
    ...(lacksSystemHeaders || lacksCompilerHeaders ? [lacks] : []),
    ...(flags.lacksPredefined ? ['-undef'] : []),
    ...(sysroot === undefined ? [] : [`--sysroot=${sysroot}`]),
    ...folders.flatMap(folderFlags),
    ...defines.map(([name, body]) => (body === null ? `-U${name}` : `-D${name}=${body}`)),
    ...macroFiles.flatMap((path) => ['-imacros', path]),
    ...includedFiles.flatMap((path) => ['-include', path]),
  ];
}

function cppWords({ standard, library }: CppFlags): string[] {
  return [...(standard === undefined ? [] : [`-std=${standard}`]), ...(library === 'libc++' ? ['-stdlib=libc++'] : [])];
}

export function spellFlags({ switches, preprocessor, cpp }: AppliedFlags, lang: Language): string[] {
  // The C that is written for the layout language is of today's standard.
  const kept = switches.filter((flag) => !NAMES_A_PROGRAM.test(flag) && (lang === 'c' || !flag.startsWith('-std=')));
  return [
    ...kept.flatMap((flag) => (flag.startsWith('-arch=') ? flag.split('=', 2) : flag)),
    ...(lang === 'c++' ? [...cppWords(cpp), ...cpp.switches] : []),
    ...(lang === 'layout' ? [] : preprocessorWords(preprocessor)),
  ];
}
