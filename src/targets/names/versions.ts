// The macros that a version in a target's name sets. scripts/oracles/check-names.ts holds them against Clang.

type Version = readonly number[];
type Macros = Record<string, string>;

/** Apple renumbered all its systems to this. What would have been each one's next version is another name for it. */
const APPLE_RENUMBERED = 26;
const AIX_RELEASES = [32, 41, 43, 50, 51, 52, 53, 61, 71, 72, 73];

function appleMacros(system: string | undefined, number: number): Macros {
  const stems = system === undefined ? ['OS'] : [system, 'OS'];
  return Object.fromEntries(stems.map((stem) => [`__ENVIRONMENT_${stem}_VERSION_MIN_REQUIRED__`, `${number}`]));
}

function apple(
  system: string | undefined,
  skipped: number,
  [major, minor = 0, patch = 0]: Version,
): Macros | undefined {
  if ((major > skipped && major < APPLE_RENUMBERED) || Math.max(major, minor, patch) > 99) return undefined;
  const isAlias = major === skipped && minor === 0 && patch === 0;
  return appleMacros(system, (isAlias ? APPLE_RENUMBERED : major) * 10_000 + minor * 100 + patch);
}

function macos([major, minor = 0, patch = 0]: Version): Macros | undefined {
  if (major < 10) return undefined;
  if (major === 10 && minor < 10) return appleMacros('MAC_OS_X', 1000 + minor * 10 + Math.min(patch, 9));
  return apple('MAC_OS_X', 16, major === 10 && minor === 16 && patch === 0 ? [11] : [major, minor, patch]);
}

/** Undefined for a version that the system never had. */
const KINDS = {
  macos,
  darwin: ([major]) => (major < 4 ? undefined : macos(major < 20 ? [10, major - 4] : [major + (major < 25 ? -9 : 1)])),
  ios: (version) => apple('IPHONE_OS', 19, version),
  tvos: (version) => apple('TV_OS', 19, version),
  watchos: (version) => apple('WATCH_OS', 12, version),
  visionos: (version) => apple(undefined, 3, version),
  android: ([level]) => ({ __ANDROID_MIN_SDK_VERSION__: `${level}`, __ANDROID_API__: '__ANDROID_MIN_SDK_VERSION__' }),
  freebsd: ([major]) => ({ __FreeBSD__: `${major}`, __FreeBSD_cc_version: `${major * 100_000 + 1}` }),
  msvc: ([major, minor = 0, build = 0]) =>
    major < 12 || major > 29
      ? undefined
      : { _MSC_VER: `${major * 100 + minor}`, _MSC_FULL_VER: `${(major * 100 + minor) * 100_000 + build}` },
  aix: ([major, minor = 0]) =>
    Object.fromEntries(AIX_RELEASES.filter((each) => each <= major * 10 + minor).map((each) => [`_AIX${each}`, '1'])),
  // Only Zig spells this version, and it passes this macro.
  glibc: ([major, minor]) => (major === 2 && minor !== undefined ? { __GLIBC_MINOR__: `${minor}` } : undefined),
  unused: () => ({}),
} satisfies Record<string, (version: Version) => Macros | undefined>;

export type VersionKind = keyof typeof KINDS;

export function versionMacros(kind: VersionKind, version: Version): Macros | undefined {
  return KINDS[kind](version);
}
