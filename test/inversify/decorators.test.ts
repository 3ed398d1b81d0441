import { expect, test } from '@jest/globals';
import { describeBoth, names } from '../support/behaviour.js';
import { decorated } from '../support/decorated.js';
import { failure } from '../support/project.js';

const classes = `
import { EventEmitter } from 'node:events';
import { world } from './parts.js';

@injectable('Singleton') export class Clock {}
export abstract class Store {}
export class FileStore extends Store {}
export class Unbound {}

@injectable()
export class Report {
  @inject('title') title: string;
  @inject('absent') @optional() footer = 'none';
  @multiInject(Symbol.for('plugin')) extras: object[];
  constructor(
    @inject(Symbol.for('title')) public heading: string,
    @inject(Clock) public clock: Clock,
    @inject(new LazyServiceIdentifier(() => Store)) public store: Store,
    @multiInject('plugin') public plugins: object[],
    @inject(Unbound) @optional() public unbound?: Unbound,
    public pages = 10,
  ) {}
}
export class Heir extends Report {
  // No constructor (it is inherited).
  own = 'constructor() {}';
  inner() { return class { constructor() {} }; }
}
@injectable() export class DecoratedHeir extends Report { @inject('count') title: string; }
@injectable() @injectFromBase() export class DeclaredHeir extends Report {}

@injectable() export class Base { constructor(@inject('title') public given: string) {} }
@injectable() export class Rebel extends Base { constructor(@inject('count') count: number) { super('n' + count); } }
export class Content extends Base { constructor(given = 'default') { super(given); } }
@injectable() export class Manual { constructor(@unmanaged() public given: string) {} }
@injectable() export class Filled extends Manual { constructor() { super('filled'); } }

@injectable() export class Many {
  constructor(@multiInject('title') public one, @multiInject('absent') public none, @multiInject(Store) public stores) {}
}

@injectable('Singleton')
export class Pool {
  @inject('title') title: string;
  @postConstruct() async open() { await null; world.log.push('open ' + this.title); }
  @preDestroy() async close() { await null; world.log.push('close pool'); }
  warm() { world.log.push('warm pool'); }
}
export class BigPool extends Pool {
  @postConstruct() grow() { world.log.push('grow pool'); }
}
@injectable() export class Bus extends EventEmitter {}
export class TitledBus extends Bus { @inject('title') title: string; }

@injectable() export class Job {
  log = [];
  @inject('title') title = 'own';
  constructor(@inject('count') public count = 0) {}
  @postConstruct() start() { this.log.push('start'); }
}
const idle = { lifecycle: { extendPostConstructMethods: false } };
@injectFromBase({ extendProperties: false }) export class Untitled extends Job {}
@injectFromBase(idle) export class Idle extends Job {}
@injectFromBase({ extendConstructorArguments: false, extendProperties: false }) export class Started extends Job {}
@injectable() @injectFromBase({ ...idle, extendConstructorArguments: false, extendProperties: false })
export class Bare extends Job {}
export class IdleHeir extends Idle {}
@injectable() export class Plain extends Job { constructor() { super(); } }
export class Eager extends Job {
  @unmanaged() title = 'own';
  @postConstruct() start() { this.log.push('first'); super.start(); }
}

@injectable('Request') export class Visit { constructor(@inject('request') public request) {} }`;

const lazy = `
import { Clock } from './classes.js';
@injectable() export class Late {
  @inject('pool') pool;
  constructor(@inject(Clock) public clock, @multiInject('plugin') public plugins) {}
  @postConstruct() async open() { this.opened = true; }
}
@injectable() export class Later { constructor(@inject(Late) public late) {} }`;

