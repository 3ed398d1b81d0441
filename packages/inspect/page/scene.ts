import type { Edge, Node } from '../data/graph.js';
import type { Environment } from '../output/html.js';
import { headline } from '../wording.js';
import { pairOf } from './geometry.js';

export type Change = 'added' | 'removed' | 'changed' | 'touched';

export type Marked<T> = T & { change?: Change };

/** An environment with its differences from the first marked. What it removes stays in, as a ghost. */
export interface Scene {
  environment: Environment;
  base: Environment;
  nodes: Marked<Node>[];
  edges: Marked<Edge>[];
}

export function sceneOf(environment: Environment, base: Environment): Scene {
  const [before, after] = [base, environment].map(({ nodes }) => new Map(nodes.map((it) => [it.id, it])));
  const [oldPairs, pairs] = [base, environment].map(({ edges }) => new Set(edges.map(pairOf)));
  const changes = new Map<string, Change>([
    ...environment.diff.touched.map(({ token }) => [token, 'touched'] as const),
    ...environment.diff.changed.map(({ token }) => [token, 'changed'] as const),
  ]);
  const changeOf = ({ id, binding }: Node): Change | undefined => {
    const wasBound = !!before!.get(id)?.binding;
    if (wasBound === !!binding) return changes.get(id);
    return binding ? 'added' : 'removed';
  };
  return {
    environment,
    base,
    nodes: [
      ...environment.nodes.map((it) => ({ ...it, change: changeOf(it) })),
      ...base.nodes
        .filter(({ id }) => !after!.has(id))
        .map((it) => ({ ...it, problems: [], change: 'removed' as const })),
    ],
    edges: [
      ...environment.edges.map((it) => (oldPairs!.has(pairOf(it)) ? it : { ...it, change: 'added' as const })),
      ...base.edges
        .filter((it) => !pairs!.has(pairOf(it)))
        .map((it) => ({ ...it, broken: undefined, change: 'removed' as const })),
    ],
  };
}

/** The edges that touch a node. A tag is no end in itself, so they go on through one. */
export function edgesAround({ edges }: Scene, id: string): Marked<Edge>[] {
  const needs = new Set(edges.flatMap(({ from, to }) => (from === id && to.startsWith('@') ? to : []))).add(id);
  const users = new Set(edges.flatMap(({ from, to }) => (to === id && from.startsWith('@') ? from : []))).add(id);
  return edges.filter(({ from, to }) => needs.has(from) || users.has(to));
}

/** The part of a scene that is a node and its neighbours. */
export function around(scene: Scene, id: string): Scene {
  const edges = edgesAround(scene, id);
  const ids = new Set([id, ...edges.flatMap(({ from, to }) => [from, to])]);
  return { ...scene, nodes: scene.nodes.filter((it) => ids.has(it.id)), edges };
}

/** The nodes that have every word of `query`, those whose token has it first. */
export function search({ nodes }: Scene, query: string): Marked<Node>[] {
  const wanted = query.normalize().toLowerCase().trim();
  if (!wanted) return nodes;
  const textOf = ({ id, binding: it, change, problems }: Marked<Node>): string => {
    const sources = it ? [it, ...it.cases, ...it.wrappers].map(headline) : [];
    return [id, change, problems, sources, it && [it.scope, it.file, it.tags, it.variables]].join(' ').toLowerCase();
  };
  const rank = ({ id }: Node): number => {
    if (id.toLowerCase() === wanted) return 0;
    return id.toLowerCase().includes(wanted) ? 1 : 2;
  };
  return nodes
    .filter((it) => wanted.split(/\s+/).every((word) => textOf(it).includes(word)))
    .sort((a, b) => rank(a) - rank(b));
}
