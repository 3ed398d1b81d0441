import { blame, cycle } from '../fault.js';
import type { Waiter } from '../lifetime/wait.js';
import { checkBuildable, Construction } from './construction.js';
import type { Node, Site } from './node.js';
import { IN_CONSTRUCTOR, Pending } from './pending.js';

// The road that can wait: `getAsync` and `start`. It readies all that a build function will ask for, and then runs the
// same function that `get` does.

/** Gives a service, or else a `Pending` for it. It may also throw. */
export function obtain(node: Node, asker: Site): unknown {
  const site = node.holder?.site ?? asker;
  const kept = node.keptAt(site);
  if (kept === IN_CONSTRUCTOR) throw cycle(node);
  if (kept !== undefined) return kept;
  checkBuildable(node, site);
  return hasAllAtHand(node, site) ? build(node, site) : new Gathering(node, site).begin();
}

function hasAllAtHand({ needs, recipe }: Node, site: Site): boolean {
  for (const need of needs) {
    const kept = need.keptAt(site);
    if (kept === undefined || kept instanceof Pending) return false;
  }
  return !recipe.load;
}

function build(node: Node, site: Site): unknown {
  const { making } = node;
  return node.isPlain ? node.get(site) : new Construction(node, site).begin(making.buildAsync ?? making.build);
}

/** Imports an object's module, and begins its dependencies side by side. When they are ready, it has the object built. */
class Gathering extends Pending implements Waiter {
  readonly #node: Node;
  readonly #site: Site;
  /** The transients among the dependencies, which nothing else keeps. */
  #handed: Map<Node, unknown[]> | undefined;
  #missing = 0;
  #hasFailed = false;

  constructor(node: Node, site: Site) {
    super();
    this.#node = node;
    this.#site = site;
  }

  /** Gives the object, or else a `Pending` for it. */
  begin(): unknown {
    const node = this.#node;
    try {
      if (node.recipe.load) this.#import(node.recipe.load());
      else this.#gather(node);
    } catch (error) {
      this.#hasFailed = true;
      throw error;
    }
    if (!this.#missing) return this.#build();
    // A dependency may have asked for this object as it was built, and so have begun it.
    if (node.keptAt(this.#site) === undefined) node.mark(this.#site, this);
    node.graph.retain();
    return this;
  }

  /** One more dependency is ready. */
  resume(): void {
    if (this.#hasFailed || --this.#missing) return;
    let result;
    try {
      result = this.#build();
    } catch (error) {
      return this.fail(error);
    }
    if (result instanceof Pending) result.notify({ resume: (it) => this.#succeed(it), fail: (it) => this.fail(it) });
    else this.#succeed(result);
  }

  fail(error: unknown): void {
    if (this.#hasFailed) return;
    this.#hasFailed = true;
    this.#unmark();
    this.announceFailure(error);
    this.#node.graph.release();
  }

  #succeed(object: unknown): void {
    this.announce(object);
    this.#node.graph.release();
  }

  #unmark(): void {
    if (this.#node.keptAt(this.#site) === this) this.#node.mark(this.#site, undefined);
  }

  #import(loading: Promise<unknown>): void {
    const node = this.#node;
    const resume = (): void => {
      node.recipe.load = undefined;
      if (this.#hasFailed) return;
      try {
        this.#gather(node);
      } catch (error) {
        return this.fail(error);
      }
      this.resume();
    };
    const fail = (error: unknown): void => this.fail(blame(node, error, 'module-failed'));
    this.#missing++;
    this.#site.ledger.wait({ resume, fail }, node, 'import').follow(loading);
  }

  #gather({ needs, recipe }: Node): void {
    for (const need of needs) {
      const count = recipe.members?.get(need.recipe.id) ?? 1;
      for (let n = 0; n < count; n++) {
        if (need.holder || need.slot !== undefined) this.#gatherKept(need);
        // A plain transient is built with its user, so only its own needs are begun.
        else if (need.isPlain) this.#gather(need);
        else this.#gatherTransient(need);
      }
    }
  }

  #gatherKept(need: Node): void {
    const result = obtain(need, this.#site);
    if (!(result instanceof Pending)) return;
    this.#missing++;
    // The construction of a singleton is in the container's ledger, so a scope lists its own wait for it.
    const isElsewhere = need.holder && this.#site.objects;
    result.notify(isElsewhere ? this.#site.ledger.wait(this, need, 'singleton') : this);
  }

  #gatherTransient(need: Node): void {
    const objects = this.#handed?.get(need) ?? [];
    (this.#handed ??= new Map()).set(need, objects);
    const result = obtain(need, this.#site);
    const index = objects.push(result) - 1;
    if (!(result instanceof Pending)) return;
    this.#missing++;
    const resume = (object: unknown): void => {
      objects[index] = object;
      this.resume();
    };
    result.notify({ resume, fail: (error) => this.fail(error) });
  }

  #build(): unknown {
    const node = this.#node;
    const site = this.#site;
    this.#unmark();
    // A synchronous get may have built it, or begun to, in the meantime.
    const kept = node.keptAt(site);
    const isBuilt = kept !== undefined && !(kept instanceof Pending);
    if (isBuilt || kept instanceof Construction) return kept;

    const outer = site.handed;
    // Getters take them from the end.
    this.#handed?.forEach((objects) => objects.reverse());
    site.handed = this.#handed;
    try {
      return build(node, site);
    } finally {
      site.handed = outer;
    }
  }
}
