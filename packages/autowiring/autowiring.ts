import type { Binding, Name, Reference, Source, Loaded } from '../model/definitions.js';
import type { Autowired } from '../planner/linking/autowired.js';
import { choicesOf, valuesIn } from '../model/merging/cases.js';
import { namesTag, type Plan } from '../model/plan/plan.js';
import { Report } from '../model/report.js';
import { referencesIn } from '../model/values.js';
import { isAutowired, type Consumer } from './consumer.js';
import { implementsOf, sourceOf } from './matching/binding-types.js';
import type { Declarations } from './scan/scanned-class.js';
import { consumersOf } from './scan/needed-classes.js';
import { refuseShared } from './scan/scanned-tokens.js';
import type { Decorators, Slot } from './parameters/resolve-parameter.js';
import type { Wired } from './bind-scanned.js';

/** What importing has shown. */
export interface Imported {
  loaded: ReadonlyMap<Name, Loaded>;
  /** The names that were to be imported and were not. Each has its problem. */
  failed: ReadonlySet<Name>;
}

/** As opposed to an amendment of a token that nothing binds. */
const wasGivenSource = ({ history }: Binding): boolean => history.some(({ source, misspelt }) => source ?? misspelt);

/** Autowiring as the linker sees it, once the classes are loaded. */
export class Autowiring implements Autowired {
  readonly #wired: Wired;
  readonly #declarations: Declarations;
  readonly #imported: Imported;
  /** A binding is at fault and its types are unknown, so it may be just what a parameter seems to lack. */
  readonly #hasGap: boolean;

  constructor(wired: Wired, declarations: Declarations, imported: Imported) {
    this.#wired = wired;
    this.#declarations = declarations;
    this.#imported = imported;
    const isLost = ({ piece: { source }, binding }: Consumer): boolean =>
      !wired.matcher.types.of(binding.token).length &&
      (source.kind === 'broken' ? wasGivenSource(binding) : 'name' in source && imported.failed.has(source.name));
    const isBroken = ({ source }: Binding): boolean => source.kind === 'broken';
    const bindings = [...wired.bindings.values()];
    const mayHaveGap = imported.failed.size > 0 || bindings.some(isBroken);
    const consumers = mayHaveGap ? bindings.flatMap((it) => consumersOf(it, wired.choices.get(it.token)!)) : [];
    this.#hasGap = consumers.some(isLost);
  }

