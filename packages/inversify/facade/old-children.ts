import { append } from '../../model/groups.js';
import type { Exposure } from './exposures.js';

// A container of inversify 5 or 6 reads private members of its parent, which a container of 7 or 8 lacks. This file
// supplies them. Neither old version is developed any more, so the list will not change.

interface Request {
  target: { getNamedTag(): { value: unknown } | null };
}

interface Deactivated {
  onDeactivation?: ((instance: unknown) => unknown) | null;
}

type Instance = Record<PropertyKey, (() => unknown) | undefined>;

const NO_HANDLERS = { hasKey: () => false };

/** In those versions the topmost parent runs `onDeactivation` and `@preDestroy` for the objects of its children. */
function deactivate(binding: Deactivated, instance: Instance, type: object | undefined): unknown {
  const { getMetadata } = Reflect as unknown as { getMetadata(key: string, of: object): { value: string } | undefined };
  const hook = type && getMetadata('pre_destroy', type);
  const preDestroy = (): unknown => hook && instance[hook.value]?.();
  const result = binding.onDeactivation?.(instance) as PromiseLike<unknown> | undefined;
  return typeof result?.then === 'function' ? result.then(preDestroy) : preDestroy();
}

/** Lets a container of inversify 5 or 6 have `container` as its parent. */
export function admitOldChildren(container: object, exposures: Exposure[], serve: (token: string) => unknown): void {
  const byIdentifier = new Map<unknown, Exposure[]>();
  for (const it of exposures) append(byIdentifier, it.identifier, it);
  const bindingOf = ({ identifier, token, serves }: Exposure): object => ({
    serviceIdentifier: identifier,
    type: 'DynamicValue',
    scope: 'Transient',
    implementationType: null,
    cache: null,
    dynamicValue: () => serve(token),
    constraint: ({ target }: Request) => serves?.(target.getNamedTag()?.value) ?? true,
  });
  const members = {
    parent: null,
    isBoundTagged: (identifier: unknown, key: unknown, value: unknown) =>
      !!byIdentifier.get(identifier)?.some(({ serves }) => serves?.(key === 'named' ? value : undefined) ?? true),
    _bindingDictionary: {
      hasKey: (identifier: unknown) => byIdentifier.has(identifier),
      get: (identifier: unknown) => byIdentifier.get(identifier)!.map(bindingOf),
    },
    _activations: NO_HANDLERS,
    _deactivations: NO_HANDLERS,
    _propagateContainerDeactivationThenBindingAndPreDestroy: deactivate,
    _handleDeactivationError: (result: unknown) => result,
  };
  for (const [key, value] of Object.entries(members))
    Object.defineProperty(container, key, { value, configurable: true });
}
