// Written by "castlist compile --env base". Edit the config and run that again; edits here are lost.
/* eslint-disable */
import { Context, Wiring } from 'castlist/runtime';
import './src/driver.js';
import { Baker } from './plugins/bakery/baker.js';
import { Clock, Pool, Till, Cache, Tracker, Staff, Shop, Handler } from './src/shop.js';

const at = (line, column, file = 'castlist.yaml') => ({ file, line, column });

export async function createContainer(options) {
  const wiring = new Wiring(options);

  // baker: plugins/bakery/castlist.properties:1
  const baker = wiring.add(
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
  const clock = wiring.add({ id: 'clock', at: at(7, 10), scope: 'singleton' }, () => new Clock());

  // port: castlist.yaml:8
  const PORT = wiring.read('int', 'PORT', 'port', at(8, 18), '8080');
  const port = wiring.add({ id: 'port', at: at(8, 18), scope: 'singleton', borrowed: true }, () => PORT);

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
  const dbPrimary = wiring.add(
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
  const db = wiring.add(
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
      const verifierInner = wiring.add(
        { id: 'verifier#0', at: at(32, 24), scope: 'singleton', needs: ['db'] },
        (scope) => new shopModule.Verifier(db(scope)),
      );
      const shopModule = await import('./src/shop.js').catch((error) => wiring.unloadable('verifier#0', error));
      const verifierInner2 = wiring.add(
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
      const verifierInner = wiring.add({ id: 'verifier#0', at: at(33, 16), scope: 'singleton' }, () => new shopModule2.Clock());
      const shopModule2 = await import('./src/shop.js').catch((error) => wiring.unloadable('verifier#0', error));
      const verifierInner2 = wiring.add(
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
  const clerk = wiring.add(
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
    (scope) => new Shop(allStaff(scope), (name) => scope.lookup('staff', name), till(scope)),
  );

  // report: castlist.yaml:37
  let reportModule;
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
  const request = wiring.add(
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
  const handler = wiring.add(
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

  const allStaff = wiring.add(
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
    $request = undefined;
    $handler = undefined;

    serve(token) {
      switch (token) {
        case 'handler': return handler(this);
        default: return super.serve(token);
      }
    }

    set(token, value) {
      switch (token) {
        case 'request': this.$request = value; break;
        default: wiring.unknown(token, 'an input', ['request']);
      }
    }
  }

  return wiring.container(Scope);
}
