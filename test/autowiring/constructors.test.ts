import { describe, expect, test } from '@jest/globals';
import { check } from 'castlist';
import { autowired, outline } from '../support/autowired.js';

const config = (lines) => `defaults: { autowire: true }\nscan: [main.ts]\nbindings: { ${lines} }`;

describe('a constructor behind a mixin', () => {
  const app = autowired(
    {
      'main.ts': `export interface User { name: string }
        export interface Table<T> { row?: T }
        export class UserTable implements Table<User> {}
        export abstract class Repo<T> { constructor(readonly table: Table<T>) {} }
        type Constructor = abstract new (...args: any[]) => object;
        function Timed<B extends Constructor>(Base: B) {
          abstract class WithTime extends Base { constructor(...args: any[]) { super(...args); } }
          return WithTime;
        }
        const Logged = <B extends Constructor>(Base: B) => class extends Base {};
        const Named = (Base: any) => class extends Base { constructor(name: string) { super(); } };
        export class Users extends Logged(Timed(Repo<User>)) {}
        export class Odd extends Named(UserTable) {}
        export class App { constructor(readonly all: Repo<User>[]) {} }`,
    },
    true,
  );

  test('is wired with the type arguments of the base', async () => {
    const container = await app.open(config('app: {}, odd: { remove: true }'));
    expect(outline(container.get('app'))).toBe('App([Users(UserTable)])');
  });

  test('is not guessed if the mixin takes arguments of its own', async () => {
    expect(await app.problems(config('odd: {}'))).toMatchObject([{ code: 'unwired', token: 'odd' }]);
  });
});

describe('an optional function that could build an object', () => {
  const app = autowired({
    'main.ts': `export class Export { constructor(readonly id: string = 'none') {} }
      export class Reports { constructor(readonly open?: (id: string) => Export) {} }`,
  });
  const notesOf = async (text) => (await check({ config: app.path(app.config(text)) })).notes;

  test('is left out, with a doubt that gives the line which fills it', async () => {
    const unsettled = config('export: {}, reports: {}');
    expect((await app.open(unsettled)).get('reports').open).toBeUndefined();
    expect(await notesOf(unsettled)).toMatchObject([{ message: expect.stringContaining("open: '@make(export, id)'") }]);

    const settled = config("export: {}, reports: { args: { open: '@make(export, id)' } }");
    expect((await app.open(settled)).get('reports').open('7').id).toBe('7');
    expect(await notesOf(settled)).toEqual([]);
  });
});
