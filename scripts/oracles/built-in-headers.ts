// Compares the macros of our built-in headers with those of a compiler's own.

import { type Compiler, layout, verify } from '../../src';
import { macrosOf, preprocess } from './macros';

const HEADERS = 'float iso646 limits stdalign stdarg stdatomic stdbool stddef stdint stdnoreturn'.split(' ');
const FREESTANDING = ['-ffreestanding', '-D_LIBC_LIMITS_H_'];
/** The compiler's private names, and those of the decimal floating types, which we refuse. */
const LEFT_OUT = /^(?:_|DEC(?:\d+)?_)/;
const INTEGER =
  /^(?!.*_C$|(?:FLT|DBL|LDBL)_(?:(?:NORM_|TRUE_)?M(?:AX|IN)|EPSILON|SNAN|ROUNDS)$|INFINITY|NAN|NULL|ATOMIC_(?:FLAG|VAR))[A-Z]/;

/** A record whose layout shows a macro's type and value, in the language and in an `#if`. */
function probe(name: string): string {
  const bytes = [0, 8, 16, 24, 32, 56].map(
    (shift) => `char at${shift}[((unsigned long long)(${name}) >> ${shift} & 0xff) + 1];`,
  );
  return `struct of_${name} { char size[sizeof(${name})]; char sign[((${name}) * 0 - 1 < 0) + 1]; ${bytes.join(' ')}
#if (${name}) > 0\nchar positive[2];\n#elif (${name}) * 0 - 1 < 0\nchar is_signed[3];\n#endif\nchar end; };\n`;
}

/** Returns the count of macros, and what is wrong with them. */
export async function compareBuiltInHeaders(
  target: string,
  compiler: Compiler,
  cc: readonly string[],
  standard: string,
): Promise<{ macros: number; problems: string[] }> {
  const command = [...cc, ...FREESTANDING, `-std=${standard}`];
  const predefined = macrosOf(command);
  const defines = { __STDC_VERSION__: predefined.get('__STDC_VERSION__')?.trim() ?? '' };
  const options = { target, compiler, lang: 'c', flags: FREESTANDING, defines, onDiagnostic: (): void => {} } as const;
  const includes = HEADERS.map((header) => `#include <${header}.h>\n`).join('');
  const names = [...macrosOf(command, includes).keys()].filter((name) => !predefined.has(name) && !LEFT_OUT.test(name));

  const tests = names.map((name) => `#ifndef ${name}\ntypedef int lacks_${name};\n#endif\n`);
  const problems = layout(includes + tests.join(''), options).types.map(({ name }) => name.replace('_', ' '));
  // Some of Clang's own macros end in a name that it does not define for the target.
  const expansions = preprocess(command, `${includes}${names.map((name) => `@${name}_ ${name}\n`).join('')}`);
  const isBroken = (name: string): boolean => new RegExp(`@${name}_ .*__[A-Z]`).test(expansions);
  // The fast integers are the C library's, which a freestanding Clang knows nothing of.
  const valued = names.filter(
    (name) =>
      INTEGER.test(name) &&
      !isBroken(name) &&
      !(compiler === 'clang' && name.includes('FAST')) &&
      !problems.includes(`lacks ${name}`),
  );
  const onDiagnostic = ({ message, severity }: { message: string; severity: string }): void => {
    if (severity === 'error') problems.push(message);
  };
  const result = await verify(includes + valued.map(probe).join(''), {
    ...options,
    cc: command,
    shrink: 0,
    onDiagnostic,
  });
  for (const { name, differences } of result.mismatches)
    problems.push(`${name} differs at ${differences.at(-1)?.subject}`);
  for (const { name, reason } of [...result.refused, ...result.unchecked]) problems.push(`${name}: ${reason}`);
  return { macros: names.length, problems };
}
