// `stop`, `@inScope` and `@current` in each format, and in each tool that reads a config.
import { expect, test } from '@jest/globals';
import { check } from 'castlist';
import { application } from '../support/behaviour.js';
import { failure } from '../support/project.js';
import { expectations, outcome, typedProject } from '../support/typed.js';

const bindings = {
  message: { input: true },
  consumer: {
    class: './parts#Part',
    args: ['consumer', '@inScope(message)', '@current(message)'],
    scope: 'singleton',
    stop: 'drain',
  },
};

const app = application({
  'castlist.json': { bindings },
  'castlist.quiet.json': { bindings: { consumer: { stop: 'close' } } },
  'other.yaml': `bindings:
    message: { input: true }
    consumer: { class: ./parts#Part, args: [consumer, '@inScope(message)', '@current(message)'], scope: singleton, stop: drain }`,
  'other.properties': `message.input = true
    consumer = ./parts#Part
    consumer.args[0] = consumer
    consumer.args[1] = @inScope(message)
    consumer.args[2] = @current(message)
    consumer.scope = singleton
    consumer.stop = drain`,
  'tokens.properties': 'bus.stop = ./parts#Holder\ntram.stop = parts.Holder\ntaxi.stop = Stand',
  'words.properties': `castlist.defaults.scope = singleton
    bus.stop = shelter
    tram.stop.scope = transient
    tram.stop = kiosk
    taxi = ./parts#Holder
    taxi.scope = transient
    taxi.stop = events
    server = ./parts#Part
    server.args[0] = server
    server.scope = singleton
    server.stop = drain
    queue = ./parts#Part
    queue.args[0] = queue
    queue.stop = close`,
  'both.properties': 'bus.stop = shelter\nbus = ./parts#Holder\nbus.scope = singleton',
  'shelter.js': 'export default class Shelter {}',
  'index.js': 'export class kiosk {}',
  'close.js': 'export const close = () => {};',
  'Stand.js': 'export default class Stand {}',
  'scoped.yaml': 'bindings:\n  tx: { class: ./parts#Part, scope: scoped, stop: drain }\n  n: { value: 1, stop: drain }',
});

test.each([
  ['castlist.json', 'base', ['consumer']],
  ['other.yaml', 'base', ['consumer']],
  ['other.properties', 'base', ['consumer']],
  ['castlist.json', 'quiet', []],
])('%s in %s', async (config, env, drained) => {
  const { world } = await import(app.path('parts.js'));
  world.reset();
  const container = await app.container({ config, env });
  const [run, current] = container.get('consumer').needs;
  expect(await run({ message: 'hello' }, () => current())).toBe('hello');
  await container.dispose();
  expect(world.did('drained')).toEqual(drained);
});

test('a properties line that ends in .stop and names a class binds a token', async () => {
  const container = await app.container({ config: 'tokens.properties' });
  const classes = ['bus.stop', 'tram.stop', 'taxi.stop'].map((token) => container.get(token).constructor.name);
  expect(classes).toEqual(['Holder', 'Holder', 'Stand']);
});

test('so does a lower-case word, if it names a class and not just a function or nothing', async () => {
  const { world } = await import(app.path('parts.js'));
  world.reset();
  const container = await app.container({ config: 'words.properties' });
  expect(['bus.stop', 'tram.stop'].map((it) => container.get(it).constructor.name)).toEqual(['Shelter', 'kiosk']);
  expect([container.has('bus'), container.get('tram.stop') === container.get('tram.stop')]).toEqual([false, false]);
  expect(container.get('taxi.stop').constructor.name).toBe('EventEmitter');
  await container.start();
  await container.dispose();
  expect([world.did('drained'), world.did('closed')]).toEqual([['server'], ['queue']]);
});

test('check notes such a line if it could also have set the key', async () => {
  expect(await check({ config: app.path('both.properties') })).toMatchObject({
    problems: [],
    notes: [{ line: 1, message: expect.stringContaining('binds the token "bus.stop"') }],
  });
});

test('a stop line that can be neither says what is wrong with each reading', async () => {
  app.write({ 'call.properties': 'bus = ./parts#Holder\nbus.stop = drain()' });
  expect((await check({ config: app.path('call.properties') })).problems).toMatchObject([
    { message: 'stop must be the name of a method', hint: expect.stringContaining('is not the name of a class') },
  ]);
});

test('stop is refused on anything but a singleton that castlist builds', async () => {
  expect((await failure(app.container({ config: 'scoped.yaml' }))).problems).toMatchObject([
    { code: 'invalid-value', line: 2, message: expect.stringContaining('only a singleton is stopped') },
    { code: 'invalid-value', line: 3, message: expect.stringContaining('does not build it') },
  ]);
});

test('explain, diff and graph show them', async () => {
  const commands = [
    ['explain', 'consumer'],
    ['diff', 'base', 'quiet'],
    ['graph', '--format', 'mermaid'],
  ];
  const [explained, diff, graph] = await Promise.all(commands.map((args) => app.cli(args)));
  expect(explained.stdout).toMatch(/stop +drain[^]*\[inScope\][^]*\[current\]/);
  expect(diff.stdout).toMatch(/stop.*drain -> close/);
  expect(graph.stdout).toMatch(/-\.->\|"inScope"\|[^]*-\.->\|"current"\|/);
});

test('check --types proves them, and the compiled module compiles', async () => {
  const right = `
defaults: { scope: singleton }
bindings:
  job: { class: ./jobs#Job, scope: scoped }
  rock: { class: ./jobs#Rock, scope: scoped }
  consumer: { class: ./jobs#Consumer, args: ['@inScope(job)', '@current(job)'], stop: drain }
  plain: { class: ./jobs#Plain, args: ['@inScope(job)'] }`;
  const wrong = `${right}
  a: { class: ./jobs#Consumer, args: ['@inScope(rock)', '@current(job)'] } # Rock
  b: { class: ./jobs#Consumer, args: ['@inScope(job)', '@current(rock)'] } # Rock
  c: { class: ./jobs#Plain, args: ['@inScope(job)'], stop: drian } # stop method drian`;
  const typed = typedProject({
    'castlist.yaml': right,
    'wrong.yaml': wrong,
    'jobs.ts': `import type { Current, InScope } from 'castlist/runtime';
      export class Job { id = 1; }
      export class Rock { weight = 1; }
      export class Consumer {
        constructor(readonly run: InScope<Job>, readonly job: Current<Job>) {}
        drain(): Promise<number> { return this.run({}, async ({ id }) => id); }
      }
      export class Plain { constructor(readonly run: (inputs: {}, use: (job: Job) => Promise<void>) => Promise<void>) {} }`,
  });
  expect(outcome(await typed.check('--types', '--config', 'wrong.yaml'))).toEqual(expectations(wrong));
  expect(await typed.cli(['compile', '--out', 'wiring.ts'])).toMatchObject({ status: 0 });
  expect(await typed.tsc()).toMatchObject({ status: 0, stdout: '' });
});
