// Says why two targets place the parts of a C++ class differently.

import { describePart, type FieldRole, isBase } from '../../core/roles';
import { hasMicrosoftRules, type Target } from '../../targets/abi';
import { isFiller, type Shape, type ShapeField } from '../shapes';
import { amount } from '../words';

/** The same thing on the first group's target, and on the other's. */
export type Pair<Item> = readonly [first: Item, other: Item];

const RANKS: Partial<Record<FieldRole, number>> = { base: -1, 'virtual-base': 1 };

/** Those that every target has, in an order that no target changes: bases, members, and virtual bases. */
export function comparableFields({ fields }: Shape): ShapeField[] {
  const own = fields.filter((field) => !isFiller(field) && (field.role === undefined || isBase(field.role)));
  if (own.every(({ role }) => role === undefined)) return own;
  const rank = ({ role }: ShapeField): number => (role && RANKS[role]) ?? 0;
  return own.sort(
    (a, b) =>
      rank(a) - rank(b) ||
      (rank(a) === 0 ? 0 : a.position - b.position || Number(a.type.spelling > b.type.spelling) - 0.5),
  );
}

function partOf({ fields }: Shape, role: FieldRole): ShapeField | undefined {
  return fields.find((field) => field.role === role);
}

function nameOf({ name, role, type }: ShapeField): string {
  return role === undefined ? (name ?? 'an anonymous member') : describePart(role, type.spelling);
}

/** One that has left its own tail padding, or its one byte, to others. */
function lends({ sizeBits, isBitField, type }: ShapeField): boolean {
  return !isBitField && sizeBits < (type.shape.whole ?? type.shape).sizeBits;
}

/** `moved` is the first part whose offset differs. Undefined if the cause has nothing to do with classes. */
export function classCause(
  classes: Pair<Shape>,
  moved: Pair<ShapeField> | undefined,
  targets: Pair<Target>,
): string | undefined {
  const microsoft = targets.findIndex(({ abi }) => hasMicrosoftRules(abi));
  const isMixed = microsoft >= 0 && !targets.every(({ abi }) => hasMicrosoftRules(abi));
  const comesFirst = (part: ShapeField | undefined, side: number): boolean =>
    part !== undefined && (moved === undefined || part.offsetBits <= moved[side].offsetBits);
  const pointers = classes.map((shape) => partOf(shape, 'vtable-pointer'));
  if (pointers[0] !== undefined && pointers[1] !== undefined && pointers[0].sizeBits !== pointers[1].sizeBits)
    return `the vtable pointer is ${amount(pointers[1].sizeBits)}, not ${pointers[0].sizeBits / 8}`;
  if (isMixed) {
    const [inMicrosoft, inItanium] = [classes[microsoft], classes[1 - microsoft]];
    if (moved?.[0].role === 'virtual-base' && comesFirst(partOf(inMicrosoft, 'vtordisp'), microsoft))
      return 'MSVC puts 4 bytes, a vtordisp, before a virtual base whose functions are overridden';
    if (moved?.[0].role === 'virtual-base' && moved[1 - microsoft].sizeBits === 0 && moved[microsoft].sizeBits > 0)
      return 'the Itanium ABI lets a virtual base that has only a vtable pointer share that of the class, and MSVC does not';
    const vbtable = partOf(inMicrosoft, 'vbtable-pointer');
    if (
      comesFirst(vbtable, microsoft) &&
      (pointers[microsoft] !== undefined || vbtable?.offsetBits !== partOf(inItanium, 'vtable-pointer')?.offsetBits)
    )
      return 'MSVC finds virtual bases through a pointer of their own, and the Itanium ABI through the vtable';
  }
  return (
    (moved?.[0].role === 'base' ? baseCause(classes, moved, isMixed, microsoft) : undefined) ??
    overlapCause(classes, moved, isMixed) ??
    rest(classes, moved, isMixed)
  );
}

function baseCause(
  classes: Pair<Shape>,
  moved: Pair<ShapeField>,
  isMixed: boolean,
  microsoft: number,
): string | undefined {
  if (!isMixed) return undefined;
  if (moved[0].sizeBits === 0 && moved[1].sizeBits === 0)
    return 'MSVC gives each empty base an address of its own, unless the class has __declspec(empty_bases)';
  const order = ({ fields }: Shape): string =>
    fields.flatMap(({ role, sizeBits, type }) => (role === 'base' && sizeBits > 0 ? type.spelling : [])).join();
  return order(classes[microsoft]) === order(classes[1 - microsoft])
    ? undefined
    : 'MSVC puts all the bases that have a vtable first, and the Itanium ABI only the first of them';
}

function overlapCause(classes: Pair<Shape>, moved: Pair<ShapeField> | undefined, isMixed: boolean): string | undefined {
  const [firsts, others] = classes.map(comparableFields);
  const at = firsts.findIndex((field, index) => {
    const twin = others.at(index);
    const comesBefore = moved === undefined || field === moved[0] || field.offsetBits <= moved[0].offsetBits;
    return twin !== undefined && comesBefore && field.sizeBits !== twin.sizeBits && (lends(field) || lends(twin));
  });
  if (at < 0) return undefined;
  const name = nameOf(others[at]);
  if (others[at].role === undefined && isMixed)
    return `${name} may be overlapped on only one of the targets: MSVC heeds [[msvc::no_unique_address]] alone, and only for an empty class`;
  if (isMixed)
    return `the Itanium ABI reuses the tail padding of ${name}, which is not plain data, and MSVC never does`;
  return `only one of the compilers counts ${name} as plain data, whose tail padding is not reused`;
}

function rest(classes: Pair<Shape>, moved: Pair<ShapeField> | undefined, isMixed: boolean): string | undefined {
  const [{ fields }] = classes;
  const emptyParts = fields.filter((field) => field.sizeBits === 0 && lends(field));
  if (isMixed && emptyParts.length > 1)
    return 'MSVC keeps empty bases apart, unless the class has __declspec(empty_bases)';
  if (isMixed && classes.every((shape) => partOf(shape, 'vtable-pointer')) && classes[0].alignBits > fields[0].sizeBits)
    return 'MSVC pads the vtable pointer to the alignment of the whole class';
  const isOwnDoing =
    moved !== undefined && (moved[0].isBitField || moved[0].type.alignBits !== moved[1].type.alignBits);
  if (isOwnDoing || emptyParts.length === 0) return undefined;
  return isMixed
    ? 'the Itanium ABI keeps two empty objects of one type at different addresses, and MSVC has other rules for them'
    : 'the compilers place empty classes differently';
}
