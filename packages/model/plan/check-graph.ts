import { outsideHint } from '../../runtime/part.js';
import { where } from '../../runtime/problem.js';
import { tokenOfId } from '../../runtime/recipe.js';
import { once } from '../groups.js';
import { foldCase } from '../keys.js';
import { limits } from '../limits.js';
import type { Report } from '../report.js';
import { showText } from '../values.js';
import { components, reach } from './components.js';
import { Dependencies } from './dependencies.js';
import { edgesOf, type Edge, type Plan, type Step } from './plan.js';

const MAX_COMBINATIONS = 64;
const HOPS_SHOWN = 12;

/** The tokens along a path of ids, without its collections and inner steps. */
const tokensAlong = (ids: string[]): string[] =>
  ids
    .filter((id) => !id.startsWith('@'))
    .map(tokenOfId)
    .filter((token, index, all) => token !== all[index - 1]);

/** A kind of cycle: the edges that make it, and the hint on how to break it. */
interface Loop {
  follows: (edge: Edge) => boolean;
  hint: string;
}

const AT_ONCE: Loop = {
  follows: ({ deferred }) => !deferred,
  hint: 'Break the cycle: make one of these @later(token), or @lookup(tag) in place of @all(tag).',
};

const PROMISED: Loop = {
  follows: ({ deferred, promised }) => !deferred || !!promised,
  hint: 'They are all transient, so each @promise would build another, without end. Make one a singleton or scoped.',
};

/** Reports the shortest cycle through the first-declared member of a strongly connected component. */
function reportCycle(component: string[], graph: Dependencies, loop: Loop, report: Report): void {
  const edges = (id: string): Edge[] => graph.from(id).filter(loop.follows);
  const needs = (id: string): string[] => edges(id).map(({ to }) => to);
  const members = new Set(component);
  const start = component.reduce((a, b) => (graph.rankOf(a) <= graph.rankOf(b) ? a : b));
  const from = reach([start], (id) => needs(id).filter((next) => members.has(next)));
  const ids = [start];
  for (let id = [...from.keys()].find((it) => needs(it).includes(start)); id; id = from.get(id)) ids.push(id);
  ids.reverse();

  const hops = ids
    .slice(1)
    .map((to, index) => ({ from: ids[index]!, edge: edges(ids[index]!).find((it) => it.to === to)! }))
    .filter((hop) => !hop.from.startsWith('@') && !hop.edge.to.includes('#'));
  const token = tokenOfId(start);
  const path = tokensAlong(ids);
  const lines = hops.slice(0, HOPS_SHOWN).map(({ from: id, edge }) => {
    const target = edge.to.startsWith('@') ? `all tagged ${edge.to.slice(1)}` : edge.to;
    return `${where(edge.at)} ${tokenOfId(id)} needs ${target}\n`;
  });
  const isAutowired = loop === AT_ONCE && component.some((id) => graph.autowired.has(id));
  const byType = isAutowired ? ' An autowired parameter is got later if its type is () => T.' : '';
  report.add('cycle', `"${token}" depends on itself`, hops[0]!.edge.at, {
    token,
    path: path.length > 1 ? path : [token, token],
    hint: lines.join('') + loop.hint + byType,
  });
}

function checkCyclesAndDepth(graph: Dependencies, report: Report): void {
  const depths = new Map<string, number>();
  let tooDeep: string | undefined;
  for (const component of components(graph.ids, (id) => graph.needs(id))) {
    const id = component[0]!;
    const needs = graph.needs(id);
    if (component.length > 1 || needs.includes(id)) reportCycle(component, graph, AT_ONCE, report);
    else {
      const depth = needs.reduce((most, it) => Math.max(most, depths.get(it) ?? 0), 0) + (id.startsWith('@') ? 0 : 1);
      depths.set(id, depth);
      if (depth > limits.chain) tooDeep ??= id;
    }
  }
  const step = graph.steps.find(({ id }) => id === tooDeep);
  if (step) {
    report.add('limit', `"${step.token}" heads a chain of more than ${limits.chain} dependencies`, step.source.at, {
      token: step.token,
      hint: 'Cut the chain with @later, or gather its links with a tag and @all.',
    });
  }
}

/** A `@promise` breaks a cycle only if an object on it is cached. With only transients, each would build another. */
function checkPromises(graph: Dependencies, report: Report): void {
  if (!graph.steps.some(({ id }) => graph.from(id).some(({ promised }) => promised))) return;
  const kept = new Set(graph.steps.filter(({ scope }) => scope !== 'transient').map(({ id }) => id));
  const edges = (id: string): Edge[] => (kept.has(id) ? [] : graph.from(id).filter(PROMISED.follows));
  for (const component of components(graph.ids, (id) => edges(id).map(({ to }) => to))) {
    const members = new Set(component);
    const isPromised = component.some((id) => edges(id).some(({ to, promised }) => promised && members.has(to)));
    if (isPromised) reportCycle(component, graph, PROMISED, report);
  }
}

