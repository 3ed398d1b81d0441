import type { Node, BuildContext } from '../runtime/building/node.js';
import { fail } from '../runtime/problem.js';
import { Wiring } from '../runtime/wiring.js';

/** Gives the node of an identifier if the parent container is to serve it. */
type FromParent = (identifier: unknown) => Node | undefined;

/** A wiring that a reload may replace, and that may reach into a parent container. */
export class LiveWiring extends Wiring {
  /** Missing if there is no parent container. */
  parent: { one: FromParent; all: FromParent } | undefined;
  /** The tokens of scanned classes that nothing needs. */
  unneeded: ReadonlySet<string> | undefined;
  /** The container's context, once a reload has replaced this wiring and its last scope has ended. */
  successor: BuildContext | undefined;
  /** Whether the disposers of its singletons, which then begin, are over. */
  isDisposed = false;

  override search(identifier: unknown): Node | undefined {
    return this.parent?.one(identifier) ?? super.search(identifier);
  }

  override collection(identifier: unknown): Node {
    this.checkCollectionInPart(identifier);
    return this.parent?.all(identifier) ?? super.collection(identifier);
  }

  protected override unbound(token: string): never {
    if (!this.unneeded?.has(token)) return super.unbound(token);
    const hint = `Its class is scanned, but nothing needs it. Add "${token}: {}" to the bindings.`;
    return fail('unknown-token', `"${token}" is not bound`, {}, { token, hint });
  }
}

/** The context in which a `@later` or `@lookup` function gets its service: its holder's, until that wiring is disposed. */
export function contextForLater(context: BuildContext): BuildContext {
  const { successor, isDisposed } = context.graph as LiveWiring;
  return isDisposed && !context.isClosed ? successor! : context;
}

/** The context in whose wiring an `@inScope` function opens its scope: its holder's, until that wiring's disposal begins. */
export const contextForNewScope = (context: BuildContext): BuildContext =>
  (context.graph as LiveWiring).successor ?? context;
