import { nameOf } from '../../runtime/identifier-table.js';
import { escapeText, withoutEmpty, type BindingKeys, type Draft } from '../draft.js';
import { rootsFor } from '../module-names.js';
import type { InversifyTokens } from './inversify-tokens.js';
import type { InversifySource } from './obstacles.js';
import { identifierText, type OldBinding, type OldDependency } from './old-container.js';
import type { BindingSet } from './old-wiring.js';

/** What is decided about the bindings before they are written. */
export interface DraftChoices {
  /** The sets that stay in the old container. */
  staying: ReadonlyMap<BindingSet, unknown>;
  /** The classes whose decorators would not find the right services, so that the config lists them. */
  explicit: ReadonlySet<OldBinding>;
  /** The bindings that state their scope even if it is the default, since a decorator says another. */
  statedScope: ReadonlySet<OldBinding>;
}

/** Writes the config for the bindings of an inversify container that move. */
export class InversifyDraft {
  readonly #source: InversifySource;
  readonly #tokens: InversifyTokens;
  readonly #choices: DraftChoices;
  readonly #moving: OldBinding[];
  /** The members of each identifier's tag, which are what its `getAll` gives. */
  readonly #tagged = new Map<unknown, OldBinding[]>();
  /** Identifiers that stay, and that the config refers to by a name. */
  readonly #borrowed = new Set<unknown>();

  constructor(source: InversifySource, tokens: InversifyTokens, choices: DraftChoices) {
    this.#source = source;
    this.#tokens = tokens;
    this.#choices = choices;
    const { wiring } = source;
    this.#moving = wiring.bindings.filter((it) => this.#moves(it));
    const injections = wiring.bindings.flatMap((it) => wiring.dependenciesOf(it).map(({ injection }) => injection));
    const gathered = new Set(injections.flatMap(({ identifier, many }) => (many ? [identifier] : [])));
    for (const identifier of new Set(this.#moving.map((it) => it.identifier))) {
      const all = wiring.answerGetAll(identifier).map((it) => it.binding);
      const members = all.every((it) => this.#moves(it))
        ? all
        : all.filter((it) => it.name === undefined && this.#moves(it));
      const isCollection = gathered.has(identifier) || members.length > 1 || members[0]?.name !== undefined;
      if (isCollection) this.#tagged.set(identifier, members);
    }
  }

  /** `preload` has the modules to import first. */
  write(path: string, preload: string[]): Draft {
    const services = this.#moving.filter(({ source }) => source.kind === 'class' || source.kind === 'resolved');
    const isMostlySingletons = services.filter((it) => it.scope === 'singleton').length * 2 > services.length;
    const defaultScope = isMostlySingletons ? 'singleton' : 'transient';
    const groups = this.#groupNames();
    const bindings = this.#moving.map((binding) => ({
      token: this.#tokens.ofBinding(binding)!,
      keys: this.#keys(binding, defaultScope),
      group: groups.get(binding.moduleId),
    }));
    const defaults = isMostlySingletons ? { scope: defaultScope } : {};
    const settings = {
      roots: rootsFor(path, this.#source.exports.root),
      preload,
      defaults,
      identifiers: this.#identifiers(),
    };
    return { path, comments: [], settings, bindings };
  }

  #moves(binding: OldBinding): boolean {
    const set = this.#source.wiring.setOf(binding);
    return !!set && !this.#choices.staying.has(set);
  }

