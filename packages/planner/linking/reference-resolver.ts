import { IdentifierLookup, type LookupContext } from '../../inversify/injection/identifier-lookup.js';
import type { Reference } from '../../model/definitions.js';
import { injectionOf } from '../../model/injection.js';
import { isToken } from '../../model/keys.js';
import { needsConditional } from '../../model/plan/check-when.js';
import { namesTag, toleratesOff, type Plan } from '../../model/plan/plan.js';
import type { Report } from '../../model/report.js';
import { Suggester } from '../../model/suggest.js';

/** Settles what each reference leads to: a token, a tag or a binding of the parent container. */
export class ReferenceResolver {
  readonly plan: Plan;
  /** Does the same for what inversify's decorators ask for. */
  readonly lookup: IdentifierLookup;
  /** The tokens and tags that references have named so far, bound or not. */
  readonly resolved = new Set<string>();
  #tokens: Suggester | undefined;

  /** The plan must have its services, tags and identifiers. */
  constructor(plan: Plan, context: LookupContext, report: Report) {
    this.plan = plan;
    this.lookup = new IdentifierLookup(plan, context, report);
  }

  resolve(reference: Reference, token: string, report: Report): Reference {
    const { name, mode, at } = reference;
    const { services, tags } = this.plan;
    this.resolved.add(name);
    if (namesTag(reference)) {
      if (!tags.has(name)) tags.set(name, []);
      if (mode !== 'all') return reference;
      const members = tags.get(name)!.length ? reference : undefined;
      return this.lookup.collection(injectionOf(name, true), members, at) ?? reference;
    }
    if (services.has(name) || (isToken(name) && this.lookup.parent.token(name, at))) return reference;
    const when = this.plan.off.get(name);
    if (when) {
      if (!toleratesOff(reference)) report.include([needsConditional(token, reference, when)]);
    } else if (mode !== 'optional' && !report.incomplete) {
      report.add('unknown-token', `"${token}" needs "${name}", which is not bound`, at, {
        token,
        path: [token, name],
        hint: this.hint(name),
      });
    }
    return { ...reference, absent: true };
  }

  /** What may have been meant by a token that is not bound. */
  hint(name: string): string {
    if (name === 'inner') return '@inner stands only in the args or props of a wrapper.';
    if (this.plan.unneeded?.has(name))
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
