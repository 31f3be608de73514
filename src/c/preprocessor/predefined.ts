// The macros that exist before the first line: the compiler's own, the computed ones, and `-D` and `-U`.

import groups from '../../../targets/macro-groups.json';
import sets from '../../../targets/macro-sets.json';
import { refuseArgument } from '../../arguments';
import type { SourceOptions } from '../../options';
import type { Target } from '../../targets/abi';
import { TARGET_ENTRIES } from '../../targets/resolve';
import { hasAttribute, standardAttributeVersion } from '../attribute-names';
import { Content } from '../sources';
import { spellTokens, type Token } from '../tokens';
import { Macro } from './macro';
import type { Preprocessor } from './preprocessor';

const SETS: Readonly<Record<string, string>> = sets;
const contents = new WeakMap<Target, Content>();

/** Headers ask about these to choose how to declare a type. A built-in function that is denied only costs speed. */
const BUILTINS = /^__builtin_(?:offsetof|choose_expr|constant_p|expect|va_(?:list|start|end|arg|copy))$/;
const CLANG_FEATURES =
  /^(?:c_(?:alignas|alignof|atomic|static_assert|generic_selections|thread_local|fixed_enum)|attribute_\w+|enumerator_attributes|nullability)$/;

export function predefinedContent(target: Target): Content {
  let content = contents.get(target);
  if (content === undefined) {
    const set = SETS[`${TARGET_ENTRIES[target.entry].names[0]}:${target.compiler}`];
    const text = set
      .split(' ')
      .map((group) => groups[Number(group)])
      .join('\n')
      .replace(/(?<=^__ARM_SIZEOF_MINIMAL_ENUM )\d/m, target.abi.shortEnums ? '1' : '4')
      .replace(/^/gm, '#define ');
    content = new Content('<built-in>', text);
    contents.set(target, content);
  }
  return content;
}

export function commandLineContent({ defines = {} }: SourceOptions): Content {
  const lines = Object.entries(defines).map(([name, body]) => {
    if (!/^[A-Za-z_$][\w$]*(?:\([\w$,. ]*\))?$/.test(name))
      refuseArgument('options.defines', 'given the name of a macro', name);
    // The blank line keeps a backslash at the end from taking in the next definition.
    return body === null ? `#undef ${name}\n` : `#define ${name} ${body.replace(/[\r\n]/g, ' ')}\n\n`;
  });
  return new Content('<command line>', lines.join(''));
}

export function defineComputedMacros(preprocessor: Preprocessor): void {
  const { words, sources, target, directives, expander } = preprocessor;
  const define = (name: string, compute: (name: Token) => string): void => {
    words.get(name).macro = Macro.builtIn(false, compute);
  };
  const defineQuery = (name: string, answer: (argument: string) => boolean | number): void => {
    words.get(name).macro = Macro.builtIn(true, (_, argument) => `${Number(answer(spellTokens(argument)))}`);
  };
  let counter = 0;
  define('__COUNTER__', () => `${counter++}`);
  define('__LINE__', ({ position }) => `${sources.placeOf(position).line}`);
  define('__FILE__', ({ position }) => JSON.stringify(sources.placeOf(position).file));
  define('__BASE_FILE__', () => JSON.stringify(sources.files[0].content.path));
  define('__INCLUDE_LEVEL__', () => `${directives.depth}`);
  // Only their length can reach a layout, and output must not change from run to run.
  define('__DATE__', () => '"Jan  1 1970"');
  define('__TIME__', () => '"00:00:00"');

  for (const query of ['__has_include', '__has_include_next']) {
    words.get(query).macro = Macro.builtIn(true, ({ position }, argument) =>
      directives.find(directives.headerName(argument, position), query.endsWith('next')) === undefined ? '0' : '1',
    );
  }
  words.get('__has_attribute').macro = Macro.builtIn(true, (_, argument) =>
    hasAttribute(spellTokens(expander.expandAll(argument)), target) ? '1' : '0',
  );
  defineQuery('__has_c_attribute', (name) => standardAttributeVersion(name, target));
  if (target.compiler === 'msvc') return;
  defineQuery(
    '__has_builtin',
    (name) => BUILTINS.test(name) || (name === '__builtin_has_attribute' && target.compiler === 'gcc'),
  );
  if (target.compiler === 'gcc') return;
  defineQuery('__has_feature', (name) => CLANG_FEATURES.test(name) && name !== 'c_fixed_enum');
  defineQuery('__has_extension', (name) => CLANG_FEATURES.test(name));
  defineQuery(
    '__has_declspec_attribute',
    (name) => target.abi.family === 'clang-msvc' && /^(?:align|dll(?:im|ex)port)$/.test(name),
  );
  defineQuery('__is_identifier', (name) => words.get(name).kind === 'name');
  for (const query of ['__has_warning', '__building_module']) defineQuery(query, () => false);
}
