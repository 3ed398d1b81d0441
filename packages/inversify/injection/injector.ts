import type { Method, Reference, Value } from '../../model/definitions.js';
import { once } from '../../model/groups.js';
import type { Decorations, Gap, Injection } from '../../model/injection.js';
import { isToken } from '../../model/keys.js';
import type { Step } from '../../model/plan/plan.js';
import type { Position } from '../../model/position.js';
import type { Report } from '../../model/report.js';
import { descriptionOf, label, nameOf } from '../../runtime/identifier-table.js';
import { some } from '../../runtime/nearest.js';
import type { ProblemCode } from '../../runtime/problem.js';
import type { Key } from '../metadata/metadata-reader.js';
import { referenceTo } from '../parent/parent-steps.js';
import type { IdentifierLookup } from './identifier-lookup.js';
import { doubtOfUnmatched } from './unmatched-injections.js';

const BY_TYPE =
  'In an @injectable class a type will do, if it is a class that is not imported with "import type", and is emitted as ' +
  'metadata or stands in a .ts or .d.ts file.';

/** What the injector uses of the linker. */
interface References {
  lookup: IdentifierLookup;
  resolve(reference: Reference, token: string, report: Report): Reference;
  hint(token: string): string;
}

/** Turns what the decorators of one step's class ask for into its arguments, properties and hooks. */
export class Injector {
  readonly #step: Step;
  readonly #decorations: Decorations;
  readonly #references: References;
  readonly #report: Report;
  readonly #at: Position;
  readonly #className: string;

  constructor(step: Step, decorations: Decorations, references: References, report: Report) {
    this.#step = step;
    this.#decorations = decorations;
    this.#references = references;
    this.#report = report;
    this.#at = step.source.at;
    this.#className = step.loaded!.value.name;
  }

  argument(index: number): Value {
    const value = this.#value(
      this.#decorations.args[index] ?? 'default',
      `parameter ${index + 1} of ${this.#className}`,
    );
    return value ?? { kind: 'literal', value: undefined, at: this.#at };
  }

  arguments(): Value[] {
    return this.#decorations.args.map((_, index) => this.argument(index));
  }

