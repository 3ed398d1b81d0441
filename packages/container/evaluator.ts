import type { Evaluate, Link } from '../inversify/engine/transient-resolver.js';
import type { Reference, Value } from '../model/definitions.js';
import { targetOf, type Step } from '../model/plan/plan.js';
import { needsServices } from '../model/values.js';
import type { VariableValues } from '../planner/variables/values.js';
import { lend } from '../runtime/building/lending.js';
import { later, lookup, member, promise } from '../runtime/building/references.js';
import { tokenOfId } from '../runtime/recipe.js';
import { copyOf } from '../runtime/variables/types.js';
import { serving } from './live-wiring.js';

/** Turns values into functions. */
export class Evaluator {
  readonly #variables: VariableValues;
  readonly #link: Link;
  readonly #lends: boolean;

  /** With `lends`, the values are for a factory, which must not be taken for the maker of what it is handed. */
  constructor(variables: VariableValues, link: Link, lends = false) {
    this.#variables = variables;
    this.#link = link;
    this.#lends = lends;
  }

  value(value: Value): Evaluate {
    if (value.kind === 'reference') {
      const get = this.#reference(value);
      return this.#lends ? (site, held) => lend(get(site, held)) : get;
    }
    if (value.kind === 'list' && needsServices([value])) return this.list(value.items);
    if (value.kind === 'map' && needsServices([value])) return this.map(value.entries);
    // One function serves all of it, since YAML aliases can put an item in a million places.
    return () => this.#data(value);
  }

  list(values: readonly Value[]): Evaluate<unknown[]> {
    const items = values.map((item) => this.value(item));
    return (site, held) => items.map((item) => item(site, held));
  }

  map(values: Step['props']): Evaluate<object> {
    const entries = values.map(({ key, value }) => [key, this.value(value)] as const);
    // fromEntries defines each key, so __proto__ is data like any other.
    return (site, held) => Object.fromEntries(entries.map(([key, value]) => [key, value(site, held)]));
  }

  calls(calls: Step['calls']): Evaluate<[string, ...unknown[]][]> {
    const each = calls.map(({ name, args }) => [name, this.list(args)] as const);
    return (site, held) => each.map(([name, args]) => [name, ...args(site, held)]);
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
        return undefined;
      default: {
        const given = value.kind === 'import' ? value.loaded?.value : value.value;
        return this.#lends ? lend(given) : given;
      }
    }
  }

  #reference(reference: Reference): Evaluate {
    const { mode, name, absent, members } = reference;
    if (absent) return () => undefined;
    if (mode === 'later') return (site) => () => later(serving(site), name);
    if (mode === 'lookup') return (site) => (token: string) => lookup(serving(site), name, token);
    if (mode === 'promise') return (site) => promise(site, name);
    const get = this.#link(targetOf(reference));
    if (!members?.length) return get;
    const token = tokenOfId(name);
    return (site, held) => member(get(site, held), token, members);
  }
}
