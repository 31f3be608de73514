// The names that a module of bindings exports. Where one would clash with the language or with the runtime's own, it is
// declared under another and exported under its own.

const KEYWORDS = `abstract any arguments as asserts async await bigint boolean break case catch class const continue
debugger declare default delete do else enum eval export exports extends false finally for function global globalThis if
implements import in infer instanceof interface intrinsic keyof let module namespace never new null number object of
package private protected public readonly require return static string super switch symbol this throw true try type
typeof undefined unique unknown var void while with yield __proto__ __esModule`.split(/\s+/);

export interface ModuleName {
  local: string;
  exported: string;
}

export class ModuleNames {
  private readonly reserved: ReadonlySet<string>;
  private readonly exported = new Set<string>();
  private readonly renamed: ModuleName[] = [];

  constructor(runtime: string) {
    const declared = runtime.match(/(?<=^(?:const|let|function|class|interface|type) )\w+/gm) ?? [];
    const globals = runtime.replace(/^ *(?:\/\/|\/\*).*/gm, '').match(/\b[A-Z]\w*/g) ?? [];
    this.reserved = new Set([...KEYWORDS, ...declared, ...globals, 'ReadonlyArray']);
  }

  isFree(name: string): boolean {
    return !this.exported.has(name);
  }

  /** `struct point` is `point`, or `struct_point` if that is taken. */
  claim(declared: string): ModuleName {
    const identifier = (text: string): string => text.replace(/[^\p{ID_Continue}$]+|^(?![\p{ID_Start}$_])/gu, '_');
    const bare = identifier(declared.replace(/^(?:struct|union|enum) /, ''));
    let exported = this.isFree(bare) ? bare : identifier(declared);
    for (let count = 2; !this.isFree(exported); count++) exported = `${identifier(declared)}_${count}`;
    this.exported.add(exported);
    if (!this.reserved.has(exported) && /^\w+$/.test(exported)) return { local: exported, exported };
    const name = { local: `${exported.replace(/\W/g, '_')}$_${this.renamed.length + 1}`, exported };
    this.renamed.push(name);
    return name;
  }

  /** For those that are declared under another name. `isType` is for one that has no value. */
  *exportLines(isType: (name: ModuleName) => boolean): Iterable<string> {
    for (const name of this.renamed)
      yield `export ${isType(name) ? 'type ' : ''}{ ${name.local} as ${name.exported} };`;
  }
}

/** What a declaration starts with. */
export function exporting({ local, exported }: ModuleName): string {
  return local === exported ? 'export ' : '';
}
