import type { Reference } from '../../model/definitions.js';
import { valuesIn } from '../../model/merging/cases.js';
import { reach } from '../../model/plan/components.js';
import { namesTag } from '../../model/plan/plan.js';
import { referencesIn } from '../../model/values.js';
import { everyCase, type Consumer } from '../consumer.js';
import type { ImportedClasses } from '../imported-classes.js';
import type { TypeIndex } from '../matching/type-index.js';
import { resolveSignature } from '../parameters/resolve-signature.js';

/**
 * Sets `supplied` on each binding that some `@make` builds, and tells whether there is any `@make`. It follows every case of a
 * select and every binding that is off, so that no variable changes which parameters count as supplied.
 */
export function markMakeTargets(tokens: Iterable<string>, index: TypeIndex, imported: ImportedClasses): boolean {
  const { bindings } = index;
  const referencesOf = (consumer: Consumer): Reference[] => {
    const args = resolveSignature(consumer, { index, loaded: imported.of(consumer.piece.source) })?.args ?? [];
    const references = referencesIn([...valuesIn(consumer.piece), ...args.flatMap(({ values }) => values ?? [])]);
    return references.filter((it) => !namesTag(it));
  };
  const makes: Reference[] = [];
  reach(tokens, (token) => {
    const references = everyCase(bindings.get(token)!).flatMap(referencesOf);
    for (const reference of references) if (reference.mode === 'make') makes.push(reference);
    return references.map(({ name }) => name).filter((name) => bindings.has(name));
  });

  for (const { name, parameters = [] } of makes) {
    const binding = bindings.get(name);
    if (!binding) continue;
    const { some = [], every = parameters } = binding.supplied ?? {};
    binding.supplied = {
      some: new Set([...some, ...parameters]),
      every: new Set([...every].filter((it) => parameters.includes(it))),
    };
  }
  return makes.length > 0;
}
