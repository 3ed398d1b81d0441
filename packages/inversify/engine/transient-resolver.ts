import type { Container as Inversify } from 'inversify';
import { once } from '../../model/groups.js';
import type { Getter, Node, BuildContext } from '../../runtime/building/node.js';
import { toFailure } from '../../runtime/failure.js';
import type { Wiring } from '../../runtime/wiring.js';

/** inversify passes each dependency as an argument, and a function can take only so many. */
const MAX_ARGUMENTS = 1000;

/** A box around each service that passes through inversify, which would otherwise await one with a `then` method. */
export interface Held {
  readonly service: unknown;
}

/** Gives a value. `held` has the services that inversify resolved for it, if it went through inversify. */
export type Evaluate<T = unknown> = (context: BuildContext, held?: Held[]) => T;

/** Gives the function that gets the service of an id. */
export type Link = (id: string) => Evaluate;

/** Makes the function that builds an object, or its props or calls. It calls `link` for each dependency. */
export type Write<T = unknown> = (link: Link) => Evaluate<T>;

/** Whether the host lets code be generated, as inversify's fast path needs. */
function canGenerateCode(): boolean {
  try {
    return !!new Function('');
  } catch {
    return false;
  }
}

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
    if (!this.#needsEngine) return;
    const { Container } = await import('./engine.js');
    this.#engine = new Container({ jitless: !canGenerateCode() });
  }

  /** The build function of a plain transient, which inversify may also call from within a tree. */
  plain(id: string, write: Write): Getter {
    this.#plain.set(id, write);
    return this.#getter(() => this.#keyOf(id));
  }

  /** The build, props or calls function of any other transient. */
  transient<T>(write: Write<T>): Getter<T> {
    return this.#getter(() => this.#bind(write)) as Getter<T>;
  }

  /** The same for a singleton or scoped object. It bypasses inversify, since its dependencies are mostly cached too. */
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
    const node = this.#wiring.node(id);
    return once(this.#keys, id, () => this.#bind(this.#plain.get(id) ?? (() => node.get), node));
  }

  /** The runtime does not see what inversify builds within a tree, so a failure is attributed to `node` here. */
  #bind(write: Write, node?: Node): symbol {
    const ids: string[] = [];
    const make = write((id) => {
      const need = this.#wiring.node(id);
      // A singleton that is built leaves nothing to resolve.
      if (need.singleton?.object !== undefined) return need.get;
      const index = ids.push(id) - 1;
      return (_, held) => held![index]!.service;
    });
    if (ids.length > MAX_ARGUMENTS) return this.#bind(() => this.kept(write), node);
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
