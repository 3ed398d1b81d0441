// Written by "castlist compile --env base --sync". Edit the config and run that again; edits here are lost.
/* eslint-disable */
import { CompiledWiring, type CompiledOptions, type Container, type Get } from 'castlist/runtime';
import { MemoryStore, QueuedStore, Queue, Till, CURRENCY, same, type Store } from './src/shop.js';
import { Clock } from './src/services.js';
import { Health, Orders } from './src/routes/all.js';

export interface Services {
  env: unknown;
  request: unknown;
  settings: { retry: { delay: number }; roles: any };
  store: Store;
  queue: Instance<typeof Queue>;
  till: Instance<typeof Till>;
  guest: Made<typeof same, [any]>;
  clock: Instance<typeof Clock>;
  health: Instance<typeof Health>;
  orders: Instance<typeof Orders>;
  /** The members of each tag, for getAll. */
  '@tags': {
    route: Services['orders'] | Services['health'];
  };
  /** What createScope takes. */
  '@inputs': {
    request: unknown;
  };
}

/** An instance of a class. A config gives no type arguments, so those of a generic class are left open. */
type Instance<C> = C extends { prototype: infer P }
  ? unknown extends P ? (C extends new (...args: any) => infer I ? I : any) : P
  : any;

/** What a factory gives, by the first of its overloads that takes the arguments. */
type Made<F, A> = 0 extends 1 & F ? any : F extends {
  (...args: infer A1 extends any[]): infer R1;
  (...args: infer A2 extends any[]): infer R2;
  (...args: infer A3 extends any[]): infer R3;
  (...args: infer A4 extends any[]): infer R4;
  (...args: infer A5 extends any[]): infer R5;
  (...args: infer A6 extends any[]): infer R6;
} ? Overload<[[A1, R1], [A2, R2], [A3, R3], [A4, R4], [A5, R5], [A6, R6]], A> : any;
type Overload<O, A> = O extends [[infer P, infer R], ...infer Rest]
  ? Rest extends [] ? Settled<R> : unknown extends R ? Overload<Rest, A> : A extends P ? Settled<R> : Overload<Rest, A>
  : never;
type Settled<R> = unknown extends R ? R : NonNullable<R extends Promise<infer T> ? T : R>;

const at = (line: number, column: number, file = 'castlist.yaml') => ({ file, line, column });

export function createContainer(options?: CompiledOptions<Services>): Container<Services> {
  const wiring = new CompiledWiring(options);

  // env: castlist.yaml:9
  const env: Get<any> = wiring.input('env', at(9, 17), 'singleton');

  // request: castlist.yaml:10
  const request: Get<any> = wiring.input('request', at(10, 21));

  // settings: castlist.yaml:11
  const DELAY = wiring.read('settings', {
    name: 'DELAY',
    type: 'int',
    nested: [{ name: 'WAIT', type: 'int', fallback: '5', at: at(11, 40) }],
    at: at(11, 40),
  });
  const ROLES = wiring.read('settings', { name: 'ROLES', type: 'json', fallback: '["ann"]', at: at(11, 81) });
  const settings: Get<{ retry: { delay: number }; roles: any }> = wiring.singleton('settings', at(11, 22), () => ({ retry: { delay: DELAY }, roles: wiring.copy(ROLES) }), { borrowed: true });

  // store: castlist.yaml:12
  let store!: Get<Instance<typeof MemoryStore> | Instance<typeof QueuedStore>>;
  switch (wiring.select('store', {
    written: '${STORE:-memory}',
    parts: [{ name: 'STORE', fallback: 'memory', at: at(14, 13) }],
    cases: ['memory', 'queued'],
    at: at(14, 13),
  })) {
    case 'memory': {
      store = wiring.singleton('store', at(16, 15), () => new MemoryStore());
      break;
    }
    case 'queued': {
      store = wiring.singleton('store', at(17, 24), (scope) => new QueuedStore(queue(scope)), { needs: ['queue'] });
      break;
    }
  }

  // queue: castlist.yaml:18
  const QUEUE_URL = wiring.read('queue', { name: 'QUEUE_URL', why: 'name the broker', at: at(18, 40) });
  const queue: Get<Instance<typeof Queue>> = wiring.singleton('queue', at(18, 19), () => new Queue(QUEUE_URL), { lazy: true });

  // till: castlist.yaml:19
  wiring.singleton('till', at(20, 12), (scope) => new Till(store(scope), wiring.member(settings(scope), 'settings', ['retry', 'delay']), CURRENCY), {
    needs: ['store', 'settings', 'env'],
    uses: ['store'],
    calls: (scope) => [['use', env(scope)], ['use', wiring.promise(scope, 'store')]],
  });

  // guest: castlist.yaml:23
  wiring.scoped('guest', at(23, 21), (scope) => same(wiring.lend(request(scope))), { needs: ['request'], factory: true });

  // clock: castlist.yaml:5
  const clock: Get<Instance<typeof Clock>> = wiring.singleton('clock', at(5, 5), () => new Clock());

  // health: castlist.yaml:6
  wiring.singleton('health', at(6, 13), (scope) => new Health(clock(scope)), { needs: ['clock'] });

  // orders: castlist.yaml:6
  wiring.singleton('orders', at(6, 13), (scope) => new Orders(wiring.later(scope, 'till')), { uses: ['till'] });

  wiring.tag('route', [['orders', 1], ['health', 1]]);

  return wiring.container<Services>({ onDemand: ['queue'] });
}
