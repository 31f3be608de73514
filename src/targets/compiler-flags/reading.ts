// Sorts a command line's flags by what they are about. Nothing here depends on the target.

import type { Problem } from '../../base/diagnostics/diagnostic';
import type { FolderKind } from '../../base/disk';
import type { Compiler, Language } from '../../base/options';
import { flagProblems, refuseFlag } from './problems';
import type { CppFlags, PreprocessorFlags } from './types';
import { type Flag, flagAt, isMacroName } from './words';

export interface Reading {
  target?: string;
  /** Only Clang has `-target`. */
  compiler?: Compiler;
  /** What `-x` asks for. */
  lang?: Language;
  /** Whether a standard of C++ was named, with no `-x` after it. */
  suggestsCpp?: boolean;
  preprocessor: PreprocessorFlags;
  cpp: CppFlags;
  /** The flags whose meaning is the compiler's or the processor's to say, a word each. */
  switches: string[];
  warnings: Problem[];
}

const SYNONYMS: Readonly<Record<string, string>> = {
  '--include-directory': '-I',
  '--define-macro': '-D',
  '--undefine-macro': '-U',
  '--imacros': '-imacros',
  '--language': '-x',
  '--no-standard-includes': '-nostdinc',
  '--ansi': '-ansi',
  '--specs': '-specs',
  '--std': '-std',
};

/** The kind of folder that each names, and what goes before the path. */
const FOLDERS: Readonly<Record<string, readonly [FolderKind, start?: '=' | 'prefix']>> = {
  '-iquote': ['quote'],
  '-I': ['angled'],
  '-F': ['angled'],
  '-iwithprefixbefore': ['angled', 'prefix'],
  '-isystem': ['system'],
  '-iframework': ['system'],
  '-iwithsysroot': ['system', '='],
  '-iframeworkwithsysroot': ['system', '='],
  '-iwithprefix': ['system', 'prefix'],
  '-idirafter': ['after'],
};

const SWITCH = /^-(?:[fmO]|std=|ansi$|pthread$|E[BL]$)/;
const CPP_STANDARD = /^--?std=((?:c|gnu)\+\+(?:98|03|0x|1[147yz]|2[036abc]))$/;
/** They change C++'s macros. C has some of them too. */
const CPP_SWITCH = /^-f(?:no-)?(exceptions|rtti|char8_t|threadsafe-statics)$/;
const CHANGES_CLASSES = /^-f(?:abi-version=(?!0$)|c\+\+-abi=|ms-memptr-rep=)|^-vtordisp-mode=/;
const UNFOLLOWED = /^-(?:traditional|trigraphs$|ivfsoverlay$|working-directory$|-config$)/;
/** A spec file can add any flag. These only choose the C library or what is linked, or harden the code. */
const HARMLESS_SPECS =
  /(?:^|[\\/])(?:nano|nosys|rdimon|rdpmon|semihost|sim|(?:no-)?pie-\w+|redhat-[\w-]+)(?:\.specs)?$/;

export function readFlags(words: readonly string[]): Reading {
  const reader = new Reader();
  reader.readAll(words, true);
  // The drivers put these after their own.
  reader.readAll(reader.handedOn.splice(0), false);
  return reader.finish();
}

class Reader {
  /** What `-Wp,` and its kin hand to the preprocessor or the compiler proper. */
  readonly handedOn: string[] = [];
  private readonly preprocessor: PreprocessorFlags = { folders: [], defines: [], macroFiles: [], includedFiles: [] };
  private readonly reading: Reading = {
    preprocessor: this.preprocessor,
    cpp: { switches: [] },
    switches: [],
    warnings: [],
  };
  private prefix = '';
  private headerSysroot: string | undefined;
  private precompiledHeader: string | undefined;

  /** The programs behind the driver have flags of their own, so there an unknown word is no mistake of the user's. */
  readAll(words: readonly string[], isForDriver: boolean): void {
    for (let index = 0; index < words.length; ) {
      const word = words[index];
      const flag = flagAt(words, index);
      if (flag === undefined && isForDriver) refuseFlag(word, 'is not a compiler flag');
      if (flag === undefined && word.startsWith('-')) this.reading.warnings.push(flagProblems.unknown(word));
      if (flag?.length === 2 && flag.value === undefined) refuseFlag(word, 'needs a value');
      if (flag?.value === undefined && /^-[^=,]*\s|\s-[\w-]/.test(word))
        refuseFlag(word, 'is several flags: give each as a word of its own');
      if (flag !== undefined) this.read(flag, words.slice(index, index + flag.length).join(' '));
      index += flag?.length ?? 1;
    }
  }

  finish(): Reading {
    const { preprocessor, reading, precompiledHeader } = this;
    preprocessor.sysroot = this.headerSysroot ?? preprocessor.sysroot;
    // CMake also names the header itself.
    if (precompiledHeader !== undefined && preprocessor.includedFiles.length === 0)
      reading.warnings.push(
        flagProblems.unfollowed(precompiledHeader, 'declares types', 'name its header with -include'),
      );
    return reading;
  }

