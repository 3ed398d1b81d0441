import { begin, failed, now } from './build.js';
import { containerMethods } from './container.js';
import { Context } from './context.js';
import { disposerOf, own } from './dispose.js';
import { explain } from './fault.js';
import type { Getter, Node, Recipe, Slot } from './node.js';
import { fail, failOn } from './problem.js';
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
  declare readonly root_: Context;
  /** @internal */
  declare Scope_: typeof Context;
  /** @internal */
  readonly nodes_ = new Map<string, Node>();
  /** @internal The nodes that users may ask for. */
  readonly tokens_: Record<string, Node | undefined> = Object.setPrototypeOf({}, null);

  constructor(options?: CompiledOptions, root = new Context()) {
    super(options?.variables);
    this.root_ = root.root_ = root;
    root.wiring_ ??= this;
  }

  /** @internal Finds a token, also one that is not written just as it is bound. */
  search_(token: string): Node | undefined {
    return this.tokens_[String(token).normalize()];
  }

  /** Refuses a name. `guess` comes before the list of those that are `known`. */
  unknown(name: unknown, wanted: string, known: string[], guess = ''): never {
    const token = this.hide_(String(name));
    const hint = `${guess}Known: ${known.slice(0, 12).join(', ') || 'none'}${known[12] ? ' and more' : ''}.`;
    fail('unknown-token', `"${token}" is not ${wanted}`, {}, { token, hint });
  }

  add<T>(recipe: Recipe & { factory: true }, build: Getter<T>): Getter<NonNullable<T extends Promise<infer U> ? U : T>>;
  add<T>(recipe: Recipe, build: Getter): Getter<T>;
  add(recipe: Recipe, build: Getter): Getter {
    const { id, scope, direct } = recipe;
    const home = scope === 'singleton' ? Object.assign(new Context(), { wiring_: this, root_: this.root_ }) : undefined;
    const slot = (home ? '$' : scope === 'scoped' ? `$${id}` : '') as Slot;
    const get: Getter = direct
      ? build
      : home
        ? () => node.home_!.$ ?? now(node, node.home_!)
        : (scope) => scope[slot] ?? now(node, scope);
    const node: Node = { recipe_: recipe, wiring_: this, build_: build, get, slot_: slot, home_: home };
    this.nodes_.set(id, node);
    if (!/[#@]/.test(id)) this.tokens_[id] = node;
    return get;
  }

  /** Begins an object that has a field. `mark` is what the field holds, and the result what it should hold next. */
  begin(id: string, scope: Context, mark: unknown): null {
    return mark === undefined && scope.scoped_ ? null : begin(this.nodes_.get(id)!, scope);
  }

  /** Passes a new scoped object on, and has it disposed with its scope if it can be. */
  keep<T>(id: string, scope: Context, value: T): T {
    if (disposerOf(value)) own(this.nodes_.get(id)!, scope, value);
    return value;
  }

  /** What a direct build function throws when it fails. */
  failed(id: string, error: unknown, scope?: Context): unknown {
    return failed(this.nodes_.get(id)!, error, scope);
  }

  /** Handles the failure of a selected case's import. */
  unloadable(id: string, error: unknown): never {
    return failOn(explain(this.nodes_.get(id)!, error, 'module-failed')) as never;
  }

  container<S>(Scope: typeof Context = class extends Context {}): Container<S> {
    Object.assign((this.Scope_ = Scope).prototype, { wiring_: this, root_: this.root_, scoped_: true });
    failOn(Object.values(this.faults_));
    return Object.assign(this.root_, containerMethods(this.root_)) as unknown as Container<S>;
  }
}
