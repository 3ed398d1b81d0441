import { append } from '../../model/groups.js';
import { fail } from '../../runtime/problem.js';
import { tagsOf } from './service-keys.js';
import type { RegisteredService } from './service-registry.js';

/** A service and those that decorate it. */
export interface DecoratorChain {
  target: RegisteredService;
  /** Innermost first. */
  decorators: RegisteredService[];
  /** Nothing can tell the links of the chain apart, so it can be one binding with `wrap`. */
  isWrap: boolean;
}

export const innerIdOf = (decorator: RegisteredService): string => `${decorator.id}.inner`;

const refersTo = ({ keys }: RegisteredService, id: string): boolean =>
  [`@${id}"`, `@?${id}"`].some((it) => JSON.stringify(keys).includes(it));

/** The chains by the id of the decorated service. As in node-dependency-injection, a higher priority is further out. */
export function decoratorChains(services: readonly RegisteredService[]): Map<string, DecoratorChain> {
  const slots: RegisteredService[] = [];
  for (const it of services.filter(({ keys }) => keys.decorates !== undefined)) {
    const priority = Number(it.keys.decoration_priority);
    // The library uses the priority as an index, and puts a decorator that has none after those that it has seen.
    if (Number.isInteger(priority) && priority > 0 && priority < 2 ** 31 && !slots[priority]) slots[priority] = it;
    else slots.push(it);
  }
  const byTarget = new Map<string, RegisteredService[]>();
  for (const it of Object.values(slots)) append(byTarget, String(it.keys.decorates), it);

  return new Map(
    [...byTarget].map(([id, decorators]) => {
      const target = services.find((it) => it.id === id);
      if (!target)
        return fail('unknown-token', `${decorators[0]!.id} decorates ${id}, which no file defines`, decorators[0]!.at);
      const isAlike = ({ keys }: RegisteredService): boolean =>
        !tagsOf(keys).length && (keys.shared === false) === (target.keys.shared === false) && !keys.synthetic;
      const isHidden = (decorator: RegisteredService): boolean =>
        (refersTo(decorator, innerIdOf(decorator)) || refersTo(decorator, '.inner')) &&
        !byTarget.has(decorator.id) &&
        !services.some((it) => it !== decorator && refersTo(it, innerIdOf(decorator))) &&
        (decorator === decorators.at(-1) || !services.some((it) => refersTo(it, decorator.id)));
      return [id, { target, decorators, isWrap: [target, ...decorators].every(isAlike) && decorators.every(isHidden) }];
    }),
  );
}
