// Spells a target's options as its compiler's own flags.

import type { Target } from './abi';
import { ABIS, TARGET_ENTRIES } from './catalog';

export function compilerFlags({ abi, compiler, entry, pack, flags: given }: Target): string[] {
  const usual = ABIS[TARGET_ENTRIES[entry].abis[compiler] ?? ''];
  const flags: string[] = [...(given?.layoutWords ?? [])];
  if (abi.shortEnums !== usual.shortEnums) flags.push(abi.shortEnums ? '-fshort-enums' : '-fno-short-enums');
  if (abi.msBitFields !== usual.msBitFields) flags.push(abi.msBitFields ? '-mms-bitfields' : '-mno-ms-bitfields');
  if (pack !== 0) flags.push(compiler === 'msvc' ? `/Zp${pack}` : `-fpack-struct=${pack}`);
  return flags;
}

/** The target as `--target` takes it. The compiler is named only where it is not the default. */
export function targetLabel({ name, typedName = name, compiler, entry }: Target): string {
  return compiler === TARGET_ENTRIES[entry].default ? typedName : `${typedName}:${compiler}`;
}
