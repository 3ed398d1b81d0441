import { groupBy } from '../../model/groups.js';
import { components } from '../../model/plan/components.js';
import { FRAME, type Pair, type Placing, type Point, type Size } from './geometry.js';

const GAP = 9;
const TIER_GAP = 26;
/** More tiers than this run on from one to the next, or a long chain would be one tall column. */
const MAX_TIERS = 14;

/** For each node, the longest way down to one that needs nothing. The members of a cycle share a tier. */
export function tiersOf(ids: string[], pairs: readonly Pair[]): Map<string, number> {
  const leaving = groupBy(pairs, ({ from }) => from);
  const needs = (id: string): string[] => leaving(id).map(({ to }) => to);
  const tiers = new Map<string, number>();
  for (const knot of components(ids, needs)) {
    const tier = knot.flatMap(needs).reduce((most, id) => Math.max(most, (tiers.get(id) ?? -1) + 1), 0);
    for (const id of knot) tiers.set(id, tier);
  }
  return tiers;
}

/** Places nodes close together, each tier in a block of rows above those that it needs. No edge is routed. */
export function placeInTiers(tiers: ReadonlyMap<string, number>, box: Size): Placing {
  const [across, down] = [box.width + GAP, box.height + GAP];
  const columns = Math.ceil(Math.sqrt((tiers.size * down * FRAME.width) / (across * FRAME.height)));
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  const ids = [...tiers.keys()].sort((a, b) => tiers.get(b)! - tiers.get(a)! || compare(a, b));
  const levels = [...new Set(ids.map((id) => `${tiers.get(id)}`))];
  const blocks = levels.length > MAX_TIERS ? [ids] : levels.map(groupBy(ids, (id) => `${tiers.get(id)}`));

  const centres = new Map<string, Point>();
  let top = 0;
  for (const block of blocks) {
    for (let start = 0; start < block.length; start += columns, top += down) {
      const row = block.slice(start, start + columns);
      const left = ((columns - row.length) * across + box.width) / 2;
      row.forEach((id, index) => centres.set(id, { x: left + index * across, y: top + box.height / 2 }));
    }
    top += TIER_GAP;
  }
  return { width: columns * across - GAP, height: top - TIER_GAP - GAP, centres, routes: new Map() };
}
