import { describe, expect, test } from '@jest/globals';
import { autowired, outline } from '../support/autowired.js';
import { describeEveryFormat } from '../support/every-format.js';

const sources = {
  'parts.ts': `export class Db {}
    export interface Mailer { send(): void }
    export class Smtp implements Mailer { send(): void {} }
    export interface Audit { write(): void }
    export class Cache {}`,
  'app.ts': `import type { Audit, Cache, Db, Mailer } from './parts.js';
    export interface Deps { db: Db; mailer: Mailer; from: string; audit?: Audit }
    export const makeSignup = ({ db, mailer, from, audit }: Deps): object => ({ db, mailer, from, audit });
    export class Keeps<T> { constructor(public deps: T) {} }
    export class Whole { constructor(public db: Db, public deps: { all: Mailer[]; later: () => Db; cache?: Cache }) {} }
    export class Options { constructor(public options: { retries?: number; delay?: number; db?: Db } = { retries: 3 }) {} }

    export class Retries { constructor(public options: { retries?: number } = { retries: 3 }) {} }
    export interface Settings { host: string }
    export class Configured { constructor(public settings: Settings) {} }
    export class Shadow { constructor(public host: string, public deps: { db: Db; host?: string }) {} }
    export class Nested { constructor(public deps: { store: { db: Db }; settings: Settings }) {} }
    export class Audited { constructor(public deps: { audit: Audit; db: Db }) {} }
    export class Retrying implements Mailer {
      constructor(public deps: { db: Db; inner: Mailer }) {}
      send(): void {}
    }

    interface Base { db: Db }
    interface Chain { db: Db; next: Chain }
    interface Of<T> { it: T }
    type Picked = Pick<Deps, 'db' | 'mailer'>;
    interface Extended extends Base, Pick<Deps, 'mailer'> {}
    export const picked = (it: Picked): object => it;
    export const omitted = (it: Omit<Deps, 'from'>): object => it;
    export const partial = (it: Partial<Deps>): object => it;
    export const readonly = (it: Readonly<{ db: Db; mailer: Mailer }>): object => it;
    export const joined = (it: Base & { mailer: Mailer | undefined }): object => it;
    export const extended = (it: Extended): object => it;
    export const generic = (it: Of<Db> & { mailer: Mailer }): object => it;
    export const required = (it: Required<Omit<Deps, 'from'>>): object => it;
    export const withMethod = (it: { db: Db; go(): void }): object => it;
    export const indexed = (it: { db: Db; [key: string]: unknown }): object => it;
    export const callable = (it: { (): void; db: Db }): object => it;
    export const ofError = (it: Error & Base): object => it;
    export const empty = (it: {}): object => it;
    export const endless = (it: Chain): object => it;`,
};

const head = 'defaults: { autowire: true }\nscan: [parts.ts]\nbindings:\n';

const config = `${head}
  cache: { class: ./parts#Cache, when: '\${CACHE}' }
  signup: { factory: ./app#makeSignup, args: { from: '\${FROM:-me}' } }
  whole: ./app#Whole
  plain: ./app#Retries
  db: {}
  tuned: { class: ./app#Options, args: { delay: 5 } }
  manual: { factory: ./app#makeSignup, autowire: false, args: { db: 1, mailer: 2, from: 3 } }
`;

describeEveryFormat('objects of dependencies', sources, config, (it) => {
  test('a factory gets each member by its name in args, or by its type', async () => {
    expect(outline((await it.open()).get('signup'))).toBe('Object(Db, Smtp, me, undefined)');
  });

  test('a member follows the rules for parameters, and an optional one that is off is not in the object', async () => {
    expect(outline((await it.open()).get('whole'))).toBe('Whole(Db, Object([Smtp], () => Db))');
    expect(outline((await it.open({ CACHE: 'on' })).get('whole'))).toBe('Whole(Db, Object([Smtp], () => Db, Cache))');
  });

  test('an optional parameter stays left out, unless args names one of its members', async () => {
    const container = await it.open();
    expect(container.get('plain').options).toEqual({ retries: 3 });
    expect(outline(container.get('tuned'))).toBe('Options(Object(5, Db))');
  });

  test('args names members without autowiring', async () => {
    expect((await it.open()).get('manual')).toEqual({ db: 1, mailer: 2, from: 3 });
  });
});

