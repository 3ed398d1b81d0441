import type { Reference, Value } from '../../model/definitions.js';
import { injectionOf, type Injection } from '../../model/injection.js';
import type { Plan } from '../../model/plan/plan.js';
import type { Position } from '../../model/position.js';
import type { Report } from '../../model/report.js';
import { Suggester } from '../../model/suggest.js';
import { label, nameOf, type IdentifierTable } from '../../runtime/identifier-table.js';
import { ParentSteps, referenceTo, type Parent } from '../parent/parent-steps.js';
import { identifierTableOf, type LoadedClasses } from './plan-identifiers.js';

export interface LookupContext extends LoadedClasses {
  parent?: Parent | undefined;
  /** The option `chained`: whether to join the members that the parent and the config have of one collection. */
  chained?: boolean | undefined;
}

/** Gives `a`, `a.b` and `a.b.c` for `a.b.c`, since the token `weapon.light` serves `weapon` with `@named('light')`. */
const withPrefixes = (name: string): string[] =>
  name.split('.').map((_, end, parts) => parts.slice(0, end + 1).join('.'));

/** Finds what an injection leads to: tokens or a tag of the config, or a binding of the parent container. */
export class IdentifierLookup {
  readonly plan: Plan;
  readonly identifiers: IdentifierTable;
  readonly parent: ParentSteps;
  readonly chained: boolean | undefined;
  /** The names that a `@multiInject` asks for. To have no members of such a name is no mistake in `identifiers`. */
  readonly multiInjected = new Set<string | undefined>();
  /** The identifiers that were looked up while the plan was made. */
  readonly asked = new Set<unknown>();
  /** For each description of a unique symbol, the first parameter or property that asked by it. */
  readonly firstUses = new Map<string, string>();
  /** Once the plan is made, it is callers who ask, and their identifiers must not be kept. */
  #isPlanned = false;

  constructor(plan: Plan, context: LookupContext, report: Report) {
    this.plan = plan;
    this.chained = context.chained;
    this.identifiers = identifierTableOf(plan, context, report);
    this.parent = new ParentSteps(plan, this.identifiers, context.parent);
  }

  /** The token or tag that the config would have to bind. An unmapped class has none, and nor has a `@tagged`. */
  nameFor({ identifier, constraints }: Injection): string | undefined {
    if (!this.#isPlanned) this.asked.add(identifier);
    const name = this.identifiers.nameFor(identifier);
    if (name === undefined || !constraints) return name;
    const part = typeof constraints.name === 'number' ? String(constraints.name) : nameOf(constraints.name);
    return part === undefined || constraints.tags.length ? undefined : `${name}.${part}`;
  }

  /** The candidates where one service is asked for. A `consumer` that asks for its base class is not one of them. */
  tokensFor(injection: Injection, consumer?: string): string[] {
    const { identifiers, plan } = this;
    const { identifier, constraints } = injection;
    const name = this.nameFor(injection);
    if (name !== undefined) {
      if (plan.services.has(name)) return [name];
      return identifiers.mapped(identifier) === undefined ? [] : (plan.tags.get(name) ?? []).map(({ token }) => token);
    }
    if (constraints) return [];
    const tokens = identifiers.tokensOfClass(identifier);
    if (identifiers.hasClass(identifier)) return tokens;
    return this.parent.binds(injectionOf(identifier)) ? [] : tokens.filter((token) => token !== consumer);
  }

  /** A binding of the parent beats a token that matches only by convention: by `@named`, or a symbol's description. */
  parentGoesFirst({ identifier, constraints }: Injection): boolean {
    return !!constraints || this.identifiers.goesByDescription(identifier);
  }

  /** The config's part of a collection: the members of the tag or, failing that, the matching tokens. */
  members(injection: Injection, at: Position, consumer?: string): Value | undefined {
    const name = this.nameFor(injection);
    if (name !== undefined && this.plan.tags.get(name)?.length) return { ...referenceTo(name, at), mode: 'all' };
    const items = this.tokensFor(injection, consumer).map((token): Value => ({
      ...referenceTo(token, at),
      ifOff: 'skip',
    }));
    return items.length ? { kind: 'list', items, at } : undefined;
  }

  /** What `@multiInject`, `@all` and `getAll` get: the config's `members`, the parent's, or both joined. */
  collection<T extends Value>(injection: Injection, members: T | undefined, at: Position): T | Reference | undefined {
    if (members) {
      if (!this.parent.binds(injection)) return members;
      if (injection.chained || this.chained) return referenceTo(this.parent.joined(injection, members, at), at);
      if (!this.parentGoesFirst(injection)) return members;
    }
    const id = this.parent.injected(injection, at);
    return id === undefined ? undefined : referenceTo(id, at);
  }

  /** For a collection that the config has members of, warns if the parent has some too and nobody chose `chained`. */
  warnIfSplit(injection: Injection, token: string, at: Position, report: Report): void {
    if (injection.chained || this.chained !== undefined || !this.parent.binds(injection)) return;
    const name = this.nameFor(injection);
    const loser = this.parentGoesFirst(injection) ? 'config' : 'parent';
    const message =
      `both the config and the parent container have members of ${name ?? label(injection.identifier)}, and the ` +
      `${loser}'s are left out. Set the option chained: true to join them, or false to leave it so.`;
    // The note stands at the tag's first member, so that there is one however many ask for the tag.
    const member = this.plan.tags.get(name!)?.[0];
    report.note({ message, at: member?.binding.at ?? at, token: member?.token ?? token, warns: true });
  }

  /** Notes likely mistakes, once every service is linked. */
  review(report: Report): void {
    this.#isPlanned = true;
    const { services, tags, identifiers } = this.plan;
    for (const [tag, [member]] of tags) {
      if (member) this.warnIfSplit(injectionOf(tag, true), member.token, member.binding.at, report);
    }
    // A class outside a part may well be the one that asks for a name.
    if (!identifiers.length || report.incomplete || this.plan.part) return;
    const names = [...services.keys(), ...tags.keys()];
    const known = new Set([...this.multiInjected, ...names.flatMap(withPrefixes)]);
    for (const { name, at } of identifiers) {
      if (known.has(name) || this.parent.binds(injectionOf(name))) continue;
      const near = new Suggester(names).nearest(name);
      const message = `identifiers has "${name}", which is neither a token nor a tag.`;
      report.note({ message: near ? `${message} Did you mean ${near}?` : message, at });
    }
  }
}
