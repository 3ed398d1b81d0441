import type { Evaluate, Link } from '../inversify/engine/transient-resolver.js';
import type { Reference, Supplied, Value } from '../model/definitions.js';
import { targetOf, type Step } from '../model/plan/plan.js';
import { needsServices } from '../model/values.js';
import type { VariableValues } from '../planner/variables/variable-values.js';
import { lend } from '../runtime/building/lending.js';
import { make, suppliedArgument } from '../runtime/building/make.js';
import { current, later, lookup, member, promise } from '../runtime/building/references.js';
import { inScope } from '../runtime/in-scope.js';
import { tokenOfId } from '../runtime/recipe.js';
import { copyOf } from '../runtime/variables/types.js';
import type { Inputs } from '../runtime/wiring.js';
import { contextForLater, contextForNewScope } from './live-wiring.js';

/** Turns the values of a plan, such as arguments, into functions that give them at run time. */
export class Evaluator {
  readonly #variables: VariableValues;
  readonly #link: Link;
  readonly #lends: boolean;

  /** With `lends`, the values go to a factory. They are marked, so that one which it returns is not disposed as its own. */
  constructor(variables: VariableValues, link: Link, lends = false) {
    this.#variables = variables;
    this.#link = link;
    this.#lends = lends;
  }

  value(value: Value): Evaluate {
    if (value.kind === 'reference') {
      const get = this.#reference(value);
      return this.#lends ? (context, held) => lend(get(context, held)) : get;
    }
    if (value.kind === 'supplied') return this.#supplied(value);
    if (value.kind === 'list' && needsServices([value])) return this.list(value.items);
    if (value.kind === 'map' && needsServices([value])) return this.map(value.entries);
    // Plain data gets one function, not one for each item: YAML aliases can repeat an item a million times.
    return () => this.#data(value);
  }

  list(values: readonly Value[]): Evaluate<unknown[]> {
    const items = values.map((item) => this.value(item));
    return (context, held) => items.map((item) => item(context, held));
  }

  map(values: Step['props']): Evaluate<object> {
    const entries = values.map(({ key, value }) => [key, this.value(value)] as const);
    // fromEntries defines each key, so __proto__ is data like any other.
    return (context, held) => Object.fromEntries(entries.map(([key, value]) => [key, value(context, held)]));
  }

  calls(calls: Step['calls']): Evaluate<[string, ...unknown[]][]> {
    const each = calls.map(({ name, args }) => [name, this.list(args)] as const);
    return (context, held) => each.map(([name, args]) => [name, ...args(context, held)]);
  }

  /** Lists and maps are made anew each time, so that no two objects share one. */
  #data(value: Value): unknown {
    switch (value.kind) {
      case 'list':
        return value.items.map((item) => this.#data(item));
      case 'map':
        return Object.fromEntries(value.entries.map((entry) => [entry.key, this.#data(entry.value)]));
      case 'text':
        return value.parts.map((it) => (typeof it === 'string' ? it : this.#variables.get(it))).join('');
      case 'variable':
        return copyOf(this.#variables.get(value));
      case 'reference':
      case 'supplied':
        return undefined;
      default: {
        const given = value.kind === 'import' ? value.loaded?.value : value.value;
        return this.#lends ? lend(given) : given;
      }
    }
  }

  #supplied({ token, name, otherwise }: Supplied): Evaluate {
    const fallback = otherwise && this.value(otherwise);
    return (context, held) => suppliedArgument(context, token, name, fallback && (() => fallback(context, held)));
  }

  #reference(reference: Reference): Evaluate {
    const { mode, name, absent, members, parameters = [], returns } = reference;
    if (absent) return () => undefined;
    if (mode === 'later') return (context) => () => later(contextForLater(context), name);
    if (mode === 'lookup') return (context) => (token: string) => lookup(contextForLater(context), name, token);
    if (mode === 'current') return (context) => () => current(context, name);
    if (mode === 'inScope') {
      return (context) => (inputs: Inputs, use: () => unknown) =>
        inScope(contextForNewScope(context), name, inputs, use);
    }
    if (mode === 'make') {
      return (context) =>
        (...args: unknown[]) =>
          make(contextForLater(context), name, parameters, args, returns);
    }
    if (mode === 'promise') return (context) => promise(context, name);
    const get = this.#link(targetOf(reference));
    if (!members?.length) return get;
    const token = tokenOfId(name);
    return (context, held) => member(get(context, held), token, members);
  }
}
