import { isAutowired, type Binding, type Reference, type Source } from '../model/definitions.js';
import { valuesIn } from '../model/merging/cases.js';
import { namesTag, type Plan, type Reason } from '../model/plan/plan.js';
import type { Report } from '../model/report.js';
import { referencesIn } from '../model/values.js';
import type { ConfigDeclarations } from './config-declarations.js';
import { everyCase, parameterName, type Consumer } from './consumer.js';
import type { Doubts } from './doubts/doubts.js';
import type { FailedBindings } from './failed-bindings.js';
import type { ImportedClasses } from './imported-classes.js';
import { withMembers, type Argument, type ResolveContext } from './parameters/argument.js';
import { resolveSignature } from './parameters/resolve-signature.js';
import type { BoundConfig } from './scan/bind-scanned.js';
import { sharedNameProblem } from './scan/scanned-tokens.js';

/** What a parameter gets, for the linker. With `byDecorator`, the linker asks the parameter's inversify decorator. */
export type AutowiredArgument = Reason & { byDecorator?: boolean | undefined };

/** The result of the autowiring pass. The linker calls `mark`, then `argumentsOf` for each step, and last `review`. */
export class Autowiring {
  readonly #declarations: ConfigDeclarations;
  readonly #doubts: Doubts;
  readonly #failed: FailedBindings;

  constructor(
    readonly bound: BoundConfig,
    readonly imported: ImportedClasses,
    declarations: ConfigDeclarations,
    doubts: Doubts,
    failed: FailedBindings,
  ) {
    this.#declarations = declarations;
    this.#doubts = doubts;
    this.#failed = failed;
  }

  /** Records in the plan which classes were scanned, and which of them are bound. */
  mark(plan: Plan): void {
    const { scanned, tokens, index } = this.bound;
    const { services } = plan;
    plan.scannedClasses = new Map([...scanned.byToken].map(([token, it]) => [token, it.exported]));
    plan.unneeded = new Set([...scanned.byToken.keys()].filter((it) => index.bindings.has(it) && !services.has(it)));
    const shared = [...scanned.shared].map(([name, all]) => [name, all.filter((it) => services.has(it))] as const);
    plan.ambiguous = new Map(shared.filter(([name, all]) => all.length > 1 && !services.has(name)));
    const hasLazy = [...services.values()].some(({ lazy }) => lazy);
    for (const service of services.values()) {
      const { token, binding } = service;
      service.onlyWhen = tokens.get(token);
      service.scanned = scanned.byToken.get(token)?.source === binding.source;
      if (hasLazy && binding.source.kind === 'select') service.autowiredInCases = this.#referencesInCases(binding);
    }
  }

  /**
   * The argument for each declared parameter of a consumer, or undefined if its list of `args` or its decorators give them
   * all. Problems and doubts go to `report`.
   */
  argumentsOf(
    consumer: Consumer,
    report: Report,
    parentBinds?: ResolveContext['parentBinds'],
  ): { args: AutowiredArgument[]; isFaulty: boolean } | undefined {
    const { source } = consumer.piece;
    const loaded = this.imported.of(source);
    const resolution = resolveSignature(consumer, { index: this.bound.index, loaded, parentBinds });
    if (!resolution) return undefined;
    const { args, problems, isUnread } = resolution;
    // The decorators of a class that is not imported yet may still fill its parameters.
    const isFinal = (): boolean => !!loaded || !('name' in source) || !this.#declarations.mayBeDecorated(source);
    const isReported = isUnread && 'name' in source && this.imported.failed.has(source.name);
    if (problems && !isReported && (consumer.piece.args || isFinal())) report.include(problems);

    const review = (siblings: readonly Argument[]): AutowiredArgument[] =>
      siblings.map((argument) => {
        const { point, why, values, members, byDecorator, problem } = argument;
        const isSideEffect = this.#failed.mayExplain(argument, report);
        if (problem && !isSideEffect && isFinal()) report.include([problem()]);
        const unsettled = problem || isSideEffect ? undefined : this.#doubts.ofArgument(argument, siblings, report);
        return {
          parameter: parameterName(point),
          why,
          values,
          members: members && review(members),
          byDecorator,
          unsettled,
        };
      });
    return { args: review(args), isFaulty: !!problems || withMembers(args).some(({ problem }) => problem) };
  }

  /** Whether a reference uses a name that several scanned classes share. `review` reports those. */
  isShared(reference: Reference): boolean {
    return !namesTag(reference) && this.bound.scanned.shared.has(reference.name) && this.withholds(reference.name);
  }

  /** Whether a name belongs to a scanned class that is not bound. */
  withholds(name: string): boolean {
    const { scanned, bindings } = this.bound;
    return (scanned.byToken.has(name) || scanned.shared.has(name)) && !bindings.has(name);
  }

  /** Checks what linking does not reach: the cases that are not selected, shared names, and doubts about whole bindings. */
  review(report: Report): void {
    const { bindings, scanned } = this.bound;
    const matchesTypes = [...bindings.values()].some(isAutowired);
    for (const binding of bindings.values()) {
      if (binding.source.kind === 'select' || scanned.shared.size) this.#reviewCases(binding, report);
      if (matchesTypes) this.#doubts.ofBinding(binding, report);
    }
  }

  #referencesInCases(binding: Binding): Reference[] {
    const cases = everyCase(binding).filter(({ wrapper }) => wrapper === undefined);
    const args = cases.flatMap((it) => resolveSignature(it, { index: this.bound.index })?.args ?? []);
    return referencesIn(args.flatMap(({ values }) => values ?? []));
  }

  #reviewCases(binding: Binding, report: Report): void {
    const { token } = binding;
    const { choices, scanned } = this.bound;
    const chosen = new Set<Source>(choices.get(token)!.map(({ source }) => source));
    for (const consumer of everyCase(binding)) {
      const { piece } = consumer;
      if (piece.when?.length && !chosen.has(piece.source)) this.argumentsOf(consumer, report);
      const shared = referencesIn(valuesIn(piece)).filter((it) => !namesTag(it) && scanned.shared.has(it.name));
      report.include(
        shared.map(({ name, at }) => sharedNameProblem(scanned, name, `"${token}" needs "${name}"`, { token, at })),
      );
    }
  }
}
