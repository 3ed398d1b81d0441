// Written by "castlist compile --env base --only signup". Edit the config and run that again; edits here are lost.
/* eslint-disable */
import { CompiledWiring, type CompiledOptions, type Container, type Get } from 'castlist/runtime';
import { Db, makeSignup, DB } from './src/shop.js';

export interface Services {
  db: Instance<typeof Db>;
  signup: Made<typeof makeSignup, [{ db: any; from: string }]>;
  /** The members of each tag, for getAll. */
  '@tags': {};
  /** What createScope takes. */
  '@inputs': {
    message?: unknown;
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

  // db: castlist.yaml:9
  const db: Get<Instance<typeof Db>> = wiring.singleton('db', at(9, 7), () => new Db());

  // signup: castlist.yaml:15
  const MAIL_FROM = wiring.read('signup', { name: 'MAIL_FROM', at: at(15, 55) });
  wiring.singleton('signup', at(15, 22), (scope) => makeSignup({ db: wiring.lend(db(scope)), from: MAIL_FROM }), { needs: ['db'], factory: true });

  // What the getters take in place of a token
  wiring.identifier('db', DB);
  wiring.classes(() => [['db', Db]]);

  return wiring.container<Services>({
    part: {
      only: ['signup'],
      outside: [
        'retry',
        'message',
        'log',
        'worker',
        'consumer',
        'export',
        'reports',
        'lyrics',
        'ship',
        '@handler',
      ],
      inputs: [['message', 'scoped']],
    },
  });
}
