import { begin, failed, now } from './build.js';
import { BaseContainer } from './container.js';
import { Context } from './context.js';
import { disposerOf, own } from './dispose.js';
import { explain } from './fault.js';
import type { Getter, Node, Recipe, Slot } from './node.js';
import { failOn } from './problem.js';
import type { Container } from './services.js';
import { Variables, type VariableSource } from './variables.js';

/** The options of a compiled module's `createContainer`. */
export interface CompiledOptions {
  /** What `${...}` reads. Default: `process.env`, where there is one. */
  variables?: VariableSource;
}

/**
 * One whole wiring. A module written by `castlist compile` fills one in; it is not for use by hand. Modules that
 * earlier releases wrote call it too, so it may grow but never change.
 */
export class Wiring extends Variables {
  /** @internal The context that disposes the singletons. */
  declare readonly root: Context;
  /** @internal */
  declare Scope: typeof Context;
  /** @internal */
  readonly nodes = new Map<string, Node>();
  /** @internal The nodes that users may ask for. */
  readonly tokens: Record<string, Node | undefined> = Object.setPrototypeOf({}, null);

  constructor(options?: CompiledOptions, root = new Context()) {
    super(options?.variables);
    this.root = root.root = root;
    root.wiring ??= this;
  }

  /** @internal Finds a token, also one that is not written just as it is bound. */
  search(token: string): Node | undefined {
    return this.tokens[String(token).normalize()];
  }

  add<T>(recipe: Recipe & { factory: true }, build: Getter<T>): Getter<NonNullable<T extends Promise<infer U> ? U : T>>;
  add<T>(recipe: Recipe, build: Getter): Getter<T>;
  add(recipe: Recipe, build: Getter): Getter {
    const { id, scope, direct } = recipe;
    const home = scope === 'singleton' ? Object.assign(new Context(), { wiring: this, root: this.root }) : undefined;
    const slot = (home ? '$' : scope === 'scoped' ? `$${id}` : '') as Slot;
    const get: Getter = direct
      ? build
      : home
        ? () => node.home!.$ ?? now(node, node.home!)
        : (scope) => scope[slot] ?? now(node, scope);
    const node: Node = { recipe, wiring: this, build, get, slot, home };
    this.nodes.set(id, node);
    if (!/[#@]/.test(id)) this.tokens[id] = node;
    return get;
  }

  /** Begins an object that has a field. `mark` is what the field holds, and the result what it should hold next. */
  begin(id: string, scope: Context, mark: unknown): null {
    return mark === undefined && scope.scoped ? null : begin(this.nodes.get(id)!, scope);
  }

  /** Passes a new scoped object on, and has it disposed with its scope if it can be. */
  keep<T>(id: string, scope: Context, value: T): T {
    if (disposerOf(value)) own(this.nodes.get(id)!, scope, value);
    return value;
  }

  /** What a direct build function throws when it fails. */
  failed(id: string, error: unknown, scope?: Context): unknown {
    return failed(this.nodes.get(id)!, error, scope);
  }

  /** Handles the failure of a selected case's import. */
  unloadable(id: string, error: unknown): never {
    return failOn(explain(this.nodes.get(id)!, error, 'module-failed')) as never;
  }

  container<S>(Scope: typeof Context = class extends Context {}): Container<S> {
    Object.assign((this.Scope = Scope).prototype, { wiring: this, root: this.root, scoped: true });
    failOn([...this.problems.values()]);
    return new BaseContainer(this.root) as unknown as Container<S>;
  }
}
