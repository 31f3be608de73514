// The wording of every problem that only C input can have. Codes are stable: docs/errors.md lists them.

import { problem } from '../../base/diagnostics/catalog';
import type { Problem } from '../../base/diagnostics/diagnostic';
import { quote } from '../../base/diagnostics/escape';
import type { Doubt } from './doubt';
import { MAX_DIAGNOSTICS, MAX_INCLUDE_DEPTH, MAX_REPLAYED_TOKENS } from './limits';

export const MISSING_MACRO_HINT =
  'if this is a macro or a typedef, supply its header with -I DIR, or define it with -D';

export const cProblems = {
  includeTooDeep: (): Problem =>
    problem(
      'include-too-deep',
      `this is over the limit of ${MAX_INCLUDE_DEPTH} levels of include depth`,
      'a header that includes itself needs a guard',
    ),
  includesTooLarge: (limit: string): Problem =>
    problem('include-limit', `the included files are over the limit of ${limit}`),
  expansionTooLarge: (limit: number, scope: string): Problem =>
    problem('expansion-limit', `macro expansion is over the limit of ${limit} tokens for ${scope}`),
  tooMuchReplay: (): Problem =>
    problem(
      'expansion-limit',
      `reading initialisers and parameters again is over the limit of ${MAX_REPLAYED_TOKENS} tokens`,
    ),
  tooManyDiagnostics: (count: number): Problem =>
    problem('too-many-diagnostics', `${count} more problems are past the limit of ${MAX_DIAGNOSTICS} that are listed`),

  missingInclude: (name: string): Problem => ({
    ...problem(
      'missing-include',
      `cannot find the included file ${quote(name)}`,
      "name the folder that holds the target's copy with -I DIR (includePaths in the library)",
    ),
    subject: name,
  }),
  inDoubt: (what: string, { reason, hint }: Doubt): Problem =>
    problem('doubt', `the layout of ${what} is in doubt: ${reason}`, hint),
  badDirective: (message: string, hint?: string): Problem => problem('bad-directive', message, hint),
  badMacro: (name: string, complaint: string): Problem => problem('bad-macro', `the macro ${quote(name)} ${complaint}`),
  errorDirective: (text: string): Problem => problem('error-directive', `#error ${text.slice(0, 500)}`),
  warningDirective: (text: string): Problem => problem('warning-directive', `#warning ${text.slice(0, 500)}`),
  splicedComment: (): Problem =>
    problem(
      'spliced-comment',
      'this comment ends in a byte that compilers read as a backslash, so it takes in the next line',
      'it may be half of a Shift-JIS or GBK character: save the file as UTF-8',
    ),

  ignoredPragma: (name: string, why: string): Problem =>
    problem('ignored-pragma', `this #pragma ${name} is ignored: ${why}`),
  unmatchedPop: (what: string): Problem => problem('unmatched-pop', `this pop has no push ${what}`),
  unsurePop: (): Problem =>
    problem(
      'unsupported',
      'Clang for AIX sometimes ignores the value after pop, so the layouts after this may be wrong',
      'use #pragma pack(pop), and then #pragma pack(N)',
    ),
  packValue: (value: string): Problem => problem('pack-value', `the value of #pragma pack is ${value}`),
  packLeak: (file: string, value: string): Problem =>
    problem(
      'pack-leak',
      `#pragma pack leaks out of the included file ${quote(file)}: the value is now ${value}`,
      'use #pragma pack(push, N) and #pragma pack(pop) in that file',
    ),

  ignoredAttribute: (name: string, why: string, hint?: string): Problem =>
    problem('ignored-attribute', `${quote(name)} is ignored ${why}`, hint),
  unknownAttribute: (name: string, hint?: string): Problem => ({
    ...problem('unknown-attribute', `the unknown attribute ${quote(name)} is ignored`, hint),
    subject: name,
  }),
  attributeAsName: (name: string, what: string): Problem =>
    problem(
      'undefined-macro',
      `${quote(name)} is not a macro here, so it declares ${what} and leaves the type as it is`,
      MISSING_MACRO_HINT,
    ),
  attributeAsTag: (name: string): Problem =>
    problem(
      'undefined-macro',
      `${quote(name)} is not a macro here, so it is the type's tag and has no effect on its layout`,
      MISSING_MACRO_HINT,
    ),
  vendorPacked: (): Problem => ({
    ...problem(
      'vendor-keyword',
      "'__packed' is not a macro here, so it is read as the keyword of Keil's and IAR's compilers, and packs",
      'GCC and Clang have no such keyword; define it with -D to give it another meaning',
    ),
    subject: '__packed',
  }),
  passedOver: (name: string): Problem => ({
    ...problem(
      'undefined-macro',
      `${quote(name)} is not declared, so this declaration is passed over`,
      MISSING_MACRO_HINT,
    ),
    subject: name,
  }),
  anotherLocalType: (name: string, shownIn: string, otherIn: string): Problem =>
    problem(
      'duplicate-name',
      `this is another type named ${quote(name)}; the first, in ${quote(shownIn)}, is the one shown`,
      shownIn === otherIn ? undefined : `ask for this one as ${quote(`${otherIn}::${name}`)}`,
    ),
  declaresNothing: (): Problem =>
    problem(
      'declares-nothing',
      'this declares no member: only a struct or a union without a name can be anonymous here',
    ),
  borrowedBitInt: (): Problem =>
    problem('borrowed-layout', "the GCC that these rules come from has no _BitInt, so this is Clang's layout of it"),
  leakingAlignment: (): Problem =>
    problem(
      'unsupported',
      'GCC lets this alignment leak into other uses of the array typedef, so their layouts may be wrong',
      'put __attribute__((aligned(N))) after the declarator',
    ),
  fragileAlignment: (): Problem =>
    problem(
      'unsupported',
      'GCC may lose an alignment that stands inside this qualified type, so its layout may be wrong',
      'put __attribute__((aligned(N))) after the declarator',
    ),
  realignedTypedef: (): Problem =>
    problem(
      'unsupported',
      "GCC may drop this typedef's alignment where it is used, so those layouts may be wrong",
      'give the typedef one aligned attribute, after its mode or vector_size',
    ),
  erraticOrder: (where: string): Problem =>
    problem('unsupported', `GCC is erratic about scalar_storage_order ${where}, so the byte order may be wrong`),

  notFolded: (): Problem =>
    problem(
      'not-a-constant',
      'a const variable is not an integer constant to this compiler',
      'use an enumerator or a macro; Clang does take the value of a const variable',
    ),
  unsupported: (what: string): Problem => problem('unsupported', `${what} is not supported`),
  macroForCode: (name: string): Problem =>
    problem(
      'unsupported',
      `the built-in headers have no value for the macro ${quote(name)}`,
      "if it is a constant, name the folder of the target's system headers with -I DIR",
    ),
  notOnTarget: (what: string): Problem => problem('not-on-target', `this target's compiler has no ${what}`),
  invalid: (message: string): Problem => problem('invalid-c', message),
  badLiteral: (text: string): Problem => problem('bad-number', `${quote(text)} is not a valid constant`),
  incomplete: (type: string): Problem => ({
    ...problem('incomplete-type', `the type ${quote(type)} is incomplete here, so it has no size`),
    subject: type,
  }),
  holdsFailed: (type: string): Problem =>
    problem('failed-type', `${quote(type)} cannot be laid out, since it depends on something that failed`),
  constantLeftOut: (name: string, why: string): Problem => ({
    ...problem('unknown-constant', `${quote(name)} is left out of its enum: ${why}`),
    subject: why,
  }),
  assertionFailed: (text: string): Problem =>
    problem('static-assert', `static assertion failed${text === '' ? '' : `: ${text.slice(0, 500)}`}`),
  assertionUnchecked: (why: string): Problem => ({
    ...problem('unchecked-assert', `this static assertion is not checked: ${why}`),
    subject: why,
  }),
} as const;
