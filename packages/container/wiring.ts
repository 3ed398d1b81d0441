import { Context } from '../runtime/context.js';
import { tokenOf, type Getter, type Node, type Recipe } from '../runtime/node.js';
import type { Problem } from '../runtime/problem.js';
import { Wiring } from '../runtime/wiring.js';

/** A scope that its wiring counts, since a wiring that a reload has replaced lasts as long as its scopes. */
class LiveScope extends Context {
  declare wiring: LiveWiring;

  constructor(wiring: Wiring, root?: Context) {
    super(wiring, root, true);
    this.wiring.scopes++;
  }

  override set(token: string, value: unknown): void {
    const { inputs } = this.wiring;
    const node = inputs[token] ?? inputs[token.normalize()];
    if (!node) super.set(token, value);
    // An overridden input has no slot.
    else if (node.slot) this[node.slot] = value;
  }

  override async close(): Promise<Problem[]> {
    const first = !this.closing;
    const problems = await super.close();
    if (first && !--this.wiring.scopes) await this.wiring.idle?.();
    return problems;
  }
}

/** A wiring that a reload may replace, and that may reach into a parent container. */
export class LiveWiring extends Wiring {
  override Scope = LiveScope;
  readonly inputs: Record<string, Node | undefined> = Object.setPrototypeOf({}, null);
  /** How many scopes are open on it. */
  scopes = 0;
  /** Finds what is not bound under exactly that token. */
  fallback?: (token: unknown) => Node | undefined;
  /** Called when its last open scope has closed. */
  idle?: () => Promise<void>;
  /** A reload has replaced it, and it has been disposed. */
  retired?: boolean;

  addNode(recipe: Recipe, build: Getter): Node {
    this.add(recipe, build);
    const node = this.nodes.get(recipe.id)!;
    if (recipe.input) this.inputs[tokenOf(node)] = node;
    return node;
  }

  override search(token: string): Node | undefined {
    return super.search(token) ?? this.fallback?.(token);
  }
}

/** The context that a `@later` or `@lookup` function asks: its holder's, until that one's wiring is gone. */
export const serving = (holder: Context): Context =>
  (holder.wiring as LiveWiring).retired && !holder.closed ? holder.root : holder;
