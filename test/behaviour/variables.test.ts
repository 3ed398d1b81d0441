import { inspect } from 'node:util';
import { expect, test } from '@jest/globals';
import { describeBoth } from '../support/behaviour.js';
import { failure } from '../support/project.js';

const config = `
bindings:
  settings:
    value:
      url: \${URL}
      text: 'at \${HOST:-home}:\${int:PORT:-80} for $\${HOST}'
      port: \${int:PORT:-80}
      ratio: \${number:RATIO:-0.5}
      debug: \${bool:DEBUG:-false}
      extra: \${json:EXTRA:-{}}
  key: { select: '\${KEYS:-none}', cases: { none: { value: none }, file: { value: '\${file:KEY_FILE}' } } }
  db: { class: ./parts#Resource, args: [db, '@settings'], scope: singleton, init: init }
  lock: { select: '\${LOCK:-off}', cases: { 'off': { value: none }, 'on': { alias: redis } } }
  redis: { class: ./parts#Holder, args: ['\${REDIS_URL}', '@redisMode'], lazy: true }
  redisMode: { select: '\${REDIS_MODE}', cases: { single: { value: 1 } }, lazy: true }
  find: { value: '@lookup(anything)' }
`;

const URL = 'postgres://ann:hunter2@db.example/app';
const shown = (value) => inspect(value, { depth: Infinity, showHidden: true });

