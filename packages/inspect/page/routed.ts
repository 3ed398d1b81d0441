import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';
import { groupBy } from '../../model/groups.js';
import { components } from '../../model/plan/components.js';
import { FRAME, pairOf, type Pair, type Placing, type Point, type Size } from './geometry.js';

type Points = Pick<Placing, 'centres' | 'routes'>;

function moved({ centres, routes }: Points, dx: number, dy: number): Points {
  const move = ({ x, y }: Point): Point => ({ x: x + dx, y: y + dy });
  return {
    centres: new Map([...centres].map(([id, centre]) => [id, move(centre)])),
    routes: new Map([...routes].map(([pair, points]) => [pair, points.map(move)])),
  };
}

function placeIsland(ids: string[], pairs: readonly Pair[], box: Size, gap: number, downward: boolean): Placing {
  // dagre keeps nodes in plain objects, where a token such as __proto__ would not be data.
  const key = (id: string): string => `:${id}`;
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir: downward ? 'TB' : 'LR', nodesep: gap, edgesep: gap / 2, ranksep: 52 });
  for (const id of ids) graph.setNode(key(id), { ...box });
  for (const { from, to } of pairs) graph.setEdge(key(from), key(to), {});
  layout(graph, { useDynamic: false });
  // An edge's points are its two ends and, between them, one in each gap and one in each rank.
  const crossings = (points: Point[]): Point[] => points.slice(1, -1).filter((_, index) => index % 2);
  const centres = new Map(ids.map((id) => [id, graph.node(key(id)) as Point]));
  const routes = new Map(pairs.map((it) => [pairOf(it), crossings(graph.edge(key(it.from), key(it.to)).points!)]));
  // dagre's size is that of the nodes, and an edge may pass outside them.
  const bends = [...routes.values()].flat();
  const [xs, ys] = [bends.map(({ x }) => x), bends.map(({ y }) => y)];
  const [left, top] = [Math.min(0, ...xs), Math.min(0, ...ys)];
  const size = {
    width: Math.max(graph.graph().width!, ...xs) - left,
    height: Math.max(graph.graph().height!, ...ys) - top,
  };
  return { ...size, ...moved({ centres, routes }, -left, -top) };
}

/** Sets islands in rows, tallest first, to make about the shape of the frame. */
function pack(islands: Placing[], gap: number): Placing {
  const area = islands.reduce((sum, { width, height }) => sum + (width + gap) * (height + gap), 0);
  const limit = Math.max(
    Math.sqrt((area * FRAME.width) / FRAME.height),
    FRAME.width,
    ...islands.map(({ width }) => width),
  );
  const all: Placing = { width: 0, height: 0, centres: new Map(), routes: new Map() };
  let [left, top] = [0, 0];
  for (const island of islands.toSorted((a, b) => b.height - a.height)) {
    if (left && left + island.width > limit) [left, top] = [0, all.height + gap];
    const { centres, routes } = moved(island, left, top);
    for (const [id, centre] of centres) all.centres.set(id, centre);
    for (const [pair, points] of routes) all.routes.set(pair, points);
    all.width = Math.max(all.width, left + island.width);
    all.height = Math.max(all.height, top + island.height);
    left += island.width + gap;
  }
  return all;
}

/** Places nodes in ranks, with each edge led round the nodes in its way. dagre does each connected part by itself. */
export function placeRouted(ids: string[], pairs: readonly Pair[], box: Size, downward: boolean): Placing {
  const gap = box.height / 2.4;
  const leaving = groupBy(pairs, ({ from }) => from);
  const arriving = groupBy(pairs, ({ to }) => to);
  const islands = components(ids, (id) => [
    ...leaving(id).map(({ to }) => to),
    ...arriving(id).map(({ from }) => from),
  ]);
  return pack(
    islands.map((island) => placeIsland(island, island.flatMap(leaving), box, gap, downward)),
    1.5 * gap,
  );
}
