import type { Context } from './context.js';
import { asyncDispose, release } from './dispose.js';
import { explain } from './fault.js';
import { collection, disposed, find, wiringOf } from './find.js';
import type { Node } from './node.js';
import { buildAll, obtain } from './obtain.js';
import { failOn } from './problem.js';
import { deliver } from './thenables.js';

export function resolve(node: Node, scope: Context): unknown {
  try {
    return node.get(scope);
  } catch (error) {
    failOn(explain(node, error));
  }
}

async function resolveAsync(
  node: Node,
  scope: Context,
  fulfil = (service: unknown): unknown => service,
): Promise<unknown> {
  try {
    return deliver((await obtain(node, scope))[0], fulfil);
  } catch (error) {
    failOn(explain(node, error));
  }
}

/** The code behind the `Scope` interface, which gives it its types. */
class Getters {
  readonly #scope: Context;

  constructor(scope: Context) {
    this.#scope = scope;
  }

  get(token: string): unknown {
    const scope = this.#scope;
    // This is wiringOf spelled out, which leaves V8 the room to inline a compiled getter here.
    if (scope.closing || scope.root.closing) disposed(scope);
    try {
      return scope.get(token);
    } catch (error) {
      failOn(explain(find(scope.wiring, token), error));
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
    return !!this.#scope.wiring.search(token);
  }

  async dispose(): Promise<void> {
    failOn(await this.#scope.close());
  }

  [asyncDispose](): Promise<void> {
    return this.dispose();
  }
}

export async function start(root: Context): Promise<void> {
  const eager = [...wiringOf(root).nodes.values()].filter((node) => node.home && !node.recipe.lazy);
  const problems = await buildAll(eager, root);
  if (problems.length) {
    problems.push(...(await release(root)));
    for (const node of root.wiring.nodes.values()) delete node.home?.$;
    failOn(problems);
  }
}

/** The code behind the `Container` interface. In a closure V8 takes `root`, and all that it leads to, for a constant. */
export class BaseContainer extends Getters {
  declare start: () => Promise<void>;
  declare createScope: (inputs?: Record<string, unknown>) => Getters;

  constructor(root: Context) {
    super(root);
    this.start = () => start(root);
    this.get = (token) => {
      if (root.closing) disposed(root);
      const node = root.wiring.tokens[token] ?? find(root.wiring, token);
      return node.home?.$ ?? resolve(node, root);
    };
    this.createScope = (inputs) => {
      const scope = new (wiringOf(root).Scope)();
      for (const token in inputs) scope.set(token, inputs[token]);
      return new Getters(scope);
    };
  }
}
