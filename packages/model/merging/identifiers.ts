import type { Identifier, Layer } from '../definitions.js';

/** For each token or tag, the identifiers of the strongest layer that names it. */
export function mergeIdentifiers(layers: readonly Layer[]): Identifier[] {
  const entries = layers.flatMap((layer) => layer.identifiers);
  return [...new Map(entries.map(({ key, value }) => [key, value])).values()].flat();
}
