// Turns rustc's description of a target into the flags that make Clang compile for it.

import { execFileSync } from 'node:child_process';

export interface RustSpec {
  arch: string;
  'llvm-target': string;
  'target-pointer-width': number;
  'target-endian'?: string;
  'llvm-abiname'?: string;
  os?: string;
  abi?: string;
  vendor?: string;
  cpu?: string;
  features?: string;
}

function rustc(...words: string[]): string {
  return execFileSync('rustc', words, { encoding: 'utf8', env: { ...process.env, RUSTC_BOOTSTRAP: '1' } });
}

export function rustSpecs(): Record<string, RustSpec> {
  return JSON.parse(rustc('-Z', 'unstable-options', '--print', 'all-target-specs-json'));
}

const AS_UEFI = '-D__UEFI__ -U_WIN32 -U_WIN64';

/** rustc borrows the triple of a system with the same calling convention. For C, the system's macros matter too. */
const TRIPLES: Readonly<Record<string, string>> = {
  'aarch64-unknown-uefi': `aarch64-unknown-windows ${AS_UEFI}`,
  'i686-unknown-uefi': `i686-unknown-windows-gnu ${AS_UEFI} -UWIN32 -U__WIN32 -U__WIN32__ -UWINNT -U__WINNT -U__WINNT__ -U__MINGW32__ -U__MSVCRT__`,
  'x86_64-unknown-uefi': 'x86_64-unknown-uefi',
  'armv7-rtems-eabihf': 'armv7-rtems-eabihf',
  's390x-unknown-none-softfloat': 's390x-unknown-none',
  'wasm32-wali-linux-musl': 'wasm32-linux-muslwali',
  'wasm32-wasip1-threads': 'wasm32-wasip1 -pthread',
  'powerpc-wrs-vxworks-spe': 'powerpc-wrs-vxworks -mspe',
  'amdgcn-amd-amdhsa': 'amdgcn-amd-amdhsa -nogpulib -mcpu=gfx900',
  'nvptx64-nvidia-cuda': 'nvptx64-nvidia-cuda -S',
};

function tripleOf(name: string, spec: RustSpec): string {
  if (name in TRIPLES) return TRIPLES[name];
  if (spec.os === 'vxworks') return name;
  if (spec.vendor !== 'apple') return spec['llvm-target'].replace(/spe$/, ' -mspe');
  const [, version] = rustc('--target', name, '--print', 'deployment-target').trim().split('=');
  return spec['llvm-target'].replace(/-apple-[a-z]+/, `$&${version}`);
}

/** The first of these that a spec has is its floating-point unit. */
const ARM_UNITS = Object.entries({
  'fp-armv8d16sp': 'fpv5-sp-d16',
  vfp4d16sp: 'fpv4-sp-d16',
  vfp4: 'neon-vfpv4',
  neon: 'neon',
  vfp3d16: 'vfpv3-d16',
  vfp3: 'vfpv3',
  vfp2: 'vfpv2',
});

const X86_FLAGS: Readonly<Record<string, string>> = {
  cmpxchg16b: 'cx16',
  lahfsahf: 'sahf',
  rdrand: 'rdrnd',
  pclmulqdq: 'pclmul',
};

/** Flags for the CPU, its features and the ABI. For ARM and RISC-V, GCC spells them the same way. */
function cpuFlags(spec: RustSpec): string[] {
  const { arch, cpu = 'generic', 'llvm-abiname': abi } = spec;
  const features = spec.features?.split(',') ?? [];
  const has = (feature: string): boolean => features.includes(`+${feature}`);
  const when = (holds: boolean, ...flags: string[]): string[] => (holds ? flags : []);
  const cpuAs = (flag: string): string[] => when(cpu !== 'generic', `${flag}=${cpu}`);
  const switches = (names: Readonly<Record<string, string>> = {}): string[] =>
    features
      .filter((feature) => !/soft-float|lvi-/.test(feature))
      .map((feature) => `-m${feature[0] === '-' ? 'no-' : ''}${names[feature.slice(1)] ?? feature.slice(1)}`);
  switch (arch) {
    case 'riscv32':
    case 'riscv64': {
      const letters = [...'mafdcbv'].filter(has).join('');
      const named = ['zicsr', 'zifencei'].filter(has).map((extension) => `_${extension}`);
      const isa = has('rva23u64') ? 'rva23u64' : `rv${arch.slice(5)}${has('e') ? 'e' : 'i'}${letters}${named.join('')}`;
      return [`-march=${isa}`, `-mabi=${abi}`];
    }
    case 'arm': {
      const version = ['v5te', 'v6', 'v6k'].find(has) ?? (has('v8') ? 'v8-a+crc' : undefined);
      const unit = ARM_UNITS.find(([feature]) => has(feature))?.[1];
      return [
        ...cpuAs('-mcpu'),
        ...when(version !== undefined, `-march=arm${version}`),
        ...when(has('thumb-mode') || spec['llvm-target'].startsWith('thumb'), '-mthumb'),
        ...when(unit !== undefined, `-mfpu=${unit}`),
        ...when(has('soft-float'), '-mfloat-abi=soft'),
        ...when(has('strict-align'), '-mno-unaligned-access'),
      ];
    }
    case 'aarch64': {
      // Apple's cores are named as a feature where that says more than the CPU.
      if (spec.vendor === 'apple') return [`-mcpu=${has('apple-a16') ? 'apple-a16' : cpu}`];
      const extensions = ['crc', 'crypto', 'aes', 'sha2'].filter(has).map((extension) => `+${extension}`);
      if (spec.abi === 'softfloat') extensions.push('+nofp');
      return [
        ...when(has('v8r') || extensions.length > 0, `-march=armv8-${has('v8r') ? 'r' : 'a'}${extensions.join('')}`),
        ...when(spec.abi === 'softfloat', '-mabi=aapcs-soft'),
        ...when(has('strict-align'), '-mstrict-align'),
      ];
    }
    case 'x86':
    case 'x86_64':
      return [...cpuAs('-march'), ...switches(X86_FLAGS)];
    case 'mips':
    case 'mips32r6':
    case 'mips64':
    case 'mips64r6':
      return [...cpuAs('-march'), ...['soft-float', 'single-float'].filter(has).map((feature) => `-m${feature}`)];
    case 'loongarch32':
    case 'loongarch64':
      return [`-mabi=${abi}`, `-mfpu=${has('d') ? 64 : 'none'}`, has('lsx') ? '-mlsx' : '-mno-lsx'];
    case 'powerpc64':
      return [...cpuAs('-mcpu'), ...when(abi !== undefined, `-mabi=${abi}`)];
    case 's390x':
      return [...cpuAs('-march'), ...when(has('soft-float'), '-msoft-float')];
    case 'sparc':
    case 'sparc64':
      // Clang has no name for the first SPARC, and its default is as near as it gets.
      return [...when(cpu !== 'v7', `-mcpu=${cpu}`), '-fintegrated-as'];
    case 'wasm32':
    case 'wasm64':
      return [...cpuAs('-mcpu'), ...switches()];
    case 'm68k':
    case 'hexagon':
      return cpuAs('-mcpu');
    default:
      return [];
  }
}

export function clangFlags(name: string, spec: RustSpec): string {
  return [`--target=${tripleOf(name, spec)}`, ...cpuFlags(spec)].join(' ');
}
