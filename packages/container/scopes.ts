import { Context } from '../runtime/context.js';
import { tokenOf, type Getter, type Node, type Recipe } from '../runtime/node.js';
import type { Problem } from '../runtime/problem.js';
import type { Wiring } from '../runtime/wiring.js';

interface LiveScope extends Context {
  /** The objects of quick steps. The root has none. */
  readonly objects?: unknown[];
}

/**
 * The scopes of one live wiring. Where a compiled module declares fields they have an array, since one piece of code
 * that reads fields of many names is slow. The runtime sees its items as fields all the same.
 */
export class Scopes {
  /** How many are open. A wiring that a reload has replaced lasts as long as they do. */
  count = 0;
  /** Called when the last one has closed. */
  idle?: () => Promise<void>;
  readonly Scope: typeof Context;
  readonly #wiring: Wiring;
  /** The index of each input, by its token. */
  readonly #inputs: Record<string, number | undefined> = Object.setPrototypeOf({}, null);
  #size = 0;

  constructor(wiring: Wiring) {
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- the class below has a `this` of its own
    const scopes = this;
    const inputs = this.#inputs;
    this.#wiring = wiring;
    this.Scope = class extends Context {
      readonly objects = (scopes.count++, new Array<unknown>(scopes.#size));

      override set(token: string, value: unknown): void {
        const index = inputs[token] ?? inputs[token.normalize()];
        if (index === undefined) wiring.unknown(token, 'an input', Object.keys(inputs));
        else this.objects[index] = value;
      }

      override async close_(): Promise<Problem[]> {
        const first = !this.closing_;
        const problems = await super.close_();
        if (first && !--scopes.count) await scopes.idle?.();
        return problems;
      }
    };
    Object.assign(this.Scope.prototype, { wiring_: wiring, root_: wiring.root_, scoped_: true });
  }

  /** Makes room for an input. An overridden one is still taken, and never read. */
  addInput(node: Node): void {
    this.#inputs[tokenOf(node)] = this.#place(node.recipe_);
  }

  /** Makes room for a plain scoped object, and gives its getter. */
  getter(recipe: Recipe, build: Getter): Getter {
    const wiring = this.#wiring;
    const { id } = recipe;
    const index = this.#place(recipe);
    return (scope: LiveScope) => {
      const held = scope.objects?.[index];
      if (held) return held;
      const mark = wiring.begin(id, scope, held);
      const objects = scope.objects!;
      objects[index] = mark;
      try {
        return (objects[index] = wiring.keep(id, scope, build(scope)));
      } catch (error) {
        throw wiring.failed(id, error, scope);
      }
    };
  }

  #place({ id }: Recipe): number {
    const index = this.#size++;
    Object.defineProperty(this.Scope.prototype, `$${id}`, {
      get(this: LiveScope) {
        return this.objects![index];
      },
      set(this: LiveScope, value) {
        this.objects![index] = value;
      },
    });
    return index;
  }
}
