// Which language an input is in.

import type { Disk } from '../base/disk';
import type { Language, Source, SourceOptions, TargetOptions, TypeSelection } from '../base/options';
import { languageIn } from '../targets/compiler-flags';
import { hasFlags } from '../targets/resolve';

/** Of the flags, only `-x` and C++'s `-std` are about the input. The rest come with the target. */
export interface InputOptions extends SourceOptions, TypeSelection, Pick<TargetOptions, 'flags'> {
  /** Set where all the inputs of a core have the same options, and included files need be read only once. */
  keepsHeaders?: boolean;
  /** Set for an input without a name, whose text is not the layout language's. */
  isHeader?: boolean;
  /** Set where orders will be proposed, for which a front end keeps more of what it reads. */
  reorder?: boolean;
  /** By path: text that takes the place of an included file's. */
  editedFiles?: ReadonlyMap<string, Uint8Array | undefined>;
  /** Set where the caller uses only the types of `type`, so that an error in another is just a warning. */
  usesOnlyAskedTypes?: boolean;
  /** Set where `allTypes` is to leave out those of the built-in headers. */
  hidesBuiltInTypes?: boolean;
  /** Where included files come from, in place of the host's disk. */
  disk?: Disk;
}

/** The names of the only types that the caller will use. It is empty if any may be used. */
export function soleTypesOf({ type = [], usesOnlyAskedTypes }: InputOptions): readonly string[] {
  return usesOnlyAskedTypes ? [type].flat() : [];
}

export const CPP_NAME = /\.(?:[chit](?:pp|xx|\+\+)|cc|hh|ii|ino|inl|tcc)$/i;
/** No C++ starts so, and a layout file may have any name. */
const OPENS_AS_LAYOUT = /^(?:\s|\/\/.*\n)*(?:const\s+)?\w+\s*=/;

function flagged({ flags }: InputOptions): ReturnType<typeof languageIn> {
  return hasFlags(flags) ? languageIn(flags) : {};
}

export function languageOf(options: InputOptions, source: Source): Language {
  const { lang, fileName = '', isHeader } = options;
  if (lang !== undefined) return lang;
  const { lang: asked, suggestsCpp } = flagged(options);
  if (asked !== undefined) return asked;
  if (isHeader || /\.[hci]$/i.test(fileName)) return suggestsCpp && mayBeCpp(options) ? 'c++' : 'c';
  if (!suggestsCpp && !CPP_NAME.test(fileName)) return 'layout';
  const opening = typeof source === 'string' ? source.slice(0, 4096) : String.fromCharCode(...source.subarray(0, 4096));
  return OPENS_AS_LAYOUT.test(opening) ? 'layout' : 'c++';
}

/** Whether an input that is taken for C may turn out to be C++. */
export function mayBeCpp(options: InputOptions): boolean {
  return options.lang === undefined && flagged(options).lang === undefined && !options.fileName?.endsWith('.c');
}
