import type { Context } from './context.js';
import { release } from './dispose.js';
import { explain } from './fault.js';
import { collection, disposed, find, wiringOf } from './find.js';
import type { Node } from './node.js';
import { buildAll, obtain } from './obtain.js';
import { failOn } from './problem.js';
import { deliver } from './thenables.js';

export const resolve = (node: Node, scope: Context): unknown => {
  try {
    return node.get(scope);
  } catch (error) {
    failOn(explain(node, error));
  }
};

const resolveAsync = async (
  node: Node,
  scope: Context,
  fulfil = (service: unknown): unknown => service,
): Promise<unknown> => {
  try {
    return deliver((await obtain(node, scope))[0], fulfil);
  } catch (error) {
    failOn(explain(node, error));
  }
};

/** The code behind the `Scope` interface, which gives it its types. */
export class Getters {
  readonly #scope: Context;

  constructor(scope: Context) {
    this.#scope = scope;
  }

  get(token: string): unknown {
    const scope = this.#scope;
    // This is wiringOf spelled out, which leaves V8 the room to inline a compiled getter here.
    if (scope.closing_ || scope.root_.closing_) disposed(scope);
    try {
      return scope.get(token);
    } catch (error) {
      failOn(explain(find(scope.wiring_, token), error));
    }
  }

  getAsync(token: string): Promise<unknown> {
    return new Promise((fulfil, reject) =>
      resolveAsync(find(wiringOf(this.#scope), token), this.#scope, fulfil).catch(reject),
    );
  }

  getAll(tag: string): unknown {
    const node = collection(wiringOf(this.#scope), tag);
    return node ? resolve(node, this.#scope) : [];
  }

  async getAllAsync(tag: string): Promise<unknown> {
    const node = collection(wiringOf(this.#scope), tag);
    return node ? resolveAsync(node, this.#scope) : [];
  }

  has(token: string): boolean {
    return !!this.#scope.wiring_.search_(token);
  }

  async dispose(): Promise<void> {
    failOn(await this.#scope.close_());
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }
}

interface ContainerMethods {
  get(token: string): unknown;
  start(): Promise<void>;
  createScope(inputs?: Record<string, unknown>): Getters;
}

/** What a container has beyond a scope. In these closures V8 takes `root`, and all that it leads to, for a constant. */
export const containerMethods = (root: Context): ContainerMethods => ({
  get(token) {
    if (root.closing_) disposed(root);
    const node = root.wiring_.tokens_[token] ?? find(root.wiring_, token);
    return node.home_?.$ ?? resolve(node, root);
  },

  async start() {
    const eager = [...wiringOf(root).nodes_.values()].filter((node) => node.home_ && !node.recipe_.lazy);
    const problems = await buildAll(eager, root);
    if (problems.length) {
      problems.push(...(await release(root)));
      for (const node of root.wiring_.nodes_.values()) delete node.home_?.$;
      failOn(problems);
    }
  },

  createScope(inputs) {
    const scope = new (wiringOf(root).Scope_)();
    for (const token in inputs) scope.set(token, inputs[token]);
    return new Getters(scope);
  },
});
