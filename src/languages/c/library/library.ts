// The target's C library, as one reading of the input sees it. It picks the mode that the program's macros ask for, and
// doubts each name that the facts may not hold for.

import type { Abi, Target } from '../../../targets/abi';
import { ABIS } from '../../../targets/catalog';
import { type Doubt, doubts } from '../doubt';
import type { Preprocessor } from '../preprocessor/preprocessor';
import { BUILT_IN, type Content } from '../sources';
import { spellTokens, Token } from '../tokens/token';
import { hashSet, type LibraryBuild, type Variant } from './data';
import { type Declaration, type Group, hashOf } from './facts';
import { HeaderWriter, hasOurMacro, type Judge } from './header-writer';
import { type Axis, CONFIGURATIONS, type Mode, type ReadMacro, variantKey } from './modes';
import { HELPERS } from './recipes';
import { bodyOf } from './spelling';

interface ActiveSetting {
  spares: RegExp | undefined;
  doubt: Doubt;
  changes: ReadonlySet<string>;
  removes: ReadonlySet<string>;
}

export class Library {
  readonly doubts: (Doubt | undefined)[] = [];
  private readonly included = new Set<string>();
  private readonly given = new Set<Group>();
  private readonly latched = new Map<Axis, Mode | undefined>();
  private readonly settings = new Map<string, ActiveSetting>();
  private readonly unsure: { hashes: string; header: string }[] = [];
  /** Why the program may have asked for other widths than we can see. */
  private widthDoubt: Doubt | undefined = undefined;

  constructor(
    private readonly preprocessor: Preprocessor,
    private readonly library: LibraryBuild,
  ) {}

  include(header: string, position: number): Content {
    const { target, words, workspace } = this.preprocessor;
    const path = `${BUILT_IN}/${this.library.entry.id}/${header}`;
    if (this.included.has(header)) return workspace.contentOf(path, '');
    const isFirst = this.included.size === 0;
    this.included.add(header);
    if (isFirst) this.widthDoubt = this.findWidthDoubt(position);
    const modes = this.chooseModes();
    this.noteSettings(position);
    const variant = this.library.variant(variantKey(modes));
    const groups = variant.groupsOf(this.library.indexOf(header)).filter((group) => !this.given.has(group));
    const writer = new HeaderWriter(target, words, variant, this.judge(header, modes, position), this.doubts);
    const text = writer.write(groups);
    for (const group of groups) {
      if (!writer.cutShort.has(group)) this.given.add(group);
      if (group.unsure !== undefined) this.unsure.push({ hashes: group.unsure, header });
    }
    return workspace.contentOf(path, isFirst ? HELPERS + text : text);
  }

  /** For a name that is not a macro, and might be one in the real library. */
  doubtAboutUndefined(name: string, position: number): Doubt | undefined {
    if (this.unsure.length === 0 && this.settings.size === 0) return undefined;
    const hash = hashOf(`#${name}`);
    const header = this.unsure.find(({ hashes }) => hashSet(hashes).has(hash))?.header;
    return header === undefined ? doubtOf(this.settings.values(), hash) : doubts.unreadMacro(position, name, header);
  }

  private readonly readMacro: ReadMacro = (name, countsOurs = false) => {
    const { words, workspace, expander } = this.preprocessor;
    const word = words.get(name);
    if (word.macro === undefined || (hasOurMacro(word) && !countsOurs)) return undefined;
    const body = Array.from(word.macro.definition(new Token(words), workspace).body, (head) => {
      const token = new Token(words);
      token.load(head, 0, 0);
      return token;
    });
    return spellTokens(body.length === 1 && body[0].word?.macro ? expander.expandAll(body) : body);
  };

  private get axes(): readonly Axis[] {
    return CONFIGURATIONS[this.library.entry.id].axes;
  }

  private modesOf({ modes }: Axis): Mode[] {
    return modes.filter(({ isFor }) => isFor?.(ABIS[this.library.build.abi]) ?? true);
  }