describeBoth(
  'variables',
  { 'castlist.yaml': config, 'key.txt': 'line one\nline two\n' },
  (it) => {
    const settings = async (variables) => (await it.open(variables)).get('settings');

    test('defaults serve what is unset or empty', async () => {
      const text = 'at home:80 for ${HOST}';
      expect(await settings({ PORT: '' })).toEqual({ url: URL, text, port: 80, ratio: 0.5, debug: false, extra: {} });
    });

    test('types are converted', async () => {
      const variables = { PORT: '8080', RATIO: '1e3', DEBUG: 'true', EXTRA: '{"a":[1]}' };
      expect(await settings(variables)).toMatchObject({ port: 8080, ratio: 1000, debug: true, extra: { a: [1] } });
      const container = await it.open({ KEYS: 'file', KEY_FILE: it.app.path('key.txt') });
      expect(container.get('key')).toBe('line one\nline two');
    });

    test.each(['@db', '${HOST}', '$${HOST}', '@@'])('the text %s is data', async (text) => {
      expect(await settings({ URL: text, EXTRA: JSON.stringify([text]) })).toMatchObject({ url: text, extra: [text] });
    });

    test('all that are unset or invalid are reported together, without their values', async () => {
      const variables = { PORT: '80hunter2', RATIO: '0x10', DEBUG: 'hunter2', EXTRA: '{hunter2', URL: undefined };
      const error = await failure(it.open({ ...variables, KEYS: 'file', KEY_FILE: it.app.path('hunter2') }));
      const codes = error.problems.map(({ code }) => code).sort();
      expect(codes).toEqual([...Array(5).fill('variable-invalid'), 'variable-unset']);
      expect(shown(error)).not.toContain('hunter2');
    });

    test.each([
      ['an error', () => new Error(`cannot reach ${URL}`)],
      ['just the password', () => new Error('the password hunter2 is wrong')],
      ['a text', () => `cannot reach ${URL}`],
      ['a plain object', () => ({ url: URL })],
      ['fields', () => Object.assign(new Error('refused'), { input: URL, config: { hosts: [URL] } })],
      ['inner errors', () => new AggregateError([new Error(URL)], 'all failed', { cause: new Error(URL) })],
      ['a map and a set', () => Object.assign(new Error('refused'), { all: new Map([[URL, new Set([URL])]]) })],
      ['a DOMException', () => new DOMException(`cannot reach ${URL}`, 'NetworkError')],
      ['a frozen error', () => Object.freeze(new Error(URL))],
      ['a part of a JSON value', () => new Error('bad key opensesame')],
    ])('a service that fails with %s gives no value away', async (_, thrown) => {
      const container = await it.open({ EXTRA: '{"keys":["opensesame"]}' });
      it.world.fail('init db', thrown());
      const failed = await failure(container.getAsync('db'));
      it.world.mend('init db');
      it.world.fail('close db', thrown());
      await container.start();
      const errors = [failed, await failure(container.dispose())];
      expect(shown(errors) + JSON.stringify(errors)).not.toMatch(/hunter2|opensesame/);
    });

    test('a value gives way to its name in an error, and stays in the data that the error points to', async () => {
      const options = { url: URL };
      it.world.fail('init db', Object.assign(new Error(`cannot reach ${URL}`), { options }));
      expect((await failure(it.container.start())).message).toContain('cannot reach ${URL}');
      expect(options.url).toBe(URL);
    });

    test("a getter that throws, within a disposer's error, stops nothing", async () => {
      const data = Object.defineProperty({ url: URL }, 'broken', { enumerable: true, get: () => data.no.such });
      it.world.fail('close db', Object.assign(new Error('refused'), { data }));
      await it.container.start();
      const error = await failure(it.container.dispose());
      expect([error.code, error.cause.data.url]).toEqual(['dispose-failed', '${URL}']);
    });

    test('a service that looks like an error is not written to', async () => {
      const service = { stack: 'eu', token: URL };
      it.world.fail('init db', Object.assign(new Error('refused'), { service }));
      expect(shown(await failure(it.container.start()))).not.toContain('hunter2');
      expect(service).toEqual({ stack: 'eu', token: URL });
    });

    test.each([
      ['amqp://u:hunter2@h/?n=a@b', () => new Error('hunter2 is wrong')],
      ['amqp://u:hunter2%21@h', () => new Error('hunter2! is wrong')],
      ['host=db password=hunter2', () => new Error('hunter2 is wrong')],
      ['hunter2-and-a-great-deal-more-than-node-quotes', (key) => Buffer.alloc(key)],
      ['hunter2-and-a-great-deal-more-than-v8-quotes', (key) => JSON.parse(key)],
      ['hunter2\nhunter2', (key) => new Error(JSON.stringify({ key }))],
    ])('%j is hidden where only a part or another form of it is quoted', async (value, thrower) => {
      const container = await it.open({ URL: value });
      it.world.onStep = () => {
        throw thrower(value);
      };
      const error = await failure(container.start());
      expect(shown(error)).not.toContain('hunter2');
      expect(error.message).toContain('${URL}');
    });

    test('each use of a json variable gets a copy', async () => {
      const container = await it.open({ EXTRA: '{"roles":["ann"]}' });
      container.get('settings').extra.roles.push('bob');
      expect(container.get('settings').extra).toEqual({ roles: ['ann'] });
    });

    test.each([
      { RATIO: '1234567890123456789' },
      { EXTRA: '{"id":1234567890123456789}' },
      { EXTRA: '[1e999]' },
      { URL: new Map() },
      { URL: {} },
    ])('%p is refused, and not rounded or turned into other text', async (variables) => {
      expect((await failure(it.open(variables))).code).toBe('variable-invalid');
    });

    test("a Worker's env may hold numbers, and JSON that is parsed already", async () => {
      expect(await settings({ PORT: 8080, EXTRA: { id: '1234567890123456789' } })).toMatchObject({
        port: 8080,
        extra: { id: '1234567890123456789' },
      });
    });

    test.each([{ LOCK: 'on ' }, { PORT: '80\r' }])('a space around %j is pointed out', async (variables) => {
      expect((await failure(it.open(variables))).problems).toMatchObject([{ hint: expect.stringContaining('space') }]);
    });

    test('a lazy binding that only an unselected case needs asks for its variables when it is asked for', async () => {
      await it.container.start();
      expect((await failure(it.container.getAsync('redis'))).message).toMatch(/variable-unset.*REDIS_URL/);
      expect((await failure(() => it.container.get('redisMode'))).message).toMatch(/variable-unset.*REDIS_MODE/);
      expect((await failure(it.open({ LOCK: 'on' }))).problems).toHaveLength(2);
    });

    test('an error that quotes no value is the cause itself', async () => {
      const cause = Object.defineProperty(new Error('refused'), 'details', { get: () => ({ tries: NaN }) });
      it.world.fail('init db', cause);
      expect((await failure(it.container.start())).cause).toBe(cause);
    });

    test('a value that is passed to @lookup is not shown', async () => {
      expect(shown(await failure(() => it.container.get('find')(URL)))).not.toContain('hunter2');
    });

    test('inspecting a container or a scope shows no value', async () => {
      await it.container.start();
      const scope = it.container.createScope();
      expect(shown([it.container, scope]) + JSON.stringify([it.container, scope])).not.toContain('hunter2');
    });
  },
  { URL },
);
