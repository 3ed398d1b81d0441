import { describe, expect, test } from '@jest/globals';
import { check } from 'castlist';
import { autowired, outline } from '../support/autowired.js';

const config = (lines, scan = '[]') =>
  `defaults: { autowire: true, scope: singleton }\nscan: ${scan}\nbindings:\n${lines.map((it) => `  ${it}\n`).join('')}`;

/** The messages of the notes of `check`, for wiring that has no problem. */
async function doubtsOf(app, text, options = {}) {
  const { problems, notes } = await check({ config: app.path(app.config(text)), ...options });
  expect(problems).toEqual([]);
  return notes.map(({ message }) => message);
}

/** What the token `it` is built as. */
const built = async (app, text) => outline((await app.open(text)).get('it'));

const matching = (...patterns) => patterns.map((it) => expect.stringMatching(it));

describe('a generic type with other type arguments', () => {
  const app = autowired({
    'types.ts': `export interface Job { id: string }
      export interface PrintJob extends Job { pages: number }
      export class Loose { id = ''; more = 1 }
      export interface Worker<J extends Job> { run(job: J): void }
      export interface DomainEvent { at: number }
      export interface Paid extends DomainEvent { paid: number }
      export interface Refunded extends DomainEvent { refunded: number }
      export interface Handler<E> { handle(event: E): void }
      export class Printer implements Worker<PrintJob> { run() {} }
      export class Sweeper implements Worker<Loose> { run() {} }
      export class Pool { constructor(readonly workers: Worker<Job>[]) {} }
      export class Exact implements Handler<Paid> { handle() {} }
      export class Wide implements Handler<DomainEvent> { handle() {} }
      export class Any implements Handler<any> { handle() {} }
      export class Either implements Handler<Paid | string> { handle() {} }
      export class Trace<E> implements Handler<E> { handle() {} }
      export class Other implements Handler<Refunded> { handle() {} }
      export class Bus { constructor(readonly handlers: Handler<Paid>[]) {} }
      export class Maybe { constructor(readonly handler?: Handler<Paid>) {} }
      export class All { constructor(readonly handlers: Handler<any>[]) {} }`,
  });

  test.each(['Printer', 'Sweeper'])('%s is missing from an empty list, which stays empty', async (name) => {
    const text = config(['it: ./types#Pool', `x: ./types#${name}`]);
    expect(await doubtsOf(app, text)).toEqual(
      matching(/workers of "it".* gets an empty list, and passes over "x" \(Worker<.*args: \{ workers: '@auto\(\)' \}/),
    );
    expect(await built(app, text)).toBe('Pool([])');
  });

  test.each(['Wide', 'Any', 'Either', 'Trace'])('%s is a doubt beside an exact member', async (name) => {
    const text = config(['it: ./types#Bus', 'exact: ./types#Exact', `x: ./types#${name}`, 'other: ./types#Other']);
    expect(await doubtsOf(app, text)).toEqual(matching(/gets "exact", and passes over "x" \([^)]*\), since/));
  });

  test('an optional parameter that is left out is settled by @default()', async () => {
    expect(await doubtsOf(app, config(['it: ./types#Maybe', 'x: ./types#Wide']))).toEqual(
      matching(/is left out, and passes over "x".*'@default\(\)'/),
    );
  });

  test.each([
    ['it: ./types#Bus', 'x: ./types#Other'],
    ['it: ./types#Bus', 'x: { class: ./types#Wide, count: 0 }'],
    ['it: ./types#All', 'x: ./types#Wide'],
    ['it: ./types#Maybe', 'x: ./types#Wide', 'exact: ./types#Exact'],
    ["it: { class: ./types#Bus, args: { handlers: '@auto()' } }", 'x: ./types#Wide'],
    ["it: { class: ./types#Bus, args: { handlers: ['@x'] } }", 'x: ./types#Wide'],
  ])('%s with %s is no doubt', async (...lines) => {
    expect(await doubtsOf(app, config(lines))).toEqual([]);
  });
});

