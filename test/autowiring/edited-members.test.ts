import { expect, test } from '@jest/globals';
import { failure, project } from '../support/project.js';

const declarations = (members, port = 'size: number') => `
export class Db {}
export class Mailer {}
export interface Port { ${port} }
export class Plug implements Port { size: number }
export interface Deps { ${members} }
export function makeSignup(deps: Deps, port: Port): object;`;

const open = async (lazy = false) => {
  const app = project({
    'app.js': 'export class Db {} export class Mailer {} export class Plug {} export const makeSignup = (it) => it;',
    'app.d.ts': declarations('db: Db; mailer: Mailer'),
    'castlist.yaml': `defaults: { autowire: true }
bindings: { db: ./app#Db, mailer: ./app#Mailer, plug: ./app#Plug, signup: { factory: ./app#makeSignup, lazy: ${lazy} } }`,
  });
  return { container: await app.container(), edit: (...it) => app.write({ 'app.d.ts': declarations(...it) }) };
};

test('a reload is refused after the members of an object of dependencies were edited', async () => {
  const { container, edit } = await open();
  edit('database: Db; mailer: Mailer');
  expect((await failure(container.reload())).problems).toMatchObject([
    { code: 'unwired', token: 'signup', hint: expect.stringContaining('Restart') },
  ]);
  expect(Object.keys(container.get('signup'))).toEqual(['db', 'mailer']);
});

test('a lazy binding is refused if they were edited before its import', async () => {
  const { container, edit } = await open(true);
  edit('database: Db; mailer: Mailer');
  expect((await failure(container.getAsync('signup'))).message).toContain('changed since the config was read');
});

test('their order may change, and so may the members of a type that a binding has', async () => {
  const { container, edit } = await open();
  edit('mailer: Mailer; db: Db', 'size: number; name?: string');
  expect(await container.reload()).toMatchObject({ added: [], removed: [] });
});
