import type { Part } from '../../runtime/part.js';
import type { Lifetime } from '../../runtime/recipe.js';
import type {
  Binding,
  Call,
  Identifier,
  Import,
  Maker,
  Method,
  Name,
  Reference,
  Value,
  Variable,
  ModuleRef,
  Loaded,
  When,
} from '../definitions.js';
import type { Condition, Guard } from '../merging/cases.js';
import type { Position } from '../position.js';
import type { Note } from '../report.js';
import type { Entry } from '../tree.js';
import { importsIn, referencesIn, variablesIn, valuesOfSource } from '../values.js';

/** Why a parameter has its argument, or has none. */
export interface Reason {
  parameter: string;
  why: string;
  /** Its share of `args`: one, but for a rest parameter. Missing if it is left out. */
  values?: Value[] | undefined;
  /** The same for each member, if it is an object of dependencies. */
  members?: Reason[] | undefined;
  /** Only in a plan for a tool: autowiring gave it a list or left it out, and the config does not confirm that. */
  unsettled?: Unsettled | undefined;
}

/** A parameter for which `check --types` asks the compiler whether autowiring passed a class over. */
export interface Unsettled {
  /** The tokens that were matched, or that a doubt names already. */
  considered: string[];
  /** The doubt to report if the compiler would accept these other tokens there. */
  doubt(tokens: readonly string[]): Note;
  /** The note to report if the compiler gives up on the question. */
  unanswered(): Note;
}

/** Where a scanned class is exported. */
export interface ScannedExport {
  module: ModuleRef;
  members: string[];
}

/** How one object is made: a binding's source, or one of its wrappers. */
export interface Step {
  /** The token for the outermost step, and `token#0`, `token#1` for those within. */
  id: string;
  token: string;
  scope: Lifetime;
  source: Maker;
  /** Missing if it is lazy and not yet imported, or failed to load. */
  loaded?: Loaded;
  /** With those of the class's decorators. `@inner` has become the id of the step within. */
  args: Value[];
  /** For each parameter, if they were filled by name or by type. */
  reasons?: Reason[];
  /** Autowiring could not fill some parameter, so `args` is incomplete. That has a problem of its own. */
  hasUnfilled?: boolean | undefined;
  props: Entry<Value>[];
  /** The props that keep their initial values, since each is an `@optional` that nothing binds. */
  unset?: Entry<Value>[];
  /** Made in order and awaited, after `props` and before `init`. */
  calls: Call[];
  init: Method[];
  /** Called on a singleton before anything is disposed. */
  stop?: Method | undefined;
  dispose: Method[];
  lazy: boolean;
  /** It comes from the parent container. */
  external?: boolean;
  /** `createScope` takes a value for it or, if it is a singleton, `createContainer` does. */
  input?: boolean;
}

/** One way to make a token: the source first, then each wrapper. */
export interface Variant {
  when: Condition[];
  steps: Step[];
}

export interface Service {
  token: string;
  binding: Binding;
  implements: Name | undefined;
  tags: string[];
  count: number;
  priority: number;
  autowire: boolean;
  /** Its class was found by `scan`. */
  scanned?: boolean;
  lazy: boolean;
  /** One, unless the plan covers every case of a select. None, if the select is at fault. */
  variants: Variant[];
  /** Its key `when`. In the plan of a container that is on, and in a plan that covers every case it may be off. */
  when?: When | undefined;
  /**
   * Of a scanned class or a token of a part that only some cases, or only bindings with a `when`, need, in a plan that
   * covers every case. It is bound if all the guards of one of these lists hold.
   */
  onlyWhen?: Guard[][] | undefined;
  /** What autowiring gives the cases of its select, whichever is selected. Only a plan with lazy bindings has it. */
  autowiredInCases?: Reference[];
}