describe('one service where another, or none, may be meant', () => {
  const app = autowired({
    'http.ts': `export class HttpClient {}
      export class BillingClient extends HttpClient { constructor(readonly key: string) { super(); } }
      export class Weather { constructor(readonly http: HttpClient) {} }`,
    'optional.ts': `export class Retry { constructor(readonly times: number = 1) {} }
      export class AllowList {}
      export interface Audit {}
      export class DbAudit implements Audit {}
      export class Client { constructor(readonly retry: Retry = new Retry(5)) {} }
      export class Gate { constructor(readonly only?: AllowList) {} }
      export class Shop { constructor(readonly audit?: Audit) {} }`,
  });
  const scanning = (...lines) => config(lines, "['*.ts']");
  const billing = 'billing: { class: ./http#BillingClient, args: [k]';

  test('a bound subclass wins over the scanned class itself', async () => {
    const text = scanning('it: ./http#Weather', `${billing} }`);
    expect(await doubtsOf(app, text)).toEqual(matching(/http of "it".* gets "billing".* "httpClient".*implements: /));
    expect(await built(app, text)).toBe('Weather(BillingClient(k))');
  });

  test.each([
    ['Client', 'Client(Retry(1))', 'retry', 'Client(Retry(5))'],
    ['Gate', 'Gate(AllowList)', 'only', 'Gate(undefined)'],
  ])('the optional parameter of %s gets a class that the config never names', async (name, gets, key, without) => {
    const text = scanning(`it: ./optional#${name}`);
    expect(await doubtsOf(app, text)).toEqual(matching(/the config never names the scanned .*@default\(\)/));
    expect(await built(app, text)).toBe(gets);
    for (const [marker, expected] of [
      ['@auto()', gets],
      ['@default()', without],
    ]) {
      const settled = scanning(`it: { class: ./optional#${name}, args: { ${key}: '${marker}' } }`);
      expect(await doubtsOf(app, settled)).toEqual([]);
      expect(await built(app, settled)).toBe(expected);
    }
  });

  test.each([
    [['it: ./http#Weather', `${billing}, implements: ./http#HttpClient }`]],
    [['it: ./optional#Gate', 'allowList: {}']],
    [['it: ./optional#Gate', "x: { value: '@allowList' }"]],
    [['it: ./optional#Shop']],
  ])('%j is no doubt', async (lines) => {
    expect(await doubtsOf(app, scanning(...lines))).toEqual([]);
  });
});

describe('one object that is given twice', () => {
  const app = autowired({
    'parts.ts': `export interface Reader {}
      export interface Writer {}
      export class Db implements Reader, Writer {}
      export class Two { constructor(readonly primary: Db, readonly replica: Db) {} }
      export class Sides { constructor(readonly reader: Reader, readonly writer: Writer) {} }
      export interface Notifier {}
      export class Mail implements Notifier {}
      export class Sms implements Notifier {}
      export class All implements Notifier { constructor(readonly all: Notifier[]) {} }
      export class Alerts { constructor(readonly notifiers: Notifier[]) {} }`,
  });
  const notifiers = ['it: ./parts#Alerts', 'mail: ./parts#Mail', 'sms: ./parts#Sms'];

  test.each(['db: ./parts#Db', 'db: { value: 1, implements: ./parts#Db, scope: transient }'])(
    'two parameters of one type get %s',
    async (line) => {
      expect(await doubtsOf(app, config(['it: ./parts#Two', line]))).toEqual(
        matching(/replica of "it".* gets "db", the very object that the parameter primary gets/),
      );
    },
  );

  test('a list holds a composite and its members', async () => {
    const text = config([...notifiers, 'all: ./parts#All']);
    expect(await doubtsOf(app, text)).toEqual(
      matching(/notifiers of "it".* gets "all" and also "mail", "sms".*count: 0/),
    );
    expect(await built(app, text)).toBe('Alerts([Mail, Sms, All([Mail, Sms])])');
  });

  test.each(["[['@mail']]", "['@all(loud)']"])('the composite is given its members as %s', async (args) => {
    const lines = [
      'it: ./parts#Alerts',
      'mail: { class: ./parts#Mail, tags: [loud] }',
      `all: { class: ./parts#All, args: ${args} }`,
    ];
    expect(await doubtsOf(app, config(lines))).toEqual(matching(/gets "all" and also "mail"/));
  });

  test.each([
    [['it: ./parts#Two', 'db: { class: ./parts#Db, scope: transient }']],
    [['it: ./parts#Sides', 'db: ./parts#Db']],
    [["it: { class: ./parts#Two, args: { replica: '@auto()' } }", 'db: ./parts#Db']],
    [[...notifiers, 'all: { class: ./parts#All, count: 0 }']],
  ])('%j is no doubt', async (lines) => {
    expect(await doubtsOf(app, config(lines))).toEqual([]);
  });
});

