import { Lookup, type Lookups } from '../../inversify/injection/identifier-lookup.js';
import type { Reference } from '../../model/definitions.js';
import { isToken } from '../../model/keys.js';
import { namesTag, type Plan, type Step } from '../../model/plan/plan.js';
import { Position } from '../../model/position.js';
import type { Report } from '../../model/report.js';
import { Suggester } from '../../model/suggest.js';

/** Settles what each reference leads to: a token, a tag or a binding of the parent container. */
export class References {
  readonly plan: Plan;
  /** The same for the identifiers of inversify. */
  readonly lookup: Lookup;
  #tokens: Suggester | undefined;

  /** The plan must have its services, tags and identifiers. */
  constructor(plan: Plan, around: Lookups, report: Report) {
    this.plan = plan;
    this.lookup = new Lookup(plan, around, report);
  }

  resolve(reference: Reference, token: string, report: Report): Reference {
    const { name, mode, at } = reference;
    const { services, tags } = this.plan;
    if (namesTag(reference)) {
      if (!tags.has(name)) tags.set(name, []);
      if (mode !== 'all') return reference;
      const members = tags.get(name)!.length ? reference : undefined;
      const injection = { identifier: name, many: true, optional: false };
      return this.lookup.collection(injection, members, { token, at, report }) ?? reference;
    }
    if (services.has(name) || this.fromParent(name, at)) return reference;
    if (mode !== 'optional' && !report.incomplete) {
      report.add('unknown-token', `"${token}" needs "${name}", which is not bound`, at, {
        token,
        path: [token, name],
        hint: this.hint(name),
      });
    }
    return { ...reference, absent: true };
  }

  /** The step that gets a token from the parent container, if that binds it. */
  fromParent(token: string, at = new Position()): Step | undefined {
    const id = isToken(token) && this.lookup.parent.token(token, at);
    return id ? this.plan.externals.get(id) : undefined;
  }

  /** What may have been meant by a token that is not bound. */
  hint(name: string): string {
    if (name === 'inner') return '@inner stands only in the args or props of a wrapper.';
    if (this.plan.offered?.has(name))
      return `It is scanned, but nothing was known to need it. Add ${name}: {} to the bindings.`;
    if (this.plan.tags.get(name)?.length) return `${name} is a tag. Did you mean @all(${name}) or @lookup(${name})?`;
    if (this.plan.services.has(name.replace(/\.[^.]*$/, '')) && !this.#suggester.nearest(name)?.includes('.')) {
      return `For a member of a service, write @${name.replace(/\.(?=[^.]*$)/, '#')}.`;
    }
    return this.#suggester.hint(name, 'The tokens are');
  }

  get #suggester(): Suggester {
    return (this.#tokens ??= new Suggester(this.plan.services.keys()));
  }
}