/** The wiring of one environment. The container, the compiler and the reports all read this. */
export interface Plan {
  /** In the order declared. */
  services: Map<string, Service>;
  /** The tokens that are not among `services`, since their `when` is off. */
  off: Map<string, When>;
  /** The members of every tag that is given or referred to: by priority, then in the order declared. */
  tags: Map<string, Service[]>;
  /** The steps that get something from the parent container. */
  externals: Map<string, Step>;
  preload: { name: Name; module: ModuleRef }[];
  /** Those of all layers. One token or tag may have several. */
  identifiers: Identifier[];
  /** The names that several scanned classes share, each with the tokens that those have instead. */
  ambiguous?: ReadonlyMap<string, string[]> | undefined;
  /** Every scanned class by its token, whether it is bound or not. */
  scannedClasses?: ReadonlyMap<string, ScannedExport>;
  /** The tokens of scanned classes that nothing needs, and that are therefore not bound. */
  unneeded?: ReadonlySet<string> | undefined;
  /** Set if it was made with `only`. */
  part?: Part | undefined;
}

export interface Edge {
  /** The id of a step, or `@tag`. */
  to: string;
  /** Through a function or a promise, such as that of `@later`: not needed to build. */
  deferred: boolean;
  /** Through `@promise`: it is begun as soon as its holder is built. */
  promised?: boolean;
  /** Through `@inScope` or `@current`: the target comes from another scope than its holder's. */
  crossesScopes?: boolean;
  at: Position;
}

/** The steps of all the cases of a service. */
export const stepsOfService = ({ variants }: Service): Step[] => variants.flatMap(({ steps }) => steps);

export function stepsOf({ services, externals }: Plan): Step[] {
  return [...[...services.values()].flatMap(stepsOfService), ...externals.values()];
}

/** The values that a step's source takes, in the order of evaluation. */
export function inputsOf({ source, args }: Step): Value[] {
  return 'value' in source ? [source.value] : valuesOfSource(source).concat(args);
}

/** All the values that a step is given. */
function valuesOf(step: Step): Value[] {
  return [...step.props.map(({ value }) => value), ...inputsOf(step), ...step.calls.flatMap(({ args }) => args)];
}

export const importsOf = (step: Step): Import[] => importsIn(valuesOf(step));

export const variablesOf = (step: Step): Variable[] => variablesIn(valuesOf(step));

export const referencesOf = (step: Step): Reference[] => referencesIn(valuesOf(step));

export const namesTag = ({ mode }: Reference): boolean => mode === 'all' || mode === 'lookup';

/** Whether the reference gets its service from another scope than its holder's, so that a singleton may hold it. */
export const crossesScopes = ({ mode }: Reference): boolean => mode === 'inScope' || mode === 'current';

/** Whether its holder is built without waiting for what it names. */
export const isDeferred = ({ mode }: Reference): boolean => mode !== 'get' && mode !== 'optional' && mode !== 'all';

/** Whether its holder can do without the target, should the target's `when` be off. */
export const toleratesOff = ({ mode, ifOff }: Reference): boolean => mode === 'optional' || !!ifOff;

/** The id of the node that a reference gets. */
export const targetOf = (reference: Reference): string => (namesTag(reference) ? `@${reference.name}` : reference.name);

export const edgesOf = (step: Step): Edge[] =>
  referencesOf(step)
    .filter(({ absent }) => !absent)
    .map((it) => ({
      to: targetOf(it),
      deferred: isDeferred(it),
      promised: it.mode === 'promise',
      crossesScopes: crossesScopes(it),
      at: it.at,
    }));

/** The ids that must be built first. */
export const neededBy = (edges: readonly Edge[]): string[] => edges.filter((it) => !it.deferred).map((it) => it.to);

/** A tag's collection needs its members, but one with a count of 0 is only there to be looked up. */
export const memberEdges = (members: readonly Service[]): Edge[] =>
  members.map(({ token, count, binding }) => ({ to: token, deferred: count === 0, at: binding.at }));

/** The ids that some steps refer to, at once or later. */
export const targetsOf = (steps: readonly Step[]): string[] => steps.flatMap(edgesOf).map(({ to }) => to);

/** The tokens of the members, if `id` is that of a collection. */
export const memberTokens = (id: string, { tags }: Plan): string[] | undefined =>
  id.startsWith('@') ? (tags.get(id.slice(1)) ?? []).map(({ token }) => token) : undefined;
