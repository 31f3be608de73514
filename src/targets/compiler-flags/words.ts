// Which words are flags of GCC or Clang, and which of them take the next word as their value.

function wordSet(text: string): ReadonlySet<string> {
  return new Set(text.trim().split(/\s+/));
}

/** The value follows in the same word, or is the next one. Longer names come before those that they start with. */
const JOINED_OR_SEPARATE =
  `-include -imacros -isystem-after -isystem -iquote -idirafter -isysroot -iframeworkwithsysroot -iframework
  -iprefix -iwithprefixbefore -iwithprefix -iwithsysroot -imultilib -imultiarch -ivfsoverlay -cxx-isystem -stdlib++-isystem
  -MF -MT -MQ -MJ -D -U -I -F -L -l -B -T -G -A -x`.split(/\s+/);

/** The value is the next word or, where the name has two dashes, may follow `=`. */
const SEPARATE = wordSet(`-target --target --sysroot --std --specs -specs --param --config -arch -o -u -e -z -framework
  -weak_framework -include-pch -mllvm -mthread-model -meabi -Xclang -Xpreprocessor -Xassembler -Xlinker -Xanalyzer -aux-info
  -dumpbase -dumpbase-ext -dumpdir -wrapper -resource-dir -gcc-toolchain --gcc-toolchain -install_name -rpath -undefined
  -current_version -compatibility_version -exported_symbols_list -index-store-path -index-unit-output-path
  -serialize-diagnostics --serialize-diagnostics -dependency-file -working-directory -darwin-target-variant
  --include-directory --define-macro --undefine-macro --imacros --language`);

const PLAIN =
  wordSet(`-c -S -E -P -C -CC -H -w -s -r -p -pg -v -M -MM -MD -MMD -MP -MG -MV -EB -EL -ansi --ansi -pipe --pipe
  -pedantic --pedantic -pedantic-errors --pedantic-errors -pthread -pthreads -undef -trigraphs -traditional -traditional-cpp
  -nostdinc -nostdinc++ -nostdlibinc -nobuiltininc -nostdlib -nostdlib++ -nostartfiles -nodefaultlibs -nolibc --no-standard-includes
  -shared -rdynamic -pie -no-pie -nopie -symbolic -dynamic -dynamiclib -bundle -dead_strip -emit-llvm -time -remap -coverage --coverage
  -integrated-as -no-integrated-as -no-integrated-cpp -canonical-prefixes -no-canonical-prefixes -pass-exit-codes --no-warnings
  --no-default-config --start-no-unused-arguments --end-no-unused-arguments -dM -dD -dN -dI -dU -dA -dp -dP`);

const FAMILIES =
  /^(?:-[fmgWRQ].|-[gWO]$|-O[\dsgzf]|-static|-shared-|--?save-temps|--?(?:std|stdlib|rtlib|unwindlib|specs)=|--(?:ld-path|gcc-install-dir|driver-mode|(?:no-)?system-header-prefix)=|@.)/;

export interface Flag {
  /** Without the value, if the flag is one that can take the next word. Otherwise the whole word. */
  readonly name: string;
  /** Undefined if the flag takes none, or if it is missing. */
  readonly value: string | undefined;
  /** How many words it takes, even if there are fewer. */
  readonly length: number;
}

export function flagAt(words: readonly string[], index: number): Flag | undefined {
  const word = words[index];
  if (SEPARATE.has(word) || JOINED_OR_SEPARATE.includes(word) || word.startsWith('-Xarch_'))
    return { name: word, value: words[index + 1], length: 2 };
  const [beforeEquals] = word.split('=', 1);
  if (word.startsWith('--') && SEPARATE.has(beforeEquals))
    return { name: beforeEquals, value: word.slice(beforeEquals.length + 1), length: 1 };
  const name = JOINED_OR_SEPARATE.find((each) => word.startsWith(each));
  if (name !== undefined) return { name, value: word.slice(name.length), length: 1 };
  return PLAIN.has(word) || FAMILIES.test(word) ? { name: word, value: undefined, length: 1 } : undefined;
}

/**
 * How many words the compiler flag at `index` takes, or 0 if there is none. `@FILE` counts as one. A command tries
 * its own options first, since `-o` and `--target` are compilers' too.
 */
export function flagLength(words: readonly string[], index: number): number {
  return flagAt(words, index)?.length ?? 0;
}

/** As `-D` takes it, with any parameters. */
export function isMacroName(name: string): boolean {
  return /^[A-Za-z_$][\w$]*(?:\([\w$,. ]*\))?$/.test(name);
}
