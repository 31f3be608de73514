// Loads the command line's bundles with the bytecode that V8 made of them in an earlier run.
//
// The bytecode is kept beside the bundles, so whoever can write it could change the code anyway. Where that folder
// is read-only there is no cache. V8 does not notice other source of the same length, or another build of its own
// version, so each file starts with a stamp that does. V8 refuses bytecode made under other flags by itself.
//
// V8 does not notice damaged bytecode either: it crashes, or runs it. So a file holds the bytecode twice, and is used
// only if the copies are equal. That costs a tenth of the cheapest checksum, for which Node must first load zlib or
// crypto, or V8 must warm up a loop.

import {
  accessSync,
  closeSync,
  constants,
  fstatSync,
  fsyncSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { Script } from 'node:vm';

type Require = (id: string) => unknown;

interface Bundle {
  module: { exports: unknown };
  script: Script;
  stamp: Buffer;
  cachePath: string;
  /** Of the bytecode that it was loaded with. */
  cachedBytes: number;
}

const BUNDLE_ID = /^\.\/[\w-]+\.js$/;

export class BundleLoader {
  private readonly bundles = new Map<string, Bundle>();
  private isCacheStale = false;
  private readonly isOn = !process.env.NODE_DISABLE_COMPILE_CACHE && !process.versions.bun && !process.versions.deno;

  constructor(
    private readonly folder: string,
    private readonly plainRequire: Require,
    /** Goes into the names of the files, so that bytecode for two sets of V8's flags can be kept. */
    private readonly variant: string,
  ) {}

  readonly require: Require = (id) =>
    this.isOn && BUNDLE_ID.test(id) ? (this.bundles.get(id) ?? this.load(id)).module.exports : this.plainRequire(id);

  /** Call this last: only the functions that have run have bytecode. What earlier runs added is kept. */
  save(): void {
    if (!this.isCacheStale) return;
    try {
      accessSync(this.folder, constants.W_OK);
      for (const { script, stamp, cachePath, cachedBytes } of this.bundles.values()) {
        const bytecode = script.createCachedData();
        // In a long run V8 drops the bytecode that was needed only at the start.
        if (bytecode.length > cachedBytes) replaceDurably(cachePath, Buffer.concat([stamp, bytecode, bytecode]));
      }
    } catch {
      // The next run is slower, and no more.
    }
  }

  private load(id: string): Bundle {
    const path = this.folder + id.slice(1);
    const [source, stamp] = readWithStamp(path);
    const cachePath = `${path}.${this.variant}${process.version}-${process.arch}.cache`;
    const cachedData = readBytecode(cachePath, stamp);
    const script = new Script(`(function (module, exports, require, __dirname) {${source}\n})`, {
      filename: path,
      cachedData,
    });
    const cachedBytes = cachedData === undefined || script.cachedDataRejected ? 0 : cachedData.length;
    this.isCacheStale ||= cachedBytes === 0;
    const bundle = { module: { exports: {} }, script, stamp, cachePath, cachedBytes };
    this.bundles.set(id, bundle);
    try {
      script.runInThisContext()(bundle.module, bundle.module.exports, this.require, this.folder);
    } catch (error) {
      this.bundles.delete(id);
      throw error;
    }
    return bundle;
  }
}

function readWithStamp(path: string): [source: string, stamp: Buffer] {
  const descriptor = openSync(path, 'r');
  try {
    // npm gives every file the same mtime, but no program can set a ctime.
    const { ctimeMs, size } = fstatSync(descriptor);
    const stamp = `${process.execPath} ${process.versions.v8} ${ctimeMs} ${size}\n`;
    // V8 copies bytecode that is not aligned.
    const bytes = Buffer.alloc((Buffer.byteLength(stamp) + 7) & ~7);
    bytes.write(stamp);
    return [readFileSync(descriptor, 'utf8'), bytes];
  } finally {
    closeSync(descriptor);
  }
}

/** Undefined if the file is missing, stale or damaged. */
function readBytecode(path: string, stamp: Buffer): Buffer | undefined {
  try {
    const bytes = readFileSync(path);
    if (!stamp.equals(bytes.subarray(0, stamp.length))) return undefined;
    const bytecode = bytes.subarray(stamp.length, (stamp.length + bytes.length) >>> 1);
    return bytecode.equals(bytes.subarray(stamp.length + bytecode.length)) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

/** Neither another process nor a power cut may leave a part of the file under the final name. */
function replaceDurably(path: string, bytes: Uint8Array): void {
  const temporary = `${path}.${process.pid}.cache`;
  const descriptor = openSync(temporary, 'wx', 0o644);
  try {
    try {
      writeFileSync(descriptor, bytes);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}
