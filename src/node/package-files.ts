/** A file of the installed package. This module is two folders deep in it, as source and once built. */
export function packageFile(path: string): string {
  return `${__dirname}/../../${path}`;
}
