// Our own stand-ins for the types of the standard library, as C++. A size that was read from the real library is the
// macro `__lw_NAME`, and `__lw_opaque` makes a type of it.

import type { StandardLibrary } from '../../../targets/abi';
import { containers } from './containers';
import { structures } from './structures';
import { each, opaque, requirement } from './text';
import { traits } from './traits';

/** Programs derive from these, so each is a class with a vtable, and only what it adds to its base is opaque. */
function exception(name: string, head: string): string {
  return `class ${name} ${head}
#ifdef __lw_${name}_adds
  __lw_opaque(__lw_${name}_adds) __lw_data;
#elif !defined __lw_vector
  ${requirement('false', 'an exception, with this target and its flags,')}
#endif
};`;
}

const EXCEPTIONS = `
${exception('exception', '{ virtual ~exception();')}
${each('logic_error runtime_error', (name) => exception(name, ': public exception {'))}
${each('bad_alloc bad_cast', (name) => `class ${name} : public exception {};`)}
${each('domain_error invalid_argument length_error out_of_range', (name) => `class ${name} : public logic_error {};`)}
${each('range_error overflow_error underflow_error', (name) => `class ${name} : public runtime_error {};`)}`;

export function modelsOf(library: StandardLibrary, year: number): string {
  return `namespace std {${[traits(), structures(library, year), containers(year), EXCEPTIONS].join('\n')}\n}`;
}

const WRAPPED: Readonly<Record<string, string>> = {
  mutex: 'pthread_mutex_t',
  recursive_mutex: 'pthread_mutex_t',
  condition_variable: 'pthread_cond_t',
  thread: 'pthread_t',
};

/** Where there are POSIX threads, each of these wraps one of the C library's types. MinGW has several kinds of thread. */
export function threadModels(library: StandardLibrary): string {
  const names = Object.keys(WRAPPED).join(' ');
  if (library === 'microsoft')
    return `namespace std {\n${each(names, (name) => `class ${name} ${opaque(name, name)}`)}\n}`;
  return `#if (defined __unix__ || defined __APPLE__) && !defined _WIN32 && __has_include(<pthread.h>)
#include <pthread.h>
namespace std {\n${each(names, (name) => `class ${name} { ${name}(); ${WRAPPED[name]} __lw_handle; };`)}\n}
#endif`;
}
