import { beforeAll, describe, expect, test } from '@jest/globals';
import { autowired, outline } from '../support/autowired.js';
import { matrixTest } from '../support/matrix.js';
import { failure, project } from '../support/project.js';
import { typedProject } from '../support/typed.js';

const sources = {
  'src/types.ts': `export interface Sender { send(): void }
    export interface Route { path(): string }`,
  'src/app.ts': `import type { Handler as A } from './a/handler.js';
    import type { Handler as B } from './b/handler.js';
    import type { Clock } from './clock.js';
    import type { Route, Sender } from './types.js';
    export class App {
      constructor(
        readonly name: string,
        readonly sender: Sender,
        readonly routes: Route[],
        readonly size: number = 3,
        readonly clock: () => Clock,
      ) {}
    }
    export class Pair { constructor(readonly a: A, readonly b: B, readonly clock: Promise<Clock>) {} }`,
  'src/clock.ts': 'export class Clock {}',
  'src/socket.ts': 'export class Socket {}',
  'src/unused.ts': 'export class Unused { constructor(readonly url: string) {} }',
  'src/senders.ts': `import type { Clock } from './clock.js';
    import type { Socket } from './socket.js';
    import type { Sender } from './types.js';
    export class Printer implements Sender { send(): void {} }
    export class Smtp implements Sender { constructor(readonly socket: Socket) {} send(): void {} }
    export class Timed implements Sender { constructor(readonly clock: Clock, readonly inner: Sender) {} send(): void {} }`,
  'src/routes/home.ts': `import type { Route } from '../types.js';
    export default class Home implements Route { path(): string { return ''; } }`,
  'src/routes/about.ts': `import type { Route } from '../types.js';
    export class About implements Route { path(): string { return ''; } }`,
  'src/a/handler.ts': "export class Handler { from: string = 'a'; }",
  'src/b/handler.ts': "export class Handler { from: string = 'b'; }",
};

const configs = {
  yaml: `roots: [src]
defaults: { scope: singleton, autowire: true }
scan: ['**/*.ts', { glob: 'routes/*.ts', tags: [route] }]
bindings:
  sender:
    select: \${SENDER:-print}
    cases: { print: ./senders#Printer, smtp: ./senders#Smtp }
    wrap: [./senders#Timed]
  app: { args: { name: shop } }
  home: { priority: 1 }
  pair: {}`,
  json: {
    roots: ['src'],
    defaults: { scope: 'singleton', autowire: true },
    scan: ['**/*.ts', { glob: 'routes/*.ts', tags: ['route'] }],
    bindings: {
      sender: {
        select: '${SENDER:-print}',
        cases: { print: './senders#Printer', smtp: './senders#Smtp' },
        wrap: ['./senders#Timed'],
      },
      app: { args: { name: 'shop' } },
      home: { priority: 1 },
      pair: {},
    },
  },
  properties: `castlist.roots = src
    castlist.defaults.scope = singleton
    castlist.defaults.autowire = true
    castlist.scan[0] = **/*.ts
    castlist.scan[1].glob = routes/*.ts
    castlist.scan[1].tags = route
    sender.select = \${SENDER:-print}
    sender.cases.print = ./senders#Printer
    sender.cases.smtp = ./senders#Smtp
    sender.wrap = ./senders#Timed
    app.args.name = shop
    home.priority = 1
    pair = {}`,
};

const ways = {
  live: async (app, config) => (variables) => app.container({ config, variables }),
  async compiled(app, config) {
    expect(await app.cli(['compile', '--config', config, '--out', 'wiring.mjs'])).toMatchObject({
      status: 0,
      stderr: '',
    });
    const { createContainer } = await import(app.path('wiring.mjs'));
    return (variables) => createContainer({ variables });
  },
};

describe.each(Object.keys(ways).flatMap((way) => Object.keys(configs).map((format) => [way, format])))(
  '%s, from %s',
  (way, format) => {
    const app = autowired(sources);
    let open;
    beforeAll(async () => {
      open = await ways[way](app, app.config({ [format]: configs[format] }));
    });

    test('a class that only another case needs is neither bound nor imported', async () => {
      const container = await open({});
      await container.start();
      expect(outline(container.get('app'))).toBe('App(shop, Timed(Clock, Printer), [Home, About], 3, () => Clock)');
      expect(outline(container.getAll('route'))).toBe('[Home, About]');
      expect(container.has('socket')).toBe(false);
      expect([...app.imported].filter((it) => /socket|unused/.test(it))).toEqual([]);
    });

    test('it is bound with its case', async () => {
      const container = await open({ SENDER: 'smtp' });
      expect(container.get('sender').inner.socket).toBe(container.get('socket'));
    });

    test('two classes of one name both work, and the name is ambiguous', async () => {
      const container = await open({});
      const { a, b, clock } = container.get('pair');
      expect([a.from, b.from, await clock]).toEqual(['a', 'b', container.get('clock')]);
      expect(await failure(() => container.get('handler'))).toMatchObject({
        code: 'ambiguous-name',
        message: expect.stringContaining('a.handler.handler'),
      });
    });
  },
);