  /** Adds the properties and hooks to the step. A property that the config sets keeps that value. */
  members(): void {
    const step = this.#step;
    const at = this.#at;
    const stated = new Set<Key>([...step.props, ...(step.unset ?? [])].map(({ key }) => key));
    for (const [key, injection] of this.#decorations.props) {
      if (injection === 'unmanaged' || stated.has(key)) continue;
      if (typeof key === 'symbol') {
        this.#refuse(`${this.#className} injects into ${String(key)}`, 'Give the property a plain name.');
        continue;
      }
      // An optional property that nothing binds keeps its initial value.
      const value = this.#value(injection, `the property ${key} of ${this.#className}`);
      if (value) step.props.push({ key, at, value });
    }

    const join = (names: Key[], named: Method[]): Method[] => [
      ...names.filter((name) => name !== named[0]?.name).map((name) => ({ name, at })),
      ...named,
    ];
    step.init = join(this.#decorations.init, step.init);
    step.dispose = join(this.#decorations.dispose, step.dispose);
  }

  /** The value of a parameter or property, if it has one. `target` names it for a message. */
  #value(injection: Injection | Gap, target: string): Value | undefined {
    if (injection === 'default') return undefined;
    if (typeof injection === 'string') {
      const fault = injection === 'unmanaged' ? 'is @unmanaged, so nothing gives it a value' : 'has no @inject';
      const hint = 'Use @inject(token), or give it in args or props.';
      const goesByType = injection === 'undecorated' && target.startsWith('parameter');
      return this.#refuse(`${target} ${fault}`, goesByType ? `${hint} ${BY_TYPE}` : hint);
    }
    if (injection.identifier === undefined) {
      const hint = 'If modules import each other, use @inject(new LazyServiceIdentifier(() => …)).';
      return this.#refuse(`${target} asks for undefined`, hint);
    }
    return (
      (injection.many ? this.#all(injection, target) : this.#one(injection, target)) ?? this.#unbound(injection, target)
    );
  }

  #one(injection: Injection, target: string): Value | undefined {
    const { lookup } = this.#references;
    const isFromParent = lookup.parentGoesFirst(injection) && lookup.parent.binds(injection);
    const tokens = isFromParent ? [] : lookup.tokensFor(injection, this.#step.token);
    if (tokens.length > 1) {
      const hint = `Say which in args or props: ${some(tokens.map((it) => `@${it}`))}.`;
      this.#refuse(
        `${target} asks for ${label(injection.identifier)}, which several tokens bind`,
        hint,
        'ambiguous-name',
      );
    }
    if (tokens.length) this.#reserveDescription(injection, target);
    const id = tokens[0] ?? lookup.parent.injected(injection, this.#at);
    if (id === undefined) return undefined;
    return { ...referenceTo(id, this.#at), ifOff: injection.optional ? 'undefined' : undefined };
  }

  #all(injection: Injection, target: string): Value | undefined {
    const { lookup } = this.#references;
    const { token } = this.#step;
    lookup.multiInjected.add(lookup.nameFor(injection));
    const members = lookup.members(injection, this.#at, token);
    if (members && !lookup.parent.binds(injection)) this.#reserveDescription(injection, target);
    if (members) lookup.warnIfSplit(injection, token, this.#at, this.#report);
    return lookup.collection(injection, members, this.#at);
  }

  /** Only one unique symbol may find a token by its description. A second would get the first one's service. */
  #reserveDescription({ identifier }: Injection, target: string): void {
    const { identifiers, firstUses } = this.#references.lookup;
    if (!identifiers.goesByDescription(identifier)) return;
    const description = descriptionOf(identifier)!;
    if (!identifiers.clashes(identifier)) {
      identifiers.reserve(identifier);
      return void once(firstUses, description, () => target);
    }
    const other = firstUses.has(description) ? `that ${firstUses.get(description)} asks for` : 'in identifiers';
    const hint = "Map each to a token of its own under identifiers, as in db: '@import(./types#TYPES.Db)'.";
    this.#refuse(`${target} asks for a ${label(identifier)} that is not the one ${other}`, hint, 'ambiguous-name');
  }

  /** Handles an injection that nothing binds: gives its fallback, or reports it. */
  #unbound(injection: Injection, target: string): Value | undefined {
    const { identifier, many, optional, constraints, otherwise } = injection;
    const name = this.#references.lookup.nameFor(injection);
    if (name === undefined && (constraints || typeof identifier !== 'function')) {
      return this.#refuseNameless(injection, target);
    }
    const namesakes = this.#references.lookup.plan.ambiguous?.get(name!);
    if (namesakes) {
      const hint = `Bind the one that is meant to ${name}. They are ${some(namesakes)}.`;
      return this.#refuse(
        `${target} asks for ${name}, but several scanned classes have that name`,
        hint,
        'ambiguous-name',
      );
    }
    if ((many || (optional && !otherwise)) && !this.#report.incomplete) {
      const { token } = this.#step;
      const message = doubtOfUnmatched(injection, target, token, this.#references.lookup);
      if (message) this.#report.note({ message, at: this.#at, token, warns: true });
    }
    if (many) return { kind: 'list', items: [], at: this.#at };
    if (optional) return otherwise && this.#value(otherwise, target);
    if (this.#report.incomplete) return undefined;
    if (name !== undefined && name === nameOf(identifier) && isToken(name)) {
      return this.#references.resolve(referenceTo(name, this.#at), this.#step.token, this.#report);
    }
    const asked = `${target} asks for ${label(identifier)}${constraints ? ` @named(${label(constraints.name)})` : ''}`;
    if (name !== undefined && isToken(name)) {
      const hint = `${this.#references.hint(name)}${constraints ? '' : ' To use another token, map it under identifiers.'}`;
      return this.#refuse(`${asked}, and "${name}" is not bound`, hint, 'unknown-token');
    }
    const hint =
      name === undefined
        ? 'Bind that class to a token, map it to one under identifiers, or give the dependency in args or props.'
        : 'That cannot be a token, so map it to one under identifiers.';
    return this.#refuse(`${asked}, which no token binds`, hint, 'unknown-token');
  }

  /** Refuses an injection that no token could ever match. An optional one too, since it would silently get nothing. */
  #refuseNameless({ identifier, constraints }: Injection, target: string): undefined {
    const cures = 'bind it in a parent container, or give it in args or props.';
    if (constraints?.tags.length) return this.#refuse(`${target} uses @tagged`, `Use @named, ${cures}`);
    if (constraints && typeof constraints.name === 'symbol' && !nameOf(constraints.name)) {
      return this.#refuse(`${target} uses @named with ${label(constraints.name)}`, `Name it with a string, ${cures}`);
    }
    const fault = constraints ? `uses @named with ${label(identifier)}` : `asks for ${label(identifier)}`;
    return this.#refuse(`${target} ${fault}, which is no token`, `Map it to a token under identifiers, ${cures}`);
  }

  #refuse(message: string, hint: string, code: ProblemCode = 'invalid-value'): undefined {
    return this.#report.add(code, message, this.#at, { token: this.#step.token, hint });
  }
}
