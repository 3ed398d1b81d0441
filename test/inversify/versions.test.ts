import { describe, expect, test } from '@jest/globals';
import ts from 'typescript';
import { ways } from '../support/behaviour.js';
import { transpile, TRIED, withInversify } from '../support/inversify-versions.js';
import { matrix } from '../support/matrix.js';
import { failure } from '../support/project.js';

const importing = (from) => `import * as inversify from '${from}';
const { inject, injectable, named, optional, postConstruct, preDestroy, tagged, targetName, unmanaged } = inversify;`;

const library = `${importing('inversify-6.2')}
export const log = [];
@injectable() export class Db {}
@injectable() export class Server {
  @inject('port') protected readonly port: number;
  constructor(public db: Db) {}
  @postConstruct() protected async listen() { await null; log.push('listen on ' + this.port); }
  @preDestroy() protected async close() { await null; log.push('close'); }
}`;

const own = `${importing('inversify')}
import { log, Server } from './library.js';
@injectable('Singleton') export class Site extends Server {
  @inject('old') old;
  @postConstruct() route() { log.push('route ' + this.old.port); }
}`;

const config = `
bindings:
  port: { value: 80 }
  db: ./library#Db
  old: ./old#Old
  site: ./own#Site
  given: { class: ./library#Server, args: [mine], scope: singleton }`;

test.each(Object.keys(ways))('versions mix in one wiring, and in one hierarchy (%s)', async (way) => {
  const old = `${importing(matrix('inversify-5', 'inversify-6.2'))}\n@injectable() export class Old { @inject('port') port; }`;
  const files = { 'library.js': transpile(library), 'own.js': transpile(own), 'old.js': transpile(old) };
  const app = withInversify('8', { ...files, 'castlist.yaml': config });
  await import(app.path('inversify.js'));
  const container = await (await ways[way](app))({});
  const { log, Db } = await import(app.path('library.js'));
  expect((await container.getAsync('site')).db).toBeInstanceOf(Db);
  expect(await container.getAsync('given')).toMatchObject({ db: 'mine', port: 80 });
  await container.dispose();
  expect(log).toEqual(['listen on 80', 'route 80', 'listen on 80', 'close', 'close']);
});

describe.each(TRIED)('with inversify %s', (version) => {
  const open = (source, options?) => {
    const classes = transpile(`${importing('./inversify.js')}\n${source}`, options);
    const bindings = { it: './classes#It', db: { value: 'db' } };
    return withInversify(version, { 'classes.js': classes, 'castlist.json': { bindings } }).container;
  };
  const container = (source, options?) => open(source, options)({ config: 'castlist.json' });

  test('what cannot be honoured is named', async () => {
    const source = `interface Log {}
      @injectable() export class It {
        constructor(log: Log, @inject('db') @tagged('fast', true) db, @unmanaged() own) {}
      }`;
    const { problems } = await failure(container(source));
    expect(problems.map(({ message }) => message)).toEqual([
      'parameter 1 of It has no @inject',
      'parameter 2 of It uses @tagged',
      'parameter 3 of It is @unmanaged, so nothing gives it a value',
    ]);
  });

  test('a constructor that takes nothing needs nothing of what its base asks for', async () => {
    const source = `@injectable() class Base { constructor(@inject('absent') public given) {} }
      @injectable() export class It extends Base { constructor() { super('own'); } }`;
    expect((await container(source)).get('it').given).toBe('own');
  });

  test('a base that was made injectable by hand is given no arguments', async () => {
    const source = `function Emitter(options) { this.options = options ?? 'none'; }
      inversify.decorate(injectable(), Emitter);
      export class It extends Emitter { @inject('db') db; }`;
    expect((await container(source)).get('it')).toMatchObject({ options: 'none', db: 'db' });
  });

  test('a class that is compiled to a function inherits its arguments', async () => {
    const source = `@injectable() class Base { constructor(@inject('db') public given) {} }
      export class It extends Base { field = 1; }`;
    const options = { target: ts.ScriptTarget.ES5, ignoreDeprecations: '6.0' };
    expect((await container(source, options)).get('it')).toMatchObject({ given: 'db', field: 1 });
  });
});

test('an inversify 6 class with defaults keeps them where their types are not bound', async () => {
  const source = `${importing('./inversify.js')}
    class Clock {}
    @injectable() export class It { constructor(public clock: Clock = 'own', public pages = 10) {} }`;
  const app = withInversify('6.2', { 'classes.js': transpile(source), 'castlist.properties': 'it = ./classes#It' });
  expect((await app.container({ config: 'castlist.properties' })).get('it')).toMatchObject({ clock: 'own', pages: 10 });
});

test('what was made injectable by hand for inversify 6 can still be bound with no args', async () => {
  const source = `${importing('./inversify.js')}
    export function Emitter(options) { this.options = options ?? 'none'; }
    inversify.decorate(injectable(), Emitter);`;
  const app = withInversify('6.2', { 'classes.js': source, 'castlist.properties': 'it = ./classes#Emitter' });
  expect((await app.container({ config: 'castlist.properties' })).get('it')).toMatchObject({ options: 'none' });
});