test('asking for a class that nothing needs says how to bind it', async () => {
  const container = await autowired(sources).open(configs.yaml);
  expect(await failure(() => container.get('unused'))).toMatchObject({
    code: 'unknown-token',
    message: expect.stringContaining('unused: {}'),
  });
});

describe('the commands, from sources', () => {
  const app = typedProject({
    ...sources,
    'castlist.yaml': configs.yaml,
    'castlist.test.yaml': 'bindings: { about: { remove: true } }',
    'wrong.yaml': configs.yaml.replace('name: shop', 'name: 5'),
  });

  test('check --types proves the wiring, with no note, and finds a wrong argument by name', async () => {
    expect(await app.check('--types')).toMatchObject({ problems: [], notes: [] });
    expect((await app.check('--types', '--config', 'wrong.yaml')).problems).toMatchObject([
      { code: 'type-mismatch', line: 9 },
    ]);
  });

  test('explain says why each argument was chosen, and where the class was found', async () => {
    const { stdout } = await app.cli(['explain', 'app']);
    expect(stdout.replace(/ +/g, ' ')).toContain(` param name = "shop": given by name
 param sender = @sender: sender is the binding that has the type Sender
 param routes = [@home, @about]: all that have the type Route
 param size is left out: number is not the type of a service
 param clock = @later(clock): clock is the scanned class that has the type Clock
`);
    expect(stdout).toMatch(/amended +castlist.yaml:9 +sets args\n +won +castlist.yaml:3 +class .\/app#App/);
  });

  test('diff shows what is matched otherwise', async () => {
    expect(JSON.parse((await app.cli(['diff', 'base', 'test', '--json'])).stdout)).toMatchObject({
      removed: [{ token: 'about', scanned: true }],
      changed: [{ token: 'app', differences: [{ key: 'args[2][1]', from: '@about' }] }],
    });
  });

  matrixTest('types and compile cover scanned tokens, in plain code that compiles', async () => {
    await app.cli(['types', '--out', 'services.ts']);
    await app.cli(['compile', '--out', 'wiring.ts']);
    app.write({
      'main.ts': `import type { Services } from './services.js';
        import { createContainer } from './wiring.js';
        export const clock: Services['clock'] = (await createContainer()).get('app').clock();`,
    });
    expect(app.read('wiring.ts')).toContain('new App(');
    expect(await app.tsc()).toMatchObject({ status: 0, stdout: '' });
  });
});

test('a config that does not autowire loads no parser', async () => {
  const app = autowired(sources).write({
    'written.yaml': 'bindings: { clock: ./src/clock#Clock }',
    'autowired.yaml': 'bindings: { clock: { class: ./src/clock#Clock, autowire: true } }',
    'main.js': `import { createContainer } from 'castlist';
      for (const config of ['written.yaml', 'autowired.yaml']) {
        await createContainer({ config });
        console.log(process.report.getReport().sharedObjects.some((it) => it.includes('oxc-parser')));
      }`,
  });
  expect(await app.node(['main.js'])).toMatchObject({ stdout: 'false\ntrue\n' });
});

test('a container keeps nothing of the syntax that it has read', async () => {
  const types = Array.from({ length: 20_000 }, (_, index) => `export type T${index} = [1, 2];`);
  const app = project({
    'big.js': 'export class Big {}',
    'big.d.ts': `export declare class Big {}\n${types.join('\n')}`,
    'castlist.yaml': `defaults: { autowire: true }
bindings: { big: ./big#Big, chosen: { select: '\${CASE:-a}', cases: { a: ./big#Big } } }`,
    'main.js': `import { createContainer } from 'castlist';
      const megabytes = () => (gc(), process.memoryUsage().heapUsed / 1e6);
      const before = megabytes();
      const container = await createContainer();
      await new Promise(setImmediate);
      console.log(JSON.stringify([megabytes() - before, container.has('big')]));`,
  }).link('castlist');
  const [kept, works] = JSON.parse((await app.node(['--expose-gc', 'main.js'])).stdout);
  expect(works).toBe(true);
  // The tree takes about 25 MB.
  expect(kept).toBeLessThan(5);
});

test('a lazy binding that a case needs by type asks for its variables only with that case', async () => {
  const app = autowired(sources);
  const config = `defaults: { scope: singleton, autowire: true }
bindings:
  socket: { class: ./src/socket#Socket, args: ['\${HOST}'], lazy: true }
  sender: { select: '\${SENDER}', cases: { print: ./src/senders#Printer, smtp: ./src/senders#Smtp } }`;
  const printing = await app.open(config, { variables: { SENDER: 'print' } });
  await printing.start();
  expect(outline(printing.get('sender'))).toBe('Printer');
  const sending = async () => (await app.open(config, { variables: { SENDER: 'smtp' } })).start();
  expect(await failure(sending)).toMatchObject({ code: 'variable-unset' });
});
