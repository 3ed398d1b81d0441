import { some } from '../../runtime/nearest.js';
import type { ProblemCode } from '../../runtime/problem.js';
import { label, nameOf, type Decorations, type Gap, type Injection } from './metadata.js';
import type { Method, Reference, Value } from '../definitions.js';
import type { Position } from '../position.js';
import type { Step } from '../plan/plan.js';
import type { References } from '../linking/references.js';
import type { Report } from '../report.js';

/** Adds to one step what the decorators of its class ask for. Whatever the file says of the same thing wins. */
export class Injector {
  readonly #step: Step;
  readonly #references: References;
  readonly #report: Report;
  readonly #at: Position;

  constructor(step: Step, references: References, report: Report) {
    this.#step = step;
    this.#references = references;
    this.#report = report;
    this.#at = step.source.at;
  }

  apply(decorations: Decorations, withArgs: boolean): void {
    const step = this.#step;
    const at = this.#at;
    const type = step.loaded!.value.name;
    if (withArgs && decorations.outdated) {
      this.#refuse(`${type} has the decorators of inversify 6 or older`, 'Upgrade inversify, or give its args.');
    } else if (withArgs) {
      step.args = decorations.args.map(
        (it, index) =>
          this.#value(it, `parameter ${index + 1} of ${type}`) ?? { kind: 'literal', value: undefined, at },
      );
    }

    for (const [key, injection] of decorations.props) {
      if (injection === 'unmanaged' || step.props.some((prop) => prop.key === key)) continue;
      if (typeof key === 'symbol') {
        this.#refuse(`${type} injects into ${String(key)}`, 'Give the property a plain name.');
        continue;
      }
      // An optional property that nothing binds keeps its initial value.
      const value = this.#value(injection, `the property ${key} of ${type}`);
      if (value) step.props.push({ key, at, value });
    }

    const join = (names: (string | symbol)[], stated: Method[]): Method[] => [
      ...names.filter((name) => name !== stated[0]?.name).map((name) => ({ name, at })),
      ...stated,
    ];
    step.init = join(decorations.init, step.init);
    step.dispose = join(decorations.dispose, step.dispose);
  }

  /** The value of a parameter or property, if it has one. `what` names it for a message. */
  #value(injection: Injection | Gap, what: string): Value | undefined {
    if (injection === 'default') return undefined;
    if (typeof injection === 'string') {
      const fault = injection === 'unmanaged' ? 'is @unmanaged, so nothing gives it a value' : 'has no @inject';
      const hint =
        'Use @inject(token), or give it in args or props. Under tsx and the castlist command, types do not serve.';
      return this.#refuse(`${what} ${fault}`, hint);
    }
    const bound = injection.constraints ? undefined : this.#fromConfig(injection, what);
    if (bound && injection.chained && this.#references.parentBinds(injection)) {
      const hint = 'Bind them all in one of the two, or give it in args or props.';
      return this.#refuse(`${what} is chained, and both the config and the parent bind it`, hint);
    }
    if (bound) return bound;
    const external = this.#references.injectedFromParent(injection, this.#at);
    return external ? this.#to(external) : this.#unbound(injection, what);
  }

  #fromConfig(injection: Injection, what: string): Value | undefined {
    const { identifier, many } = injection;
    const { services, tags } = this.#references.plan;
    const name = nameOf(identifier);
    if (many && name !== undefined && tags.get(name)?.length) return this.#to(name, 'all');
    const found = name === undefined ? this.#tokensOf(injection) : services.has(name) ? [name] : [];
    if (!found.length) return undefined;
    if (many) return { kind: 'list', items: found.map((it) => this.#to(it)), at: this.#at };
    if (found.length > 1) {
      const hint = `Say which in args or props: ${some(found.map((it) => `@${it}`))}.`;
      this.#refuse(`${what} asks for ${label(identifier)}, which several tokens bind`, hint, 'ambiguous-name');
    }
    return this.#to(found[0]!);
  }

  /** A binding of the very class, here or in the parent, goes before one of a subclass, which is never the asker. */
  #tokensOf(injection: Injection): string[] {
    const { classes } = this.#references;
    const exact = classes.exactly(injection.identifier);
    if (exact.length || classes.inParent(injection.identifier)) return exact;
    return classes.tokensOf(injection.identifier).filter((token) => token !== this.#step.token);
  }

  #unbound({ identifier, many, optional, constraints }: Injection, what: string): Value | undefined {
    const name = nameOf(identifier);
    if (constraints || (name === undefined && typeof identifier !== 'function')) {
      const fault = constraints ? 'uses @named or @tagged' : `asks for ${label(identifier)}, which is no token`;
      const hint = 'Inject a string, a Symbol.for(...) or a class, with no constraint; or give it in args or props.';
      return this.#refuse(`${what} ${fault}`, hint);
    }
    if (many) return { kind: 'list', items: [], at: this.#at };
    if (optional || this.#report.incomplete) return undefined;
    if (name !== undefined) return this.#references.resolve(this.#to(name), this.#step.token, this.#report);
    const hint = 'Bind that class to a token, or give the dependency in args or props.';
    return this.#refuse(`${what} asks for ${label(identifier)}, which no token binds`, hint, 'unknown-token');
  }

  #to(name: string, mode: Reference['mode'] = 'get'): Reference {
    return { kind: 'reference', mode, name, at: this.#at };
  }

  #refuse(message: string, hint: string, code: ProblemCode = 'invalid-value'): undefined {
    return this.#report.add(code, message, this.#at, { token: this.#step.token, hint });
  }
}
