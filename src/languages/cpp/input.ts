// C++ as a front end. It has C's preprocessor, declarators and expressions, and supplies what src/languages/c/superset.ts asks.

import { Builtin, NONE } from '../../../assembly/schema';
import type { Source } from '../../base/options';
import type { Core } from '../../core/core';
import type { Input, Mention, Program, Signature } from '../../core/program';
import type { Target } from '../../targets/abi';
import { cppTarget } from '../../targets/cpp';
import { openText } from '../c/input';
import { CProgram } from '../c/program';
import { RecordSources } from '../c/record-source/record-sources';
import { Failure } from '../c/reporter';
import type { CType } from '../c/types';
import type { InputOptions } from '../choice';
import { classFacts } from './class-source';
import { typesAmong } from './entities';
import { completeMemberPointer, MemberPointerType } from './indirect-types';
import { standardHeader } from './library/headers';
import { translationUnit } from './parser/declarations';
import { functionTypesOf } from './parser/declarators';
import { CppParser } from './parser/parser';
import { Reading } from './reading';
import { completeShownTypedefs, dropUnlistedTypes, findAskedTypes } from './requests';
import { type ClassScope, CppScopes } from './scopes';
import { Tape } from './tape';
import { virtualFunctionsOf } from './vtable';

export function openCpp(core: Core, source: Source, fileName: string, options: InputOptions): Input {
  return openText(core, source, fileName, options, (text, inC): Program => {
    const target = cppTarget(inC);
    const scopes = new CppScopes();
    const unit = text.start(target, scopes);
    let reading: Reading | undefined;
    let characters = new Map<string, CType>();
    unit.cpp = {
      complete: (type, position) => reading && complete(reading, type, position),
      promotionOf: (type) => reading?.promotions.get(type),
      characterType: (prefix) => characters.get(prefix),
      header: (name, found) => standardHeader(unit, name, found),
    };
    const finished = text.preprocess(unit, (preprocessor) => {
      reading = new Reading(unit, scopes, new Tape(preprocessor));
      characters = declareCharacterTypes(reading);
      translationUnit(new CppParser(reading, 0));
      completeShownTypedefs(reading);
      findAskedTypes(reading, [options.type ?? []].flat());
      dropUnlistedTypes(reading);
      return reading;
    });
    return new CppProgram(finished, target);
  });
}

function complete(reading: Reading, type: CType, position: number): void {
  if (type.row !== NONE || type.failure !== undefined) return;
  if (type instanceof MemberPointerType) completeMemberPointer(reading, type);
  reading.classOf(type)?.pending?.();
  const failure = type.cause;
  // The user can do nothing about a place in the built-in library, so the error goes where the type is used.
  if (failure !== undefined && reading.unit.sources.fileAt(failure.position).isBuiltIn)
    type.failure = new Failure(position, failure.problem);
}

/** Each has the layout of an integer type, and is not the same type. Returns them by the prefixes of their literals. */
function declareCharacterTypes({ unit, scopes }: Reading): Map<string, CType> {
  const { types, words, target } = unit;
  const { doubt } = unit;
  const byPrefix = new Map([['u8', types.builtin(Builtin.Char)]]);
  const declare = (prefix: string, name: string, like: CType | undefined): void => {
    if (like === undefined) return;
    const type = types.alias(types.twin(like.row, name), name, [], 0);
    type.addDoubt(unit.doubt);
    type.plain.addDoubt(unit.doubt);
    unit.doubt = doubt;
    scopes.bind(words.get(name), type);
    byPrefix.set(prefix, type.plain);
  };
  declare('L', 'wchar_t', unit.wideCharacterType);
  declare('u', 'char16_t', unit.predefinedType('__CHAR16_TYPE__') ?? types.integerOfWidth(16, false));
  declare('U', 'char32_t', unit.predefinedType('__CHAR32_TYPE__') ?? types.integerOfWidth(32, false));
  if (target.macro('__cpp_char8_t') !== undefined) declare('u8', 'char8_t', types.builtin(Builtin.UnsignedChar));
  return byPrefix;
}

class CppProgram extends CProgram {
  constructor(
    private readonly reading: Reading,
    target: Target,
  ) {
    super(reading.unit, target, (type) => functionTypesOf(reading, type));
  }

  protected override openRecordSources(): RecordSources | undefined {
    const { unit, tape } = this.reading;
    return unit.sourceMap && new RecordSources(unit, unit.sourceMap, tape.list, classFacts(this.reading));
  }

  typeArgumentsOf(record: number): Mention[] | undefined {
    const types = typesAmong(this.classOf(record)?.instance?.arguments ?? []);
    return types.length === 0 ? undefined : types.map((type) => this.mentions.mention(type, 0));
  }

  virtualFunctionsOf(record: number): { name: string; signature?: Signature }[] | undefined {
    const { mentions } = this;
    const scope = this.classOf(record);
    const functions = scope && mentions.afterReading(() => virtualFunctionsOf(this.reading, scope));
    return functions?.map(({ name, types }) => ({
      name,
      signature: types && mentions.signature(types, 0),
    }));
  }

  private classOf(record: number): ClassScope | undefined {
    return this.reading.classOf(this.reading.unit.types.ofRow(record));
  }

  override alikeTargets(): (target: Target) => boolean {
    return asCpp(super.alikeTargets());
  }
}

/** It outlives the reading, so it is made where it can hold no part of that. */
function asCpp(isAlike: (target: Target) => boolean): (target: Target) => boolean {
  return (target) => isAlike(cppTarget(target));
}
