import type { Node, Site } from '../runtime/building/node.js';
import { fail } from '../runtime/problem.js';
import { Wiring } from '../runtime/wiring.js';

/** Gives the node of an identifier if the parent container is to serve it. */
type FromParent = (identifier: unknown) => Node | undefined;

/** A wiring that a reload may replace, and that may reach into a parent container. */
export class LiveWiring extends Wiring {
  /** Missing if there is no parent container. */
  parent: { one: FromParent; all: FromParent } | undefined;
  /** The tokens of scanned classes that nothing needs. */
  offered: ReadonlySet<string> | undefined;
  /** The container's site, once a reload has replaced this wiring and it has been disposed. */
  successor: Site | undefined;

  override search(identifier: unknown): Node | undefined {
    return this.parent?.one(identifier) ?? super.search(identifier);
  }

  override collection(identifier: unknown): Node {
    return this.parent?.all(identifier) ?? super.collection(identifier);
  }

  protected override unbound(token: string): never {
    if (!this.offered?.has(token)) return super.unbound(token);
    const hint = `Its class is scanned, but nothing needs it. Add "${token}: {}" to the bindings.`;
    return fail('unknown-token', `"${token}" is not bound`, {}, { token, hint });
  }
}

/** The site that a `@later` or `@lookup` function asks: its holder's, until that one's wiring is gone. */
export function serving(site: Site): Site {
  const { successor } = site.graph as LiveWiring;
  return successor && !site.isClosed ? successor : site;
}
