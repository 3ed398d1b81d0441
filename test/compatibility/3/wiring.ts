// Written by "castlist compile --env base". Edit the config and run that again; edits here are lost.
/* eslint-disable */
import { CompiledWiring, type CompiledOptions, type Container, type Get } from 'castlist/runtime';
import {
  Db,
  Retry,
  Log,
  Worker,
  Consumer,
  makeSignup,
  Export,
  Reports,
  Ship,
  Logged,
  type Lyrics,
  DB,
} from './src/shop.js';

export interface Services {
  db: Instance<typeof Db>;
  retry: Instance<typeof Retry>;
  message: unknown;
  log: Instance<typeof Log>;
  worker: Instance<typeof Worker>;
  consumer: Instance<typeof Consumer>;
  signup: Made<typeof makeSignup, [{ db: any; from: string }]>;
  export: Instance<typeof Export>;
  reports: Instance<typeof Reports>;
  lyrics: Instance<typeof Lyrics>;
  ship: Instance<typeof Logged>;
  /** The members of each tag, for getAll. */
  '@tags': {
    handler: Services['ship'];
  };
  /** What createScope takes. */
  '@inputs': {
    message: unknown;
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

export async function createContainer(options?: CompiledOptions<Services>): Promise<Container<Services>> {
  const wiring = new CompiledWiring(options);

  const hasLyrics = wiring.when('lyrics', { name: 'LYRICS_KEY', fallback: '', at: at(18, 73) });

  // db: castlist.yaml:9
  const db: Get<Instance<typeof Db>> = wiring.singleton('db', at(9, 7), () => new Db());

  // retry: castlist.yaml:10
  wiring.singleton('retry', at(10, 10), () => new Retry());

  // message: castlist.yaml:11
  wiring.input('message', at(11, 21));

  // log: castlist.yaml:12
  const log: Get<Instance<typeof Log>> = wiring.singleton('log', at(12, 17), (scope) => new Log(wiring.current(scope, 'message')), { uses: ['message'], usesCurrent: true });

  // worker: castlist.yaml:13
  wiring.scoped('worker', at(13, 20), (scope) => new Worker(log(scope)), { needs: ['log'] });

  // consumer: castlist.yaml:14
  wiring.singleton('consumer', at(14, 22), (scope) => new Consumer(wiring.inScope(scope, 'worker')), { uses: ['worker'], stop: 'drain' });

  // signup: castlist.yaml:15
  const MAIL_FROM = wiring.read('signup', { name: 'MAIL_FROM', at: at(15, 55) });
  wiring.singleton('signup', at(15, 22), (scope) => makeSignup({ db: wiring.lend(db(scope)), from: MAIL_FROM }), { needs: ['db'], factory: true });

  // export: castlist.yaml:16
  wiring.transient('export', at(16, 20), (scope) => new Export(db(scope), wiring.supplied(scope, 'export', 'userId')), { needs: ['db'] });

  // reports: castlist.yaml:17
  wiring.singleton('reports', at(17, 21), (scope) => new Reports(
    wiring.make(scope, 'export', ['userId']),
    db(scope),
    undefined,
    hasLyrics ? lyrics(scope) : undefined,
  ), { needs: ['db', 'lyrics'], uses: ['export'] });

  // lyrics: castlist.yaml:18
  let lyrics!: Get<Instance<typeof Lyrics>>;
  if (hasLyrics) {
    const LYRICS_KEY = wiring.read('lyrics', { name: 'LYRICS_KEY', at: at(18, 48) });
    lyrics = wiring.singleton('lyrics', at(18, 20), () => new shopModule.Lyrics(LYRICS_KEY));
    const shopModule: typeof import('./src/shop.js') = await wiring.load('lyrics', import('./src/shop.js'));
    wiring.classes(() => [['lyrics', shopModule.Lyrics]]);
  }

  // ship: castlist.yaml:19
  const shipInner: Get<Instance<typeof Ship>> = wiring.singleton('ship#0', at(19, 9), () => new Ship());
  wiring.singleton('ship', at(7, 52), (scope) => new Logged(shipInner(scope)), { needs: ['ship#0'] });

  wiring.tag('handler', [['ship', 1]]);

  // What the getters take in place of a token
  wiring.identifier('db', DB);
  wiring.classes(() => [
    ['db', Db],
    ['retry', Retry],
    ['log', Log],
    ['worker', Worker],
    ['consumer', Consumer],
    ['export', Export],
    ['reports', Reports],
    ['ship', Ship],
  ]);

  return wiring.container<Services>();
}
