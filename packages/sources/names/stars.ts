import type { Unread } from '../../model/declared.js';
import type { Link, Scope } from '../syntax/scope.js';
import type { Foreign } from './entities.js';
import type { Modules, Opened } from './modules.js';

/** What the `export *` statements of one module pass on. */
export interface Passed {
  /** For each name, the statements that lead to it. */
  names: Map<string, Link[]>;
  /** The modules among them, near or far, whose names are not known. */
  unlisted: (Foreign | Unread)[];
}

/** Indexes `export *`, so that a name costs one look however large the barrel is. */
export class Stars {
  readonly #modules: Modules;
  readonly #passed = new Map<Scope, Passed>();

  constructor(modules: Modules) {
    this.#modules = modules;
  }

  of(scope: Scope): Passed {
    let passed = this.#passed.get(scope);
    if (passed) return passed;
    this.#passed.set(scope, (passed = { names: new Map(), unlisted: [] }));
    for (const star of scope.stars) this.#gather(star, scope, passed);
    return passed;
  }

  /** The modules that `export *` may take a name from. Each is visited once, however they are joined. */
  owners(first: Scope, name: string, emitted: boolean): Opened[] {
    if (!this.of(first).names.has(name)) return this.of(first).unlisted;
    const owners = [];
    const barrels = new Set([first]);
    for (const barrel of barrels) {
      for (const star of this.of(barrel).names.get(name) ?? []) {
        const module = this.#modules.imported(star.from!.specifier, star);
        if (module.kind !== 'module' || (emitted && star.typeOnly)) continue;
        if (module.scope.exports.has(name)) owners.push(module);
        else barrels.add(module.scope);
      }
    }
    return owners;
  }

  #gather(first: Link, origin: Scope, { names, unlisted }: Passed): void {
    const seen = new Set([origin]);
    const pending = [first];
    for (const star of pending) {
      const module = this.#modules.imported(star.from!.specifier, star);
      if (module.kind !== 'module') unlisted.push(module);
      if (module.kind !== 'module' || seen.has(module.scope)) continue;
      const { exports, stars, whole, file } = module.scope;
      seen.add(module.scope);
      pending.push(...stars);
      if (whole) unlisted.push(file.unread(`${file.name} replaces its exports, which export * hides`, whole.node));
      for (const name of exports.keys()) {
        const links = names.get(name) ?? [];
        if (name !== 'default' && links.at(-1) !== first) names.set(name, [...links, first]);
      }
    }
  }
}
