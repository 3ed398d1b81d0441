// The ratios that castlist sets out to meet. Each is its time over that of the fastest of `against`.
import { peers } from './contenders/index.js';

const everyPeer = peers.map(({ id }) => id);

export const targets = [
  { row: 'singleton', id: 'live', against: ['inversify'], most: 1.1 },
  { row: 'singleton', id: 'compiled', against: everyPeer, most: 1 },
  { row: 'transient', id: 'live', against: ['inversify'], most: 1.15 },
  { row: 'transient', id: 'compiled', against: ['hand'], most: 1.5 },
  { row: 'scope', id: 'live', against: everyPeer, most: 1 / 3 },
  { row: 'scope', id: 'compiled', against: everyPeer, most: 1 / 17 },
  { row: 'start', id: 'live', against: ['node-dependency-injection'], most: 0.6 },
  { row: 'start', id: 'compiled', against: ['hand'], most: 1.15 },
];

/** Gives each target whose contenders were measured, with its `rival`, and its `ratios` by fastest round and by median. */
export function judge(results) {
  return targets.flatMap((target) => {
    const row = results[target.row] ?? {};
    const [rival] = target.against.filter((id) => row[id]?.ns).sort((a, b) => row[a].ns - row[b].ns);
    if (!rival || !row[target.id]) return [];
    const middle = (id) => Math.min(...(row[id]?.setups ?? []).map((it) => it.middle));
    const ratios = [row[target.id].ns / row[rival].ns, middle(target.id) / Math.min(...target.against.map(middle))];
    return { ...target, rival, ratios, met: ratios.every((ratio) => ratio <= target.most) };
  });
}
