import { describe, expect, test } from '@jest/globals';
import ts from 'typescript';
import { transpile, withInversify } from '../support/inversify-versions.js';
import { matrixTest, sample } from '../support/matrix.js';

const sources = {
  'stores.ts': `export class Db {}
    export class Clock { kind = 'default'; }
    export default class Queue<T> { items: T[] = []; }
    export interface Options { size?: number }`,
  'barrel.ts': `export { Db as Database } from './stores.js';`,
  'base.ts': `import { injectable } from './inversify.js';
    import { Db } from './stores.js';
    @injectable() export class Base { constructor(public db: Db) {} }`,
  'app.ts': `import { inject, injectable, unmanaged } from './inversify.js';
    import { Database } from './barrel.js';
    import { Base } from './base.js';
    import Queue, * as stores from './stores.js';
    import type { Options } from './stores.js';

    abstract class Mailer {}
    export class Smtp extends Mailer {}
    @injectable() export class Heir extends Base {}
    @injectable() export class Rebel extends Base { constructor(public queue: Queue<string>) { super('own'); } }
    @injectable() export class App {
      constructor(
        public db: Database,
        @inject('title') public title: string,
        public mailer: Mailer,
        public heir: Heir,
        public rebel: Rebel,
        public clock: stores.Clock = new stores.Clock(),
        public pages = 10,
      ) {}
      run() { console.log(JSON.stringify(this, (_, it) => it?.constructor === Object || typeof it !== 'object' ? it : { is: it.constructor.name, ...it })); }
    }
    @injectable() export class Lenient {
      constructor(public db: Database, public options?: Options, @unmanaged() public own?: string) {}
    }`,
  'typed.ts': `import { injectable } from './inversify.js';
    import type { Db } from './stores.js';
    @injectable() export class Typed { constructor(db: Db) {} }`,
};

const config = `
bindings:
  title: { value: Herald }
  db: ./stores#Db
  queue: ./stores#default
  clock: { class: ./stores#Clock, props: { kind: bound } }
  mailer: ./app#Smtp
  heir: ./app#Heir
  rebel: ./app#Rebel
  app: ./app#App`;

const tsconfig = { compilerOptions: { target: 'es2022', experimentalDecorators: true, emitDecoratorMetadata: true } };
const built = Object.fromEntries(
  Object.entries(sources).map(([name, it]) => [name.replace('.ts', '.js'), transpile(it)]),
);

describe.each(sample(['6.2', '8']))(
  'with inversify %s, the command line reads the types that a build emits',
  (version) => {
    const more = {
      'castlist.yaml': config,
      'lenient.yaml': 'bindings: { db: ./stores#Db, it: { class: ./app#Lenient, lazy: true } }',
      'typed.yaml': 'bindings: { db: ./stores#Db, it: ./typed#Typed }',
      'tsconfig.json': tsconfig,
    };
    const [source, output] = [sources, built].map((files) => withInversify(version, { ...files, ...more }));

    test('and builds the same objects', async () => {
      const results = await Promise.all([source, output].map((it) => it.cli(['run', 'app'])));
      expect(results[0]).toEqual(results[1]);
      expect(JSON.parse(results[0].stdout)).toEqual({
        is: 'App',
        db: { is: 'Db' },
        title: 'Herald',
        mailer: { is: 'Smtp' },
        heir: { is: 'Heir', db: { is: 'Db' } },
        rebel: { is: 'Rebel', db: 'own', queue: { is: 'Queue', items: { is: 'Array' } } },
        clock: { is: 'Clock', kind: 'bound' },
        pages: 10,
      });
    });

    test('and refuses an "import type", for which a build emits no class', async () => {
      for (const app of [source, output]) {
        const { stdout } = await app.cli(['check', '--json', '--config', 'typed.yaml']);
        expect(JSON.parse(stdout).problems).toMatchObject([{ message: 'parameter 1 of Typed has no @inject' }]);
      }
    });

    test('a build that emits no types gets those of its sources, as its own classes', async () => {
      const files = Object.entries(sources).flatMap(([name, it]) => [
        [`src/${name}`, it],
        [`dist/${name.replace('.ts', '.js')}`, transpile(it, { emitDecoratorMetadata: false })],
      ]);
      const app = withInversify(version, {
        ...Object.fromEntries(files),
        'dist/inversify.js': `export * from '../inversify.js';`,
        'tsconfig.json': { compilerOptions: { rootDir: 'src', outDir: 'dist' } },
        'castlist.yaml': 'bindings: { db: ./dist/stores#Db, heir: ./dist/app#Heir }',
      });
      const { db } = (await app.container({ config: 'castlist.yaml' })).get('heir');
      expect(db).toBeInstanceOf((await import(app.path('dist/stores.js'))).Db);
    });

    test('a declaration file tells the types, and which parameters are optional', async () => {
      const app = withInversify(version, {
        ...built,
        ...more,
        'app.js': transpile(sources['app.ts'], { emitDecoratorMetadata: false }),
        'barrel.d.ts': sources['barrel.ts'],
        'stores.d.ts': 'export declare class Db {}\nexport interface Options {}',
        'app.d.ts': `import { Database } from './barrel.js';
        import type { Options } from './stores.js';
        export declare class Lenient { constructor(db: Database, options?: Options, own?: string); }`,
      });
      const it = await (await app.container({ config: 'lenient.yaml' })).getAsync('it');
      expect([it.db.constructor.name, it.options, it.own]).toEqual(['Db', undefined, undefined]);
    });
  },
);

