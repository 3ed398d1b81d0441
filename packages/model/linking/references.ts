import type { Choice } from '../merging/cases.js';
import { ClassIndex } from '../decorators/class-index.js';
import { label, type Injection } from '../decorators/metadata.js';
import type { Callable, Name, Reference } from '../definitions.js';
import { namesTag, type Loaded, type Plan, type Step } from '../plan/plan.js';
import { isToken } from '../keys.js';
import { Position } from '../position.js';
import type { Report } from '../report.js';
import { Suggester } from '../suggest.js';

/**
 * If the parent container serves `injection`, a function that gets it: as a promise, if it is passed `true`. With
 * `stated`, only a binding that someone wrote counts, and not one that `autobind` would make.
 */
export type Parent = (injection: Injection, stated?: boolean) => Callable | undefined;

export interface Surroundings {
  /** What each token may be made from. */
  choices: ReadonlyMap<string, Choice[]>;
  loaded: ReadonlyMap<Name, Loaded>;
  parent?: Parent;
}

/** Settles what each reference leads to: a token, a tag or a binding of the parent container. */
export class References {
  readonly plan: Plan;
  readonly #around: Surroundings;
  #tokens: Suggester | undefined;
  #classes: ClassIndex | undefined;

  constructor(plan: Plan, around: Surroundings) {
    this.plan = plan;
    this.#around = around;
  }

  resolve(reference: Reference, token: string, report: Report): Reference {
    const { name, mode, at } = reference;
    const { services, tags } = this.plan;
    if (namesTag(reference)) {
      if (!tags.has(name)) tags.set(name, []);
      return reference;
    }
    if (services.has(name) || this.fromParent(name, at)) return reference;
    if (mode !== 'optional' && !report.incomplete) {
      report.add('unknown-token', `"${token}" needs "${name}", which is not bound`, at, {
        token,
        path: [token, name],
        hint: this.#hint(name),
      });
    }
    return { ...reference, absent: true };
  }

  /** The step that gets a token from the parent container, if that binds it. */
  fromParent(token: string, at = new Position()): Step | undefined {
    const id = isToken(token) && this.#external({ identifier: token, many: false, optional: false }, at, token);
    return id ? this.plan.externals.get(id) : undefined;
  }

  /** The id of a step that gets `injection` from the parent container, if that binds it. */
  injectedFromParent(injection: Injection, at: Position): string | undefined {
    return this.#external(injection, at, `${label(injection.identifier)}#${this.plan.externals.size}`);
  }

  parentBinds(injection: Injection): boolean {
    return !!this.#around.parent?.(injection, true);
  }

  get classes(): ClassIndex {
    return (this.#classes ??= new ClassIndex(this.plan, this.#around));
  }

  #external(injection: Injection, at: Position, id: string): string | undefined {
    const { externals } = this.plan;
    const value = externals.has(id) ? undefined : this.#around.parent?.(injection);
    if (value) {
      const name: Name = { text: 'the parent container', module: undefined, members: [], roots: [], at, given: value };
      const parts = { args: [], props: [], calls: [], init: [], dispose: [] };
      const loaded = { value, members: [], access: [] };
      const source = { kind: 'factory', name, at } as const;
      externals.set(id, { id, token: id, scope: 'transient', source, loaded, ...parts, lazy: false, external: true });
    }
    return externals.has(id) ? id : undefined;
  }

  #hint(name: string): string {
    if (name === 'inner') return '@inner stands only in the args or props of a wrapper.';
    if (this.plan.tags.get(name)?.length) return `${name} is a tag. Did you mean @all(${name}) or @lookup(${name})?`;
    if (this.plan.services.has(name.replace(/\.[^.]*$/, '')) && !this.#suggester.nearest(name)?.includes('.')) {
      return 'A reference gives a whole service, not a property of one. Bind the value to a token of its own.';
    }
    return this.#suggester.hint(name, 'The tokens are');
  }

  get #suggester(): Suggester {
    return (this.#tokens ??= new Suggester(this.plan.services.keys()));
  }
}
