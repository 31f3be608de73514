// The tests that `npm run test:quick` leaves to `npm test` for their time. Each key is a suite's title, and each entry
// is how the names of some of its tests start, so '' is all of them. An entry saves about a second of processor time
// or more.

export const SLOW = {
  "a project's flags": ['the target and the compiler come from the command'],
  'alike targets': [
    'every target that a program claims gives the same numbers',
    'also where one fact of an ABI is taken from another, which real targets seldom show',
    'show, check and diff of versions say for each of all targets what they say for it alone',
  ],
  'alike targets in C': [
    'each way to depend on the target parts the targets',
    'so do the forms that compilers differ on, and random C',
    'plain structs have few groups, also with flags',
  ],
  batch: ['a batch equals its files done one by one, with any number of jobs', 'a dead worker is a message and exit 1'],
  'C cases': ['C library'],
  'C declarations': ['a generated program, written as C and read back, has the same layouts'],
  'C doubts': ['the warning names the type and the unknown, and --strict makes it exit 1'],
  'C folding': ['types and literals that would take exponential work stop at a limit'],
  'C libraries': [
    'glibc has facts',
    'musl has facts',
    'mingw has facts',
    'microsoft has facts',
    'apple has facts',
    'freebsd has facts',
    'newlib has facts',
    'bionic has facts',
    'a setting that we do not follow puts in doubt what it changes, and nothing else',
  ],
  'C preprocessor': [
    'the built-in headers give every target integers of the widths in their names',
    'each limit is refused by name',
  ],
  'C tokens': ['what does not fit the heap is an error, and no abort'],
  docs: ['README.md, ', 'docs/cpp.md, '],
  'decode and encode': [
    'a long flexible array takes little heap',
    'memory does not grow with the data',
    'bytes that are left over are an error, after the whole records',
  ],
  'generate and mutate': ['mutated '],
  habits: ['piped C is recognised, and the layout language stays what it was'],
  hex: ['what xxd ', 'what hexdump ', 'what od '],
  JSON: [
    'random layout files',
    'names, records and enums that are longer than a chunk',
    'a number above 2^53 is refused before anything is written',
  ],
  limits: [
    'a million forward references, through types, constants and sizeof',
    'a cycle of a million is an error of a few lines',
    'the analyses follow a long chain without recursion',
    'a million good and bad calls leave memory flat',
    'a sum of a million terms',
    'types that double at each level',
  ],
  'reading C++': ['deep and wide input ends at a limit'],
  safety: [
    'a closed pipe keeps the verdict, and stops a generator',
    'a limit on address space is named, with a remedy that works',
    'a worker that cannot start costs no file',
  ],
  scale: [''],
  'show for editors': ['an edit gives the size that was promised, in both languages'],
  'target names': [
    'every plain name resolves, with flags that are known',
    'every command says what a name was taken for, and nothing of a known one',
  ],
  'the report': [
    'every type that is referred to is defined',
    'the schema describes real output, and refuses what is not a report',
  ],
};
