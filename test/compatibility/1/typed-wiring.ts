// Written by "castlist compile --env base". Edit the config and run that again; edits here are lost.
/* eslint-disable */
import { Context, Wiring, type CompiledOptions, type Container, type Getter } from 'castlist/runtime';
import './src/driver.js';
import { Baker } from './plugins/bakery/baker.js';
import { Clock, Pool, Till, type Verifier, Cache, Tracker, Staff, Shop, Handler } from './src/shop.js';
import type { default as report } from './src/report.js';

export interface Services {
  baker: Instance<typeof Baker>;
  clock: Instance<typeof Clock>;
  port: number;
  settings: {
    zip: string;
    version: string;
    retries: number;
    debug: boolean;
    nothing: null;
    empty: (unknown)[];
    'log.level': string;
    owners: (string | Services['port'])[];
  };
  'db.primary': Instance<typeof Pool>;
  db: Services['db.primary'];
  connection: Made<Services['db'] extends { connect: infer F } ? F : any, ['orders']>;
  till: Made<typeof Till.create, [undefined, (() => any)]>;
  verifier: Verifier;
  clerk: Instance<typeof Staff.Clerk>;
  shop: Instance<typeof Shop>;
  report: Instance<typeof report>;
  request: unknown;
  handler: Instance<typeof Handler>;
  /** The members of each tag, for getAll. */
  '@tags': {
    staff: Services['baker'] | Services['clerk'];
    early: Services['clerk'];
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

export async function createContainer(options?: CompiledOptions): Promise<Container<Services>> {
  const wiring = new Wiring(options);

  // baker: plugins/bakery/castlist.properties:1
  const baker: Getter<Instance<typeof Baker>> = wiring.add(
    { id: 'baker', at: at(1, 9, 'plugins/bakery/castlist.properties'), direct: true },
    () => {
      try {
        return new Baker();
      } catch (error) {
        throw wiring.failed('baker', error);
      }
    },
  );

  // clock: castlist.yaml:7
  const clock: Getter<Instance<typeof Clock>> = wiring.add({ id: 'clock', at: at(7, 10), scope: 'singleton' }, () => new Clock());

  // port: castlist.yaml:8
  const PORT = wiring.read('int', 'PORT', 'port', at(8, 18), '8080');
  const port: Getter<number> = wiring.add({ id: 'port', at: at(8, 18), scope: 'singleton', borrowed: true }, () => PORT);

  // settings: castlist.yaml:9
  const HOST = wiring.read('text', 'HOST', 'settings', at(17, 18));
  wiring.add(
    { id: 'settings', at: at(11, 7), scope: 'singleton', needs: ['port'], borrowed: true },
    (scope) => ({
      zip: '01234',
      version: '1.10',
      retries: 3,
      debug: false,
      nothing: null,
      empty: [],
      'log.level': `Café € \${HOME} on ${HOST}`,
      owners: ['@ann', port(scope)],
    }),
  );

  // db.primary: castlist.yaml:19
  const DATABASE_URL = wiring.read('text', 'DATABASE_URL', 'db.primary', at(21, 19));
  const dbPrimary: Getter<Instance<typeof Pool>> = wiring.add(
    {
      id: 'db.primary',
      at: at(20, 12),
      scope: 'singleton',
      needs: ['clock'],
      async: true,
      init: ['open'],
      dispose: ['end'],
      props: (scope) => ({ clock: clock(scope) }),
    },
    () => new Pool({ url: DATABASE_URL, max: 10 }),
  );

  // db: castlist.yaml:25
  const db: Getter<ReturnType<typeof dbPrimary>> = wiring.add(
    { id: 'db', at: at(25, 16), needs: ['db.primary'], direct: true, borrowed: true },
    (scope) => dbPrimary(scope),
  );

  // connection: castlist.yaml:26
  wiring.add(
    { id: 'connection', at: at(26, 26), needs: ['db'], factory: true },
    (scope) => db(scope).connect('orders'),
  );

  // till: castlist.yaml:27
  const till = wiring.add(
    { id: 'till', at: at(27, 20), scope: 'singleton', factory: true },
    (scope) => Till.create(undefined, () => scope.later('shop')),
  );

  // verifier: castlist.yaml:28
  const VERIFIER = wiring.read('text', 'VERIFIER', 'verifier', at(30, 13), 'normal');
  switch ([VERIFIER].join('').normalize().toLowerCase()) {
    case 'normal': {
      const verifierInner: Getter<Instance<typeof Verifier>> = wiring.add(
        { id: 'verifier#0', at: at(32, 24), scope: 'singleton', needs: ['db'] },
        (scope) => new shopModule.Verifier(db(scope)),
      );
      const shopModule = await import('./src/shop.js').catch((error) => wiring.unloadable('verifier#0', error));
      const verifierInner2: Getter<Instance<typeof Cache>> = wiring.add(
        { id: 'verifier#1', at: at(34, 12), scope: 'singleton', needs: ['verifier#0'] },
        (scope) => new Cache(verifierInner(scope)),
      );
      wiring.add(
        { id: 'verifier', at: at(34, 35), scope: 'singleton', needs: ['verifier#1', 'clock'] },
        (scope) => new Tracker(verifierInner2(scope), clock(scope)),
      );
      break;
    }
    case 'offline': {
      const verifierInner: Getter<Instance<typeof Clock>> = wiring.add({ id: 'verifier#0', at: at(33, 16), scope: 'singleton' }, () => new shopModule2.Clock());
      const shopModule2 = await import('./src/shop.js').catch((error) => wiring.unloadable('verifier#0', error));
      const verifierInner2: Getter<Instance<typeof Cache>> = wiring.add(
        { id: 'verifier#1', at: at(34, 12), scope: 'singleton', needs: ['verifier#0'] },
        (scope) => new Cache(verifierInner(scope)),
      );
      wiring.add(
        { id: 'verifier', at: at(34, 35), scope: 'singleton', needs: ['verifier#1', 'clock'] },
        (scope) => new Tracker(verifierInner2(scope), clock(scope)),
      );
      break;
    }
    default:
      if (VERIFIER !== undefined) {
        wiring.report(
          'variable-invalid',
          '${VERIFIER:-normal}',
          'one of normal, offline',
          'verifier',
          at(30, 13),
        );
      }
  }

  // clerk: castlist.yaml:35
  const clerk: Getter<Instance<typeof Staff.Clerk>> = wiring.add(
    { id: 'clerk', at: at(35, 19), direct: true },
    () => {
      try {
        return new Staff.Clerk();
      } catch (error) {
        throw wiring.failed('clerk', error);
      }
    },
  );

  // shop: castlist.yaml:36
  wiring.add(
    {
      id: 'shop',
      at: at(36, 18),
      scope: 'singleton',
      needs: ['@staff', 'till'],
      uses: ['@staff'],
    },
    (scope) => new Shop(allStaff(scope), (name: string) => scope.lookup('staff', name), till(scope)),
  );

  // report: castlist.yaml:37
  let reportModule: typeof import('./src/report.js');
  wiring.add(
    {
      id: 'report',
      at: at(37, 20),
      scope: 'singleton',
      lazy: true,
      load: async () => (reportModule = await import('./src/report.js')),
    },
    () => new reportModule.default(),
  );

  // request: castlist.yaml:38
  const request: Getter<any> = wiring.add(
    {
      id: 'request',
      at: at(38, 21),
      scope: 'scoped',
      direct: true,
      borrowed: true,
      input: true,
    },
    (scope) => scope.$request ?? wiring.begin('request', scope, null),
  );

  // handler: castlist.yaml:39
  const handler: Getter<Instance<typeof Handler>> = wiring.add(
    { id: 'handler', at: at(39, 21), scope: 'scoped', needs: ['request'], direct: true },
    (scope) => {
      if (scope.$handler) return scope.$handler;
      scope.$handler = wiring.begin('handler', scope, scope.$handler);
      try {
        return (scope.$handler = wiring.keep('handler', scope, new Handler(request(scope))));
      } catch (error) {
        throw wiring.failed('handler', error, scope);
      }
    },
  );

  const allStaff: Getter<any[]> = wiring.add(
    {
      id: '@staff',
      needs: ['baker', 'clerk'],
      members: new Map([['baker', 1], ['clerk', 2]]),
      direct: true,
    },
    (scope) => [baker(scope), ...Array.from({ length: 2 }, () => clerk(scope))],
  );

  wiring.add(
    { id: '@early', needs: ['clerk'], members: new Map([['clerk', 2]]), direct: true },
    (scope) => [...Array.from({ length: 2 }, () => clerk(scope))],
  );

  class Scope extends Context {
    $request: unknown = undefined;
    $handler: unknown = undefined;

    override serve(token: string): unknown {
      switch (token) {
        case 'handler': return handler(this);
        default: return super.serve(token);
      }
    }

    override set(token: string, value: unknown): void {
      switch (token) {
        case 'request': this.$request = value; break;
        default: wiring.unknown(token, 'an input', ['request']);
      }
    }
  }

  return wiring.container<Services>(Scope);
}