  #keys(binding: OldBinding, defaultScope: string): BindingKeys {
    const set = this.#source.wiring.setOf(binding)!;
    const tags = [
      ...(this.#tagged.get(binding.identifier)?.includes(binding)
        ? [this.#tokens.ofIdentifier(binding.identifier)]
        : []),
      ...(set.name !== undefined && set.bindings.length > 1 ? [this.#tokens.ofSet(set)] : []),
    ];
    const keys = this.#sourceKeys(binding);
    // An alias ignores the default scope, and a primitive or an import is the same in any scope.
    const isTimeless =
      'value' in keys && (typeof keys.value !== 'object' || !keys.value) && !/^\$\{json:/.test(String(keys.value));
    const implied = 'alias' in keys ? this.#impliedScopeOfAlias(binding) : isTimeless ? binding.scope : defaultScope;
    const statesScope = binding.scope !== implied || this.#choices.statedScope.has(binding);
    return { ...keys, ...withoutEmpty({ scope: statesScope ? binding.scope : undefined, tags }) };
  }

  #impliedScopeOfAlias(alias: OldBinding): string {
    const target = this.#source.wiring.dependenciesOf(alias)[0]!.nodes[0]?.binding;
    return target?.scope === alias.scope ? alias.scope : 'transient';
  }

  #sourceKeys(binding: OldBinding): BindingKeys {
    const { exports, constants, wiring } = this.#source;
    const { source } = binding;
    const target = (): string => this.#tokenOf(wiring.dependenciesOf(binding)[0]!.nodes[0]!.binding);
    switch (source.kind) {
      case 'constant':
        return { value: constants.write(source.value, identifierText(binding.identifier)) };
      case 'alias':
        return { alias: target() };
      case 'autoFactory':
        return { value: `@later(${target()})` };
      case 'class':
        return {
          class: exports.nameOf(source.type),
          ...(this.#choices.explicit.has(binding) && this.#dependencyKeys(binding)),
        };
      default:
        return { factory: exports.nameOf(source.code), ...this.#dependencyKeys(binding) };
    }
  }

  #dependencyKeys(binding: OldBinding): BindingKeys {
    const dependencies = this.#source.wiring.dependenciesOf(binding);
    const args = dependencies.filter(({ slot }) => typeof slot === 'number');
    const props = dependencies.filter(({ slot }) => typeof slot === 'string');
    return withoutEmpty({
      args: args.map((it) => this.#reference(it)),
      props: Object.fromEntries(props.map((it) => [it.slot, this.#reference(it)])),
    });
  }

  #reference({ injection: { identifier, many, constraints }, nodes }: OldDependency): unknown {
    const bindings = nodes.map((it) => it.binding);
    if (!many && bindings[0]) return `@${this.#tokenOf(bindings[0])}`;
    if (!many) return `@optional(${this.#tokens.ofUnbound(identifier, constraints?.name)})`;
    const tagged = this.#tagged.get(identifier) ?? [];
    const isWholeTag = tagged.length === bindings.length && tagged.every((it, index) => it === bindings[index]);
    const isInParent = bindings.every((it) => !this.#moves(it)) && !constraints;
    if (!bindings.length || !(isWholeTag || isInParent)) return bindings.map((it) => `@${this.#tokenOf(it)}`);
    if (isInParent) this.#borrowed.add(identifier);
    return `@all(${this.#tokens.ofIdentifier(identifier)})`;
  }

  #tokenOf(binding: OldBinding): string {
    if (!this.#moves(binding)) this.#borrowed.add(binding.identifier);
    return this.#tokens.ofBinding(binding) ?? this.#tokens.ofIdentifier(binding.identifier);
  }

  /** Maps each identifier that would not find its token by itself. */
  #identifiers(): Record<string, string> {
    const { exports, wiring } = this.#source;
    const entries = [...new Set(wiring.bindings.map((it) => it.identifier))].flatMap((identifier) => {
      const token = this.#tokens.ofIdentifier(identifier);
      const name = nameOf(identifier);
      if (name === token || !this.#needsMapping(identifier)) return [];
      const exported = exports.nameOf(identifier);
      return name !== undefined ? [[token, escapeText(name)]] : exported ? [[token, `@import(${exported})`]] : [];
    });
    return Object.fromEntries(entries);
  }

  #needsMapping(identifier: unknown): boolean {
    const bindings = this.#source.wiring.setsOf(identifier).flatMap((it) => it.bindings);
    // A class finds the token that is bound to it, which is right only if that is its own one binding.
    const makers = this.#moving.filter(({ source }) => source.kind === 'class' && source.type === identifier);
    if (makers.length)
      return makers.length > 1 || bindings.length > 1 || makers[0] !== bindings[0] || makers[0]!.name !== undefined;
    return this.#borrowed.has(identifier) || bindings.some((it) => this.#moves(it));
  }

  /** A container module is called by its export, if it has one. */
  #groupNames(): Map<number | undefined, string> {
    const ids = [...new Set(this.#moving.flatMap((it) => it.moduleId ?? []))];
    const names = new Map<number | undefined, string>(ids.map((id, index) => [id, `Container module ${index + 1}`]));
    const isModule = (it: object): boolean => 'id' in it && ('registry' in it || ('load' in it && !('bind' in it)));
    for (const [module, name] of this.#source.exports.namesOf(isModule)) names.set((module as { id: number }).id, name);
    return names.set(undefined, 'Bound on the container itself');
  }
}