  private chooseModes(): (Mode | undefined)[] {
    return this.axes.map((axis) => {
      if (this.latched.has(axis)) return this.latched.get(axis);
      const mode = this.modesOf(axis).find(({ holds }) => holds(this.readMacro));
      if (axis.isLatched) this.latched.set(axis, mode);
      return mode;
    });
  }

  private findWidthDoubt(position: number): Doubt | undefined {
    const { unknowns, words } = this.preprocessor;
    const macros = this.axes.flatMap((axis) => (this.modesOf(axis).length > 0 ? (axis.widens ?? []) : []));
    return macros.map((macro) => unknowns.doubtAboutSetting(words.get(macro), position)).find(Boolean);
  }

  private noteSettings(position: number): void {
    const { entry, facts, build } = this.library;
    for (const { macro, key = macro, holds, spares } of CONFIGURATIONS[entry.id].settings) {
      const isByFlag = macro === '_REENT_SMALL' && this.preprocessor.target.flags?.preprocessor.usesNanoLibrary;
      const isSet = isByFlag || (holds?.(this.readMacro) ?? this.readMacro(macro) !== build.settings[macro]);
      if (!isSet || this.settings.has(key)) continue;
      const { changes, removes } = facts.effects[key];
      const doubt = doubts.librarySetting(position, isByFlag ? '--specs=nano.specs' : macro, entry.name);
      this.settings.set(key, { spares, doubt, changes: hashSet(changes), removes: hashSet(removes) });
    }
  }

  /** The variants that the program may have chosen instead. */
  private otherWidths(modes: readonly (Mode | undefined)[]): Variant[] {
    const at = this.axes.findIndex(({ widens }) => widens !== undefined);
    if (this.widthDoubt === undefined) return [];
    return [undefined, ...this.modesOf(this.axes[at])].map((mode) =>
      this.library.variant(variantKey(modes.with(at, mode))),
    );
  }

  private judge(header: string, modes: readonly (Mode | undefined)[], position: number): Judge {
    const { target, pack } = this.preprocessor;
    const { entry, build } = this.library;
    const others = this.otherWidths(modes);
    const change = target.ask(abiChange, build.abi);
    const abiDoubt = doubts.libraryAbi(position, entry.name);
    const placementDoubt =
      pack.current.value === undefined ? change && abiDoubt : doubts.packedLibrary(position, entry.name);
    const settings = [...this.settings.values()].filter(({ spares }) => !spares?.test(header));
    return {
      isRemoved: (key) => settings.some(({ removes }) => removes.size > 0 && removes.has(hashOf(key))),
      doubtAbout: (key, group, declaration) => {
        if (change === 'sizes') return abiDoubt;
        if (placementDoubt !== undefined && declaration !== undefined && hasFixedLayout(declaration))
          return placementDoubt;
        if (!others.every((other) => other.has(group))) return this.widthDoubt;
        return settings.length === 0 ? undefined : doubtOf(settings, hashOf(key));
      },
    };
  }
}

function doubtOf(settings: Iterable<ActiveSetting>, hash: string): Doubt | undefined {
  for (const { changes, doubt } of settings) if (changes.has(hash)) return doubt;
  return undefined;
}

/** Whether we cannot lay it out again under other rules: it is opaque, or compilers differ on its packing. */
function hasFixedLayout([, type]: Declaration): boolean {
  const body = bodyOf(type);
  return body !== undefined && body.kind !== 'enum' && ('sizeBytes' in body || body.pack === 0);
}

/** How the target, with its flags, differs from the one that the library was read for. */
function abiChange({ abi, pack, flags }: Target, readFor: string): 'sizes' | 'placement' | undefined {
  const read = ABIS[readFor];
  const differs = (fact: 0 | 1, ...names: (keyof Abi['scalars'])[]): boolean =>
    names.some((name) => abi.scalars[name][fact] !== read.scalars[name][fact]);
  const scalars = ['short', 'int', 'long', 'longLong', 'double', 'pointer'] as const;
  if (differs(0, ...scalars)) return 'sizes';
  const isPacked = (pack !== 0 && pack * 8 !== read.defaultPackBits) || flags?.packsRecords === true;
  return differs(1, ...scalars) || isPacked ? 'placement' : undefined;
}
