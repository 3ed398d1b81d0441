import type { Reference, Value } from '../../model/definitions.js';
import type { Plan } from '../../model/plan/plan.js';
import type { Position } from '../../model/position.js';
import type { Report } from '../../model/report.js';
import { Suggester } from '../../model/suggest.js';
import { ClassIndex, type Classes } from './class-index.js';
import { Identifiers } from './identifier-map.js';
import { descriptionOf, label, nameOf, type Injection } from '../../model/injection.js';
import { ParentSteps, type Parent } from '../parent/parent-steps.js';

export interface Lookups extends Classes {
  parent?: Parent | undefined;
  /** Whether a collection that both the config and the parent have members of is the two joined. */
  chained?: boolean | undefined;
}

/** Who asks, and where a warning goes. */
export interface Asker {
  token: string;
  at: Position;
  report: Report;
}

const to = (name: string, at: Position, mode: Reference['mode'] = 'get'): Reference => ({
  kind: 'reference',
  mode,
  name,
  at,
});

/** With `@named`, the token `weapon.light` serves `weapon`. */
const withPrefixes = (name: string): string[] =>
  name.split('.').map((_, end, parts) => parts.slice(0, end + 1).join('.'));

/** Finds what an identifier of inversify leads to: tokens or a tag of the config, or a binding of the parent. */
export class Lookup {
  readonly plan: Plan;
  readonly identifiers: Identifiers;
  readonly parent: ParentSteps;
  /** The names that a `@multiInject` asks for, which may well have no members. */
  readonly gathered = new Set<string | undefined>();
  readonly #around: Lookups;
  #classes: ClassIndex | undefined;

  constructor(plan: Plan, around: Lookups, report: Report) {
    this.plan = plan;
    this.#around = around;
    this.identifiers = new Identifiers(plan.identifiers, report);
    this.parent = new ParentSteps(plan, this.identifiers, around.parent);
  }

  get classes(): ClassIndex {
    return (this.#classes ??= new ClassIndex(this.plan, this.#around));
  }

  /** Whether the option `chained` joins the parent's members with the config's. */
  get joins(): boolean {
    return !!this.#around.chained;
  }

  /** The token or tag that the config would have to bind. A class has none, nor has what only `@tagged` tells apart. */
  nameFor({ identifier, constraints }: Injection): string | undefined {
    const name = this.identifiers.mapped(identifier) ?? nameOf(identifier) ?? descriptionOf(identifier);
    if (name === undefined || !constraints) return name;
    const part = typeof constraints.name === 'number' ? String(constraints.name) : nameOf(constraints.name);
    return part === undefined || constraints.tags.length ? undefined : `${name}.${part}`;
  }

  /** The tokens that may be meant where one service is asked for. The asker is never the subclass that it wants. */
  tokensFor(injection: Injection, asker?: string): string[] {
    const { services, tags } = this.plan;
    const { identifier, constraints } = injection;
    const name = this.nameFor(injection);
    if (name !== undefined) {
      if (services.has(name)) return [name];
      const isMapped = this.identifiers.mapped(identifier) !== undefined;
      return isMapped ? (tags.get(name) ?? []).map(({ token }) => token) : [];
    }
    if (constraints || typeof identifier !== 'function') return [];
    const exact = this.classes.exactly(identifier);
    if (exact.length || this.parent.binds({ identifier, many: false, optional: false })) return exact;
    return this.classes.tokensOf(identifier).filter((token) => token !== asker);
  }

  /** Whether the config comes into it only by a convention, which a binding of the parent goes before. */
  parentGoesFirst({ identifier, constraints }: Injection): boolean {
    return !!constraints || (!!descriptionOf(identifier) && this.identifiers.mapped(identifier) === undefined);
  }

  /** The config's part of a collection: the members of the tag, else the tokens. */
  members(injection: Injection, at: Position, asker?: string): Value | undefined {
    const name = this.nameFor(injection);
    if (name !== undefined && this.plan.tags.get(name)?.length) return to(name, at, 'all');
    const tokens = this.tokensFor(injection, asker);
    return tokens.length ? { kind: 'list', items: tokens.map((it) => to(it, at)), at } : undefined;
  }

  /** What `@multiInject`, `@all` and `getAll` get, given the config's part. Undefined if nobody has any. */
  collection<T extends Value>(injection: Injection, members: T | undefined, asker: Asker): T | Reference | undefined {
    const { at } = asker;
    if (members) {
      if (!this.parent.binds(injection)) return members;
      if (injection.chained || this.joins) return to(this.parent.joined(injection, members, at), at);
      this.#warnOfBoth(injection, asker);
      if (!this.parentGoesFirst(injection)) return members;
    }
    const id = this.parent.injected(injection, at);
    return id === undefined ? undefined : to(id, at);
  }

  /** Notes what looks like a slip, once every service is linked. */
  review(report: Report): void {
    const { services, tags, identifiers } = this.plan;
    // getAll may ask for any tag.
    for (const [tag, [member]] of tags) {
      const injection = { identifier: tag, many: true, optional: false };
      if (!member || !this.parent.binds(injection)) continue;
      this.#warnOfBoth(injection, { token: member.token, at: member.binding.at, report });
    }
    if (!identifiers.length || report.incomplete) return;
    const names = [...services.keys(), ...tags.keys()];
    const known = new Set([...this.gathered, ...names.flatMap(withPrefixes)]);
    for (const { name, at } of identifiers) {
      if (known.has(name) || this.parent.binds({ identifier: name, many: false, optional: false })) continue;
      const near = new Suggester(names).nearest(name);
      const message = `identifiers has "${name}", which is neither a token nor a tag.`;
      report.note({ message: near ? `${message} Did you mean ${near}?` : message, at });
    }
  }

  /** Says that one side's members are left out, unless the option `chained` shows that someone has thought of it. */
  #warnOfBoth(injection: Injection, { at, token, report }: Asker): void {
    if (this.#around.chained !== undefined) return;
    const name = this.nameFor(injection);
    const member = this.plan.tags.get(name!)?.[0];
    const loser = this.parentGoesFirst(injection) ? 'config' : 'parent';
    const message =
      `both the config and the parent container have members of ${name ?? label(injection.identifier)}, and the ` +
      `${loser}'s are left out. Set the option chained: true to join them, or false to leave it so.`;
    // At the first member, so that a tag is warned of once, however many ask for it.
    report.note({ message, at: member?.binding.at ?? at, token: member?.token ?? token, warns: true });
  }
}