describe("another container's decorator", () => {
  const doubtsFor = (parameters, lines = []) => {
    const app = autowired(
      {
        'di.ts': 'export const Inject = (..._: unknown[]) => () => {};',
        'parts.ts': `import { Inject } from './di.js';
          export class Channel {}
          export class Alerts { constructor(${parameters}) {} }`,
        'tsconfig.json': { compilerOptions: { experimentalDecorators: true } },
      },
      true,
    );
    const text = config(['it: ./parts#Alerts', 'emailChannel: { class: ./parts#Channel, scope: transient }', ...lines]);
    return doubtsOf(app, text, { noImport: true });
  };

  test('that names another service than the match is a doubt', async () => {
    expect(await doubtsFor("@Inject('pager') a: Channel, @Inject('email') b: Channel")).toEqual(
      matching(/parameter a of "it".* gets "emailChannel" by its type.*@Inject\('pager'\).* bind pager/),
    );
    expect(await doubtsFor('@Inject(TYPES.Pager) a?: string', ['pager: { value: x }'])).toEqual(
      matching(/is left out by its type.* write @pager in that place/),
    );
  });

  test.each([
    '@Inject() a: Channel',
    '@Inject(Channel) a: Channel',
    '@Inject(forwardRef(() => Channel)) a: Channel',
    '@Inject(CHANNEL_TOKEN) a: Channel',
    "@Inject('channels') a: Channel[]",
    "@Inject('EMAIL_CHANNEL') a: Channel",
    "@Inject('unbound') a?: string",
  ])('%s is no doubt', async (parameter) => {
    expect(await doubtsFor(parameter)).toEqual([]);
  });
});

describe('an optional parameter that is made from a bound type', () => {
  const parameters = {
    Picks: "it?: Pick<Realtime, 'publish'>",
    Omits: "it?: Omit<Realtime, 'publish'>",
    Aliased: 'it?: Part',
    Named: 'it?: Options',
    Destructures: 'first: Realtime, { live }: { live?: Realtime } = {}',
    Unrelated: 'it?: { limit?: number; emit?: (to: Realtime) => void }',
  };
  const app = autowired({
    'parts.ts': `export class Realtime { publish(): void {} }
      export type Part = Partial<Realtime>;
      export interface Options { live?: Realtime }
      ${Object.entries(parameters)
        .map(([name, text]) => `export class ${name} { constructor(${text}) {} }`)
        .join('\n')}`,
  });
  const doubtsFor = (it) => doubtsOf(app, config([`it: ${it}`, 'realtime: ./parts#Realtime']));

  test.each(['Picks', 'Omits', 'Aliased', 'Named'])('%s is left out with a doubt', async (name) => {
    expect(await doubtsFor(`./parts#${name}`)).toEqual(matching(/is left out, .*"realtime" has the type Realtime/));
  });

  test('a destructured one is settled by a list', async () => {
    expect(await doubtsFor('./parts#Destructures')).toEqual(matching(/args: \['@auto\(\)', '@default\(\)'\]/));
    expect(await doubtsFor("{ class: ./parts#Destructures, args: ['@auto()', '@default()'] }")).toEqual([]);
  });

  test('plain options are no doubt', async () => {
    expect(await doubtsFor('./parts#Unrelated')).toEqual([]);
  });
});

describe('test doubles that a scan finds', () => {
  const notifier = (name, from = '.') =>
    `import type { Notifier } from '${from}/alerts.js';\nexport class ${name} implements Notifier {}`;
  const app = autowired({
    'alerts.ts': 'export interface Notifier {}\nexport class Alerts { constructor(readonly all: Notifier[]) {} }',
    'mail.ts': notifier('Mail'),
    'mail.fake.ts': notifier('Silent'),
    'memory.ts': notifier('Memory'),
    'testing/outbox.ts': notifier('Outbox', '..'),
  });
  const yaml = config(['it: ./alerts#Alerts'], "['**/*.ts']");
  const withOverlay = { yaml, 'test.yaml': 'bindings: { spy: ./memory#Memory }' };

  test('are named, with the exclusions, and stay in the list', async () => {
    expect(await doubtsOf(app, withOverlay, { env: 'base' })).toEqual(
      matching(
        /"silent" \(its path has fake\), "memory" \(only the test overlay names it\), "outbox" .*'!mail\.fake\.js'/,
      ),
    );
    expect(await built(app, yaml)).toBe('Alerts([Mail, Silent, Memory, Outbox])');
  });

  test('are no doubt in the test environment, where the glob spells them out, or once they are excluded', async () => {
    expect(await doubtsOf(app, withOverlay, { env: 'test' })).toEqual([]);
    expect(await doubtsOf(app, config(['it: ./alerts#Alerts'], "['testing/*.ts']"))).toEqual([]);
    const excluded = config(['it: ./alerts#Alerts'], "['**/*.ts', '!mail.fake.ts', '!testing/outbox.ts']");
    expect(await doubtsOf(app, excluded)).toEqual([]);
  });

  test('are a doubt where the scan tags them', async () => {
    expect(await doubtsOf(app, config([], "[{ glob: 'mail*.ts', tags: [notifier] }]"))).toEqual(
      matching(/scan gives the tag notifier to "silent"/),
    );
  });
});

