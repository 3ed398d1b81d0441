import { describe, expect, test } from '@jest/globals';
import { check } from 'castlist';
import { autowired, outline } from '../support/autowired.js';
import { describeBoth } from '../support/behaviour.js';
import { decorated } from '../support/decorated.js';
import { describeEveryFormat } from '../support/every-format.js';
import { failure } from '../support/project.js';

const sources = {
  'command.ts': 'export interface Command { readonly kind?: string }',
  'play.ts': `import type { Command } from './command.js';
    export class Play implements Command {}`,
  'client.ts': 'export class Client {}',
  'timed.ts': 'export class Timed { constructor(public inner: unknown) {} }',
  'lyrics.ts': `import type { Client } from './client.js';
    import type { Command } from './command.js';
    export interface Plugin { readonly key: string }
    export class Lyrics implements Command, Plugin { constructor(public key: string, public client: Client) {} }`,
  'bot.ts': `import type { Command } from './command.js';
    import type { Lyrics, Plugin } from './lyrics.js';
    export class Bot { constructor(public commands: Command[], public lyrics?: Lyrics, public later?: () => Lyrics) {} }
    export class Rest { all: Command[]; constructor(...all: Command[]) { this.all = all; } }
    export class Plugins { constructor(public plugins: Plugin[] = [{ key: 'built in' }]) {} }
    export class Karaoke { constructor(public lyrics: Lyrics) {} }
    export class Holder { prop: unknown = 'initial'; constructor(public given: unknown) {} }`,
};

const config = `
defaults: { autowire: true }
scan: [client.ts]
bindings:
  lyrics: { class: ./lyrics#Lyrics, args: { key: '\${KEY}/\${REGION}' }, when: '\${KEY}', tags: [command], scope: singleton }
  play: { class: ./play#Play, tags: [command] }
  bot: ./bot#Bot
  rest: ./bot#Rest
  plugins: ./bot#Plugins
  karaoke: { class: ./bot#Karaoke, when: '\${KEY}' }
  holder: { class: ./bot#Holder, args: [['@optional(lyrics)', '@all(command)']], props: { prop: '@optional(lyrics)' } }
  debug: { value: 1, when: '\${bool:DEBUG}', wrap: [./timed#Timed] }
  metrics: { value: 2, when: '\${bool:METRICS:-true}' }
`;

const ON = { KEY: 'k', REGION: 'eu' };
const LYRICS = 'Lyrics(k/eu, Client)';

describeEveryFormat('when', sources, config, (it) => {
  test.each([{}, { KEY: '' }])(
    'with %j, it is not bound, not imported, and asks for no variable',
    async (variables) => {
      const container = await it.open(variables);
      await container.start();
      expect(['lyrics', 'karaoke', 'client', 'debug'].filter((token) => container.has(token))).toEqual([]);
      expect([...it.app.imported].sort()).toEqual(['bot', 'play']);
      const { problems } = await failure(() => container.get('lyrics'));
      expect(problems).toMatchObject([{ code: 'unknown-token', hint: expect.stringContaining('KEY') }]);
    },
  );

  test('one that is off leaves collections, @optional and optional parameters', async () => {
    const container = await it.open();
    expect(outline(container.getAll('command'))).toBe('[Play]');
    expect(outline(await container.getAsync('bot'))).toBe('Bot([Play], undefined, undefined)');
    expect(outline(container.get('rest'))).toBe('Rest([Play])');
    expect(outline(container.get('plugins'))).toBe('Plugins([Object(built in)])');
    expect({ ...container.get('holder') }).toMatchObject({ given: [undefined, [{}]], prop: 'initial' });
  });

  test('one that is on is like any other binding', async () => {
    const container = await it.open(ON);
    expect(outline(container.getAll('command'))).toBe(`[${LYRICS}, Play]`);
    expect(outline(await container.getAsync('bot'))).toBe(`Bot([${LYRICS}, Play], ${LYRICS}, () => ${LYRICS})`);
    expect(outline(container.get('rest'))).toBe(`Rest([${LYRICS}, Play])`);
    expect(outline(container.get('plugins'))).toBe(`Plugins([${LYRICS}])`);
    expect(container.get('holder').prop).toBe(container.get('karaoke').lyrics);
    expect((await failure(it.open({ KEY: 'k' }))).code).toBe('variable-unset');
  });

  test('a bool is on only if it is true', async () => {
    const bound = async (variables) => {
      const container = await it.open(variables);
      return ['debug', 'metrics'].filter((token) => container.has(token));
    };
    expect(await bound({ DEBUG: '', METRICS: '' })).toEqual(['metrics']);
    expect(await bound({ DEBUG: 'false', METRICS: 'false' })).toEqual([]);
    expect(await bound({ DEBUG: 'TRUE' })).toEqual(['debug', 'metrics']);
    expect((await failure(it.open({ DEBUG: 'yes' }))).problems).toMatchObject([{ code: 'variable-invalid' }]);
  });
});

