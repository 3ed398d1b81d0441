/** What is used of a container of inversify 5 or 6. */
interface OldContainer {
  parent: OldContainer | null;
  isBound(identifier: unknown, options?: unknown): boolean;
  isBoundTagged(identifier: unknown, key: unknown, value: unknown): boolean;
  get(identifier: unknown, options?: unknown): unknown;
  getAsync?(identifier: unknown, options?: unknown): Promise<unknown>;
}

/** The old parent of each `container.inversify`. */
const given = new WeakMap<object, OldContainer>();

/** Whether it has been made a child of its own child, so that a search would go round for ever. */
function isCircular(container: OldContainer): boolean {
  const seen = new Set<OldContainer>();
  for (let it: OldContainer | null = container; it; it = given.get(it) ?? it.parent) {
    if (seen.has(it)) return true;
    seen.add(it);
  }
  return false;
}

/** Lets `container`, and its children of inversify 5 and 6, reach a parent of those versions, which inversify 8 cannot link. */
export function linkOldParent(container: object, old: object): void {
  given.set(container, old as OldContainer);
  const self = container as Required<OldContainer>;
  const [isBound, isBoundTagged] = [self.isBound.bind(self), self.isBoundTagged.bind(self)];
  const [get, getAsync] = [self.get.bind(self), self.getAsync.bind(self)];

  const parent = (): OldContainer | null => (isCircular(self) ? null : given.get(self)!);

  /** The parent, if only it binds the identifier. A request with options is not passed on: old versions have none. */
  function soleOwner(identifier: unknown, options: unknown): OldContainer | null {
    return !options && !isBound(identifier) && parent()?.isBound(identifier) ? parent() : null;
  }

  const members: Omit<OldContainer, 'parent'> = {
    isBound: (id, options) => isBound(id, options) || !!soleOwner(id, options),
    isBoundTagged: (id, key, value) => isBoundTagged(id, key, value) || !!parent()?.isBoundTagged(id, key, value),
    get: (id, options) => (soleOwner(id, options) ? parent()!.get(id) : get(id, options)),
    async getAsync(id, options) {
      const it = soleOwner(id, options);
      // inversify 5 has no asynchronous getters.
      return it ? (it.getAsync ?? it.get).call(it, id) : getAsync(id, options);
    },
  };
  Object.defineProperty(container, 'parent', { get: parent });
  for (const [key, value] of Object.entries(members)) Object.defineProperty(container, key, { value });
}