  /** What each parameter gets, unless the config and the decorators say all. Problems go to `report`. */
  argumentsOf(
    consumer: Consumer,
    report: Report,
    parentBinds?: Decorators['parentBinds'],
  ): { args: Slot[]; isFaulty: boolean } | undefined {
    const { source } = consumer.piece;
    const named = 'name' in source ? source : undefined;
    const loaded = named && this.#imported.loaded.get(named.name);
    const filling = this.#wired.matcher.fill(consumer, {
      decorations: loaded?.decorations,
      isLoaded: !!loaded,
      parentBinds,
    });
    if (!filling) return undefined;
    // The decorators of a class that is not imported may yet fill the parameter.
    const isSure = (): boolean => !named || !!loaded || !this.#declarations.mayBeDecorated(named);
    if ('problems' in filling) {
      const isToldOf = filling.isUnread && !!named && this.#imported.failed.has(named.name);
      if (!isToldOf && (consumer.piece.args || isSure())) report.include(filling.problems);
      return { args: [], isFaulty: true };
    }
    for (const { problem, lacking, doubt } of filling.slots) {
      if (doubt && !problem) report.note(doubt);
      if (problem && !(lacking && (this.#hasGap || report.incomplete)) && isSure()) report.include([problem()]);
    }
    return { args: filling.slots, isFaulty: filling.slots.some(({ problem }) => problem) };
  }

  /** Whether the config refers to a name that scanned classes share and none has, which `review` reports. */
  isShared(reference: Reference): boolean {
    return !namesTag(reference) && this.#wired.offers.shared.has(reference.name) && this.withholds(reference.name);
  }

  /** Whether a name is that of a scanned class, and not bound. */
  withholds(name: string): boolean {
    const { offers, bindings } = this.#wired;
    return (offers.byToken.has(name) || offers.shared.has(name)) && !bindings.has(name);
  }

  /** Tells the plan of the scanned classes. */
  mark(plan: Plan): void {
    const { offers, needed, matcher } = this.#wired;
    plan.offered = new Set(
      [...offers.byToken.keys()].filter((it) => matcher.bindings.has(it) && !plan.services.has(it)),
    );
    const shared = [...offers.shared].map(
      ([word, tokens]) => [word, tokens.filter((it) => plan.services.has(it))] as const,
    );
    plan.ambiguous = new Map(shared.filter(([word, tokens]) => tokens.length > 1 && !plan.services.has(word)));
    const hasLazy = [...plan.services.values()].some(({ lazy }) => lazy);
    for (const service of plan.services.values()) {
      const { token, binding } = service;
      service.onlyWhen = needed.get(token);
      service.scanned = offers.byToken.has(token) && offers.byToken.get(token)!.source === binding.source;
      if (hasLazy && binding.source.kind === 'select') service.autowiredInCases = this.#referencesInCases(binding);
    }
  }

  /** Checks what linking has not: the cases that are not selected, and the names that scanned classes share. */
  review(report: Report): void {
    const { bindings, offers } = this.#wired;
    // Arguments by name need no binding's type.
    const matchesTypes = [...bindings.values()].some(isAutowired);
    for (const binding of bindings.values()) {
      if (binding.source.kind === 'select' || offers.shared.size) this.#reviewCases(binding, report);
      if (matchesTypes) this.#noteSlips(binding, report);
    }
  }

  #referencesInCases(binding: Binding): Reference[] {
    return choicesOf(binding, undefined, new Report()).flatMap((piece) => {
      const filling = this.#wired.matcher.fill({ binding, piece }, { isLoaded: false });
      return filling && 'slots' in filling ? referencesIn(filling.slots.flatMap(({ values }) => values ?? [])) : [];
    });
  }

  #reviewCases(binding: Binding, report: Report): void {
    const chosen = new Set<Source>(this.#wired.choices.get(binding.token)!.map(({ source }) => source));
    for (const consumer of consumersOf(binding, choicesOf(binding, undefined, new Report()))) {
      if (consumer.piece.when?.length && !chosen.has(consumer.piece.source)) this.argumentsOf(consumer, report);
      this.#refuseSharedNames(consumer, report);
    }
  }

  #refuseSharedNames({ binding: { token }, piece }: Consumer, report: Report): void {
    const { offers } = this.#wired;
    for (const it of referencesIn(valuesIn(piece))) {
      if (namesTag(it) || !offers.shared.has(it.name)) continue;
      refuseShared(it.name, `"${token}" needs "${it.name}"`, it.at, token, offers, report);
    }
  }

  /** Notes where a binding may have been meant to have a type, and another is chosen since it has none. */
  #noteSlips(binding: Binding, report: Report): void {
    const { token } = binding;
    const { matcher, offers, bindings } = this.#wired;
    const stated = matcher.types.stated(binding);
    if (stated?.kind === 'unread') {
      const message = `the type that "${token}" implements cannot be read, so autowiring goes without it: ${stated.reason}.`;
      report.note({ message, at: implementsOf(binding)!.at, token, warns: true });
    }
    const scanned = offers.byToken.get(token);
    if (!scanned || offers.byToken.has(scanned.word)) return;
    const namesake = bindings.get(scanned.word);
    if (!namesake || (sourceOf(namesake)?.kind ?? 'broken') === 'broken' || implementsOf(namesake)) return;
    if (matcher.types.of(namesake.token).length && !matcher.types.gaps(namesake).length) return;
    const { text } = scanned.source.name;
    const fact = `the type of "${namesake.token}" is not known, so the scanned ${text} is bound beside it`;
    const message = `${fact}. If it is that class, say implements: ${text}.`;
    report.note({ message, at: namesake.at, token: namesake.token, warns: true });
  }
}