const config = `
bindings:
  title: { value: Herald }
  count: { value: 3 }
  clock: ./classes#Clock
  store: ./classes#FileStore
  one: { class: ./parts#Part, args: [one], tags: [plugin], count: 2 }
  two: { class: ./parts#Part, args: [two], tags: [plugin] }
  report: ./classes#Report
  heir: ./classes#Heir
  decoratedHeir: ./classes#DecoratedHeir
  declaredHeir: ./classes#DeclaredHeir
  stated: { class: ./classes#Report, args: [mine], props: { title: also mine } }
  rebel: ./classes#Rebel
  content: ./classes#Content
  filled: ./classes#Filled
  many: ./classes#Many
  pool: ./classes#Pool
  bigPool: { class: ./classes#BigPool, init: warm, dispose: close }
  bus: ./classes#Bus
  titledBus: ./classes#TitledBus
  untitled: ./classes#Untitled
  idle: ./classes#Idle
  started: ./classes#Started
  bare: ./classes#Bare
  idleHeir: ./classes#IdleHeir
  plain: ./classes#Plain
  eager: ./classes#Eager
  request: { input: true }
  visit: ./classes#Visit
  passing: { class: ./classes#Visit, args: [none], scope: transient }
  late: { class: ./lazy#Late, lazy: true }
  later: { class: ./lazy#Later, lazy: true }
`;

for (const metadata of [false, true]) {
  const files = {
    'castlist.yaml': config,
    'classes.js': decorated(classes, metadata),
    'lazy.js': decorated(lazy, metadata),
  };

  describeBoth(`decorators, ${metadata ? 'with' : 'without'} emitted metadata`, files, (it) => {
    test.each(['report', 'heir', 'declaredHeir', 'decoratedHeir'])('%s is injected with no args', (token) => {
      const report = it.container.get(token);
      const title = token === 'decoratedHeir' ? 3 : 'Herald';
      expect(report).toMatchObject({ heading: 'Herald', title, footer: 'none', unbound: undefined, pages: 10 });
      expect(report.clock).toBe(it.container.get('clock'));
      expect(report.store.constructor.name).toBe('FileStore');
      expect([report.plugins, report.extras].map(names)).toEqual(Array(2).fill(['one', 'one', 'two']));
    });

    test('what the file says wins', () => {
      expect(it.container.get('stated')).toMatchObject({ heading: 'mine', clock: undefined, title: 'also mine' });
      expect(it.container.get('passing')).not.toBe(it.container.get('passing'));
    });

    test('a constructor of its own does not get the arguments of its base', () => {
      const given = ['rebel', 'content', 'filled'].map((token) => it.container.get(token).given);
      expect(given).toEqual(['n3', 'default', 'filled']);
    });

    test('a base with no decorators is given no arguments', () => {
      expect(it.container.get('bus').eventNames()).toEqual([]);
      expect(it.container.get('titledBus').title).toBe('Herald');
    });

    test.each([
      ['untitled', 3, 'own', ['start']],
      ['idle', 3, 'Herald', []],
      ['idleHeir', 3, 'Herald', []],
      ['started', 0, 'own', ['start']],
      ['bare', 0, 'own', []],
      ['plain', 0, 'Herald', ['start']],
      ['eager', 3, 'own', ['first', 'start']],
    ])('%s inherits all but what it opts out of', (token, count, title, log) => {
      expect(it.container.get(token)).toMatchObject({ count, title, log });
    });

    test('@multiInject also takes a token, a class, or nothing', () => {
      expect(it.container.get('many')).toMatchObject({ one: ['Herald'], none: [], stores: [{}] });
    });

    test('@postConstruct follows the properties and is awaited, and so is @preDestroy', async () => {
      expect((await failure(() => it.container.get('pool'))).code).toBe('needs-async');
      expect(await it.container.getAsync('pool')).toBe(it.container.get('pool'));
      await it.container.dispose();
      expect(it.world.log).toEqual(['open Herald', 'close pool']);
    });

    test('inherited hooks run before its own and the file’s, each once, in the inherited scope', async () => {
      expect(await it.container.getAsync('bigPool')).toBe(it.container.get('bigPool'));
      await it.container.dispose();
      expect(it.world.log).toEqual(['open Herald', 'grow pool', 'warm pool', 'close pool']);
    });

    test('the Request scope is a scope', () => {
      const scope = it.container.createScope({ request: 'one' });
      expect(scope.get('visit')).toBe(scope.get('visit'));
      expect(it.container.createScope({ request: 'two' }).get('visit').request).toBe('two');
    });

    test('the decorators of a lazy class are honoured, and it serves as an identifier', async () => {
      const [{ late }] = await Promise.all([it.container.getAsync('later'), it.container.getAsync('late')]);
      expect(late).toMatchObject({ opened: true, plugins: { length: 3 } });
      expect([late.pool, late.clock]).toEqual([it.container.get('pool'), it.container.get('clock')]);
    });
  });
}
