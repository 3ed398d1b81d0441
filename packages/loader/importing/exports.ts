import type { ModuleRef, Loaded } from '../../model/definitions.js';
import { once } from '../../model/groups.js';
import { Suggester } from '../../model/suggest.js';
import { spellings, type Interpretation } from '../finding/locator.js';
import { hasMember, isObject, isNamespace, membersOf, type AnyObject, type ExportKind } from './members.js';

/** The export or member that one interpretation of a name led to. Its value may be anything. */
export interface FoundExport extends Loaded<unknown> {
  module: ModuleRef;
  /** The value, and each object on the way to it other than the module itself. `allow` checks these. */
  reached: unknown[];
}

/** The export or member that a name asked for, and that does not exist. */
export interface MissingExport {
  missing: string;
  module: ModuleRef;
  /** The members passed on the way; none if an export is missing. */
  within: string[];
  suggester: () => Suggester;
}

/** A module's exports as its source declares them, whichever module system delivered it. */
export class Exports {
  /** From each export's name to its path in the namespace. */
  readonly #paths = new Map<string, string[]>();
  readonly #namespace: AnyObject;
  /** The `module.exports` of hand-written CommonJS, which is the `this` of its functions. */
  readonly #holder: unknown;
  readonly #suggesters = new Map<unknown, Suggester>();

  constructor(module: unknown, commonJs: boolean) {
    // `require` gives `module.exports` itself, which `import` would have put under `default`.
    const bare = typeof module !== 'object' || !(module && (isNamespace(module) || 'default' in module || !commonJs));
    const namespace = (this.#namespace = bare ? { default: module } : (module as AnyObject));
    const inner = commonJs || bare ? namespace.default : undefined;
    for (const key of Object.keys(namespace)) this.#paths.set(key, [key]);
    // `module.exports` is the default export only if it is the class itself, and not a holder of exports.
    const compiled = namespace.__esModule === true && !isNamespace(inner);
    if (!compiled) {
      if (isObject(inner) && (typeof inner !== 'function' || isNamespace(inner))) this.#paths.delete('default');
      for (const key of membersOf(inner)) if (!this.#paths.has(key)) this.#paths.set(key, ['default', key]);
    }
    this.#holder = compiled || isNamespace(inner) ? undefined : inner;
    this.#paths.delete('__esModule');
    this.#paths.delete('module.exports');
  }

  /** Every export that one interpretation of a name may mean, or what is missing. A name with a `#` means only one. */
  find(reading: Interpretation, want: ExportKind): FoundExport[] | MissingExport {
    const { stem, module } = reading;
    // `@import` takes any value, so there `module.exports` is the default export whatever it holds.
    const whole = want === 'import' && this.#holder !== undefined;
    const main = this.#main(stem, whole);
    const follow = (members: string[]): FoundExport | MissingExport => this.#follow(members, module, whole);
    const spelt = spellings(reading.members);
    const direct = spelt.map((members) => follow(members.length ? members : [main ?? stem ?? 'default']));
    // In a dotted name, the file may stand for its class: ranch.Ranch.Hand is Hand of the class in ranch/Ranch.
    const within = main && stem && (main === stem || !whole) ? spelt.filter(([first]) => first && first !== main) : [];
    const nested = within.map((members) => follow([main!, ...members]));
    const found = [...direct, ...nested].filter((it) => 'value' in it);
    if (found.length) return stem ? found : found.slice(0, 1);
    // A missing member of a class is the most useful to report, unless the name did not spell out that class.
    const misses = [...(main === stem ? nested : []), ...direct] as MissingExport[];
    const deepest = Math.max(...misses.map((it) => it.within.length));
    return deepest ? misses.findLast((it) => it.within.length === deepest)! : misses[0]!;
  }

  /** The export that the module stands for: the one named like its file, the default one, or its only one. */
  #main(stem: string | undefined, whole: boolean): string | undefined {
    const named = [stem, 'default'].find((key) => this.#path(key!, whole));
    return named ?? (this.#paths.size === 1 ? [...this.#paths.keys()][0] : undefined);
  }

  #path(name: string, whole: boolean): string[] | undefined {
    return whole && name === 'default' ? [name] : this.#paths.get(name);
  }

  #follow(members: string[], module: ModuleRef, whole: boolean): FoundExport | MissingExport {
    const [first, ...rest] = members as [string, ...string[]];
    const path = this.#path(first, whole);
    if (!path)
      return { missing: first, module, within: [], suggester: this.#suggesterFor(this, () => [...this.#paths.keys()]) };
    let value = path.reduce<unknown>((holder, key) => (holder as AnyObject)[key], this.#namespace);
    const passed = [];
    for (const key of rest) {
      passed.push(value);
      if (!hasMember(value, key)) {
        const suggester = this.#suggesterFor(value, () => membersOf(value));
        return { missing: key, module, within: members.slice(0, passed.length), suggester };
      }
      value = (value as AnyObject)[key];
    }
    // Allowing a built-in module allows its direct exports.
    const isOwn = !module.file && !rest.length;
    const owner = passed.at(-1) ?? (value === this.#holder ? undefined : this.#holder);
    return {
      value,
      owner,
      module,
      members,
      access: [...path, ...rest],
      reached: (isOwn ? [] : [...passed, value]).filter((it) => it !== this.#holder),
    };
  }

  /** Suggestions are worked out only if the failure is reported, and once for each object. */
  #suggesterFor(holder: unknown, names: () => string[]): () => Suggester {
    return () => once(this.#suggesters, holder, () => new Suggester(names().sort()));
  }
}
