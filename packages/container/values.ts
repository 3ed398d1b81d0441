import type { Reference, Value, Variable } from '../model/definitions.js';
import { targetOf, type Step } from '../model/plan/plan.js';
import type { Context } from '../runtime/context.js';
import { serving } from './wiring.js';

/**
 * A service on its way through inversify, which would take one with a `then` method for a promise. Holding every
 * service also makes that test quick, since it meets objects of just one shape.
 */
export interface Held {
  readonly service: unknown;
}

/** Gives a value, from the services that its step was resolved with. */
export type Evaluate<T = unknown> = (services: Held[], scope: Context) => T;

/** Turns values into functions, and lists the services that those need. */
export class Evaluator {
  /** The ids whose services the functions expect, in order. */
  readonly ids: string[] = [];
  readonly #variables: ReadonlyMap<Variable, unknown>;
  /** The functions for lists and maps that need no service. Aliases can put one in a million places. */
  #data: Map<Value, Evaluate> | undefined;

  constructor(variables: ReadonlyMap<Variable, unknown>) {
    this.#variables = variables;
  }

  /** Lists and maps are made anew each time, so that no two objects share one. */
  value(value: Value): Evaluate {
    if (value.kind === 'reference') return this.#reference(value);
    if (value.kind === 'list' || value.kind === 'map') {
      const needed = this.ids.length;
      const evaluate =
        this.#data?.get(value) ?? (value.kind === 'list' ? this.list(value.items) : this.map(value.entries));
      if (this.ids.length === needed) (this.#data ??= new Map()).set(value, evaluate);
      return evaluate;
    }
    const read = (it: string | Variable): unknown => (typeof it === 'string' ? it : this.#variables.get(it));
    const constant =
      value.kind === 'literal' ? value.value : value.kind === 'text' ? value.parts.map(read).join('') : read(value);
    return () => constant;
  }

  list(values: readonly Value[]): Evaluate<unknown[]> {
    const items = values.map((item) => this.value(item));
    return (services, scope) => items.map((item) => item(services, scope));
  }

  map(values: Step['props']): Evaluate<object> {
    const entries = values.map(({ key, value }) => [key, this.value(value)] as const);
    // fromEntries defines each key, so __proto__ is data like any other.
    return (services, scope) => Object.fromEntries(entries.map(([key, value]) => [key, value(services, scope)]));
  }

  #reference(reference: Reference): Evaluate {
    const { mode, name, absent } = reference;
    if (absent) return () => undefined;
    if (mode === 'later') return (_, scope) => () => serving(scope).later(name);
    if (mode === 'lookup') return (_, scope) => (member: string) => serving(scope).lookup(name, member);
    const index = this.ids.push(targetOf(reference)) - 1;
    return (services) => services[index]!.service;
  }
}

type Constructor = new (...args: unknown[]) => unknown;

/** Constructs with the services as they come. A call that spells out its arguments is much faster than a spread. */
function passing(Class: Constructor, count: number): Evaluate {
  if (count === 0) return () => new Class();
  if (count === 1) return (it) => new Class(it[0]!.service);
  if (count === 2) return (it) => new Class(it[0]!.service, it[1]!.service);
  if (count === 3) return (it) => new Class(it[0]!.service, it[1]!.service, it[2]!.service);
  return (it) => new Class(...it.map(({ service }) => service));
}

/** The function that makes a step's object, short of its props. */
export function maker({ source, loaded, args }: Step, evaluator: Evaluator): Evaluate {
  if ('value' in source) return evaluator.value(source.value);
  if (source.kind === 'method') {
    const service = evaluator.value(source.service);
    const values = evaluator.list(args);
    return (services, scope) => {
      const target = service(services, scope) as Record<string, unknown> | undefined;
      const method = target?.[source.method];
      if (typeof method !== 'function') throw new TypeError(`"${source.service.name}" has no method ${source.method}`);
      return Reflect.apply(method, target, values(services, scope));
    };
  }
  const values = evaluator.list(args);
  // An input gets here only if it was given as null, and a lazy class is bound again once it is loaded.
  if (!loaded) return () => null;
  const { value, owner } = loaded;
  if (source.kind === 'factory') return (services, scope) => Reflect.apply(value, owner, values(services, scope));
  const Class = value as unknown as Constructor;
  if (evaluator.ids.length === args.length && args.every(({ kind }) => kind === 'reference'))
    return passing(Class, args.length);
  return (services, scope) => new Class(...values(services, scope));
}