/** What each class is given under the command line, and in a build. */
async function argumentsOf(version, classes, names) {
  const source = `import * as inversify from './inversify.js';
    import { inject, injectable as service } from './inversify.js';
    export class A {}
    export class B {}
    const other = (_) => undefined;
    ${classes}
    export const show = (...all) => console.log(JSON.stringify(all.map(({ got }) => got.map((it) => it?.constructor.name))));`;
  const bindings = Object.fromEntries(['A', 'B', ...names].map((it) => [it, `./app#${it}`]));
  bindings.show = { factory: './app#show', args: names.map((it) => `@${it}`) };
  const declarations = ts.transpileDeclaration(source, {}).outputText;
  const results = [{ 'app.ts': source }, { 'app.js': transpile(source), 'app.d.ts': declarations }].map(
    async (files) => {
      const app = withInversify(version, { ...files, 'castlist.json': { bindings }, 'tsconfig.json': tsconfig });
      const { stdout, stderr } = await app.cli(['run', 'show']);
      return stdout ? JSON.parse(stdout) : stderr;
    },
  );
  return Promise.all(results);
}

matrixTest('a type and @injectFromBase take a place in the order that they do in a build', async () => {
  const classes = `const { injectFromBase } = inversify;
    @service() class Base { got; constructor(@inject(A) a, @inject(A) b) { this.got = [a, b]; } }
    @inversify.injectFromBase() @service() export class Above extends Base { constructor(a: B, b: object) { super(a, b); } }
    @service() @injectFromBase() export class Below extends Base { constructor(a: B, b: object) { super(a, b); } }
    @injectFromBase() @service() export class Heir extends Above {}`;
  const expected = [
    ['B', 'A'],
    ['A', 'A'],
    ['B', 'A'],
  ];
  expect(await argumentsOf('8', classes, ['Above', 'Below', 'Heir'])).toEqual([expected, expected]);
});

matrixTest(
  'in inversify 6, a constructor with no decorators goes by the types of its base, as in a build',
  async () => {
    const classes = `@service() class Base { got; constructor(a: A, b: object = {}) { this.got = [a, b]; } }
    export class Plain extends Base { constructor(a: B, b: B = null) { super(a, b); } }
    export class Further extends Plain { constructor(a: B, b: B) { super(a, b); } }
    @service() export class Heir extends Plain {}
    @other export class Marked extends Base { constructor(a: B) { super(a); } }`;
    const expected = [
      ['A', null],
      ['A', 'B'],
      ['A', null],
      ['B', 'Object'],
    ];
    expect(await argumentsOf('6.2', classes, ['Plain', 'Further', 'Heir', 'Marked'])).toEqual([expected, expected]);
  },
);

test.each(sample(['8', '6.2']))('with inversify %s, overloads, ...args and @optional hide no type', async (version) => {
  const classes = `@service() class Base { got; constructor(a: A) { this.got = [a]; } }
    export class Passing extends Base { constructor(...args: any[]) { super(args[0]); } }
    @service() export class Overloaded {
      got;
      constructor(a: A);
      constructor(a: A, b: B);
      constructor(a: A, b?: B) { this.got = [a, b]; }
    }
    export class Unbound {}
    @service() export class Lenient {
      got;
      constructor(@inversify.optional() a?: A, @inversify.optional() b?: Unbound) { this.got = [a, b]; }
    }`;
  const expected = [['A'], ['A', 'B'], ['A', null]];
  expect(await argumentsOf(version, classes, ['Passing', 'Overloaded', 'Lenient'])).toEqual([expected, expected]);
});
