import { injectionOf } from '../../model/injection.js';
import { label, nameOf } from '../../runtime/identifier-table.js';
import type { IdentifierLookup } from '../injection/identifier-lookup.js';

/** One binding of `container.inversify`. */
export interface Exposure {
  identifier: unknown;
  token: string;
  /** Whether it matches a request with this `@named` value, or with none. Missing if it matches every request. */
  serves?: (name: unknown) => boolean;
}

const spellings = (identifier: unknown): unknown[] => {
  const name = nameOf(identifier);
  return name === undefined ? [identifier] : [name, Symbol.for(name)];
};

/** The tokens behind each token and tag. With `withNamed`, `weapon.light` is also listed under `weapon`, then `light`. */
function tokensByName({ plan }: IdentifierLookup, withNamed: boolean): Map<string, Map<string | undefined, string[]>> {
  const tokensOf = new Map<string, string[]>();
  for (const [tag, members] of plan.tags) {
    const tokens = members.flatMap(({ token, count }) => Array<string>(count).fill(token));
    tokensOf.set(tag, tokens);
  }
  for (const token of plan.services.keys()) tokensOf.set(token, [token]);

  const found = new Map<string, Map<string | undefined, string[]>>();
  const add = (name: string, named: string | undefined, tokens: string[]): unknown =>
    found.set(name, (found.get(name) ?? new Map()).set(named, tokens));
  for (const [name, tokens] of tokensOf) {
    add(name, undefined, tokens);
    if (!withNamed) continue;
    for (const { index } of name.matchAll(/\./g)) add(name.slice(0, index), name.slice(index + 1), tokens);
  }
  return found;
}

/**
 * What users of inversify may ask for: each token and tag, its `Symbol.for`, its other identifiers, and each class. With
 * `withNamed`, `weapon.light` is also `weapon` with `@named('light')`.
 */
export function exposuresOf(lookup: IdentifierLookup, withNamed: boolean): Exposure[] {
  const byName = tokensByName(lookup, withNamed);
  const names = new Map<unknown, string>([...byName.keys()].map((name) => [name, name]));
  for (const [identifier, name] of lookup.identifiers.names) names.set(identifier, name);

  const exposures: Exposure[] = [];
  for (const [key, name] of names) {
    const variants = byName.get(name) ?? new Map<undefined, string[]>();
    const variantFor = (asked: unknown): string | undefined =>
      asked !== undefined && variants.has(label(asked) as never) ? label(asked) : undefined;
    for (const [named, tokens] of variants) {
      const serves = named === undefined && variants.size === 1 ? undefined : (it: unknown) => variantFor(it) === named;
      for (const identifier of spellings(key))
        for (const token of tokens) exposures.push({ identifier, token, serves });
    }
  }
  for (const identifier of lookup.identifiers.classes) {
    if (names.has(identifier)) continue;
    for (const token of lookup.tokensFor(injectionOf(identifier, true))) exposures.push({ identifier, token });
  }
  return exposures;
}
