import type { Difference } from '../migration.js';
import { NOTHING, type Injected, type ServiceNode } from './service-graph.js';

export interface FoundDifference extends Difference {
  /** The service of the old container that it concerns. */
  old: ServiceNode | undefined;
  /** The lifetime is what differs. */
  isLifetime?: boolean;
  /** The index of the parameter of the constructor or factory that differs. */
  parameter?: number;
}

type Finding = Omit<FoundDifference, 'token' | 'old'>;

const serviceOf = (it: Injected): ServiceNode | undefined => (it.kind === 'service' ? it.service : undefined);

/** Follows aliases, except one that keeps an object which its target would make anew. */
function followAliases(injected: Injected, seen = new Set<ServiceNode>()): Injected {
  const alias = serviceOf(injected);
  if (alias?.source.kind !== 'value' || seen.has(alias)) return injected;
  const target = followAliases(alias.source.value, seen.add(alias));
  const lifetime = serviceOf(target)?.lifetime;
  return lifetime && ['transient', lifetime].includes(alias.lifetime) ? target : injected;
}

function constantOf(injected: Injected): Injected | undefined {
  const source = serviceOf(injected)?.source;
  return source?.kind === 'value' && source.value.kind !== 'service' ? source.value : undefined;
}

/** A primitive, an exported object or a getter is as good as the same, however often it is handed out. */
const isTimeless = ({ source }: ServiceNode): boolean =>
  source.kind === 'value' && (source.value.kind === 'data' || source.value.kind === 'indirect');

function sourceText({ source }: ServiceNode): string {
  if ('callable' in source) return `the ${source.kind} ${(source.callable as { name: string }).name}`;
  if (source.kind === 'method') return `the method ${source.method} of ${injectedText(source.service)}`;
  return { value: 'a value', input: 'an input', unknown: 'a closure' }[source.kind];
}

/** Values are never shown, since one may be a secret. */
function injectedText(injected: Injected): string {
  const it = followAliases(injected);
  if (it.kind === 'service') return it.service.name;
  if (it.kind === 'list') return `[${it.items.map(injectedText).join(', ')}]`;
  if (it.kind === 'indirect') return `${it.form}(${injectedText(it.target)})`;
  return it.kind === 'data' && it.value === undefined ? 'nothing' : 'a value';
}

function contrast(old: string, now: string): string {
  return old === now ? `${old} in both, but not the same` : `${old} in the source, but ${now} in the config`;
}

/**
 * Finds where two graphs of services differ. Each service of the old graph is paired with one of the new: first those
 * that a caller can ask for, and then the rest as they are met, such as what a wrapper wraps. The two of a pair are
 * compared once, so a difference is not repeated at each user of the service.
 */
export class GraphComparison {
  readonly #newOf = new Map<ServiceNode, ServiceNode>();
  readonly #pairedNew = new Set<ServiceNode>();
  readonly #requests: (() => void)[] = [];
  readonly #differences: FoundDifference[] = [];

  /** The service of the config that stands for an old one. */
  counterpart(old: ServiceNode): ServiceNode | undefined {
    return this.#newOf.get(old);
  }

  /** Says that a caller who asks for `name` gets `old` from the source, and `now` from the config. */
  addRequest(name: string, old: Injected, now: Injected): void {
    const itemsOf = (it: Injected): Injected[] => (it.kind === 'list' ? it.items : [it]);
    const [olds, news] = [old, now].map((side) => itemsOf(side).flatMap((it) => this.#ownService(it) ?? []));
    this.#pairMembers(olds!, news!);
    this.#requests.push(() => {
      if (this.#same(old, now)) return;
      const what = old.kind === 'list' ? `the collection ${name} is` : `${name} gives`;
      const message = `${what} ${contrast(injectedText(old), injectedText(now))}`;
      this.#differences.push({ token: name, message, old: serviceOf(itemsOf(old)[0] ?? NOTHING) });
    });
  }

  /** Call it once, after all requests are added. */
  differences(): FoundDifference[] {
    for (const compare of this.#requests) compare();
    // Comparing one pair may add others, which the loop then reaches too.
    for (const [old, now] of this.#newOf) {
      for (const found of this.#compareServices(old, now)) this.#differences.push({ ...found, token: now.name, old });
    }
    return this.#differences;
  }

  /** The service that a request names, unless that is only another name for one. */
  #ownService(injected: Injected): ServiceNode | undefined {
    return followAliases(injected) === injected ? serviceOf(injected) : undefined;
  }

  /** Members that are made alike are paired first, so that a wrong order is not taken for wrong classes. */
  #pairMembers(olds: ServiceNode[], news: ServiceNode[]): void {
    const areAlike = (old: ServiceNode, now: ServiceNode): boolean =>
      old.source.kind !== 'method' && this.#sameSource(old, now);
    for (const matches of olds.length > 1 || news.length > 1 ? [areAlike, () => true] : [() => true]) {
      for (const old of olds) {
        const now = !this.#newOf.has(old) && news.find((it) => !this.#pairedNew.has(it) && matches(old, it));
        if (now) this.#pair(old, now);
      }
    }
  }

  #pair(old: ServiceNode, now: ServiceNode): void {
    this.#newOf.set(old, now);
    this.#pairedNew.add(now);
  }