describe('objects of dependencies', () => {
  const app = autowired(sources);
  const built = async (lines) => outline((await app.open(`${head}  it: ${lines}`)).get('it'));
  const problems = (lines) => app.problems(`${head}  it: ${lines}`);
  const unwired = (words) => ({ code: 'unwired', token: 'it', line: 4, message: expect.stringContaining(words) });

  test.each(['picked', 'omitted', 'partial', 'readonly', 'joined', 'extended', 'generic'])(
    'the type may be %s',
    async (name) => {
      expect(await built(`{ factory: ./app#${name} }`)).toBe('Object(Db, Smtp)');
    },
  );

  test.each(['withMethod', 'indexed', 'callable', 'ofError', 'empty'])(
    '%s takes no shape of properties',
    async (name) => {
      expect(await problems(`{ factory: ./app#${name} }`)).toMatchObject([unwired('the parameter it of')]);
    },
  );

  test('a member that cannot be filled is unwired under its own name, with the line to write', async () => {
    expect(await problems('{ factory: ./app#makeSignup }')).toMatchObject([
      { ...unwired('the member from of "it"'), hint: expect.stringContaining("args: { from: '${FROM}' }") },
    ]);
    expect(await problems('./app#Audited')).toMatchObject([unwired('the member deps.audit of "it"')]);
    expect(await problems('{ factory: ./app#required }')).toMatchObject([unwired('it.audit')]);
    expect(await problems('{ factory: ./app#endless }')).toMatchObject([unwired('it.next of')]);
    expect(await problems('./app#Nested')).toMatchObject([unwired('deps.settings of')]);
    expect(await problems('{ factory: ./app#makeSignup, autowire: false, args: { db: 1, from: 2 } }')).toMatchObject([
      unwired('the member mailer'),
    ]);
  });

  test('a binding that has the type goes first, and the hint says so', async () => {
    const settings = '\n  settings: { value: { host: bound }, implements: ./app#Settings }';
    expect(await built(`./app#Configured${settings}`)).toBe('Configured(Object(bound))');
    expect(await problems(`{ class: ./app#Configured, args: { host: h } }${settings}`)).toMatchObject([
      { code: 'unknown-key' },
    ]);
    expect((await problems('./app#Configured'))[0].hint).toContain('no binding has Settings');
  });

  test('a misspelt member is unknown-key', async () => {
    expect(await problems('{ factory: ./app#makeSignup, args: { form: me } }')).toMatchObject([
      { code: 'unknown-key', hint: expect.stringContaining('Did you mean from?') },
    ]);
  });

  test('objects nest, a parameter hides a member of its name, and the markers work for members', async () => {
    expect(await built('{ class: ./app#Nested, args: { host: h } }')).toBe('Nested(Object(Object(Db), Object(h)))');
    expect(await built('{ class: ./app#Shadow, args: { host: h } }')).toBe('Shadow(h, Object(Db))');
    expect(await built("{ class: ./app#Options, args: { delay: 1, db: '@default()' } }")).toBe('Options(Object(1))');
  });

  test('a wrapper gets what it wraps in a member', async () => {
    expect(await built('{ class: ./parts#Smtp, wrap: [./app#Retrying] }')).toBe('Retrying(Object(Db, Smtp))');
  });

  test('captives are found through members', async () => {
    const lines = '{ factory: ./app#picked, scope: singleton }\n  db: { scope: scoped }';
    expect(await problems(lines)).toMatchObject([{ code: 'captive', path: ['it', 'db'] }]);
  });

  test('explain gives the reason for each member', async () => {
    const { stdout } = await app.cli(['explain', 'signup', '--config', app.config(config)]);
    expect(stdout).toMatch(/param +db = @db: .*\n.*mailer = @smtp.*\n.*from = .*given by name\n.*audit is left out/);
  });
});
