import type { Autowiring } from '../../autowiring/autowiring.js';
import type { Lifetime } from '../../runtime/recipe.js';
import { Injector } from '../../inversify/injection/injector.js';
import type { LookupContext } from '../../inversify/injection/identifier-lookup.js';
import {
  placeOfSource,
  type Binding,
  type Identifier,
  type Maker,
  type Parts,
  type Value,
  type Loaded,
} from '../../model/definitions.js';
import { overridden } from '../../model/merging/cases.js';
import { referencesOf, type Service, type Step } from '../../model/plan/plan.js';
import type { Report } from '../../model/report.js';
import type { Entry } from '../../model/tree.js';
import { mapLinks } from '../../model/values.js';
import { setArguments } from './arguments.js';
import { checkParts, noteOverwrittenMethods } from './check-parts.js';
import type { ReferenceResolver } from './reference-resolver.js';

/** What is known of the wiring besides its bindings. */
export interface Context extends LookupContext {
  identifiers: readonly Identifier[];
  /** There is one if the config autowires, scans or gives args by name. */
  autowiring?: Autowiring | undefined;
}

/** A chosen source, or a wrapper, with its keys. */
export type Piece = Parts & { source: Maker };

/** An overridden input is still taken by `createScope`, so that the code under test runs as it is. */
const takesInput = (source: Maker, binding: Binding): boolean =>
  (source.kind === 'override' ? overridden(binding) : source)?.kind === 'input';

const isUnset = ({ value }: Entry<Value>): boolean =>
  value.kind === 'reference' && value.mode === 'optional' && !!value.absent;

/** Makes the steps of one service, from the classes loaded so far. */
export class StepLinker {
  readonly #service: Service;
  readonly #references: ReferenceResolver;
  readonly #context: Context;
  readonly #report: Report;

  constructor(service: Service, references: ReferenceResolver, context: Context, report: Report) {
    this.#service = service;
    this.#references = references;
    this.#context = context;
    this.#report = report;
  }

  /** The step of `choice`, then that of each wrapper. */
  steps(choice: Piece): Step[] {
    const { token, binding } = this.#service;
    const scope = this.#scope(choice.source);
    const pieces = [choice, ...(binding.traits.wrap ?? [])] as Piece[];
    const id = (index: number): string => (index === pieces.length - 1 ? token : `${token}#${index}`);
    return pieces.map((piece, index) => this.#step(piece, id(index), index ? id(index - 1) : undefined, scope));
  }

  #loaded(source: Maker): Loaded | undefined {
    return 'name' in source ? this.#context.loaded.get(source.name) : undefined;
  }

  #scope(source: Maker): Lifetime {
    const { token, traits, defaults } = this.#service.binding;
    if (source.kind === 'input') {
      if (traits.scope?.value === 'transient') {
        const message = `"${token}" is an input, which cannot be transient`;
        const hint =
          'Take the scope out to give it to createScope, or make it singleton to give it to createContainer.';
        this.#report.add('invalid-value', message, traits.scope.at, { token, hint });
      }
      return traits.scope?.value === 'singleton' ? 'singleton' : 'scoped';
    }
    // A plain alias is another name for its target, whatever the file's default.
    const fallback = source.kind === 'alias' && !traits.wrap?.length ? undefined : defaults.scope?.value;
    const stated = traits.scope?.value ?? fallback ?? 'transient';
    const scope = traits.scope?.value ?? this.#loaded(source)?.decorations?.scope ?? stated;
    if (traits.lazy && scope !== stated) {
      const message = `"${token}" is lazy, so the scope in its @injectable is learnt too late`;
      this.#report.add('invalid-value', message, source.at, { token, hint: `Write scope: ${scope} in the config.` });
    }
    return scope;
  }

  /** Settles the references and imports within a value. `inner` is the id of the step that a wrapper wraps. */
  #link<T extends Value>(value: T, inner: string | undefined): T {
    return mapLinks(value, (it) => {
      if (it.kind === 'import') return { ...it, loaded: this.#context.loaded.get(it.name) };
      if (inner && it.name === 'inner' && it.mode === 'get') return { ...it, name: inner };
      if (this.#context.autowiring?.isShared(it)) return { ...it, absent: true };
      return this.#references.resolve(it, this.#service.token, this.#report);
    }) as T;
  }

  #step(piece: Piece, id: string, inner: string | undefined, scope: Lifetime): Step {
    const { token, lazy, binding } = this.#service;
    const report = this.#report;
    const link = <T extends Value>(value: T): T => this.#link(value, inner);
    let { source } = piece;
    if (source.kind === 'method') source = { ...source, service: link(source.service) };
    else if ('value' in source) source = { ...source, value: link(source.value) };
    else source = { ...source, at: placeOfSource(binding, source) };

    const step: Step = {
      id,
      token,
      scope: source.kind === 'override' ? 'transient' : scope,
      source,
      loaded: this.#loaded(source),
      args: piece.args?.items.map(link) ?? [],
      props: piece.props?.entries.map((entry) => ({ ...entry, value: link(entry.value) })) ?? [],
      calls: piece.calls?.items.map((call) => ({ ...call, args: call.args.map(link) })) ?? [],
      init: piece.init ? [piece.init] : [],
      stop: piece.stop,
      dispose: piece.dispose ? [piece.dispose] : [],
      lazy,
      input: takesInput(source, binding),
    };
    const decorations = step.loaded?.decorations;
    const injector = decorations && new Injector(step, decorations, this.#references, report);
    this.#fill(step, piece, inner, injector);
    injector?.members();
    if (step.props.some(isUnset)) {
      step.unset = step.props.filter(isUnset);
      step.props = step.props.filter((it) => !isUnset(it));
    }
    // A scope that could not be read has been reported, and is not the transient that it defaults to.
    if (!binding.history.some(({ misspelt }) => misspelt)) checkParts(step, piece, report);
    noteOverwrittenMethods(step, piece, report);
    return step;
  }

  /** Gives a step the arguments that are not in a list: by name, by type, by decorator, or what a wrapper wraps. */
  #fill(step: Step, piece: Piece, inner: string | undefined, injector: Injector | undefined): void {
    const { token, binding } = this.#service;
    const { at } = piece.args ?? piece.source;
    const wrapper = inner ? binding.traits.wrap!.indexOf(piece) : undefined;
    const { parent } = this.#references.lookup;
    const filled = this.#context.autowiring?.argumentsOf({ binding, piece, wrapper }, this.#report, (it) =>
      parent.binds(it),
    );
    step.hasUnfilled = filled?.isFaulty;
    // If no signature could be chosen, the step has no parameters to give reasons for.
    if (filled?.isFaulty && !filled.args.length) return;
    if (filled) setArguments(step, filled.args, (value) => this.#link(value, inner), injector);
    else if (injector && !piece.args && !inner) step.args = injector.arguments();

    if (!inner || filled?.isFaulty || referencesOf(step).some(({ name }) => name === inner)) return;
    if (!piece.args && !filled) step.args = [{ kind: 'reference', mode: 'get', name: inner, at }];
    else {
      const hint = filled
        ? "Say which parameter takes it, as in args: { inner: '@inner' }."
        : 'Add @inner to its args, or leave args out to pass just that.';
      this.#report.add('invalid-value', `a wrapper of "${token}" is not given @inner`, at, { token, hint });
    }
  }
}
