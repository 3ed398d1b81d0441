import { join } from 'node:path';
import { inside } from '../../project/paths.js';

/** Where a config's names are looked up: as `stated` in it, and as `used` once the `roots` option is applied. */
export interface Roots {
  stated: readonly string[];
  used: readonly string[];
}

const inherited = new WeakMap<readonly string[], readonly string[]>();

/** The roots among `used` that a config has only because its importer has them. */
export const inheritedRoots = (used: readonly string[]): readonly string[] => inherited.get(used) ?? [];

/** The roots of `first`, then those of `second`. `foreign` says which of the second came from an importer. */
export function joinRoots(first: Roots, second: Roots, foreign = inheritedRoots(second.used)): Roots {
  const used = [...new Set([...first.used, ...second.used])];
  const onlyForeign = foreign.filter((root) => !first.used.includes(root));
  inherited.set(used, onlyForeign);
  return { stated: [...new Set([...first.stated, ...second.stated])], used };
}

/**
 * An import's own roots, then its importer's. If the `roots` option (`given`) replaces `src` with `dist`, an import in
 * `src/plugin` gets `dist/plugin`.
 */
export function importedRoots(stated: readonly string[], importer: Roots, given: readonly string[] = []): Roots {
  const used = stated.flatMap((root) => {
    const path = importer.stated.map((it) => inside(it, root)).findLast((it) => it !== undefined);
    return path === undefined ? [root] : [...given.map((it) => join(it, path)), root];
  });
  return joinRoots({ stated, used }, importer, importer.used);
}
