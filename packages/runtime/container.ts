import type { Context } from './context.js';
import { release } from './dispose.js';
import { find, wiringOf } from './find.js';
import { buildAll } from './obtain.js';
import { failOn } from './problem.js';
import { resolve } from './resolve.js';

interface ContainerMethods {
  get(token: string): unknown;
  start(): Promise<void>;
  createScope(inputs?: Record<string, unknown>): Context;
}

/** What a container has beyond a scope. In these closures V8 takes `root`, and all that it leads to, for a constant. */
export const containerMethods = (root: Context): ContainerMethods => ({
  get(token) {
    wiringOf(root);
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
    return scope;
  },
});
