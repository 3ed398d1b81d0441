import { groupBy } from '../../model/groups.js';
import { limits } from '../../model/limits.js';
import { reach } from '../../model/plan/components.js';
import type { Plan } from '../../model/plan/plan.js';
import { Suggester } from '../../model/suggest.js';
import type { Survey } from '../../planner/survey.js';
import { some } from '../../runtime/nearest.js';
import { problem, type Problem } from '../../runtime/problem.js';
import type { Lifetime } from '../../runtime/recipe.js';
import { printable } from '../show.js';
import { shortSource } from '../wording.js';
import { describeAll, type Description } from './describe.js';
import { historyOf, type HistoryEntry } from './history.js';
import { isTag, linksOf, type Link } from './links.js';

/** A token, or `@tag`, in a tree of dependencies. */
export interface Branch extends Omit<Link, 'from' | 'to'> {
  id: string;
  scope?: Lifetime;
  source?: string;
  /** Why its own dependencies are not given here. */
  end?: 'unbound' | 'parent' | 'cycle' | 'repeated' | 'too deep';
  dependencies: Branch[];
}

export interface User extends Omit<Link, 'from' | 'to'> {
  token: string;
  /** The tag through which it gets the token. */
  tag?: string;
}

export interface Explanation {
  env: string;
  token: string;
  /** Missing if the token is not bound. */
  binding?: Description;
  /** The warnings about the binding, if it has any. */
  doubts?: string[];
  /** Strongest first. */
  history: HistoryEntry[];
  dependencies: Branch[];
  usedBy: User[];
  usedIndirectlyBy: string[];
}

/** The tree of a token's dependencies. Each token is expanded only once, so the tree is no larger than the graph. */
function treeOf(
  root: string,
  links: readonly Link[],
  bindings: ReadonlyMap<string, Description>,
  { externals }: Plan,
): Branch[] {
  const linksFrom = groupBy(links, ({ from }) => from);
  const opened = new Set<string>();
  const above = new Set<string>();
  const endOf = (id: string): Branch['end'] => {
    if (externals.has(id)) return 'parent';
    if (!bindings.has(id) && !isTag(id)) return 'unbound';
    if (above.has(id)) return 'cycle';
    if (!linksFrom(id).length) return undefined;
    if (opened.has(id)) return 'repeated';
    // A tag stands between two tokens, so a valid tree may be twice as deep as the limit on chains.
    return above.size > 2 * limits.chain ? 'too deep' : undefined;
  };
  const open = (id: string): Branch[] => {
    opened.add(id);
    above.add(id);
    const branches = linksFrom(id).map(({ to, mode, deferred, cases, wrapper }): Branch => {
      const binding = bindings.get(to);
      const about = binding && { scope: binding.scope, source: shortSource(binding, 60) };
      const end = endOf(to);
      return { id: to, mode, deferred, cases, wrapper, ...about, end, dependencies: end ? [] : open(to) };
    });
    above.delete(id);
    return branches;
  };
  return open(root);
}

function usersOf(token: string, links: readonly Link[]): Pick<Explanation, 'usedBy' | 'usedIndirectlyBy'> {
  const linksTo = groupBy(links, ({ to }) => to);
  const usedBy = linksTo(token)
    .flatMap((link) => (isTag(link.from) ? linksTo(link.from) : link))
    .map(({ from, to, ...rest }) => ({ token: from, tag: isTag(to) ? to.slice(1) : undefined, ...rest }));
  const direct = new Set([token, ...usedBy.map((it) => it.token)]);
  const all = reach([token], (id) => linksTo(id).map(({ from }) => from));
  return { usedBy, usedIndirectlyBy: [...all.keys()].filter((id) => !direct.has(id) && !isTag(id)) };
}

export function explanationOf(survey: Survey, token: string): Explanation {
  const { name, plan, layers } = survey;
  const bindings = new Map(describeAll(survey).map((it) => [it.token, it]));
  const merged = plan.services.get(token)?.binding;
  // No layer has the definition of a scanned class, and a token that was removed has no binding.
  const definitions =
    merged?.history ?? layers.flatMap((layer) => layer.definitions).filter((it) => it.token === token);
  const links = linksOf(plan);
  const doubts = survey.report.notes.filter((it) => it.warns && it.token === token).map(({ message }) => message);
  return {
    env: name,
    token,
    binding: bindings.get(token),
    ...(doubts.length ? { doubts } : {}),
    history: historyOf(definitions, merged),
    dependencies: treeOf(token, links, bindings, plan),
    ...usersOf(token, links),
  };
}

/** Says why a token is not bound: where it was removed, or what may have been meant. */
export function unbound({ name, plan, layers }: Survey, token: string): Problem {
  const removal = layers.flatMap((layer) => layer.definitions).findLast((it) => it.token === token && it.remove);
  if (removal) return problem('unknown-token', `"${token}" is removed in ${name}`, removal.at, { token });
  const namesakes = plan.ambiguous?.get(token);
  if (namesakes) {
    const hint = `Their tokens are ${some(namesakes)}.`;
    return problem('ambiguous-name', `several scanned classes are named "${token}"`, {}, { token, hint });
  }
  if (plan.unneeded?.has(token)) {
    const hint = `To bind it all the same, add ${token}: {} to the bindings.`;
    return problem('unknown-token', `"${token}" is scanned, but nothing in ${name} needs it`, {}, { token, hint });
  }
  if (plan.externals.has(token)) {
    return problem('unknown-token', `"${token}" is bound by the parent container, and not in ${name}`, {}, { token });
  }
  const members = plan.tags.get(token)?.map((it) => it.token);
  const hint = members?.length
    ? `${token} is a tag. Its members are ${some(members)}.`
    : new Suggester(plan.services.keys()).hint(token, 'The tokens are');
  return problem('unknown-token', `"${printable(token)}" is not bound in ${name}`, {}, { token, hint });
}
