import type { Context } from '../runtime/context.js';
import type { Getter, Node, Recipe } from '../runtime/node.js';
import { Wiring } from '../runtime/wiring.js';
import { Scopes } from './scopes.js';

/** A wiring that a reload may replace, and that may reach into a parent container. */
export class LiveWiring extends Wiring {
  readonly scopes: Scopes = new Scopes(this);
  override readonly Scope: typeof Context = this.scopes.Scope;
  /** Finds what is not bound under exactly that token. */
  fallback?: (token: unknown) => Node | undefined;
  /** A reload has replaced it, and it has been disposed. */
  retired?: boolean;

  addNode(recipe: Recipe, build: Getter): Node {
    this.add(recipe, build);
    const node = this.nodes.get(recipe.id)!;
    if (recipe.input) this.scopes.addInput(node);
    return node;
  }

  override search(token: string): Node | undefined {
    return super.search(token) ?? this.fallback?.(token);
  }
}

/** The context that a `@later` or `@lookup` function asks: its holder's, until that one's wiring is gone. */
export const serving = (holder: Context): Context =>
  (holder.wiring as LiveWiring).retired && !holder.closed ? holder.root : holder;
