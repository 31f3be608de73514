// What the preprocessor cannot know, and which tokens that puts in doubt.

import { type Doubt, doubts, Weight, weightier } from '../doubt';
import type { SourceFile } from '../sources';
import type { Token } from '../tokens/token';
import type { Word } from '../tokens/words';
import type { PackChange } from './pack';
import { isPredefinedAnywhere } from './predefined';
import type { Preprocessor } from './preprocessor';

/** What other compilers, other languages and tools define. No header does. */
const SET_BY_TOOLS = new RegExp(
  `^(?:__(?:cplusplus|STDC|OBJC|ASSEMBL|has_|is_|KERNEL__|CHECKER__|STRICT_ANSI__|SANITIZE_|OPTIMIZE|CUDA|OPENCL|INTELLISENSE__
  |cppcheck|COVERITY__|clang_analyzer__|DOXYGEN|CC_ARM|ARMCC_|ICC|IAR_|TI_|TASKING__|CSMC__|CWCC__|MWERKS__|ghs__|HIGHC__|XC|SDCC
  |BORLANDC__|TURBOC__|CODEGEARC__|WATCOMC__|DMC__|TINYC__|INTEL_|SUNPRO_|IBMC|xlc|xlC|HP_cc|HP_aCC|DECC|PGI|NVCC__|MVS__|PASE__|OS2__
  |OS400__|VMS|hpux|sgi|osf__|QNX|BEOS__|SYMBIAN32__|DJGPP__|MSDOS__|ia64|alpha|hppa|sh__|sun|GNU__)
  |_(?:M_|MSC_|MSVC_|ARCH_|WIN(?:16|32|64|32_WCE)$|I?LP(?:32|64)$|AIX$|CRAY|lint$)|DOXYGEN|SWIG$|RC_INVOKED$|Q_MOC_RUN$)`.replace(
    /\s/g,
    '',
  ),
);
/** Of a program's own macros, these are the ones that change the layout of a C library's types. */
const WIDENS_LIBRARY_TYPES = /^_(?:FILE_OFFSET|TIME)_BITS$/;

export class Unknowns {
  /** Goes on the next token, and on the rest of the macro use that it is from. */
  pending: Doubt | undefined = undefined;
  /** Goes on every token, while a branch is read that may not be the compiler's. */
  branch: Doubt | undefined = undefined;
  /** The doubt about the text which the directive in hand has skipped. */
  skipped: Doubt | undefined = undefined;
  inCondition = false;
  /** Macros that, in a branch not taken, would have been a `#pragma pack`. */
  readonly packingMacros = new Map<Word, PackChange>();
  private missingHeader: string | undefined = undefined;
  private missesOwnHeader = false;
  private missesLibraryHeader = false;
  /** Names that were undefined on purpose: since the last missing include, and on the command line. */
  private readonly undefinedSince = new Set<Word>();
  private readonly undefinedByUser = new Set<Word>();

  constructor(private readonly preprocessor: Preprocessor) {}

  /** The doubt that a directive or a pragma is under. */
  get inForce(): Doubt | undefined {
    return weightier(this.branch, this.pending?.weight === Weight.Gap ? undefined : this.pending);
  }

  raise(doubt: Doubt | undefined): void {
    this.pending = weightier(this.pending, doubt);
  }

  /** The pending doubt, for a token that is being handed on. */
  take(): Doubt | undefined {
    const { pending } = this;
    if (pending?.weight === Weight.Gap || !this.preprocessor.expander.isInMacro) this.pending = undefined;
    return pending;
  }

  /** For a use of a word whose macro, or lack of one, is in doubt. */
  meet(word: Word, doubt: Doubt): void {
    this.raise(doubt);
    const change = this.packingMacros.get(word);
    if (change !== undefined && !this.inCondition) this.preprocessor.pack.mayHaveChanged(change, doubt);
  }

  noteMissing(header: string, isAngled: boolean, from: SourceFile): void {
    // A project's own header is the likelier to hold its settings.
    if (!isAngled || !this.missesOwnHeader) this.missingHeader = header;
    this.missesOwnHeader ||= !isAngled;
    this.missesLibraryHeader ||= this.isInLibrary(from);
    this.undefinedSince.clear();
  }

  /** For `#define` and `#undef`. */
  noteSet(word: Word, byUser: boolean): void {
    word.doubt = this.branch;
    if (word.macro !== undefined || word.doubt !== undefined) return;
    if (byUser) this.undefinedByUser.add(word);
    else if (this.missingHeader !== undefined) this.undefinedSince.add(word);
  }

  /** For a name that a condition reads without expanding it. */
  read({ word, position }: Token): void {
    if (word === undefined) return;
    if (word.doubt !== undefined) this.raise(word.doubt);
    if (word.macro !== undefined || this.undefinedByUser.has(word)) return;
    const { targetPragma } = this.preprocessor.pragmas.gccOptions.current;
    const { library, directives } = this.preprocessor;
    // GCC's intrinsics headers test these only to choose their next such pragma.
    if (targetPragma !== undefined && /^__[A-Z]/.test(word.text) && !directives.file.isSystem) this.raise(targetPragma);
    if (this.missingHeader !== undefined && this.mayBeInMissingHeader(word))
      this.raise(doubts.undefinedMacro(position, word.text, this.missingHeader));
    if (library !== undefined && !directives.file.isBuiltIn)
      this.raise(library.doubtAboutUndefined(word.text, position));
  }

  /** For a macro by which the program configures the built-in library. */
  doubtAboutSetting(word: Word, position: number): Doubt | undefined {
    const isSettled = word.macro !== undefined || this.undefinedByUser.has(word) || this.undefinedSince.has(word);
    if (word.doubt !== undefined || isSettled || this.missingHeader === undefined) return word.doubt;
    return doubts.undefinedMacro(position, word.text, this.missingHeader);
  }

  private isInLibrary({ isSystem, searchIndex }: SourceFile): boolean {
    return (
      isSystem ||
      (searchIndex >= 0 && searchIndex === this.preprocessor.includes.realLibraryIndex(this.preprocessor.target))
    );
  }

  private mayBeInMissingHeader(word: Word): boolean {
    const { directives, words, target } = this.preprocessor;
    const { text } = word;
    if (directives.file.isBuiltIn || this.undefinedSince.has(word)) return false;
    // The C library's reserved names are its own to define, so they are unknown only if a part of it is missing.
    if (text.startsWith('_') && !this.missesLibraryHeader && this.isInLibrary(directives.file))
      return WIDENS_LIBRARY_TYPES.test(text) && target.abi.scalars.long[0] < 64;
    if (/^(?:WIN32|WIN64|_WINDOWS)$/.test(text)) return words.get('_WIN32').macro !== undefined;
    return !SET_BY_TOOLS.test(text) && !(text.startsWith('__') && isPredefinedAnywhere(text));
  }
}
