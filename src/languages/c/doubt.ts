// A doubt is something unknown that a number hangs on. It starts in the preprocessor or at a type, rides on tokens to
// the declaration that they are in, and passes to each type and constant that needs that declaration's layout.

import type { Problem } from '../../base/diagnostics/diagnostic';
import { quote } from '../../base/diagnostics/escape';

/** A type keeps only its weightiest doubt. */
export const enum Weight {
  /** Text was skipped that held whole declarations. It bears only on a declaration that it is inside. */
  Gap,
  /** It has had a warning of its own, where it arose. */
  Told,
  /** It is the same for the whole input, so one warning serves all its types. */
  Shared,
  /** Each type gets a warning. */
  Own,
}

export interface Doubt {
  weight: Weight;
  position: number;
  /** Completes "the layout is in doubt: ". */
  reason: string;
  hint?: string;
  /** For a gap: the doubt about the branch that was skipped. */
  whole?: Doubt;
}

export function weightier(first: Doubt | undefined, second: Doubt | undefined): Doubt | undefined {
  return first === undefined || (second !== undefined && second.weight > first.weight) ? second : first;
}

/** For a token inside a declaration, where a gap counts too. */
export function ownDoubt(doubt: Doubt): Doubt {
  return doubt.whole ?? doubt;
}

function own(position: number, reason: string, hint?: string): Doubt {
  return { weight: Weight.Own, position, reason, hint };
}

const REAL_HEADERS = "name the folder of the target's system headers with -I DIR";

export const doubts = {
  undefinedMacro: (position: number, name: string, header: string): Doubt =>
    own(
      position,
      `it depends on ${quote(name)}, which a missing include such as ${quote(header)} may define`,
      'supply the header with -I DIR, or settle the macro with -D or -U',
    ),
  unansweredTest: (position: number, test: string): Doubt =>
    own(position, `it depends on ${quote(test)}, and the compiler's answer to that is not known`),
  unseenHeader: (position: number, header: string): Doubt =>
    own(position, `it depends on whether the target has ${quote(header)}`, REAL_HEADERS),
  unreadMacro: (position: number, name: string, header: string): Doubt =>
    own(
      position,
      `it depends on ${quote(name)}, which the real ${quote(header)} may define`,
      `${REAL_HEADERS}, or settle the macro with -D or -U`,
    ),
  librarySetting: (position: number, macro: string, library: string): Doubt =>
    own(position, `${quote(macro)} changes it, and the built-in ${library} does not follow that`, REAL_HEADERS),
  libraryAbi: (position: number, library: string): Doubt =>
    own(position, `the built-in ${library} is for another ABI than these flags or this compiler give`, REAL_HEADERS),
  packedLibrary: (position: number, library: string): Doubt =>
    own(
      position,
      `'#pragma pack' is in force here, and the built-in ${library} cannot pack its private types`,
      'include the header before the pragma',
    ),
  missingPackHeader: (position: number, header: string): Doubt =>
    own(position, `the missing include ${quote(header)} may change the packing`, 'supply it with -I DIR'),
  vendorPragma: (position: number, name: string): Doubt =>
    own(
      position,
      `${quote(`#pragma ${name}`)} changes layouts in the compiler that it is for, and this one ignores it`,
    ),
  unfollowedPragma: (position: number, name: string): Doubt =>
    own(position, `${quote(`#pragma ${name}`)} can change it, and is not followed`),
  optionsAfterFunction: (position: number): Doubt =>
    own(
      position,
      "GCC 12 forgets this '#pragma GCC optimize' after a function's body, and other versions may not",
      'repeat the pragma after the function',
    ),
  unknownBase: (position: number): Doubt =>
    own(position, 'it uses a name that an undeclared base may also have', "supply the base's header with -I DIR"),
  earlyMemberPointer: (position: number): Doubt =>
    own(position, 'this pointer to a member is named before its class is defined, and MSVC may then make it larger'),
  usualCompiler: (what: string): Doubt => ({
    weight: Weight.Shared,
    position: 0,
    reason: `these are Clang's rules, and GCC, which most people use for this target, ${what}`,
    hint: 'choose with --compiler gcc or --compiler clang; for enums, --short-enums or --no-short-enums will do',
  }),
  avrLongDouble: (): Doubt => ({
    weight: Weight.Shared,
    position: 0,
    reason: 'long double has 4 bytes here, as in avr-gcc up to version 9, and 8 bytes from version 10 on',
  }),
  told: (position: number, { message }: Problem): Doubt => ({ weight: Weight.Told, position, reason: message }),
} as const;