  #same(oldSide: Injected, newSide: Injected): boolean {
    const [old, now] = [followAliases(oldSide), followAliases(newSide)];
    if (old.kind === 'service' && now.kind === 'service' && this.#sameService(old.service, now.service)) return true;
    // A constant may be bound on one side, and written in place on the other.
    if (constantOf(old) || constantOf(now)) return this.#same(constantOf(old) ?? old, constantOf(now) ?? now);
    if (old.kind === 'data' && now.kind === 'data') return Object.is(old.value, now.value);
    if (old.kind === 'list' && now.kind === 'list') {
      return old.items.length === now.items.length && old.items.every((it, index) => this.#same(it, now.items[index]!));
    }
    if (old.kind === 'map' && now.kind === 'map') {
      const keys = new Set([...old.entries.keys(), ...now.entries.keys()]);
      return [...keys].every((key) => this.#same(old.entries.get(key) ?? NOTHING, now.entries.get(key) ?? NOTHING));
    }
    return (
      old.kind === 'indirect' && now.kind === 'indirect' && old.form === now.form && this.#same(old.target, now.target)
    );
  }

  #sameService(old: ServiceNode, now: ServiceNode): boolean {
    // The config gets it from the old container, which is right unless the config has one of its own.
    if (old === now) return !this.#newOf.has(old);
    if (!this.#newOf.has(old) && !this.#pairedNew.has(now) && this.#sameSource(old, now)) this.#pair(old, now);
    return this.#newOf.get(old) === now;
  }

  #sameSource({ source: old }: ServiceNode, { source: now }: ServiceNode): boolean {
    if (old.kind === 'value' && now.kind === 'value') return this.#same(old.value, now.value);
    if (old.kind === 'method' && now.kind === 'method')
      return old.method === now.method && this.#same(old.service, now.service);
    if ('callable' in old && 'callable' in now) return old.kind === now.kind && old.callable === now.callable;
    return old.kind === 'input' && now.kind === 'input';
  }

  *#compareServices(old: ServiceNode, now: ServiceNode): Generator<Finding> {
    if (old.lifetime !== now.lifetime && ![old, now].every(isTimeless)) {
      yield { message: `its lifetime is ${contrast(old.lifetime, now.lifetime)}`, isLifetime: true };
    }
    if (old.source.kind === 'unknown') return;
    if (old.source.kind === 'value' && now.source.kind === 'value') {
      yield* this.#compareSlot('it is', old.source.value, now.source.value);
    } else if (!this.#sameSource(old, now)) {
      yield { message: `it is made by ${contrast(sourceText(old), sourceText(now))}` };
      return;
    }
    yield* this.#compareArguments(old.args, old.isPartial ? now.args.slice(0, old.args.length) : now.args, '');
    for (const key of new Set([...old.props.keys(), ...(old.isPartial ? [] : now.props.keys())])) {
      yield* this.#compareSlot(`the property ${String(key)} gets`, old.props.get(key), now.props.get(key));
    }
    if (old.isPartial) return;
    const [oldCalls, newCalls] = [old, now].map(
      ({ calls }) => calls.map((it) => String(it.method)).join(', ') || 'none',
    );
    if (oldCalls !== newCalls) yield { message: `the methods called on it are ${contrast(oldCalls!, newCalls!)}` };
    else {
      for (const [index, { method, args }] of old.calls.entries()) {
        yield* this.#compareArguments(args, now.calls[index]!.args, ` of ${String(method)}`);
      }
    }
  }

  *#compareArguments(old: Injected[], now: Injected[], owner: string): Generator<Finding> {
    for (let index = 0; index < Math.max(old.length, now.length); index++) {
      for (const found of this.#compareSlot(`parameter ${index + 1}${owner} gets`, old[index], now[index])) {
        yield owner ? found : { ...found, parameter: index };
      }
    }
  }

  *#compareSlot(subject: string, old = NOTHING, now = NOTHING): Generator<Finding> {
    if (this.#same(old, now)) return;
    const service = serviceOf(followAliases(old));
    if (service && service === serviceOf(followAliases(now))) {
      yield { message: `${subject} ${service.name} from the parent container, though the config has its own` };
    } else yield { message: `${subject} ${contrast(injectedText(old), injectedText(now))}` };
  }
}
