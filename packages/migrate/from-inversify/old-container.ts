import type { Injection } from '../../model/injection.js';
import { label } from '../../runtime/identifier-table.js';

export type AnyFunction = (...args: never[]) => unknown;

export type OldSource =
  | { kind: 'class'; type: AnyFunction }
  | { kind: 'constant'; value: unknown }
  /** `toService` and `toAutoFactory`. */
  | { kind: 'alias' | 'autoFactory'; target: unknown }
  /** `toResolvedValue`: inversify passes the function the services that the binding lists. */
  | { kind: 'resolved'; code: AnyFunction }
  /** The function is handed the container. `method` is how it was bound, such as `toDynamicValue`. */
  | { kind: 'closure'; method: string; code: AnyFunction };

export interface OldHandler {
  code: AnyFunction;
  /** An activation handler is given inversify's context, and a deactivation handler only the service. */
  takesContext: boolean;
}

export function handlersOf(
  activations: (AnyFunction | null | undefined)[],
  deactivations: (AnyFunction | null | undefined)[],
): OldHandler[] {
  return [activations, deactivations].flatMap((all) =>
    all.flatMap((code) => (code ? { code, takesContext: all === activations } : [])),
  );
}

/** One binding of an inversify container, in the same terms for all versions. */
export interface OldBinding {
  identifier: unknown;
  /** It rises in the order in which the bindings were made. */
  order: number;
  /** The id of the `ContainerModule` that made it. */
  moduleId: number | undefined;
  scope: 'singleton' | 'transient' | 'request';
  source: OldSource;
  /** The name of `whenNamed` or `whenTargetNamed`. */
  name: PropertyKey | undefined;
  /** It has a constraint other than having that name, or having none. */
  hasOtherConstraint: boolean;
  /** Its activation and deactivation handlers, with those that the container has for its identifier. */
  handlers: OldHandler[];
  /** The application got this singleton while it set the container up. */
  isBuilt: boolean;
}

/** A parameter, by its index, or a property, with the bindings that inversify chose for it. */
export interface OldDependency {
  slot: PropertyKey;
  injection: Injection;
  nodes: OldPlanNode[];
}

/** One binding within a plan that inversify made. */
export interface OldPlanNode {
  binding: OldBinding;
  dependencies: OldDependency[];
  /** The methods with `@postConstruct`. */
  init: PropertyKey[];
}

/** Reads a container of some versions of inversify. None of this builds a service. */
export interface ContainerReader {
  /** The bindings that the container serves, with those of its parents that it does not hide. */
  bindings(): OldBinding[];
  /** Has inversify plan an injection. It throws what inversify throws. */
  plan(injection: Injection): OldPlanNode[];
  /** The same for `getAll`, which in versions 5 and 6 ignores constraints. */
  planGetAll(identifier: unknown): OldPlanNode[];
  /** What a call such as `getTagged(id, key, value)` asks for. */
  injectionOf(method: string, args: unknown[]): Injection;
  /** The code that lets this container, as `legacy`, get services from castlist's `container`. */
  linkToCastlist: string;
  hasMiddleware: boolean;
}

/** The injection that asks for an identifier, by a name if there is one. */
export const requestFor = (identifier: unknown, name?: PropertyKey, many = false): Injection => ({
  identifier,
  many,
  optional: false,
  ...(name !== undefined && { constraints: { name, tags: [] } }),
});

export function injectionWith(
  base: Injection,
  name: PropertyKey | undefined,
  tags: [PropertyKey, unknown][],
): Injection {
  return name === undefined && !tags.length ? base : { ...base, constraints: { name, tags } };
}

/** An identifier as the report shows it: `Db` for a string, a symbol or a class of that name. */
export function identifierText(identifier: unknown): string {
  if (typeof identifier === 'function') return identifier.name || 'an anonymous class';
  return (typeof identifier === 'symbol' && identifier.description) || label(identifier);
}

export const bindingText = ({ identifier, name }: OldBinding): string =>
  identifierText(identifier) + (name === undefined ? '' : ` (named ${identifierText(name)})`);

export const scopeOf = (scope: string | undefined): OldBinding['scope'] =>
  (scope?.toLowerCase() ?? 'transient') as OldBinding['scope'];

/** A function's source. inversify makes a closure for each `toService` or `whenNamed`, and all of one kind share it. */
export const codeOf = (it: unknown): string => (typeof it === 'function' ? Function.prototype.toString.call(it) : '');

/** inversify's own `Container`, even if `container` is of a subclass, whose constructor must not run again. */
export function libraryClassOf<T extends object>(container: T): new (options?: object) => T {
  let found: object = Object.getPrototypeOf(container);
  for (let it: object | null = found; it; it = Object.getPrototypeOf(it)) if (Object.hasOwn(it, 'isBound')) found = it;
  return found.constructor as new () => T;
}
