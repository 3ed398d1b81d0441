// The ratios that castlist aims for. Each is its time over that of the contender `against`, in the same row.
const targets = [
  { row: 'part', id: 'live', against: 'hand', most: 1 },
  { row: 'part', id: 'compiled', against: 'hand', most: 1 / 3 },
];

const middleOf = (result) => Math.min(...result.setups.map((it) => it.middle));

/** Gives each target whose contenders were measured, with its `ratios` by fastest round and by median. */
export function judge(results) {
  return targets.flatMap((target) => {
    const [own, rival] = [target.id, target.against].map((id) => results[target.row]?.[id]);
    if (!own || !rival) return [];
    const ratios = [own.ns / rival.ns, middleOf(own) / middleOf(rival)];
    return { ...target, ratios, met: ratios.every((ratio) => ratio <= target.most) };
  });
}