const withDecorators = {
  'bot.js': decorated(`export class Lyrics {}
    @injectable() export class Bot {
      @inject('lyrics') @optional() prop = 'initial';
      constructor(@inject('lyrics') @optional() public one, @multiInject('command') public all, @multiInject(Lyrics) public byClass) {}
    }`),
  'castlist.yaml': `bindings:
  lyrics: { class: ./bot#Lyrics, when: '\${KEY}', tags: [command] }
  bot: ./bot#Bot`,
};

describeBoth('when, with decorators', withDecorators, (it) => {
  test('@optional and @multiInject do without a token that is off', async () => {
    expect({ ...it.container.get('bot') }).toEqual({ one: undefined, all: [], byClass: [], prop: 'initial' });
    const { one, all, byClass, prop } = (await it.open({ KEY: 'k' })).get('bot');
    expect(outline([one, all, byClass, prop])).toBe('[Lyrics, [Lyrics], [Lyrics], Lyrics]');
  });
});

describe('when, in check and the reports', () => {
  const app = autowired(sources);
  const checked = (text) => check({ config: app.path(app.config(text)) });
  const key = "key: { value: 1, when: '${KEY}' }";

  test('check needs none of the variables, and lists them', async () => {
    const { problems, notes, environments } = await checked(config);
    expect([problems, notes]).toEqual([[], []]);
    expect(environments[0].variables).toContainEqual({
      name: 'REGION',
      type: 'text',
      required: true,
      conditional: true,
    });
    expect(environments[0].variables).toContainEqual({
      name: 'DEBUG',
      type: 'bool',
      required: false,
      conditional: false,
    });
  });

  test.each([
    "{ value: '@key' }",
    '{ alias: key }',
    "{ value: ['@later(key)'] }",
    "{ value: '@key', when: '${OTHER}' }",
    "{ value: '@key', when: '${bool:KEY}' }",
  ])('the required use %s is unknown-token in check, and at a start where the token is off', async (user) => {
    const text = `bindings:\n  ${key}\n  user: ${user}`;
    const expected = [
      { code: 'unknown-token', token: 'user', line: 3, hint: expect.stringContaining("when: '${KEY}'") },
    ];
    expect((await checked(text)).problems).toMatchObject(expected);
    if (!user.includes('bool')) expect(await app.problems(text, { variables: { OTHER: 'x' } })).toMatchObject(expected);
    expect((await app.open(text, { variables: { KEY: 'true', OTHER: 'x' } })).has('user')).toBe(true);
  });

  test('so is a required parameter, unless its scanned class is needed only under the same when', async () => {
    const head = `defaults: { autowire: true }
scan: [client.ts, bot.ts]
bindings:
  lyrics: { class: ./lyrics#Lyrics, args: { key: k }, when: '\${KEY}' }\n`;
    expect((await checked(`${head}  user: { alias: karaoke }`)).problems).toMatchObject([
      { code: 'unknown-token', token: 'karaoke' },
    ]);
    expect((await checked(`${head}  user: { alias: karaoke, when: '\${KEY}' }`)).problems).toEqual([]);
  });

  test.each(['true', 'KEY', "'${A}${B}'", "'${int:A}'", "'${A:-on}'", "'${A:?why}'", "'${A:-${B}}'", "['${A}']"])(
    'when: %s is refused at its line',
    async (when) => {
      expect(await app.problems(`bindings:\n  a:\n    value: 1\n    when: ${when}`)).toMatchObject([
        { code: 'invalid-value', line: 4, hint: expect.stringContaining('${bool:KEY}') },
      ]);
    },
  );

  test('it stays when an overlay swaps the source, an empty one takes it back, and an override is always bound', async () => {
    const files = {
      yaml: `bindings: { ${key} }`,
      'swap.yaml': 'bindings: { key: { value: 2 } }',
      'always.properties': 'key.when =',
    };
    expect((await app.open(files, { env: 'swap' })).has('key')).toBe(false);
    expect((await app.open(files, { env: 'always' })).get('key')).toBe(1);
    expect((await app.open(files, { overrides: { key: 3 } })).get('key')).toBe(3);
    const { stdout } = await app.cli(['diff', 'base', 'always', '--config', app.config(files)]);
    expect(stdout).toMatch(/when +\$\{KEY\} -> \(none\)/);
  });

  test('a properties line that names a class still binds a token that ends in .when', async () => {
    expect(outline((await app.open({ properties: 'a.when = ./play#Play' })).get('a.when'))).toBe('Play');
  });

  test('a reload reads the variable again', async () => {
    const variables = { KEY: '' };
    const text = `bindings: { ${key}, user: { value: ['@optional(key)'], scope: singleton } }`;
    const container = await app.open(text, { variables });
    expect(container.get('user')).toEqual([undefined]);
    variables.KEY = 'k';
    expect(await container.reload()).toMatchObject({ added: ['key'], changed: ['user'] });
    expect(container.get('user')).toEqual([1]);
  });

  test.each([['explain', 'key'], ['list'], ['graph']])('%s shows it', async (...command) => {
    const { stdout } = await app.cli([...command, '--config', app.config(`bindings: { ${key} }`)]);
    expect(stdout).toMatch(/when +.+KEY/);
  });
});
