import { didYouMean } from '../../runtime/nearest.js';
import type {
  Binding,
  Defaults,
  Definition,
  Identifier,
  Layer,
  Parts,
  Select,
  Source,
  Traits,
} from '../definitions.js';
import { foldCase } from '../keys.js';
import { Position } from '../position.js';
import type { Report } from '../report.js';
import { Suggester } from '../suggest.js';

interface Draft {
  winner?: Definition;
  source?: Source;
  parts: Parts;
  traits: Traits;
  defaults: Defaults;
  history: Definition[];
}

/** Whether a source is complete. `select` without `cases`, or the reverse, amends the select of a weaker layer. */
export const isWhole = (source: Source): boolean => source.kind !== 'select' || !!(source.on && source.cases);

function amendSelect(below: Source | undefined, above: Source | undefined): Select | undefined {
  if (below?.kind !== 'select' || above?.kind !== 'select' || isWhole(above)) return undefined;
  const cases = [...(below.cases ?? []), ...(above.cases ?? [])].map((it) => [foldCase(it.key), it] as const);
  return { ...(above.on ? above : below), cases: [...new Map(cases).values()] };
}

/** Applies a stronger definition. A new source drops keys such as `args`. Keys such as `tags` stay unless given again. */
function apply(draft: Draft, definition: Definition): void {
  const amended = amendSelect(draft.source, definition.source);
  if (definition.source && !amended) {
    draft.winner = definition;
    draft.parts = {};
    draft.defaults = { ...draft.defaults, ...definition.defaults };
  }
  draft.source = amended ?? definition.source ?? draft.source;
  draft.parts = { ...draft.parts, ...definition.parts };
  draft.traits = { ...draft.traits, ...definition.traits };
}

/** Merges layers, weakest first, and then the overrides. Tokens keep the order in which they were first declared. */
export function merge(layers: readonly Layer[], overrides: object, report: Report): Map<string, Binding> {
  const drafts = new Map<string, Draft>();
  const removed = new Map<string, Definition[]>();
  const strays: { token: string; at: Position; action: string }[] = [];
  for (const definition of layers.flatMap((layer) => layer.definitions)) {
    const { token, at } = definition;
    const draft = drafts.get(token) ?? { parts: {}, traits: {}, defaults: {}, history: removed.get(token) ?? [] };
    draft.history.push(definition);
    if (!definition.remove) {
      apply(draft, definition);
      drafts.set(token, draft);
    } else if (drafts.delete(token)) removed.set(token, draft.history);
    else if (!removed.has(token)) strays.push({ token, at, action: 'removed' });
  }

  for (const [key, value] of Object.entries(overrides)) {
    const token = key.normalize();
    const at = new Position('overrides');
    const draft = drafts.get(token);
    const source: Source = { kind: 'override', value: { kind: 'literal', value, at }, at };
    const definition = { token, at, source, parts: {}, traits: {}, defaults: {} };
    draft?.history.push(definition);
    if (draft) apply(draft, definition);
    else strays.push({ token, at, action: 'overridden' });
  }

  const bindings = new Map<string, Binding>();
  const bound = new Suggester([...drafts].filter(([, draft]) => draft.source).map(([token]) => token));
  const lowest = new Set(layers[0]?.definitions);
  for (const [token, { winner, source, parts, traits, defaults, history }] of drafts) {
    const last = history.at(-1)!;
    const { at } = winner ?? last;
    bindings.set(token, { token, at, source: source ?? { kind: 'broken', at }, ...parts, traits, defaults, history });
    if (source || history.some((definition) => definition.misspelt)) continue;
    if (!lowest.has(last)) strays.push({ token, at, action: 'changed' });
    else if (!report.incomplete) {
      const hint = `${didYouMean(bound.nearest(token))}Give it one of class, factory, value, alias, select and input.`;
      report.add('invalid-value', `"${token}" has no source`, at, { token, hint });
    }
  }
  for (const { token, at, action } of report.incomplete ? [] : strays) {
    const hint = bound.hint(token, 'The tokens are');
    report.add('unknown-token', `"${token}" is ${action}, but nothing binds it to a source`, at, { token, hint });
  }
  return bindings;
}

/** For each token or tag, the identifiers of the strongest layer that names it. */
export function mergeIdentifiers(layers: readonly Layer[]): Identifier[] {
  const entries = layers.flatMap((layer) => layer.identifiers);
  return [...new Map(entries.map(({ key, value }) => [key, value])).values()].flat();
}
