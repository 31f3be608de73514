// Names the machine that this runs on.

const LINUX: Readonly<Record<string, string>> = {
  x64: 'x86_64-unknown-linux-gnu',
  ia32: 'i686-unknown-linux-gnu',
  arm64: 'aarch64-unknown-linux-gnu',
  arm: 'armv7-unknown-linux-gnueabihf',
  ppc64: 'powerpc64le-unknown-linux-gnu',
  s390x: 's390x-unknown-linux-gnu',
  riscv64: 'riscv64-unknown-linux-gnu',
  loong64: 'loongarch64-unknown-linux-gnu',
  mips: 'mips-unknown-linux-gnu',
  mipsel: 'mipsel-unknown-linux-gnu',
};

const HOSTS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  linux: LINUX,
  darwin: { x64: 'x86_64-apple-macosx', arm64: 'aarch64-apple-macosx' },
  win32: { x64: 'x86_64-pc-windows-msvc', ia32: 'i686-pc-windows-msvc', arm64: 'aarch64-pc-windows-msvc' },
  android: {
    x64: 'x86_64-linux-android',
    ia32: 'i686-linux-android',
    arm64: 'aarch64-linux-android',
    arm: 'armv7-none-linux-android',
  },
  freebsd: { x64: 'x86_64-unknown-freebsd', ia32: 'i686-unknown-freebsd', arm64: 'aarch64-unknown-freebsd' },
  openbsd: { x64: 'x86_64-unknown-openbsd', ia32: 'i686-unknown-openbsd', arm64: 'aarch64-unknown-openbsd' },
  netbsd: { x64: 'x86_64-unknown-netbsd', arm64: 'aarch64-unknown-netbsd' },
  sunos: { x64: 'x86_64-pc-solaris' },
  aix: { ppc64: 'powerpc64-ibm-aix' },
};

/** Without the vendor and the processor's extensions, which have no bearing on the system's headers. */
function systemOf(name: string): string {
  return name
    .replace(/-(?:unknown|pc|uwp|win7)-/, '-')
    .replace(/^i386/, 'i686')
    .replace(/^thumbv7neon/, 'armv7')
    .replace(/^riscv64\w+/, 'riscv64');
}

/** Whether a target with these names is this machine. */
export function isHost(names: readonly string[]): boolean {
  const host = systemOf(hostTargetName() ?? '');
  return names.some((name) => systemOf(name) === host);
}

/** A page should give every visitor the same numbers, so it does not ask what their machine is. */
const IN_A_BROWSER = LINUX.x64;

/** Undefined on a machine that no target describes. */
export function hostTargetName(): string | undefined {
  // A bundler may give a page a stand-in for `process`.
  const { process } = globalThis;
  return process?.versions?.node === undefined ? IN_A_BROWSER : HOSTS[process.platform]?.[process.arch];
}
