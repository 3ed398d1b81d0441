import { release, type Owned } from './dispose.js';
import { cycle, explain } from './fault.js';
import type { Box, Node } from './node.js';
import { failOn, type Problem } from './problem.js';
import { resolve, resolveAsync } from './resolve.js';
import { collection, disposed, find, wiringOf } from './find.js';
import type { Wiring } from './wiring.js';

let nesting = 0;

/** Where objects live: a scope, the container's root, or the home of one singleton. The class is not for use by hand. */
export class Context {
  /** An object, by its node's slot. Null stands for one that is being built. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- compiled wiring declares the types on its getters
  [slot: `$${string}`]: any;

  // There is no constructor and no field, so a scope is as small as it can be and V8 allocates it in line.
  // It has the first three of these from its class's prototype, and gets the others if it comes to need them.
  /** @internal */
  declare wiring_: Wiring;
  /** @internal */
  declare root_: Context;
  /** @internal True for a scope, which disposes its own objects. The root disposes the singletons. */
  declare readonly scoped_?: boolean;
  /** @internal Constructions under way by slot, and waits for their dependencies by `~` and the slot. */
  declare work_?: Map<unknown, Promise<Box>>;
  /** @internal What was awaited for the build function that is now running. */
  declare handed_?: Map<Node | undefined, Box[]>;
  /** @internal What disposal must wait for. */
  declare busy_?: Set<Promise<unknown>>;
  /** @internal */
  declare owned_?: Map<unknown, Owned>;
  /** @internal On the root: the scopes that have something to dispose or to wait for. */
  declare open_?: Set<Context>;
  /** @internal */
  declare releasing_?: Promise<Problem[]>;
  /** @internal */
  declare closing_?: boolean;
  /** @internal */
  declare closed_?: boolean;

  /** @internal This and the next six are the `Scope` interface, which gives them their types. */
  get(token: string): unknown {
    wiringOf(this);
    try {
      return this.serve(token);
    } catch (error) {
      failOn(explain(find(this.wiring_, token), error));
    }
  }

  /** @internal */
  getAsync(token: string): Promise<unknown> {
    return new Promise((fulfil, reject) => resolveAsync(find(wiringOf(this), token), this, fulfil).catch(reject));
  }

  /** @internal */
  getAll(tag: string): unknown {
    const node = collection(wiringOf(this), tag);
    return node ? resolve(node, this) : [];
  }

  /** @internal */
  async getAllAsync(tag: string): Promise<unknown> {
    const node = collection(wiringOf(this), tag);
    return node ? resolveAsync(node, this) : [];
  }

  /** @internal */
  has(token: string): boolean {
    return !!this.wiring_.search_(token);
  }

  /** @internal */
  async dispose(): Promise<void> {
    failOn(await this.close_());
  }

  /** @internal */
  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }

  /** @internal A request is often logged whole, and its scope leads to the values of variables. */
  toJSON(): object {
    return {};
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): object {
    return {};
  }

  /** What `get` gives. A compiled module's scope class answers for its own fields first. */
  serve(token: string): unknown {
    return find(this.wiring_, token).get(this);
  }

  /** Takes an input. A wiring that has any has a class of scope that does. */
  set(token: string, value: unknown): void;
  set(token: string): void {
    this.wiring_.unknown(token, 'an input', []);
  }

  /** What a `@later` function does. */
  later<T>(token: string): T {
    if (this.closed_ || this.root_.closed_) disposed(this);
    const node = find(this.wiring_, token);
    try {
      // Transients that ask for each other as they are built would go on until the stack is full.
      return (nesting++ > 99 ? cycle(node) : node.get(this)) as T;
    } catch (error) {
      return failOn(explain(node, error)) as never;
    } finally {
      nesting--;
    }
  }

  /** What a `@lookup` function does. */
  lookup<T>(tag: string, name: string): T {
    const known = collection(this.wiring_, tag)?.recipe_.members ?? new Map();
    return known.has(String(name).normalize())
      ? this.later(name)
      : this.wiring_.unknown(name, `tagged ${tag}`, [...known.keys()]);
  }

  /** @internal Ends a scope or the root. Only the first caller is given the problems. */
  close_(): Promise<Problem[]> {
    this.closing_ = true;
    return release(this);
  }
}