describe('@auto() and @default()', () => {
  const app = autowired({
    'parts.ts': `export class Db {}
      export class Repo { constructor(readonly db: Db, readonly cache: Db | null = null, readonly name = 'none') {} }`,
  });
  const plain = (keys) => `bindings:\n  db: ./parts#Db\n  it: { class: ./parts#Repo, ${keys} }`;

  test.each([
    ["args: { db: '@auto()' }", 'Repo(Db, null, none)'],
    ["args: ['@auto()']", 'Repo(Db, null, none)'],
    ["args: ['@auto()', '@default()', x]", 'Repo(Db, null, x)'],
    ["args: ['@db', '@auto()', '@@auto()']", 'Repo(Db, Db, @auto())'],
    ["autowire: true, args: { cache: '@default()' }", 'Repo(Db, null, none)'],
  ])('%s gives %s', async (keys, expected) => {
    expect(await built(app, plain(keys))).toBe(expected);
  });

  test.each([
    ["args: { db: '@default()' }", 'unwired', /is required/],
    ["args: ['@db', null, x, '@auto()']", 'invalid-value', /no parameter in this place/],
    ["args: [['@auto()']]", 'invalid-value', /only for a parameter in args/],
    ["props: { db: '@default()' }", 'invalid-value', /only for a parameter in args/],
  ])('%s is %s', async (keys, code, message) => {
    expect(await app.problems(plain(keys))).toMatchObject([{ code, message: expect.stringMatching(message) }]);
  });

  test('@auto with no brackets is still a token', async () => {
    expect(await built(app, `${plain("args: ['@auto']")}\n  auto: { value: 7 }`)).toBe('Repo(7, null, none)');
  });
});

describe('an unreadable type with the wanted name', () => {
  const guard = (name) => `import type { Guard } from '@/guard.js';\nexport class ${name} implements Guard {}`;
  const app = autowired({
    'guard.ts': 'export interface Guard {}\nexport class Router { constructor(readonly guards: Guard[] = []) {} }',
    'a.ts': guard('Auth'),
    'b.ts': guard('Quota'),
  });

  test.each(['', ", args: { guards: '@auto()' }", ", args: { guards: '@default()' }"])(
    'is unwired with "%s", and each class is named',
    async (args) => {
      expect(await app.problems(config([`it: { class: ./guard#Router${args} }`], "['*.ts']"))).toMatchObject([
        { code: 'unwired', token: 'it', message: expect.stringMatching(/passes over "auth", "quota".*@\/guard/) },
      ]);
    },
  );

  test('is unwired where it stands in the implements of a binding', async () => {
    const lines = ['it: ./guard#Router', 'open: { value: {}, implements: ./gaurd#Guard }'];
    expect(await app.problems(config(lines))).toMatchObject([
      { code: 'unwired', message: expect.stringContaining('"open"') },
    ]);
  });

  test('is settled by saying implements in the config', async () => {
    const lines = ['it: ./guard#Router', 'auth: { class: ./a#Auth, implements: ./guard#Guard }'];
    expect(await doubtsOf(app, config(lines))).toEqual([]);
    expect(await built(app, config(lines))).toBe('Router([Auth])');
  });
});

describe('a misspelt class is the one problem', () => {
  const mailers = `export interface Mailer {}
    export class SmtpMailer implements Mailer { constructor(readonly url: string) {} }
    export class Shop { constructor(readonly mailer: Mailer) {} }`;

  test.each([
    ['two scanned classes have its type', `${mailers}\nexport class ConsoleMailer implements Mailer {}`],
    ['the scanned class lacks its args', mailers],
  ])('though %s', async (_, source) => {
    const lines = ['shop: {}', 'mailer: { class: ./shop#SmtpMailre, args: [url] }'];
    const problems = await autowired({ 'shop.ts': source }).problems(config(lines, "['*.ts']"));
    expect(problems).toMatchObject([{ code: 'export-not-found' }]);
  });
});
