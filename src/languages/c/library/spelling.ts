// Writes a library's facts as C.

import type { Abi, ScalarName } from '../../../targets/abi';
import {
  type Body,
  type Declaration,
  INERT,
  type OpaqueBody,
  RECIPE,
  splitType,
  type Traits,
  type TypeFact,
} from './facts';
import { RECIPES } from './recipes';

const ELEMENTS: readonly [ScalarName, string][] = [
  ['char', 'char'],
  ['short', 'short'],
  ['int', 'int'],
  ['long', 'long'],
  ['longLong', 'long long'],
  ['int128', '__int128'],
];

/** `line` is without its mark. Macros that stand for code can be tested for, and are an error in a constant. */
export function spellMacro(name: string, line: string): string {
  const rest = line.slice(name.length);
  if (rest === ` ${INERT}`) return `#define ${name} __builtin_${name}()\n`;
  if (rest === `() ${INERT}`) return `#define ${name}(...) __builtin_${name}()\n`;
  if (rest[1] === RECIPE) return `#define ${name}${RECIPES.get(name)?.ways[Number(rest.slice(2))]}\n`;
  return `#define ${line}\n`;
}

function attributes({ align, packed, mode, vectorBytes }: Traits = {}): string {
  const list = [
    mode && `__mode__(__${mode}__)`,
    vectorBytes && `__vector_size__(${vectorBytes})`,
    packed && '__packed__',
    align && `__aligned__(${align})`,
  ].filter((attribute) => attribute !== undefined);
  return list.length === 0 ? '' : ` __attribute__((${list.join(', ')}))`;
}

function declarator(name: string, derivations: string): string {
  let text = name;
  for (const step of (derivations.match(/\*(?:__ptr\d+)?|\[\d*\]|\(\)/g) ?? []).reverse()) {
    if (step.startsWith('*')) text = `${step}${step.length > 1 ? ' ' : ''}${text}`;
    else text = (text.startsWith('*') ? `(${text})` : text) + step;
  }
  return text;
}

/** An array of a scalar keeps the alignment natural, so that packing can lower it as it does the real type's. */
function opaqueMember({ sizeBytes, alignBytes }: OpaqueBody, { scalars, lacks }: Abi): string {
  const fits = ([scalar]: [ScalarName, string]): boolean =>
    scalars[scalar][1] === alignBytes * 8 &&
    (sizeBytes * 8) % scalars[scalar][0] === 0 &&
    !lacks.some((lacked) => lacked === scalar);
  const [scalar, type] = ELEMENTS.find(fits) ?? ELEMENTS[0];
  const align = scalars[scalar][1] === alignBytes * 8 ? undefined : alignBytes;
  return `${type} __lw_opaque[${(sizeBytes * 8) / scalars[scalar][0]}]${attributes({ align })};`;
}

function spellBody(body: Body, tag: string, abi: Abi): string {
  const head = `${body.kind}${attributes(body)}${tag && ` ${tag}`}`;
  if (body.kind === 'enum') {
    const values = body.values.replaceAll(' ', ', ');
    return `${head}${body.base === undefined ? '' : ` : ${body.base}`} { ${values} }`;
  }
  const members = 'members' in body ? body.members.map((member) => spell(member, abi)) : [opaqueMember(body, abi)];
  return `${head} { ${members.join(' ')} }`;
}

function spell([name, type, traits]: Declaration, abi: Abi): string {
  const { base, derivations } =
    typeof type === 'string' ? splitType(type) : { base: spellBody(type[0], '', abi), derivations: type[1] };
  const width = traits?.bits === undefined ? '' : ` : ${traits.bits}`;
  return `${base} ${declarator(name, derivations)}${width}${attributes(traits)};`;
}

export function bodyOf(type: TypeFact): Body | undefined {
  return typeof type === 'string' ? undefined : type[0];
}

export function spellDeclaration(declaration: Declaration, abi: Abi): string {
  const [name, type] = declaration;
  const body = bodyOf(type);
  const [, tag] = name.split(' ');
  const text =
    body === undefined || tag === undefined
      ? `typedef ${spell(declaration, abi)}\n`
      : `${spellBody(body, tag.startsWith('{') ? '' : tag, abi)};\n`;
  const pack = body !== undefined && 'pack' in body ? body.pack : undefined;
  return pack ? `#pragma pack(push, ${pack})\n${text}#pragma pack(pop)\n` : text;
}
