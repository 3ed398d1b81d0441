import type { Container as Inversify } from 'inversify';
import type { Getter, Node, BuildContext } from '../../runtime/building/node.js';
import { toFailure } from '../../runtime/failure.js';
import type { Wiring } from '../../runtime/wiring.js';
import { createEngine } from '../facade/installed-inversify.js';

/** inversify passes each dependency as an argument, and a function can take only so many. */
const WIDEST = 1000;

/**
 * A service on its way through inversify, which would take one with a `then` method for a promise. Holding every
 * service also makes that test quick, since it meets objects of just one shape.
 */
export interface Held {
  readonly service: unknown;
}

/** Gives a value. `held` has the services that inversify resolved for it, if it went through inversify. */
export type Evaluate<T = unknown> = (context: BuildContext, held?: Held[]) => T;

/** Gives the function that gets the service of an id. */
export type Link = (id: string) => Evaluate;

/** Writes a function, given the way to get the services that it needs. */
export type Write<T = unknown> = (link: Link) => Evaluate<T>;

/**
 * Resolves the dependencies of transients through one inversify container, which builds a whole tree of plain ones in one
 * call. Whatever has a lifetime or an asynchronous step is got from the runtime, so no promise and no cache passes through
 * inversify. Each binding is made when first needed, under a symbol.
 */
export class TransientResolver {
  readonly #wiring: Wiring;
  /** The functions of the plain transients, by id. */
  readonly #plain = new Map<string, Write>();
  readonly #keys = new Map<string, symbol>();
  /** Whether any getter that it has given calls inversify. */
  #needsEngine = false;
  #engine: Inversify | undefined;
  /** The context being resolved for. */
  #context: BuildContext | undefined;

  constructor(wiring: Wiring) {
    this.#wiring = wiring;
  }

  /** Call it once the plan is bound, and before any getter. A wiring with no transient loads nothing. */
  async prepare(): Promise<void> {
    if (this.#needsEngine) this.#engine = await createEngine();
  }

  /** The build function of a plain transient, which inversify may also call from within a tree. */
  plain(id: string, write: Write): Getter {
    this.#plain.set(id, write);
    return this.#getter(() => this.#keyOf(id));
  }

  /** A function of any other transient. */
  transient<T>(write: Write<T>): Getter<T> {
    return this.#getter(() => this.#bind(write)) as Getter<T>;
  }

  /** A function of an object that is kept. Its dependencies are mostly kept too, so inversify would only add time. */
  kept<T>(write: Write<T>): Getter<T> {
    return write((id) => {
      let node: Node | undefined;
      return (context) => (node ??= this.#wiring.node(id)).get(context);
    });
  }

  #getter(bind: () => symbol): Getter {
    this.#needsEngine = true;
    let key: symbol | undefined;
    return (context) => {
      const outer = this.#context;
      this.#context = context;
      try {
        return this.#engine!.get<Held>((key ??= bind())).service;
      } finally {
        this.#context = outer;
      }
    };
  }

  #keyOf(id: string): symbol {
    let key = this.#keys.get(id);
    if (!key) {
      const node = this.#wiring.node(id);
      key = this.#bind(this.#plain.get(id) ?? (() => node.get), node);
      this.#keys.set(id, key);
    }
    return key;
  }

  /** Within a tree the runtime does not see an object built, so `node` is blamed here for a failure. */
  #bind(write: Write, node?: Node): symbol {
    const ids: string[] = [];
    const make = write((id) => {
      const need = this.#wiring.node(id);
      // A singleton that is built leaves nothing to resolve.
      if (need.singleton?.object !== undefined) return need.get;
      const index = ids.push(id) - 1;
      return (_, held) => held![index]!.service;
    });
    if (ids.length > WIDEST) return this.#bind(() => this.kept(write), node);
    const hold = (...held: Held[]): Held => {
      try {
        return { service: make(this.#context!, held) };
      } catch (error) {
        throw node ? toFailure(node, error) : error;
      }
    };
    const key = Symbol('castlist');
    const keys = ids.map((id) => this.#keyOf(id));
    this.#engine!.bind(key).toResolvedValue(hold, keys as never);
    return key;
  }
}
