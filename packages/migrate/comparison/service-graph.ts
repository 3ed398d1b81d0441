import { isPlainData } from '../../runtime/variables/secrets.js';

/** What a parameter, a property or a caller is given. The old container and the config are both described this way. */
export type Injected =
  /** A primitive, or an object that must be that very object. */
  | { kind: 'data'; value: unknown }
  | { kind: 'list'; items: Injected[] }
  | { kind: 'map'; entries: Map<string, Injected> }
  | { kind: 'service'; service: ServiceNode }
  /** Something that leads to `target` without being it. `form` tells what, such as `later`. */
  | { kind: 'indirect'; form: string; target: Injected };

export type ServiceSource =
  | { kind: 'class' | 'factory'; callable: unknown }
  | { kind: 'method'; service: Injected; method: string }
  /** A constant, or another name for a service. */
  | { kind: 'value'; value: Injected }
  | { kind: 'input' }
  /** Only running it would tell what it gives, as with a closure. */
  | { kind: 'unknown' };

/** How one service is made. */
export interface ServiceNode {
  /** Its token, or its identifier in the old container. */
  name: string;
  lifetime: string;
  source: ServiceSource;
  args: Injected[];
  props: Map<PropertyKey, Injected>;
  /** The methods that are called once it is made, in order. */
  calls: { method: PropertyKey; args: Injected[] }[];
  /** More is done to it than is known, so its calls are not compared, nor what it is not known to get. */
  isPartial?: boolean;
}

export const NOTHING: Injected = { kind: 'data', value: undefined };

export const serviceNode = (name: string, lifetime: string): ServiceNode => ({
  name,
  lifetime,
  source: { kind: 'unknown' },
  args: [],
  props: new Map(),
  calls: [],
});

export const listOf = (items: Injected[]): Injected => ({ kind: 'list', items });

/** Describes a value. Plain lists and objects are taken apart, except where `special` has a description of its own. */
export function describeData(
  value: unknown,
  special: (it: unknown) => Injected | undefined = () => undefined,
  ancestors: unknown[] = [],
): Injected {
  const own = special(value);
  if (own) return own;
  if (!isPlainData(value) || ancestors.includes(value)) return { kind: 'data', value };
  const describe = (it: unknown): Injected => describeData(it, special, [...ancestors, value]);
  if (Array.isArray(value)) return listOf(Array.from(value, describe));
  // A getter is the application's code, and is not run.
  const properties = Object.entries(Object.getOwnPropertyDescriptors(value));
  if (properties.some(([, it]) => !('value' in it))) return { kind: 'data', value };
  return { kind: 'map', entries: new Map(properties.map(([key, it]) => [key, describe(it.value)])) };
}
