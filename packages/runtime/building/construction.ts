import { blame, cycle, fault, Fault } from '../fault.js';
import type { Methods } from '../lifetime/disposers.js';
import { ScopeLedger } from '../lifetime/scope-ledger.js';
import type { Step, Waiter } from '../lifetime/wait.js';
import { describe } from '../problem.js';
import { isPromise, isThenable } from '../thenables.js';
import { warn } from '../warning.js';
import { recordLending, wasLent } from './lending.js';
import type { Getter, Node, Site } from './node.js';
import { IN_CONSTRUCTOR, Pending } from './pending.js';

type Call = readonly [method: PropertyKey, ...args: unknown[]];

const NONE: readonly never[] = [];

export const needsScope = (node: Node): Fault =>
  fault(node, 'needs-scope', 'needs a scope', { hint: 'Ask a scope for it: container.createScope(inputs).' });

/** Throws if the node cannot be built at that site, whatever its dependencies are. */
export function checkBuildable(node: Node, site: Site): void {
  if (node.problems) throw new Fault(node, node.problems);
  if (node.slot !== undefined && !site.objects) throw needsScope(node);
}

/**
 * The making of one object whose dependencies are at hand: its class or factory, then `props`, `calls` and `init`. It goes
 * as far as it can without waiting, so most constructions are over when `begin` returns.
 */
export class Construction extends Pending implements Waiter {
  readonly #node: Node;
  readonly #site: Site;
  #props: object | undefined;
  #calls: readonly Call[] | undefined;
  #lent: unknown[] | undefined;
  #object: unknown;
  #isMade = false;
  /** How many of its calls and `init` methods have begun. */
  #called = 0;
  #hasFailed = false;

  constructor(node: Node, site: Site) {
    super();
    this.#node = node;
    this.#site = site;
  }

  /** Gives the object, or else this construction. */
  begin(build: Getter): unknown {
    const node = this.#node;
    const site = this.#site;
    const earlier = node.keptAt(site) as Pending | undefined;
    if (earlier === IN_CONSTRUCTOR) throw cycle(node);

    node.mark(site, IN_CONSTRUCTOR);
    try {
      if (this.#make(build)) return this.#object;
    } catch (error) {
      node.mark(site, earlier);
      throw blame(node, error);
    }
    node.mark(site, this);
    node.graph.retain();
    return this;
  }

  /** Goes on after a wait. */
  resume(value: unknown): void {
    if (this.#hasFailed) return this.#discard(this.#isMade ? this.#object : value);
    try {
      const isReady = this.#isMade ? this.#callMethods() : this.#equip(value);
      if (!isReady) return;
    } catch (error) {
      return this.fail(error);
    }
    this.announce(this.#object);
    this.#node.graph.release();
  }

  /** A failure is not remembered, so the next caller tries again. */
  fail(error: unknown): void {
    if (this.#hasFailed) return;
    this.#hasFailed = true;
    this.#node.mark(this.#site, undefined);
    this.announceFailure(blame(this.#node, error));
    this.#node.graph.release();
  }

  // Each of the next three steps leads on to the next, and tells whether the object is ready.

  #make(build: Getter): boolean {
    const { recipe, making } = this.#node;
    const site = this.#site;
    this.#props = making.props?.(site);
    this.#calls = making.calls?.(site);
    if (!recipe.factory) return this.#equip(build(site));

    const made = recordLending((this.#lent = []), build, site);
    return isPromise(made) ? this.#waitFor(made, 'factory') : this.#equip(made);
  }

  #equip(object: unknown): boolean {
    const { factory, borrowed, init, dispose } = this.#node.recipe;
    if (factory && !borrowed && object == null) throw new Error(`its factory returned ${object}`);
    this.#object = object;
    this.#isMade = true;
    if (this.#props) Object.assign(object as object, this.#props);
    // A wrong name shows before any method has run, and not at shutdown.
    if (this.#calls) for (const [method] of this.#calls) this.#expect(method);
    if (init) for (const method of init) this.#expect(method);
    if (dispose) for (const method of dispose) this.#expect(method);
    return this.#callMethods();
  }

  #callMethods(): boolean {
    const node = this.#node;
    const object = this.#object as Methods;
    const calls = this.#calls ?? NONE;
    const init = node.recipe.init ?? NONE;
    while (this.#called < calls.length + init.length) {
      const index = this.#called++;
      const call = calls[index];
      const method = call ? call[0] : init[index - calls.length]!;
      const result = call ? object[method]!(...call.slice(1)) : object[method]!();
      // A chainable method returns the service itself, whose `then` must not be called.
      if (result !== object && isThenable(result)) return this.#waitFor(result, 'method', method);
    }
    if (this.#isOwned) this.#site.ledger.own(node, object, this.#wasLent(object));
    node.keep(this.#site, object);
    return true;
  }

  #expect(method: PropertyKey): void {
    if (typeof (this.#object as Methods)[method] !== 'function') throw new Error(`it has no method ${String(method)}`);
  }

  #waitFor(promise: PromiseLike<unknown>, step: Step, method?: PropertyKey): false {
    this.#site.ledger.wait(this, this.#node, step, method).follow(promise);
    return false;
  }

  get #isOwned(): boolean {
    const { holder, slot, recipe } = this.#node;
    return (holder !== undefined || slot !== undefined) && !recipe.borrowed;
  }

  #wasLent(object: unknown): boolean {
    return this.#lent !== undefined && wasLent(object, this.#lent);
  }

  /** Disposes an object that came after its wait was given up. No caller is left to be told if that fails. */
  #discard(object: unknown): void {
    if (!this.#isOwned || object == null) return;
    const ledger = new ScopeLedger(this.#site.container, []);
    ledger.own(this.#node, object, this.#wasLent(object));
    ledger.close(Infinity, (problems) => problems.forEach((it) => warn(describe(it))));
  }
}
