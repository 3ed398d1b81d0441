import { dirname } from 'node:path';
import { types } from 'node:util';
import { isForbiddenMember } from '../../model/keys.js';
import { isMember } from '../../model/reading/names.js';
import { inside } from '../../project/paths.js';
import { isPlainData } from '../../runtime/variables/secrets.js';
import { commonFolder, modulePath } from '../module-names.js';
import type { ApplicationModule } from './application-modules.js';

/** One place where a value is exported. */
export interface ExportedValue {
  module: ApplicationModule;
  /** The export, and then the members that lead to the value. Empty for `module.exports` itself. */
  members: string[];
}

/** How deep within an export a value is looked for. */
const DEEPEST_MEMBER = 4;

/** Getters run only among the exports themselves, where compilers write them. */
function membersOf(holder: unknown, runsGetters: boolean): [string, unknown][] {
  if (Object(holder) !== holder || types.isProxy(holder) || Array.isArray(holder)) return [];
  const keys = Object.keys(holder as object).filter((key) => isMember(key) && !isForbiddenMember(key));
  return keys.flatMap((key): [string, unknown][] => {
    try {
      const property = Object.getOwnPropertyDescriptor(holder, key)!;
      return 'value' in property || runsGetters ? [[key, Reflect.get(holder as object, key)]] : [];
    } catch {
      return [];
    }
  });
}

function declares({ source }: ApplicationModule, [name]: string[]): boolean {
  if (!source || !name) return !!source;
  const declaration =
    name === 'default' ? 'export\\s+default' : `\\b(class|const|let|var|function)\\s+${name.replaceAll('$', '\\$')}\\b`;
  return new RegExp(declaration).test(source.text);
}

/** Finds the name by which a config can refer to a class, an object or a symbol of the running application. */
export class ExportIndex {
  /** The folder that the names of the application's own modules start from. */
  readonly root: string;
  readonly #exports = new Map<unknown, ExportedValue>();

  /** The root is the folder that holds the modules of all `bound` values, and without any it is `folder`. */
  constructor(modules: readonly ApplicationModule[], bound: readonly unknown[], folder: string) {
    const isOwn = ({ specifier }: ApplicationModule): boolean => !specifier;
    // The first name that is found for a value is kept. So the search goes from the shortest names to the longest, and
    // among names of one length from a package to the module that declares it, and then to one that passes it on.
    let level = modules.map((module): [ExportedValue, unknown] => [{ module, members: [] }, module.exports]);
    const rank = ({ module, members }: ExportedValue): number =>
      declares(module, members) && isOwn(module) ? 0 : isOwn(module) ? 2 : 1;
    for (let depth = 0; depth <= DEEPEST_MEMBER; depth++) {
      const ranked = level.map((it) => ({ it, rank: rank(it[0]) })).sort((a, b) => a.rank - b.rank);
      level = ranked.flatMap(({ it: [place, value] }) => this.#add(place, value));
    }
    const files = bound.flatMap((it) => this.find(it)?.module ?? []).flatMap((it) => (it.specifier ? [] : it.file!));
    this.root = commonFolder(files.filter((it) => inside(process.cwd(), it)).map((it) => dirname(it))) ?? folder;
  }

  find(value: unknown): ExportedValue | undefined {
    return this.#exports.get(value);
  }

  /** The exported objects that `matches` accepts, each with the last part of its name. */
  *namesOf(matches: (value: object) => boolean): Generator<[object, string]> {
    for (const [value, { module, members }] of this.#exports) {
      if (typeof value !== 'object' || !value || types.isProxy(value) || !matches(value)) continue;
      yield [value, members.findLast((it) => it !== 'default') ?? this.moduleName(module)];
    }
  }

  /** A name such as `./db#pool`, or undefined if no module exports the value. */
  nameOf(value: unknown): string | undefined {
    const found = this.find(value);
    if (!found) return undefined;
    const isMain = found.members.join() === 'default' && !found.module.specifier;
    return this.moduleName(found.module) + (found.members.length && !isMain ? `#${found.members.join('.')}` : '');
  }

  moduleName({ file, specifier }: ApplicationModule): string {
    return specifier ?? modulePath(this.root, file!);
  }

  /** Records a value, and gives the members to look at next. */
  #add(place: ExportedValue, value: unknown): [ExportedValue, unknown][] {
    const { module, members } = place;
    if (this.#exports.has(value) && members.length) return [];
    const isNamespace = !members.length && (!module.isCommonJs || '__esModule' in Object(value));
    if (!isNamespace && !this.#exports.has(value)) this.#exports.set(value, place);
    // The fields of an instance are its own business, and may change.
    const isHolder = !members.length || typeof value === 'function' || isPlainData(value);
    const runsGetters = !members.length && !!module.file;
    return isHolder
      ? membersOf(value, runsGetters).map(([key, it]) => [{ module, members: [...members, key] }, it])
      : [];
  }
}
