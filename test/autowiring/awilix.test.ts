import { describe, expect, test } from '@jest/globals';
import { aliasTo, asClass, asFunction, asValue, createContainer } from 'awilix';
import { autowired } from '../support/autowired.js';

// One application in awilix's usual style. Both containers import these very files.
const sources = {
  'cradle.ts': `import type { Db } from './db.js';
    import type { Export } from './reports.js';
    import type { Mailer, Users } from './signup.js';
    export interface User { id: string }
    export interface Cradle {
      db: Db; mailer: Mailer; users: Users; user: User; from: string; openExport: (format: string) => Export;
    }`,
  'db.ts': `export class Db {
      url: string; closed: boolean = false;
      constructor({ url }: { url: string }) { this.url = url; }
      end(): void { this.closed = true; }
    }`,
  'signup.ts': `import type { Cradle } from './cradle.js';
    export interface Mailer { send(to: string): void }
    export interface Users { readonly db: Cradle['db'] }
    export class SmtpMailer implements Mailer {
      timeout: number;
      constructor({ timeout }: { timeout: number }) { this.timeout = timeout; }
      send(): void {}
    }
    export const makeUsers = ({ db }: Pick<Cradle, 'db'>): Users => ({ db });
    type Deps = Pick<Cradle, 'users' | 'mailer' | 'user' | 'from'>;
    export const makeSignup = ({ users, mailer, user, from }: Deps): object => ({ users, mailer, user, from });`,
  'reports.ts': `import type { Cradle } from './cradle.js';
    export class Export {
      parts: unknown[];
      constructor({ db, users, format }: Pick<Cradle, 'db' | 'users'> & { format: string }) { this.parts = [db, users, format]; }
    }
    export class Reports {
      exports: Export[];
      constructor(deps: Pick<Cradle, 'openExport'>) { this.exports = [deps.openExport('csv'), deps.openExport('pdf')]; }
    }`,
};

const config = `
defaults: { autowire: true }
bindings:
  db: { class: ./db#Db, args: { url: '\${DB_URL}' }, scope: singleton, dispose: end }
  database: { alias: db }
  mailer: { class: ./signup#SmtpMailer, args: { timeout: 5 }, scope: singleton }
  users: { factory: ./signup#makeUsers }
  user: { input: true, implements: ./cradle#User }
  signup: { factory: ./signup#makeSignup, args: { from: shop@example.com }, scope: scoped }
  export: ./reports#Export
  reports: { class: ./reports#Reports, scope: singleton }
`;

const variables = { DB_URL: 'postgres://localhost/shop' };

async function withAwilix(app) {
  const modules = await Promise.all(['db.js', 'signup.js', 'reports.js'].map((name) => import(app.path(name))));
  const { Db, SmtpMailer, makeUsers, makeSignup, Export, Reports } = Object.assign({}, ...modules);
  const container = createContainer();
  container.register({
    url: asValue(variables.DB_URL),
    from: asValue('shop@example.com'),
    db: asClass(Db)
      .singleton()
      .disposer((db) => db.end()),
    database: aliasTo('db'),
    mailer: asClass(SmtpMailer)
      .singleton()
      .inject(() => ({ timeout: 5 })),
    users: asFunction(makeUsers),
    signup: asFunction(makeSignup).scoped(),
    openExport: asValue((format) => container.build(asClass(Export).inject(() => ({ format })))),
    reports: asClass(Reports).singleton(),
  });
  const createScope = ({ user }) => ({ get: container.createScope().register({ user: asValue(user) }).resolve });
  return { createScope, dispose: () => container.dispose() };
}

const castlist = {
  live: (app) => app.open(config, { variables }),
  async compiled(app) {
    expect(await app.cli(['compile', '--config', app.config(config), '--out', 'wiring.mjs'])).toMatchObject({
      status: 0,
    });
    return (await import(app.path('wiring.mjs'))).createContainer({ variables });
  },
};

/** Objects as data in which sharing shows: an object that was met before is just its number. */
function graphOf(value, seen = new Map()) {
  if (typeof value !== 'object') return value;
  if (seen.has(value)) return `#${seen.get(value)}`;
  seen.set(value, seen.size);
  return [value.constructor.name, Object.entries(value).map(([key, it]) => [key, graphOf(it, seen)])];
}

/** The graph of all that two requests get, after the container has been disposed. */
async function serveTwoRequests(container) {
  const services = ['ada', 'bob'].map((id) => {
    const scope = container.createScope({ user: { id } });
    return ['signup', 'signup', 'users', 'database', 'reports'].map((token) => scope.get(token));
  });
  await container.dispose();
  return graphOf(services);
}

describe.each(Object.keys(castlist))('an awilix application on castlist (%s)', (way) => {
  const app = autowired(sources);

  test('builds the same objects, shared in the same way', async () => {
    const expected = await serveTwoRequests(await withAwilix(app));
    expect(JSON.stringify(expected)).toMatch(/"closed",true.*"ada".*"csv".*"pdf".*"bob"/);
    expect(await serveTwoRequests(await castlist[way](app))).toEqual(expected);
  });
});
