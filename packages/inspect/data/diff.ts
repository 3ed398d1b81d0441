import { groupBy } from '../../model/groups.js';
import { reach } from '../../model/plan/components.js';
import type { Plan, Service } from '../../model/plan/plan.js';
import type { Survey } from '../../planner/survey.js';
import { printable, showValue, locationOf, type ConfigLocation } from '../show.js';
import { describeAll, showModule, type Description } from './describe.js';
import { facetsOf, type Facet } from './facets.js';
import { isTag, linksOf } from './links.js';

/** One key that differs. A side that lacks the key is missing. */
export interface Difference {
  key: string;
  from?: string;
  to?: string;
}

export interface Diff {
  from: string;
  to: string;
  added: Description[];
  removed: Description[];
  /** The position is that of the strongest definition that only one side has. */
  changed: ({ token: string; differences: Difference[] } & ConfigLocation)[];
  /** Differences that belong to no single token: `preload`, `identifiers`, and the order of a tag's members. */
  other: Difference[];
  /** Unchanged tokens that depend on a changed one. `through` is the next token or `@tag` on the way to it. */
  touched: { token: string; through: string }[];
}

const same = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((it, index) => it === b[index]);

function differences(before: Service, after: Service): Difference[] {
  const [old, now] = [facetsOf(before), facetsOf(after)];
  return [...new Set([...old.keys(), ...now.keys()])].flatMap((key) => {
    const [a, b] = [old.get(key), now.get(key)];
    if (a && b && same(a.identity, b.identity)) return [];
    const show = (it: Facet | undefined): string | undefined =>
      it && printable(a?.text === b?.text ? `${it.text} (${it.module ?? 'not loaded'})` : it.text);
    return { key: printable(key), from: show(a), to: show(b) };
  });
}

function locationOfChange(before: Service, after: Service): ConfigLocation {
  const only = ({ binding }: Service, other: Service): ConfigLocation | undefined =>
    binding.history.findLast(({ at }) => !other.binding.history.some((it) => it.at.file === at.file))?.at;
  return locationOf(only(after, before) ?? only(before, after) ?? after.binding.at);
}

const listsDiffer = (key: string, a: string[], b: string[]): Difference[] =>
  same(a, b) ? [] : [{ key, from: a.join(', ') || undefined, to: b.join(', ') || undefined }];

/** The tags whose members have changed order. A member that joins or leaves already shows as a changed token. */
function reorderings(before: Plan, after: Plan): Difference[] {
  return [...after.tags.keys()].flatMap((tag) => {
    const [old, now] = [before, after].map(({ tags }) => new Set(tags.get(tag)?.map(({ token }) => token)));
    return listsDiffer(
      `@${tag}`,
      [...old!].filter((it) => now!.has(it)),
      [...now!].filter((it) => old!.has(it)),
    );
  });
}

/** What differs between two environments, whatever the variables, and which services depend on it. */
export function diffOf(from: Survey, to: Survey): Diff {
  const [before, after] = [from.plan, to.plan];
  const added = describeAll(to).filter(({ token }) => !before.services.has(token));
  const removed = describeAll(from).filter(({ token }) => !after.services.has(token));
  const changed = [...after.services].flatMap(([token, now]) => {
    const old = before.services.get(token);
    const found = old ? differences(old, now) : [];
    return found.length ? { token, ...locationOfChange(old!, now), differences: found } : [];
  });
  const reordered = reorderings(before, after);
  const preloads = ({ preload }: Plan): string[] => [...new Set(preload.map(({ module }) => showModule(module)))];
  const identifiers = (plan: Plan): string[] =>
    plan.identifiers.map(({ name, value }) => printable(`${name}: ${showValue(value)}`)).sort();

  // The links of both sides count: a token that has left a tag still affects the users of that tag.
  const linksTo = groupBy([...linksOf(after), ...linksOf(before)], (link) => link.to);
  const starts = [...[...added, ...removed, ...changed].map(({ token }) => token), ...reordered.map(({ key }) => key)];
  const reached = reach(starts, (id) => linksTo(id).map((link) => link.from));
  return {
    from: from.name,
    to: to.name,
    added,
    removed,
    changed,
    other: [
      ...listsDiffer('preload', preloads(before), preloads(after)),
      ...listsDiffer('identifiers', identifiers(before), identifiers(after)),
      ...reordered,
    ],
    touched: [...reached].flatMap(([token, through]) => (through && !isTag(token) ? { token, through } : [])),
  };
}