/** The hint for a singleton that holds a scoped object. If `step` becomes scoped, so must each singleton built from it. */
function captiveHint(step: Step, scoped: string, singletons: ReadonlySet<string>, graph: Dependencies): string {
  const users = [...reach([step.id], (id) => holdersOf(id, graph)).keys()].filter((id) => singletons.has(id));
  const others = [...new Set(users.map(tokenOfId))].filter((token) => token !== step.token);
  const also = others.length ? `, and with it the singletons that depend on it (${others.join(', ')})` : '';
  return (
    `Make ${step.token} scoped${also}, or pass ${scoped} to the methods that need it. ` +
    `A singleton may hold @current(${scoped}), which reads the caller's scope, or @inScope(${scoped}), which opens one.`
  );
}

/** The ids that get `id` from the scope in which they themselves were built. */
const holdersOf = (id: string, graph: Dependencies): string[] =>
  graph.to(id).flatMap(({ from, edge }) => (edge.crossesScopes ? [] : from));

/** A singleton must not depend on a scoped binding. Of several singletons on one path, only the nearest is reported. */
function checkCaptives(graph: Dependencies, report: Report): void {
  if (!graph.steps.some(({ scope }) => scope === 'scoped')) return;
  const ids = (keep: (step: Step) => boolean): Set<string> => new Set(graph.steps.filter(keep).map(({ id }) => id));
  const singletons = ids(({ scope }) => scope === 'singleton');
  const others = ids(({ scope }) => scope !== 'singleton');
  const towards = reach(
    ids(({ scope }) => scope === 'scoped'),
    (id) => holdersOf(id, graph).filter((from) => !singletons.has(from) || others.has(from)),
  );
  for (const step of graph.steps) {
    const edge =
      step.scope === 'singleton' &&
      edgesOf(step).find(({ to, crossesScopes }) => !crossesScopes && towards.has(to) && tokenOfId(to) !== step.token);
    if (!edge) continue;
    const trail = [step.id];
    for (let id: string | undefined = edge.to; id && trail.length <= limits.chain * 2; id = towards.get(id))
      trail.push(id);
    const { token } = step;
    const path = tokensAlong(trail);
    report.add('captive', `the singleton "${token}" would hold on to the scoped "${path.at(-1)}"`, edge.at, {
      token,
      path,
      hint: captiveHint(step, path.at(-1)!, singletons, graph),
    });
  }
}

/**
 * The sets of steps that can be in use together. Selects on the same variable move as one, so pooling all of their
 * cases would show paths that no process can have.
 */
function combinations(plan: Plan): Step[][] {
  const selectors = new Map<string, { users: Set<string>; cases: Set<string> }>();
  for (const { token, variants } of plan.services.values()) {
    for (const condition of variants.flatMap(({ when }) => when)) {
      const key = showText(condition.select.on);
      const selector = once(selectors, key, () => ({ users: new Set<string>(), cases: new Set<string>() }));
      selector.users.add(token);
      selector.cases.add(foldCase(condition.case));
    }
  }
  let settings: ReadonlyMap<string, string>[] = [new Map()];
  for (const [key, { users, cases }] of selectors) {
    if (users.size < 2 || settings.length * cases.size > MAX_COMBINATIONS) continue;
    settings = settings.flatMap((setting) => [...cases].map((name) => new Map(setting).set(key, name)));
  }
  return settings.map((setting) =>
    [...plan.services.values()]
      .flatMap(({ variants }) => variants)
      .filter(({ when }) =>
        when.every((it) => [undefined, foldCase(it.case)].includes(setting.get(showText(it.select.on)))),
      )
      .flatMap(({ steps }) => steps),
  );
}

/** A lazy class may turn out to have decorators that its source did not show, and ask for what its part does not hold. */
function checkWithinPart({ part, services, tags }: Plan, graph: Dependencies, report: Report): void {
  const outside = new Set(part?.outside.filter((id) => !services.has(id) && !(id[0] === '@' && tags.has(id.slice(1)))));
  for (const { id, token } of outside.size ? graph.steps : []) {
    for (const { to, at } of graph.from(id).filter((edge) => outside.has(edge.to))) {
      const hint = outsideHint(part!, to);
      report.add('unknown-token', `"${token}" needs "${to}", which is not bound`, at, { token, hint });
    }
  }
}

/** Finds cycles, chains past the limit, and singletons that would capture a scope. */
export function checkGraph(plan: Plan, report: Report): void {
  for (const steps of combinations(plan)) {
    const graph = new Dependencies(plan, steps);
    checkCyclesAndDepth(graph, report);
    checkPromises(graph, report);
    checkCaptives(graph, report);
    checkWithinPart(plan, graph, report);
  }
}
