import type { Node, Site } from '../runtime/building/node.js';
import { fail } from '../runtime/problem.js';
import { Wiring } from '../runtime/wiring.js';

/** Finds a node by an identifier that is not a token or tag as it is bound: a symbol, a class, or the parent's. */
export type Fallback = (identifier: unknown) => Node | undefined;

/** A wiring that a reload may replace, and that may reach into a parent container. */
export class LiveWiring extends Wiring {
  /** Asked after the tokens. */
  findOther: Fallback | undefined;
  /** Asked before the tags. */
  findOtherCollection: Fallback | undefined;
  /** The tokens of scanned classes that nothing needs. */
  offered: ReadonlySet<string> | undefined;
  /** The container's site, once a reload has replaced this wiring and it has been disposed. */
  successor: Site | undefined;

  override search(token: string): Node | undefined {
    return super.search(token) ?? this.findOther?.(token);
  }

  override collection(tag: string | symbol): Node {
    return this.findOtherCollection?.(tag) ?? super.collection(tag);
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
