import { whenOf, type Binding } from '../../model/definitions.js';
import { append } from '../../model/groups.js';
import { isOff, referencesOfCases } from '../../model/merging/cases.js';
import { namesTag, type Plan, type Service } from '../../model/plan/plan.js';
import type { Report } from '../../model/report.js';
import { linkMakes } from './makes.js';
import { dropOffItems } from './off-items.js';
import { ReferenceResolver } from './reference-resolver.js';
import { StepLinker, type Context } from './steps.js';

function serviceOf(binding: Binding): Service {
  const { token } = binding;
  const traits = { ...binding.defaults, ...binding.traits };
  const { tags = [], count = 1, priority = 0, autowire = false, lazy = false } = traits;
  const type = traits.implements ?? undefined;
  return {
    token,
    binding,
    implements: type,
    tags,
    count,
    priority,
    autowire,
    lazy,
    when: whenOf(binding),
    variants: [],
  };
}

/** Turns merged bindings and their loaded classes into a plan: `link` each service that is wanted, then `review`. */
export class Linker {
  readonly plan: Plan = {
    services: new Map(),
    off: new Map(),
    tags: new Map(),
    externals: new Map(),
    preload: [],
    identifiers: [],
  };
  readonly references: ReferenceResolver;
  readonly #around: Context;

  constructor(bindings: ReadonlyMap<string, Binding>, around: Context, report: Report) {
    this.#around = around;
    const { services, off, tags } = this.plan;
    for (const [token, binding] of bindings) {
      const service = serviceOf(binding);
      if (isOff(binding, around.choices.get(token)!)) {
        off.set(token, service.when!);
        for (const tag of service.tags) if (!tags.has(tag)) tags.set(tag, []);
        continue;
      }
      services.set(token, service);
      for (const tag of service.tags) append(tags, tag, service);
    }
    for (const members of tags.values()) members.sort((a, b) => b.priority - a.priority);
    this.plan.identifiers = around.identifiers.map(({ value, ...rest }) => ({
      ...rest,
      value: value.kind === 'import' ? { ...value, loaded: around.loaded.get(value.name) } : value,
    }));
    around.autowiring?.mark(this.plan);
    this.references = new ReferenceResolver(this.plan, around, report);
  }

  link(service: Service, report: Report): void {
    service.variants = this.variants(service, report);
  }

  /** The checks that follow once `services` are linked. */
  review(services: Iterable<Service>, report: Report): void {
    const { autowiring } = this.#around;
    // A case that is not selected has no steps. Its references are checked now, so that selecting it later cannot fail.
    for (const { token, binding } of services) {
      for (const it of referencesOfCases(binding)) {
        if (namesTag(it) || this.plan.off.has(it.name) || autowiring?.withholds(it.name)) continue;
        this.references.resolve(it, token, report);
      }
    }
    if (autowiring?.bound.hasMakes) linkMakes(this.plan, report);
    autowiring?.review(report);
    this.references.lookup.review(report);
  }

  /** Autowiring holds the parsed sources in memory, and is needed again only to link a lazy binding. */
  releaseAutowiring(): void {
    this.#around.autowiring = undefined;
  }

  /** The ways to make a service, from the classes loaded so far. */
  variants(service: Service, report: Report): Service['variants'] {
    const linker = new StepLinker(service, this.references, this.#around, report);
    return this.#around.choices.get(service.token)!.map((choice) => {
      const steps = linker.steps(choice);
      return { when: choice.when, steps: this.plan.off.size ? steps.map(dropOffItems) : steps };
    });
  }
}
