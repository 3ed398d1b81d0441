import type { Container as Inversify } from 'inversify';
import type { Context } from '../runtime/context.js';
import type { Getter, Node } from '../runtime/node.js';
import type { InversifyHolder } from './inversify.js';
import type { Evaluate, Held } from './values.js';
import type { LiveWiring } from './wiring.js';

/** inversify passes each dependency as an argument, and a function can take only so many. */
const WIDEST = 1000;

/** How something is made: `make` is handed the services of `ids`. */
export interface Making<T = unknown> {
  ids: readonly string[];
  make: Evaluate<T>;
}

/**
 * Resolves dependencies through one inversify container, which builds a whole tree of plain transients in one call.
 * Whatever has a lifetime or an asynchronous step is got from the runtime, so no promise and no cache passes through
 * inversify. Each binding is made when first needed, under a symbol, apart from those that users ask for, and
 * made again if their `restore` or `unbindAll` has taken it away.
 */
export class Resolver {
  /** Whether any getter that it has given calls inversify. */
  usesInversify = false;
  readonly #holder: InversifyHolder;
  readonly #wiring: LiveWiring;
  readonly #direct = new Map<string, Making>();
  readonly #keys = new Map<string, symbol>();
  /** The scope being resolved for. */
  #scope: Context | undefined;

  constructor(holder: InversifyHolder, wiring: LiveWiring) {
    this.#holder = holder;
    this.#wiring = wiring;
  }

  get inversify(): Inversify {
    return this.#holder.container;
  }

  /** The getter of a plain transient. */
  direct(id: string, making: Making): Getter {
    this.#direct.set(id, making);
    return this.#getter(() => this.#keyOf(id));
  }

  /** The function that the runtime calls when it wants a transient made. */
  builder<T>(making: Making<T>): Getter<T> {
    return this.#getter(() => this.#bind(making)) as Getter<T>;
  }

  /** As `builder`, for an object that is kept. Its dependencies are mostly kept too, so inversify would only add time. */
  once<T>({ ids, make }: Making<T>): Getter<T> {
    let nodes: Node[] | undefined;
    return (scope) => {
      nodes ??= ids.map((id) => this.#wiring.nodes_.get(id)!);
      const held = new Array<Held>(nodes.length);
      for (let i = 0; i < nodes.length; i++) held[i] = { service: nodes[i]!.get(scope) };
      return make(held, scope);
    };
  }

  #getter(bind: () => symbol): Getter {
    this.usesInversify = true;
    let key: symbol | undefined;
    const get: Getter = (scope) => {
      const outer = this.#scope;
      this.#scope = scope;
      try {
        return this.inversify.get<Held>((key ??= bind())).service;
      } catch (error) {
        if (!key || this.inversify.isCurrentBound(key)) throw error;
        key = undefined;
        return get(scope);
      } finally {
        this.#scope = outer;
      }
    };
    return get;
  }

  #keyOf(id: string): symbol {
    let key = this.#keys.get(id);
    if (!key || !this.inversify.isCurrentBound(key)) {
      const { get } = this.#wiring.nodes_.get(id)!;
      this.#keys.set(id, (key = this.#bind(this.#direct.get(id) ?? { ids: [], make: (_, scope) => get(scope) })));
    }
    return key;
  }

  #bind({ ids, make }: Making): symbol {
    if (ids.length > WIDEST) {
      const build = this.once({ ids, make });
      return this.#bind({ ids: [], make: (_, scope) => build(scope) });
    }
    const key = Symbol('castlist');
    const keys = ids.map((id) => this.#keyOf(id));
    const hold = (...held: Held[]): Held => ({ service: make(held, this.#scope!) });
    this.inversify.bind(key).toResolvedValue(hold, keys as never);
    return key;
  }
}
