// The ratios that castlist sets out to meet. Each is its time over that of the fastest of `against`, in the same
// row or else in the row `base`.
import { peers } from './contenders/index.js';

const everyPeer = peers.map(({ id }) => id);
/** InferDI has targets of its own. */
const otherPeers = everyPeer.filter((id) => id !== 'inferdi');

/** Autowiring ends with the plan, so the same code resolves. This allows for the noise between two processes. */
const NO_SLOWER = 1.1;

const forEach = (ids, target) => ids.map((id) => ({ ...target, id }));
const both = ['live', 'compiled'];
const autowired = ['listed', 'scanned', 'needed'];

export const targets = [
  { row: 'singleton', id: 'live', against: ['inversify'], most: 1.1 },
  { row: 'singleton', id: 'compiled', against: everyPeer, most: 1 },
  { row: 'transient', id: 'live', against: ['inversify'], most: 1.15 },
  { row: 'transient', id: 'compiled', against: ['hand'], most: 1.5 },
  { row: 'scope', id: 'live', against: otherPeers, most: 1 / 3 },
  { row: 'scope', id: 'compiled', against: otherPeers, most: 1 / 17 },
  { row: 'async', id: 'live', against: ['inferdi'], most: 1.2 },
  { row: 'async', id: 'compiled', against: ['inferdi'], most: 0.85 },
  { row: 'mix', id: 'live', against: ['inversify', 'awilix'], most: 1 },
  ...['singleton', 'transient', 'scope', 'mix'].flatMap((row) => forEach(both, { row, against: ['inferdi'], most: 1 })),
  { row: 'start', id: 'live', against: ['awilix'], most: 1.5 },
  { row: 'start', id: 'live', against: ['node-dependency-injection'], most: 0.6 },
  { row: 'start', id: 'compiled', against: ['hand'], most: 1.15 },
  { row: 'part', id: 'live', against: ['hand'], most: 1 },
  { row: 'part', id: 'compiled', against: ['hand'], most: 1 / 3 },
  ...forEach(autowired, { row: 'autowired', against: ['written'], most: 1.4 }),
  ...['scanned', 'needed'].map((id) => ({ row: 'scan2000', id, base: 'scan200', against: [id], most: 12 })),
  ...forEach(autowired, { row: 'autowired-transient', against: ['written'], most: NO_SLOWER }),
  ...forEach(autowired, { row: 'autowired-mix', against: ['written'], most: NO_SLOWER }),
];

const middleOf = (result) => Math.min(...result.setups.map((it) => it.middle));

/** Gives each target whose contenders were measured, with its `rival`, and its `ratios` by fastest round and by median. */
export function judge(results) {
  return targets.flatMap((target) => {
    const own = results[target.row]?.[target.id];
    const others = results[target.base ?? target.row] ?? {};
    const rivals = target.against.filter((id) => others[id]?.ns).sort((a, b) => others[a].ns - others[b].ns);
    if (!own || !rivals.length) return [];
    const [rival] = rivals;
    const ratios = [own.ns / others[rival].ns, middleOf(own) / Math.min(...rivals.map((id) => middleOf(others[id])))];
    return { ...target, rival, ratios, met: ratios.every((ratio) => ratio <= target.most) };
  });
}
