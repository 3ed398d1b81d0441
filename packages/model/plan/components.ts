/**
 * The strongly connected components of a graph, each after those that it leads to (Tarjan's algorithm). It keeps its
 * own stack, since a config may chain more bindings than calls can nest.
 */
export function components(ids: Iterable<string>, next: (id: string) => readonly string[]): string[][] {
  const order = new Map<string, number>();
  const open: string[] = [];
  const found: string[][] = [];
  const frames: { id: string; targets: readonly string[]; position: number; index: number; low: number }[] = [];
  const enter = (id: string): void => {
    const index = open.push(id) - 1;
    order.set(id, index);
    frames.push({ id, targets: next(id), position: 0, index, low: index });
  };
  for (const start of ids) {
    if (!order.has(start)) enter(start);
    for (let frame; (frame = frames.at(-1));) {
      const target = frame.targets[frame.position++];
      if (target === undefined) {
        frames.pop();
        if (frame.low === frame.index) {
          found.push(open.splice(frame.index));
          for (const id of found.at(-1)!) order.set(id, Infinity);
        } else frames.at(-1)!.low = Math.min(frames.at(-1)!.low, frame.low);
      } else if (order.has(target)) frame.low = Math.min(frame.low, order.get(target)!);
      else enter(target);
    }
  }
  return found;
}

/** All that can be reached from `starts`, each with the id from which it was first reached. */
export function reach(
  starts: Iterable<string>,
  next: (id: string) => Iterable<string>,
): Map<string, string | undefined> {
  const from = new Map<string, string | undefined>([...starts].map((id) => [id, undefined]));
  for (const id of from.keys()) for (const target of next(id)) if (!from.has(target)) from.set(target, id);
  return from;
}
