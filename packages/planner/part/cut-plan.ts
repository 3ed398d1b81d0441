import { tagsOf, type Binding } from '../../model/definitions.js';
import { overridden } from '../../model/merging/cases.js';
import type { Plan } from '../../model/plan/plan.js';
import type { Part } from '../../runtime/part.js';
import type { Lifetime } from '../../runtime/recipe.js';
import type { Draft } from '../draft-plan.js';
import { idOfEntry, type PartEntry } from './entries.js';
import { guardsOf } from './guards.js';

/** The scope in which a binding is an input, if it is one. */
function inputScope(binding: Binding): Lifetime | undefined {
  if (binding.source.kind === 'override') return overridden(binding)?.kind === 'input' ? 'transient' : undefined;
  if (binding.source.kind !== 'input') return undefined;
  return binding.traits.scope?.value === 'singleton' ? 'singleton' : 'scoped';
}

const filterMap = <T>(map: ReadonlyMap<string, T>, keep: (key: string) => boolean): Map<string, T> =>
  new Map([...map].filter(([key]) => keep(key)));

/** The plan of the tokens in `held`, which are linked. It has a tag only if it has all of its members. */
export function cutPlan(draft: Draft, entries: readonly PartEntry[], held: ReadonlySet<string>): Plan {
  const { bindings, linker, hasEveryCase } = draft;
  const whole = linker.plan;
  const services = filterMap(whole.services, (token) => held.has(token));
  const guards = hasEveryCase ? guardsOf(entries.map(idOfEntry), whole) : undefined;
  for (const service of services.values()) service.onlyWhen = guards?.get(service.token);

  const all = [...bindings.values()];
  const brokenTags = new Set(all.filter(({ token }) => !held.has(token)).flatMap(tagsOf));
  const mayBeMissing = all.filter(({ token }) => !held.has(token) || guards?.has(token));
  const part: Part = {
    only: entries.map(({ text }) => text),
    outside: [
      ...mayBeMissing.map(({ token }) => token),
      ...(whole.unneeded ?? []),
      ...[...brokenTags].map((tag) => `@${tag}`),
    ].filter((id) => !whole.off.has(id) || !held.has(id)),
    inputs: mayBeMissing.flatMap((it) => (inputScope(it) ? [[it.token, inputScope(it)!] as const] : [])),
  };
  // The linker keeps the whole plan, so that it matches a lazy class's decorators as it would without `only`.
  whole.part = part;
  const tags = filterMap(whole.tags, (tag) => !brokenTags.has(tag));
  const isKnown = (name: string): boolean => held.has(name) || tags.has(name) || !bindings.has(name);
  return {
    ...whole,
    services,
    tags,
    off: filterMap(whole.off, (token) => held.has(token)),
    identifiers: whole.identifiers.filter(
      ({ name, value }) => value.kind === 'literal' || (value.loaded && isKnown(name) && !brokenTags.has(name)),
    ),
    unneeded: undefined,
  };
}