  private read(flag: Flag, written: string): void {
    const { reading } = this;
    const name = SYNONYMS[flag.name] ?? flag.name;
    const { value = '' } = flag;
    if (this.readForPreprocessor(name, value, written) || this.readForCpp(written.replace(' ', '='))) return;
    if (name === '-target' || name === '--target') {
      reading.target = value;
      reading.compiler = name === '-target' ? 'clang' : undefined;
    } else if (name === '-x') this.setLanguage(value, written);
    else if (name === '-std' || name === '-arch') reading.switches.push(`${name}=${value}`);
    else if (name === '-Xclang' || name === '-Xpreprocessor' || name === '-Xarch_host') this.handedOn.push(value);
    else if (name.startsWith('-Wp,')) this.handedOn.push(...name.split(',').slice(1));
    else if (name.startsWith('-Xarch_'))
      reading.warnings.push(flagProblems.unknown(written, 'is for one of several targets'));
    else if (name === '-include-pch') this.precompiledHeader = written;
    else if (/^-specs(?:=|$)/.test(name)) {
      const file = value || name.slice('-specs='.length);
      if (/nano(?:\.specs)?$/.test(file)) reading.preprocessor.usesNanoLibrary = true;
      if (!HARMLESS_SPECS.test(file))
        reading.warnings.push(flagProblems.unfollowed(written, 'can add flags and folders', 'see --cc'));
    } else if (UNFOLLOWED.test(name)) reading.warnings.push(flagProblems.unfollowed(written, 'changes what is read'));
    else if (flag.value === undefined && SWITCH.test(name)) reading.switches.push(name);
  }

  private readForPreprocessor(name: string, value: string, written: string): boolean {
    const { preprocessor } = this;
    if (name === '-I' && value === '-')
      this.reading.warnings.push(flagProblems.unfollowed(written, 'changes what is read', 'use -iquote'));
    else if (name in FOLDERS) this.addFolder(name, value);
    else if (name === '-D' || name === '-U') this.define(name === '-D', value, written);
    else if (name === '-include' || name === '-imacros') {
      if (/^$|["\r\n]/.test(value)) refuseFlag(written, 'needs a name that #include could take');
      (name === '-include' ? preprocessor.includedFiles : preprocessor.macroFiles).push(value);
    } else if (name === '-iprefix') this.prefix = value;
    else if (name === '--sysroot') preprocessor.sysroot = value || undefined;
    else if (name === '-isysroot') this.headerSysroot = value || undefined;
    else if (name === '-nostdinc') preprocessor.lacksCompilerHeaders = preprocessor.lacksSystemHeaders = true;
    else if (name === '-nostdlibinc') preprocessor.lacksSystemHeaders = true;
    else if (name === '-nobuiltininc') preprocessor.lacksCompilerHeaders = true;
    else if (name === '-undef') preprocessor.lacksPredefined = true;
    else return false;
    return true;
  }

  /** Says whether nothing is left of the flag for C. */
  private readForCpp(flag: string): boolean {
    const { reading } = this;
    const { cpp } = reading;
    const standard = CPP_STANDARD.exec(flag)?.[1];
    const library = /^--?stdlib=(lib(?:std)?c\+\+)$/.exec(flag)?.[1];
    const topic = CPP_SWITCH.exec(flag)?.[1];
    if (topic !== undefined) cpp.switches = [...cpp.switches.filter((each) => !each.endsWith(topic)), flag];
    if (library !== undefined) cpp.library = library === 'libc++' ? library : 'libstdc++';
    if (standard !== undefined) {
      cpp.standard = standard;
      reading.suggestsCpp = true;
    }
    if (!CHANGES_CLASSES.test(flag)) return standard !== undefined;
    reading.warnings.push(flagProblems.unfollowed(flag, 'changes the layout of C++ classes'));
    return true;
  }

  private addFolder(name: string, value: string): void {
    const [kind, start = ''] = FOLDERS[name];
    const path = (start === 'prefix' ? this.prefix : start) + value.replace(/^\$SYSROOT/, '=');
    this.preprocessor.folders.push({ kind, path, holdsFrameworks: /^-(?:F|iframework)/.test(name) });
  }

  private define(isDefined: boolean, text: string, written: string): void {
    const equals = isDefined ? text.indexOf('=') : -1;
    const name = equals < 0 ? text : text.slice(0, equals);
    if (!isMacroName(name)) refuseFlag(written, 'needs the name of a macro');
    this.preprocessor.defines.push([name, !isDefined ? null : equals < 0 ? '1' : text.slice(equals + 1)]);
  }

  private setLanguage(language: string, written: string): void {
    this.reading.suggestsCpp = false;
    this.reading.lang = language === 'none' ? undefined : language.includes('c++') ? 'c++' : 'c';
    if (!/^(?:none|c|c-header|cpp-output|c\+\+(?:-header|-cpp-output)?)$/.test(language))
      this.reading.warnings.push(flagProblems.unfollowed(written, 'asks for another language than C or C++'));
  }
}
