import type { Unread } from '../../model/declared.js';
import { once } from '../../model/groups.js';
import type { Alias, LexicalScope } from '../syntax/lexical-scope.js';
import type { ExternalName } from './entities.js';
import type { ModuleReader, OpenedModule } from './module-reader.js';

/** What the `export *` statements of one module pass on. */
export interface StarIndex {
  /** For each name, the statements that lead to it. */
  names: Map<string, Alias[]>;
  /** The modules that those statements lead to, at any depth, whose exports cannot be listed. */
  unknownModules: (ExternalName | Unread)[];
}

/** Indexes `export *`, so that finding a name is quick even in a large barrel file. */
export class StarExports {
  readonly #modules: ModuleReader;
  readonly #indexes = new Map<LexicalScope, StarIndex>();

  constructor(modules: ModuleReader) {
    this.#modules = modules;
  }

  of(scope: LexicalScope): StarIndex {
    return once(this.#indexes, scope, () => {
      const index: StarIndex = { names: new Map(), unknownModules: [] };
      for (const star of scope.starExports) this.#gather(star, scope, index);
      return index;
    });
  }

  /** The modules that `export *` may take a name from. Barrel files may export each other, so each is visited once. */
  owners(first: LexicalScope, name: string, emitted: boolean): OpenedModule[] {
    if (!this.of(first).names.has(name)) return this.of(first).unknownModules;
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

  #gather(first: Alias, origin: LexicalScope, { names, unknownModules }: StarIndex): void {
    const seen = new Set([origin]);
    const pending = [first];
    for (const star of pending) {
      const module = this.#modules.imported(star.from!.specifier, star);
      if (module.kind !== 'module') unknownModules.push(module);
      if (module.kind !== 'module' || seen.has(module.scope)) continue;
      const { exports, starExports, exportAssignment, file } = module.scope;
      seen.add(module.scope);
      pending.push(...starExports);
      if (exportAssignment)
        unknownModules.push(
          file.unread(`${file.name} replaces its exports, which export * hides`, exportAssignment.node),
        );
      for (const name of exports.keys()) {
        const aliases = names.get(name) ?? [];
        if (name !== 'default' && aliases.at(-1) !== first) names.set(name, [...aliases, first]);
      }
    }
  }
}
