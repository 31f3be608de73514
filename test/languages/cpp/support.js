import { readC } from '../../support/library';

export const CPP = { lang: 'c++' };

/** Reads C++, and goes on after errors. */
export function readCpp(source, options = {}) {
  return readC(source, { ...CPP, ...options });
}

export const clangFor = (target, flags = []) => ({
  target: `${target}:clang`,
  cc: ['clang-22', `--target=${target}`],
  flags,
});
