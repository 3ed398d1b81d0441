import { existsSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { TRIED } from '../support/inversify-versions.js';
import { matrixTest } from '../support/matrix.js';
import { ARMOURY, bodyOf, evaluate, inversifyApp, migrate, SHAPE } from '../support/migration.js';

const SOURCE = './src/container#container';

describe.each(TRIED)('from inversify %s', (version) => {
  test('a container becomes a config that builds the same objects, and none is built on the way', async () => {
    const app = inversifyApp(version, ARMOURY);
    const { status, stdout } = await migrate(app, [SOURCE]);
    const moved = 'settings port Db store.Order metrics audit Clock weapon.heavy weapon.light ninja'.split(' ');
    expect([status, JSON.parse(stdout)]).toEqual([0, { moved, left: [], differences: [] }]);
    expect(existsSync(app.path('built.txt'))).toBe(false);

    // Before version 7, getAll gives the named bindings too.
    const tags = parseInt(version) < 7 ? ', tags: [weapon]' : '';
    expect(bodyOf(app.read('castlist.yaml'))).toBe(`roots: [src]
defaults: { scope: singleton }
identifiers:
  Db: '@import(./types#TYPES.Db)'
  store.Order: store<Order>
  Plugin: '@import(./types#TYPES.Plugin)'
bindings:
  # storage
  settings: { value: '@import(./settings#settings)' }
  port: { value: 5432 }
  Db: ./services#Db
  store.Order: { alias: Db }

  # plugins
  metrics: { class: ./services#Metrics, tags: [Plugin] }
  audit: { class: ./services#Audit, tags: [Plugin] }

  # Bound on the container itself
  Clock: ./services#SystemClock
  weapon.heavy: ${tags ? `{ class: ./services#Katana${tags} }` : './services#Katana'}
  weapon.light: { class: ./services#Shuriken, scope: transient${tags} }
  ninja: { class: ./services#Ninja, scope: transient }
`);
    const [before, after, isSameObject] = await evaluate(
      app,
      `import { container } from './src/container.js';
      import { Ninja } from './src/services.js';
      import { settings } from './src/settings.js';
      ${SHAPE}
      const moved = await createContainer();
      const result = [container, moved].map((it) => shape([it.get(Ninja), it.get(Ninja)]));
      result.push(moved.get(Ninja).store.settings === settings);`,
    );
    expect([after, isSameObject]).toEqual([before, true]);
  });

  test('what cannot be moved stays with the singletons that it needs, and the result runs with it as the parent', async () => {
    const app = inversifyApp(version, {
      services: `
        export const TYPES = { Pool: Symbol('Pool') };
        @injectable() export class Pool {}
        @injectable() export class Cache {}
        @injectable() export class Sword {}
        @injectable() export class Stick {}
        @injectable() export class Trace {}
        @injectable() export class Mailer { constructor(@inject('cache') readonly cache) {} }
        @injectable() export class Knight { constructor(@inject('arm') readonly arm) {} }
        @injectable() export class Step { constructor(@inject('trace') readonly trace) {} }
        @injectable() export class Job { constructor(@inject('step') readonly step, @inject('trace') readonly trace) {} }
        @injectable() export class Guard { constructor(@inject('blade') @named('long') readonly blade) {} }
        @injectable() export class App {
          constructor(
            @inject('orders') readonly orders, @inject(TYPES.Pool) readonly pool, @inject('mailer') readonly mailer,
            @inject('cache') readonly cache, @inject(Knight) readonly knight, @inject('job') readonly job,
            @inject('guard') readonly guard, @inject('sword') readonly sword, @inject('hidden') readonly hidden,
            @inject('tool') @tagged('sharp', true) readonly tool, @multiInject('hook') readonly hooks,
          ) {}
        }`,
      container: `
        import * as s from './services.js';
        import { TYPES } from './services.js';
        @injectable() class Hidden {}
        export const container = new Container();
        container.bind(TYPES.Pool).to(s.Pool).inSingletonScope();
        container.bind('orders').toDynamicValue((context) => ({ pool: CONTEXT.get(TYPES.Pool) }));
        container.bind('cache').to(s.Cache).inSingletonScope();
        container.bind('mailer').to(s.Mailer).onActivation((_, it) => Object.assign(it, { isActive: true }));
        on.within(container.bind('arm').to(s.Stick), s.Knight);
        container.bind(s.Knight).toSelf();
        container.bind('trace').to(s.Trace).inRequestScope();
        container.bind('step').to(s.Step);
        container.bind('job').to(s.Job);
        container.bind('sword').to(s.Sword).inSingletonScope();
        on.named(container.bind('blade').to(s.Sword).inSingletonScope(), 'long');
        container.bind('guard').to(s.Guard);
        container.bind('hidden').to(Hidden);
        on.tagged(container.bind('tool').to(s.Stick), 'sharp', true);
        container.bind('hook').to(s.Stick);
        container.bind('hook').toDynamicValue(() => ({ isClosure: true }));
        container.bind('app').to(s.App);`,
    });
    const { status, moved, reasons, differences } = await migrate(app, [SOURCE]);
    expect([status, differences, moved]).toEqual([0, [], ['step', 'sword', 'blade.long', 'guard', 'app']]);
    expect(reasons).toEqual({
      Pool: expect.stringContaining('a singleton that orders gets from the old container'),
      orders: expect.stringMatching(/^It is a closure, bound with toDynamicValue\.[^.]+\.$/),
      cache: expect.stringContaining('a singleton that mailer gets'),
      mailer: expect.stringContaining('activation'),
      arm: expect.stringContaining('constraint'),
      Knight: expect.stringContaining('depends on who asks'),
      trace: expect.stringContaining('request scope'),
      job: expect.stringContaining('share one trace'),
      hidden: expect.stringContaining('No module exports the class Hidden'),
      tool: expect.stringContaining('constraint'),
      hook: expect.stringContaining('Its 2 bindings stay together'),
    });
    expect(app.read('castlist.yaml')).toContain('# - hidden: No module exports the class Hidden.');

    const [before, after, hasOneBlade] = await evaluate(
      app,
      `import { container } from './src/container.js';
      ${SHAPE}
      const moved = await createContainer({ parent: container, chained: false });
      const result = [container, moved].map((it) => shape([it.get('app'), it.get('app')]));
      result.push(moved.get('guard').blade === moved.get('blade.long'));`,
    );
    expect([after, hasOneBlade]).toEqual([before, true]);
    expect(await migrate(app, [SOURCE, '--check'])).toMatchObject({ status: 0, moved, reasons });
  });

  test('a closure that may ask for anything names the singletons at risk, and the cure works', async () => {
    const app = inversifyApp(version, {
      container: `
        @injectable() export class Db {}
        export const container = new Container();
        container.bind('db').to(Db).inSingletonScope();
        container.bind('find').toFactory((context) => (name) => CONTEXT.get(name));`,
    });
    const { stdout } = await app.cli(['migrate', SOURCE]);
    expect(stdout.replace(/\s+/g, ' ')).toMatch(
      /these singletons may exist twice: db\. To rule that out, delete those/,
    );
    expect(stdout).toMatch(/No differences\.\nWarning: singletons may exist twice.*\n$/);
    const link =
      parseInt(version) < 7
        ? 'legacy.parent = container.inversify'
        : "legacy.bind('db').toDynamicValue(() => container.get('db'))";
    const isOne = await evaluate(
      app,
      `import { container as legacy } from './src/container.js';
      await legacy.unbind('db');
      const container = await createContainer({ parent: legacy, chained: false });
      ${link};
      const result = container.get('find')('db') === container.get('db');`,
    );
    expect(isOne).toBe(true);
  });

  matrixTest(
    'a singleton that the source builds as it loads is named, and stays if the source has to run',
    async () => {
      const code = `
      @injectable() export class Db {}
      @injectable() export class App { constructor(@inject('db') readonly db) {} }
      export const container = new Container();
      container.bind('db').to(Db).inSingletonScope();
      container.bind('app').to(App).inSingletonScope();
      container.get('app');`;
      const whole = await migrate(inversifyApp(version, { container: code }), [SOURCE]);
      expect(whole).toMatchObject({ status: 0, moved: ['db', 'app'] });
      expect(whole.stderr).toContain('exist twice if it still runs: db, app');
      const closure = `container.bind('now').toDynamicValue(() => Date.now());`;
      const part = await migrate(inversifyApp(version, { container: code + closure }), [SOURCE]);
      expect(part).toMatchObject({ status: 0, moved: [], reasons: { db: expect.stringContaining('as it loads') } });
    },
  );

  matrixTest('parents, default scopes, class identifiers and constraints on ancestors', async () => {
    const app = inversifyApp(version, {
      container: `
        export abstract class Store {}
        @injectable() export class Disk extends Store {}
        @injectable() export class Red {}
        @injectable() export class Pen { constructor(@inject('ink') @optional() readonly ink) {} }
        @injectable() export class Desk { constructor(@inject('pen') readonly pen) {} }
        @injectable() export class App { constructor(@inject(Store) readonly store, @inject(Red) readonly red, @inject('warm') readonly warm) {} }
        ${parseInt(version) < 7 ? 'injectable()(Store);' : ''}
        const parent = new Container({ defaultScope: 'Singleton' });
        parent.bind(Store).to(Disk);
        parent.bind('warm').to(Disk);
        const child = on.childOf(parent);
        child.bind(Red).toSelf().inTransientScope();
        child.bind('warm').to(Red).inSingletonScope();
        on.below(child.bind('ink').to(Red).inTransientScope(), Desk);
        child.bind('pen').to(Pen).inTransientScope();
        child.bind(Desk).toSelf().inTransientScope();
        child.bind('app').to(App).inSingletonScope();
        export default async () => child;`,
    });
    const { status, moved, reasons } = await migrate(app, ['./src/container']);
    expect([status, moved, Object.keys(reasons)]).toEqual([0, ['store', 'red', 'warm', 'pen', 'app'], ['ink', 'Desk']]);
    const [before, after] = await evaluate(
      app,
      `import load, { Desk } from './src/container.js';
      ${SHAPE}
      const parent = await load();
      const result = [parent, await createContainer({ parent })].map((it) => shape(['app', 'app', Desk, 'pen'].map((id) => it.get(id))));`,
    );
    expect(after).toEqual(before);
  });

  matrixTest(
    'classes that autobind would add get tokens, and so do the bindings that only some versions have',
    async () => {
      const own =
        parseInt(version) < 7
          ? `container.bind('make').toAutoFactory(Engine); container.bind('type').toConstructor(Engine);`
          : `container.bind('make').toResolvedValue(make, [Engine]); container.bind('type').toConstantValue(Engine);`;
      const app = inversifyApp(version, {
        container: `
        @injectable() export class Engine { constructor() {} }
        @injectable() export class Car { constructor(@inject(Engine) readonly engine) {} }
        export const make = (engine) => () => engine;
        export const container = new Container(on.autobinding);
        container.bind('car').to(Car);
        ${own}`,
      });
      expect(await migrate(app, [SOURCE])).toMatchObject({
        status: 0,
        moved: ['car', 'make', 'type', 'engine'],
        left: [],
      });
      const names = await evaluate(
        app,
        `const it = await createContainer();
      const result = [it.get('car').engine.constructor.name, it.get('make')().constructor.name, it.get('type').name];`,
      );
      expect(names).toEqual(['Engine', 'Engine', 'Engine']);
    },
  );
});
