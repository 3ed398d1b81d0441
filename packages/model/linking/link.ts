import type { Lifetime } from '../../runtime/node.js';
import { referencesOfCases, type Choice } from '../merging/cases.js';
import { checkParts } from './check-parts.js';
import { readDecorations, type Decorations } from '../decorators/metadata.js';
import type { Binding, Maker, Parts, Value } from '../definitions.js';
import { Injector } from '../decorators/inject.js';
import { namesTag, referencesOf, type Loaded, type Plan, type Service, type Step } from '../plan/plan.js';
import { References, type Surroundings } from './references.js';
import type { Report } from '../report.js';
import { mapLinks } from '../values.js';

type Piece = Parts & { source: Maker };

/** An overridden input is still taken by `createScope`, so that the code under test runs as it is. */
const takesInput = (source: Maker, { history }: Binding): boolean =>
  (source.kind === 'override' ? history.slice(0, -1).findLast((it) => it.source)?.source : source)?.kind === 'input';

/** Turns merged bindings and their loaded classes into a plan. */
export class Linker {
  readonly plan: Plan = { services: new Map(), tags: new Map(), externals: new Map(), preload: [], identifiers: [] };
  readonly references: References;
  readonly #around: Surroundings;

  constructor(bindings: ReadonlyMap<string, Binding>, around: Surroundings, report: Report) {
    this.#around = around;
    this.references = new References(this.plan, around);
    const { services, tags } = this.plan;
    for (const [token, binding] of bindings) {
      const traits = { ...binding.defaults, ...binding.traits };
      const { count = 1, priority = 0, lazy = false, autowire = false, tags: named = [] } = traits;
      const type = traits.implements ?? undefined;
      const service: Service = {
        token,
        binding,
        implements: type,
        tags: named,
        count,
        priority,
        autowire,
        lazy,
        variants: [],
      };
      services.set(token, service);
      for (const tag of service.tags) if (!tags.get(tag)?.push(service)) tags.set(tag, [service]);
    }
    for (const members of tags.values()) members.sort((a, b) => b.priority - a.priority);
    for (const service of services.values()) service.variants = this.variants(service, report);
    // A case that is not selected has no steps, but must not lie in wait for the day that it is.
    for (const [token, binding] of bindings) {
      for (const it of referencesOfCases(binding)) if (!namesTag(it)) this.references.resolve(it, token, report);
    }
  }

  /** The ways to make a service, from the classes loaded so far. */
  variants(service: Service, report: Report): Service['variants'] {
    const { token, binding } = service;
    return this.#around.choices.get(token)!.map((choice) => {
      const scope = this.#scope(binding, choice, report);
      const pieces = [choice, ...(binding.traits.wrap ?? [])] as Piece[];
      const id = (index: number): string => (index === pieces.length - 1 ? token : `${token}#${index}`);
      const steps = pieces.map((it, i) => this.#step(it, service, id(i), i ? id(i - 1) : undefined, scope, report));
      return { when: choice.when, steps };
    });
  }

  #loaded(source: Maker): Loaded | undefined {
    return 'name' in source ? this.#around.loaded.get(source.name) : undefined;
  }

  #decorations(source: Maker): Decorations | undefined {
    const type = source.kind === 'class' && this.#loaded(source)?.value;
    return type ? readDecorations(type) : undefined;
  }

  #scope({ token, traits, defaults }: Binding, { source }: Choice, report: Report): Lifetime {
    if (source.kind === 'input') {
      if (traits.scope && traits.scope.value !== 'scoped') {
        const hint = 'Take the scope out.';
        report.add('invalid-value', `"${token}" is an input, which is always scoped`, traits.scope.at, { token, hint });
      }
      return 'scoped';
    }
    // A plain alias is another name for its target, whatever the file's default.
    const fallback = source.kind === 'alias' && !traits.wrap?.length ? undefined : defaults.scope?.value;
    const stated = traits.scope?.value ?? fallback ?? 'transient';
    const scope = traits.scope?.value ?? this.#decorations(source)?.scope ?? stated;
    if (traits.lazy && scope !== stated) {
      const message = `"${token}" is lazy, so the scope in its @injectable is learnt too late`;
      report.add('invalid-value', message, source.at, { token, hint: `Write scope: ${scope} in the config.` });
    }
    return scope;
  }

  #step(piece: Piece, service: Service, id: string, inner: string | undefined, scope: Lifetime, report: Report): Step {
    const { token, lazy, binding } = service;
    const link = <T extends Value>(value: T): T =>
      mapLinks(value, (it) => {
        if (it.kind === 'import') return { ...it, loaded: this.#around.loaded.get(it.name) };
        if (inner && it.name === 'inner' && it.mode === 'get') return { ...it, name: inner };
        return this.references.resolve(it, token, report);
      }) as T;
    let { source } = piece;
    if (source.kind === 'method') source = { ...source, service: link(source.service) };
    else if ('value' in source) source = { ...source, value: link(source.value) };

    const props = piece.props?.entries.map((entry) => ({ ...entry, value: link(entry.value) })) ?? [];
    const step: Step = {
      id,
      token,
      scope: source.kind === 'override' ? 'transient' : scope,
      source,
      loaded: this.#loaded(source),
      args: piece.args?.items.map(link) ?? [],
      props,
      calls: piece.calls?.items.map((call) => ({ ...call, args: call.args.map(link) })) ?? [],
      init: piece.init ? [piece.init] : [],
      dispose: piece.dispose ? [piece.dispose] : [],
      lazy,
      input: takesInput(source, binding),
    };
    if (inner && !referencesOf(step).some(({ name }) => name === inner)) {
      if (!piece.args) step.args = [{ kind: 'reference', mode: 'get', name: inner, at: source.at }];
      else {
        const hint = 'Add @inner to its args, or leave args out to pass just that.';
        report.add('invalid-value', `a wrapper of "${token}" is not given @inner`, piece.args.at, { token, hint });
      }
    }
    const decorations = this.#decorations(source);
    if (decorations) new Injector(step, this.references, report).apply(decorations, !piece.args && !inner);
    // A scope that could not be read has been reported, and is not the transient that it defaults to.
    if (!binding.history.some(({ misspelt }) => misspelt)) checkParts(step, piece, report);
    return step;
  }
}
