import { describe, expect, test } from '@jest/globals';
import { check } from 'castlist';
import { application, describeBoth } from '../support/behaviour.js';
import { decorated } from '../support/decorated.js';
import { failure } from '../support/project.js';

const types = `
export const TYPES = { Db: Symbol('Db'), Cache: Symbol('store'), Files: Symbol('store'), Command: Symbol('Command') };
export const clock = Symbol('clock');
export class Weapon {}`;

const asking = (...parameters) =>
  decorated(`import { clock, TYPES, Weapon } from './types.js';
    @injectable() export class It {
      constructor(${parameters.map((it, index) => `${it} p${index}`)}) { this.args = [...arguments]; }
    }`);

const config = `
identifiers:
  db: '@import(./types#TYPES.Db)'
  dbFactory: 'Factory<Db>'
  cache: '@import(./types#TYPES.Cache)'
  files: '@import(./types#TYPES.Files)'
  command: '@import(./types#TYPES.Command)'
  weapon: '@import(./types#Weapon)'
bindings:
  db: { value: db }
  Db: { value: namesake }
  dbFactory: { value: factory }
  cache: { value: cache }
  files: { value: files }
  clock: { value: clock }
  save: { value: save, tags: [command] }
  quit: { value: quit, tags: [command] }
  weapon.light: { value: light }
  weapon.2: { value: second }
  axe: { value: axe, tags: [weapon.heavy] }
  it: ./classes#It
`;

const asked = [
  ['@inject(TYPES.Db)', 'db'],
  [`@inject('Factory<Db>')`, 'factory'],
  ['@inject(TYPES.Cache)', 'cache'],
  ['@inject(TYPES.Files)', 'files'],
  ['@multiInject(TYPES.Command)', ['save', 'quit']],
  ['@multiInject(TYPES.Db)', ['db']],
  ['@inject(clock)', 'clock'],
  [`@inject(Symbol('absent')) @optional()`, undefined],
  [`@inject('weapon') @named('light')`, 'light'],
  [`@inject(Weapon) @named('light')`, 'light'],
  [`@inject(Symbol.for('weapon')) @named(2)`, 'second'],
  [`@inject('weapon') @named('absent') @optional()`, undefined],
  [`@multiInject('weapon') @named('heavy')`, ['axe']],
] as const;

const files = { 'castlist.yaml': config, 'types.js': types, 'classes.js': asking(...asked.map(([it]) => it)) };

describeBoth('identifiers', files, (it) => {
  test('lead to tokens and tags: by the file key, by a description, and with @named', () => {
    expect(it.container.get('it').args).toEqual(asked.map(([, value]) => value));
  });
});

describe('identifiers', () => {
  const app = (identifiers, bindings, ...parameters) =>
    application({
      'types.js': types,
      'classes.js': asking(...parameters),
      'castlist.json': { identifiers, bindings: { it: './classes#It', ...bindings } },
    });
  const one = { value: 1 };
  const member = { value: 1, tags: ['command'] };

  test.each([
    ['two symbols of one description', {}, { store: one }, ['TYPES.Cache', 'TYPES.Files'], 'ambiguous-name'],
    ['a namesake of a mapped one', { store: 'TYPES.Cache' }, { store: one }, ['TYPES.Files'], 'ambiguous-name'],
    ['one for two tokens', { a: 'TYPES.Db', b: 'TYPES.Db' }, { a: one, b: one }, [], 'ambiguous-name'],
    ['one of several members', { command: 'TYPES.Db' }, { a: member, b: member }, ['TYPES.Db'], 'ambiguous-name'],
    ['a token that is not bound', { db: 'TYPES.Db' }, { Db: one }, ['TYPES.Db'], 'unknown-token'],
    ['what is no identifier', { db: 'TYPES' }, { db: one }, [], 'invalid-value'],
  ])('%s is a problem', async (_, mapped, bindings, wanted, code) => {
    const imports = Object.entries(mapped).map(([name, it]) => [name, `@import(./types#${it})`]);
    const it = app(Object.fromEntries(imports), bindings, ...wanted.map((id) => `@inject(${id})`));
    expect((await failure(it.container())).problems).toMatchObject([{ code, line: expect.any(Number) }]);
  });

  test('a misspelt one is noted, since an optional dependency would be left out in silence', async () => {
    const identifiers = { cahce: '@import(./types#TYPES.Cache)', command: '@import(./types#TYPES.Command)' };
    const it = app(identifiers, { cache: one }, '@inject(TYPES.Cache) @optional()', '@multiInject(TYPES.Command)');
    const { notes } = await check({ config: it.path('castlist.json') });
    expect(notes).toMatchObject([{ line: 3, message: expect.stringMatching(/"cahce".*Did you mean cache/) }]);
  });

  test('get, getAll and container.inversify answer to them', async () => {
    const it = application(files);
    const container = await it.container();
    const { TYPES, clock, Weapon } = await import(it.path('types.js'));
    for (const getter of [container, container.inversify] as never[] as (typeof container)[]) {
      expect([TYPES.Db, 'Factory<Db>', clock].map((id) => getter.get(id))).toEqual(['db', 'factory', 'clock']);
      expect([TYPES.Command, TYPES.Db].map((id) => getter.getAll(id))).toEqual([['save', 'quit'], ['db']]);
    }
    expect(container.has(Symbol('clock') as never)).toBe(false);
    expect(['weapon', Weapon].map((id) => container.inversify.get(id, { name: 'light' }))).toEqual(['light', 'light']);
    expect(container.inversify.isBound('weapon')).toBe(false);
  });

  test('right ones get no note', async () => {
    expect(await check({ config: application(files).path('castlist.yaml') })).toMatchObject({
      problems: [],
      notes: [],
    });
  });
});
