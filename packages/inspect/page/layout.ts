import { groupBy } from '../../model/groups.js';
import { FRAME, pairOf, type Pair, type Placing, type Size } from './geometry.js';
import { placeRouted } from './routed.js';
import { placeInTiers, tiersOf } from './tiers.js';

export interface Layout extends Placing {
  /** The size of every node, and whether that leaves room for only one line. */
  box: Size;
  compact: boolean;
  /** Edges run from top to bottom, as opposed to from left to right. */
  downward: boolean;
  /** The nodes whose many users are drawn only on demand. */
  hubs: ReadonlySet<string>;
}

/** Above this many nodes, boxes have one line and the edges to hubs are left out. */
const CROWD = 40;
const HUB_USERS = 12;
/** dagre's time grows fast with the nodes and the ranks that edges cross, and this many could not be read anyway. */
const MAX_WORK = 1200;
const LEAST_SCALE = 0.55;

const scaleOf = ({ width, height }: Size): number => Math.min(1, FRAME.width / width, FRAME.height / height);

/**
 * The first layout whose names can be read when all of it is shown: routed edges between boxes of two lines, then of
 * one, and failing those close-set tiers. `widthFor` gives the width that the text of the nodes needs.
 */
export function layOut(ids: string[], edges: readonly Pair[], widthFor: (compact: boolean) => number): Layout {
  const crowded = ids.length > CROWD;
  const pairs = [...new Map(edges.map((it) => [pairOf(it), it])).values()].filter(({ from, to }) => from !== to);
  const users = groupBy(pairs, ({ to }) => to);
  const hubs = new Set(crowded ? ids.filter((id) => users(id).length > HUB_USERS) : []);
  const routed = pairs.filter(({ to }) => !hubs.has(to));
  const boxFor = (compact: boolean): Size => ({ width: widthFor(compact), height: compact ? 24 : 48 });

  const tiers = tiersOf(ids, pairs);
  const work = routed.reduce((sum, { from, to }) => sum + (tiers.get(from)! - tiers.get(to)! || 1), ids.length);
  const tries = crowded ? [true] : [false, true];
  for (const compact of work > MAX_WORK ? [] : tries) {
    const box = boxFor(compact);
    const turned = (downward: boolean): Layout => ({
      ...placeRouted(ids, routed, box, downward),
      box,
      compact,
      downward,
      hubs,
    });
    const [across, down] = [turned(false), turned(true)];
    const best = scaleOf(down) > scaleOf(across) ? down : across;
    if (scaleOf(best) >= LEAST_SCALE) return best;
  }
  const box = boxFor(true);
  return { ...placeInTiers(tiers, box), box, compact: true, downward: true, hubs };
}
