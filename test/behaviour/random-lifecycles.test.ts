// Starts, scopes, reloads and disposals overlap at random, while steps throw, finish late or never finish.
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { describeBoth, settle } from '../support/behaviour.js';
import { sample } from '../support/matrix.js';
import { CASES, randomConfig, SIZE } from '../support/random-graph.js';

const VERBS = [
  'getAsync',
  'getAsync',
  'getAsync',
  'get',
  'get',
  'start',
  'start',
  'reload',
  'close',
  'sleep',
  'dispose',
];
const LIMIT = { timeout: 2 };

const scenarios = fc.record({
  cases: fc.array(fc.nat(CASES - 1), { minLength: SIZE, maxLength: SIZE }),
  actions: fc.array(fc.record({ verb: fc.constantFrom(...VERBS), pick: fc.nat(SIZE * CASES), pause: fc.nat(30) }), {
    minLength: 10,
    maxLength: 30,
    size: 'max',
  }),
  /** The steps, counted from the first, that throw, and those that are stuck until the scenario is over. */
  faults: fc.array(fc.nat(90), { maxLength: 3 }),
  stuck: fc.array(fc.nat(90), { maxLength: 8, size: 'max' }),
});

async function pause(ticks) {
  while (ticks--) await undefined;
}

async function play({ app, open, way, world, Resource }, { cases, actions, faults, stuck }) {
  world.reset();
  const variables = Object.fromEntries(cases.map((number, index) => [`n${index}`, `case${number}`]));
  const container = await (way === 'live' ? app.container({ variables }) : open(variables));
  const [parts, wrong, waits, releases, codes] = [[], [], [], [], new Set()];
  const requests = [];
  const openScope = () => {
    const request = Object.assign(new Resource('request'), { closes: 0 });
    requests.push(request);
    return container.createScope({ request });
  };

  let steps = 0;
  world.onStep = (verb, part) => {
    if (part.name === 'request' && verb === 'new') return undefined;
    if (verb === 'new') {
      parts.push(Object.assign(part, { closes: 0 }));
      if (part.needs.flat().some((it) => it?.closes)) wrong.push(`${part.name} was built on a closed part`);
    }
    if (verb === 'close') part.closes++;
    if (faults.includes(steps++)) {
      part.failed = !verb.startsWith('close');
      throw new Error('injected');
    }
    const waits = verb === 'init' || verb === 'close';
    return waits && stuck.includes(steps) ? new Promise((release) => releases.push(release)) : pause(steps % 7);
  };

  const attempt = async (work) => {
    try {
      await work();
    } catch (error) {
      for (const { code, cause, message } of error.problems ?? [error]) {
        codes.add(code);
        if (cause?.message !== 'injected' && !/^(needs-async|disposed|timeout)$/.test(code)) wrong.push(message);
      }
    }
  };
  const receive = (part) => part.closes && wrong.push(`${part.name} was handed out closed`);

  const scopes = [openScope(), openScope()];
  for (const { verb, pick, pause: ticks } of actions) {
    const [token, index] = [`n${pick % SIZE}`, pick % scopes.length];
    const run = {
      get: () => receive(scopes[index].get(token)),
      getAsync: () => scopes[index].getAsync(token).then(receive),
      start: () => container.start(LIMIT),
      reload: () => Object.assign(variables, { [token]: `case${pick % CASES}` }) && container.reload?.(),
      close: () => scopes.splice(index, 1, openScope())[0].dispose(LIMIT),
      dispose: () => pick % 4 === 0 && container.dispose(LIMIT),
      sleep: () => {},
    };
    waits.push(attempt(run[verb]));
    await (verb === 'sleep' ? new Promise((resolve) => setTimeout(resolve, pick % 5)) : pause(ticks));
  }
  await attempt(() => container.dispose(LIMIT));
  await Promise.all(waits);
  for (await settle(); releases.length; await settle()) releases.splice(0).forEach((release) => release());
  return { parts, requests, wrong, codes };
}

for (const seed of sample([4, 5])) {
  const config = randomConfig(seed, { passing: true });
  const isKept = ({ name, failed }) => !failed && config.bindings[name.split('-')[0]].scope !== 'transient';
  const variables = Object.fromEntries(Object.keys(config.bindings).map((token) => [token, 'case0']));

  const define = (it) =>
    test('nothing closed is handed out, each disposer runs once, and nothing borrowed is disposed', async () => {
      const seen = new Set();
      const property = fc.asyncProperty(scenarios, async (scenario) => {
        const { parts, requests, wrong, codes } = await play(it, scenario);
        expect(wrong).toEqual([]);
        const miscounted = parts.filter((part) => part.closes !== Number(isKept(part)));
        expect(miscounted.map(({ name, closes }) => `${name} was closed ${closes} times`)).toEqual([]);
        expect(requests.filter(({ closes }) => closes)).toEqual([]);
        codes.forEach((code) => seen.add(code));
      });
      await fc.assert(property, { seed, numRuns: Number(process.env.RANDOM_GRAPHS ?? 25), endOnFailure: true });
      expect([...seen]).toEqual(expect.arrayContaining(['timeout', 'build-failed', 'disposed', 'needs-async']));
    });
  describeBoth(`random lifecycles ${seed}`, { 'castlist.json': config }, define, variables);
}
