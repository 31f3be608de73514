// Pieces of the C++ in which our stand-ins for the library's types are written.

/** `text` for each of the words. */
export function each(words: string, text: (word: string) => string): string {
  return words.split(/\s+/).map(text).join('\n');
}

/** The body of a class that is as many bytes as were read for `size`. A constructor keeps it from being plain data. */
export function opaque(name: string, size: string, members: string = ''): string {
  return `{ ${name}(); ${members} __lw_opaque(__lw_${size}) __lw_data; };`;
}

/** Refuses the class in hand. `what` completes "... is not supported". */
export function requirement(condition: string, what: string): string {
  return `__lw_require(${condition}, "${what}");`;
}

export const ELEMENTS = 'typedef __T value_type; typedef size_t size_type; typedef ptrdiff_t difference_type;';
