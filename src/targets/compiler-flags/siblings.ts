// The flags that make one target into another: `-m32` on x86-64 Linux is i686 Linux.

import type { Target } from '../abi';
import { TARGET_ENTRIES } from '../catalog';

interface Move {
  flag: RegExp;
  /** A part of the name, and what may stand for it, best first. */
  from: RegExp;
  to: readonly string[];
}

/** To another size of pointer. Everything is then the other target's. */
const TO_OTHER_MODEL: readonly Move[] = [
  { flag: /^-m(?:32|16)$/, from: /^x86_64h?(.*?)(?:x32)?$/, to: ['i686$1', 'i386$1'] },
  { flag: /^-m64$/, from: /^(?:i\d86|x86_64(?=.*x32$))(.*?)(?:x32)?$/, to: ['x86_64$1'] },
  { flag: /^-mx32$/, from: /^(?:i\d86|x86_64)(.*-gnu)$/, to: ['x86_64$1x32'] },
  { flag: /^-m(?:aix)?32$/, from: /^(powerpc|sparc)(?:64|v9)-/, to: ['$1-'] },
  { flag: /^-m(?:aix)?64$/, from: /^(powerpc|sparc)-/, to: ['$164-'] },
  { flag: /^-m32$/, from: /^(wasm|riscv)64/, to: ['$132'] },
  { flag: /^-m64$/, from: /^(wasm|riscv)32/, to: ['$164'] },
  { flag: /^-mabi=ilp32$/, from: /^aarch64.*-gnu$/, to: ['$&_ilp32'] },
  { flag: /^-mabi=lp64$/, from: /_ilp32$/, to: [''] },
  { flag: /^-m(?:abi=o?)?32$/, from: /^mips(isa)?64(.*?)(?:abi64)?$/, to: ['mips$2', 'mips$132$2'] },
  { flag: /^-m(?:abi=n?)?64$/, from: /^mips(?!64|isa64)(?:(isa)32)?(.*)/, to: ['mips$164$2abi64'] },
  { flag: /^-(?:EB|mbig-endian)$/, from: /^bpfel/, to: ['bpfeb'] },
  { flag: /^-(?:EL|mlittle-endian)$/, from: /^bpfeb/, to: ['bpfel'] },
];

/** The same, but the flag has more to say there. */
const TO_OTHER_REGISTERS: readonly Move[] = [
  { flag: /^-m(?:arch=rv\D*32|abi=ilp32)/, from: /^riscv64\w*/, to: ['riscv32', 'riscv32gc', 'riscv32imac'] },
  { flag: /^-m(?:arch=rv(?:\D\d\d[su])?64|abi=lp64)/, from: /^riscv32\w*/, to: ['riscv64', 'riscv64gc'] },
];

const BIG = /^-(?:EB|mbig(?:-endian)?)$/;
const LITTLE = /^-(?:EL|mlittle(?:-endian)?)$/;

/** To a target that has the right name and C library. The compiler keeps the processor that it was built for. */
const TO_OTHER_NAME: readonly Move[] = [
  { flag: BIG, from: /^aarch64-/, to: ['aarch64_be-'] },
  { flag: LITTLE, from: /^aarch64_be-/, to: ['aarch64-'] },
  { flag: BIG, from: /^arm(?!eb|64)/, to: ['armeb'] },
  { flag: BIG, from: /^arm(?:v\w+)?(?:-unknown)?-linux/, to: ['armeb-unknown-linux'] },
  { flag: LITTLE, from: /^armeb/, to: ['arm'] },
  { flag: BIG, from: /^(mips\w*)el-|^(powerpc64)le-/, to: ['$1$2-'] },
  { flag: LITTLE, from: /^mips\w*(?<!el)(?=-)/, to: ['$&el'] },
  { flag: LITTLE, from: /^powerpc64-/, to: ['powerpc64le-'] },
  { flag: /^-m(?:float-abi=hard|hard-float)$/, from: /eabi$/, to: ['eabihf'] },
  { flag: /^-m(?:float-abi=soft(?:fp)?|soft-float)$/, from: /eabihf$/, to: ['eabi'] },
];

type Place = Pick<Target, 'name' | 'entry' | 'compiler'>;

function moved(place: Place, flag: string, moves: readonly Move[]): Place | undefined {
  const { name: own, compiler } = place;
  for (const name of [own, ...TARGET_ENTRIES[place.entry].names]) {
    for (const { from, to } of moves.filter((move) => move.flag.test(flag) && move.from.test(name))) {
      for (const other of to.map((part) => name.replace(from, part))) {
        const entry = TARGET_ENTRIES.findIndex(({ names, abis }) => names.includes(other) && compiler in abis);
        if (entry >= 0) return { name: other, entry, compiler };
      }
    }
  }
  return undefined;
}

/** The name of the target whose facts the flags start from. It takes out those that have no more to say. */
export function startingName(target: Place, switches: string[]): string {
  let place = target;
  for (const flag of [...switches]) {
    const other = moved(place, flag, TO_OTHER_MODEL);
    if (other !== undefined) switches.splice(switches.indexOf(flag), 1);
    place = other ?? moved(place, flag, TO_OTHER_REGISTERS) ?? place;
  }
  return place.name;
}

export function finalPlace({ name, entry, compiler }: Place, switches: readonly string[]): Place {
  return switches.reduce((place, flag) => moved(place, flag, TO_OTHER_NAME) ?? place, { name, entry, compiler });
}
