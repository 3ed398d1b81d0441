import { describe, expect, test } from '@jest/globals';
import { transpile, TRIED, withInversify } from '../support/inversify-versions.js';
import { matrix } from '../support/matrix.js';

const classes = `import * as inversify from './inversify.js';
  const { inject, injectable, multiInject, named, optional, preDestroy = () => () => undefined } = inversify;
  export const DB = Symbol('Database');
  export class Clock {}
  @injectable() export class Legacy {
    ended = false;
    @inject('absent') @optional() absent;
    constructor(
      @inject(Clock) public clock,
      @inject(DB) public db,
      @multiInject(Symbol.for('cmd')) public commands,
      @inject('weapon') public weapon,
      @inject('weapon') @named('light') public light,
    ) {}
    @preDestroy() async end() { await null; this.ended = true; }
  }`;

const config = `
identifiers: { db: '@import(./classes#DB)' }
bindings:
  clock: { class: ./classes#Clock, scope: singleton }
  db: { value: postgres }
  save: { value: save, tags: [cmd] }
  quit: { value: quit, tags: [cmd] }
  weapon: { value: axe }
  weapon.light: { value: dagger }
  slow: { factory: node:timers/promises#setImmediate, args: [late] }`;

const files = { 'classes.js': transpile(classes), 'castlist.yaml': config };

function childOf(parent, { Container }, version) {
  return parseInt(version) < 7 ? Object.assign(new Container(), { parent }) : new Container({ parent });
}

describe.each(TRIED)('a child of inversify %s', (version) => {
  test('gets the services of container.inversify, and ends its own', async () => {
    const app = withInversify(version, files);
    const library = await import(app.path('inversify.js'));
    const container = await app.container({ config: 'castlist.yaml' });
    const { Legacy } = await import(app.path('classes.js'));
    const child = childOf(container.inversify, library, version);
    child.bind(Legacy).toSelf().inSingletonScope();

    const legacy = child.get(Legacy);
    expect(legacy).toMatchObject({ db: 'postgres', commands: ['save', 'quit'], weapon: 'axe', light: 'dagger' });
    expect(legacy.clock).toBe(container.get('clock'));
    expect([child.isBound('db'), child.isBound('absent')]).toEqual([true, false]);
    expect(() => child.get('absent')).toThrow(/absent/);
    if (version === '5') return;
    expect(await child.getAsync('slow')).toBe('late');
    await (child.unbindAsync ?? child.unbind).call(child, Legacy);
    expect(legacy.ended).toBe(true);
  });
});

test('a copy that the application has under another name is given as the parent', async () => {
  const other = matrix('7', '6.2');
  const app = withInversify('8', { ...files, 'other.js': `export * from 'inversify-${other}';` });
  const { Container } = await import(app.path('other.js'));
  const parent = new Container();
  parent.bind('old').toConstantValue('old');
  const container = await app.container({ config: 'castlist.yaml', parent });
  const child = childOf(container.inversify, { Container }, other);
  expect([child.get('db'), child.get('old')]).toEqual(['postgres', 'old']);
});

test('a child of inversify 6 reaches a parent of inversify 6 through container.inversify', async () => {
  const app = withInversify('6.2', files);
  const library = await import(app.path('inversify.js'));
  const parent = new library.Container();
  parent.bind('absent').toConstantValue('present');
  const { inversify } = await app.container({ config: 'castlist.yaml', parent });
  const child = childOf(inversify, library, '6.2');
  const { Legacy } = await import(app.path('classes.js'));
  child.bind(Legacy).toSelf().inSingletonScope();
  expect(child.get(Legacy).absent).toBe('present');
  for (const it of [child, inversify]) {
    expect([it.isBound('absent'), it.isBound('other')]).toEqual([true, false]);
    expect([it.get('absent'), await it.getAsync('absent'), it.getAll('absent')]).toEqual([
      'present',
      'present',
      ['present'],
    ]);
  }
});

test('an inversify 6 container can be both the parent and the child', async () => {
  const app = withInversify('6.2', files);
  const legacy = new (await import(app.path('inversify.js'))).Container();
  legacy.bind('old').toConstantValue('old');
  const container = await app.container({ config: 'castlist.yaml', parent: legacy, chained: true });
  legacy.parent = container.inversify;
  expect([container.get('old'), legacy.get('db'), container.has('absent')]).toEqual(['old', 'postgres', false]);
  for (const it of [container, container.inversify]) {
    for (const id of ['cmd', Symbol.for('cmd')]) expect(it.getAll(id)).toEqual(['save', 'quit']);
  }
});

test.each(TRIED)(
  'container.inversify gives the members of a parent of inversify %s as getAll does',
  async (version) => {
    const app = withInversify(version, files);
    const parent = new (await import(app.path('inversify.js'))).Container();
    for (const it of ['cmd', 'old']) parent.bind(it).toConstantValue('first');
    for (const chained of [true, false]) {
      const { inversify } = await app.container({ config: 'castlist.yaml', parent, chained });
      const commands = chained ? ['first', 'save', 'quit'] : ['save', 'quit'];
      expect(inversify.getAll('cmd')).toEqual(commands);
      expect(await inversify.getAllAsync(Symbol.for('cmd'))).toEqual(commands);
      expect([inversify.getAll('old'), inversify.getAll('absent')]).toEqual([['first'], []]);
    }
    if (version === '5') return;
    parent.bind('cmd').toDynamicValue(async () => 'late');
    const { inversify } = await app.container({ config: 'castlist.yaml', parent, chained: true });
    expect(() => inversify.getAll('cmd')).toThrow(expect.objectContaining({ code: 'needs-async' }));
    expect(await inversify.getAllAsync('cmd')).toEqual(['first', 'late', 'save', 'quit']);
  },
);

test.each(matrix(['7'], ['8']))(
  'a CommonJS application gets a parent of its own build of inversify %s',
  async (version) => {
    const app = withInversify(version, {
      'package.json': {},
      'castlist.yaml': 'bindings: { db: { value: postgres } }',
      'main.js': `const { Container } = require('inversify');
      require('castlist').createContainer().then((it) => console.log(new Container({ parent: it.inversify }).get('db')));`,
    });
    expect(await app.node(['main.js'])).toMatchObject({ status: 0, stdout: 'postgres\n' });
  },
);
