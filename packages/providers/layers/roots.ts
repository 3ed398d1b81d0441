import { join } from 'node:path';
import { inside } from '../../project/paths.js';

/** Where the names of a config are looked up: as the config has it, and with the caller's `roots` in its place. */
export interface Roots {
  stated: readonly string[];
  used: readonly string[];
}

const inherited = new WeakMap<readonly string[], readonly string[]>();

/** Those of a name's roots that its config has only from an importer. */
export const inheritedRoots = (used: readonly string[]): readonly string[] => inherited.get(used) ?? [];

/** `foreign` are those of the second that are an importer's. */
export function joinRoots(first: Roots, second: Roots, foreign = inheritedRoots(second.used)): Roots {
  const used = [...new Set([...first.used, ...second.used])];
  const onlyForeign = foreign.filter((root) => !first.used.includes(root));
  inherited.set(used, onlyForeign);
  return { stated: [...new Set([...first.stated, ...second.stated])], used };
}

/** An import's own roots, then its importer's. Where `given` puts `dist` for `src`, `src/plugin` is `dist/plugin`. */
export function importedRoots(stated: readonly string[], importer: Roots, given: readonly string[] = []): Roots {
  const used = stated.flatMap((root) => {
    const path = importer.stated.map((it) => inside(it, root)).findLast((it) => it !== undefined);
    return path === undefined ? [root] : [...given.map((it) => join(it, path)), root];
  });
  return joinRoots({ stated, used }, importer, importer.used);
}
