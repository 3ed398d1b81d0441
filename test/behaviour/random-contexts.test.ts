// Several requests, each in an async context of its own, get services of a random graph at once.
import { AsyncLocalStorage } from 'node:async_hooks';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { describeBoth } from '../support/behaviour.js';
import { formatOneContainer } from '../support/format-1.js';
import { sample } from '../support/matrix.js';
import { CASES, randomConfig, SIZE } from '../support/random-graph.js';

const REQUESTS = 4;
const storage = new AsyncLocalStorage();

const scenarios = fc.record({
  cases: fc.array(fc.nat(CASES - 1), { minLength: SIZE, maxLength: SIZE }),
  actions: fc.array(
    fc.record({
      verb: fc.constantFrom(...Array(12).fill('getAsync'), 'get', 'get', 'start', 'dispose', 'dispose', 'reload'),
      request: fc.nat(REQUESTS - 1),
      pick: fc.nat(SIZE * CASES),
      pause: fc.nat(8),
    }),
    { minLength: 12, maxLength: 30, size: 'max' },
  ),
});

async function pause(ticks) {
  while (ticks--) await undefined;
}

/** Plays a scenario. Each part that is built records the context of each of its steps. */
async function play(world, open, { cases, actions }) {
  world.reset();
  const variables = Object.fromEntries(cases.map((number, index) => [`n${index}`, `case${number}`]));
  const container = await open(variables);
  const [parts, delivered, waits] = [[], [], []];
  world.onStep = (verb, part) => {
    if (verb === 'new') parts.push(Object.assign(part, { steps: [] }));
    part.steps.push({ verb, context: storage.getStore() });
    return pause((world.log.length * 7) % 23);
  };

  const scopes = Array.from({ length: REQUESTS }, (_, request) => container.createScope({ request }));
  for (const { verb, request, pick, pause: ticks } of actions) {
    const token = `n${pick % SIZE}`;
    const run = {
      get: () => delivered.push({ request, part: scopes[request].get(token) }),
      getAsync: async () => delivered.push({ request, part: await scopes[request].getAsync(token) }),
      start: () => container.start(),
      dispose: () => scopes.splice(request, 1, container.createScope({ request }))[0].dispose(),
      reload: () => Object.assign(variables, { [token]: `case${pick % CASES}` }) && container.reload?.(),
    };
    const refusal = (error) => expect(error.code).toMatch(/needs-async|disposed/);
    const done = storage.run(request, async () => run[verb]()).catch(refusal);
    waits.push(done);
    // A reload reads files, which takes longer than all the other actions together.
    await (verb === 'reload' ? done : pause(ticks));
  }
  await storage.run('shutdown', () => container.dispose());
  await Promise.all(waits);
  return { parts, delivered };
}

for (const seed of sample([6, 7, 8])) {
  const config = randomConfig(seed, { everyStep: true });
  const isShared = ({ name }) => config.bindings[name.split('-')[0]].scope === 'singleton';
  /** A part, and the scoped and transient parts that it was built from. */
  const ownParts = (part) => (part?.steps && !isShared(part) ? [part, ...part.needs.flat().flatMap(ownParts)] : []);

  async function check(world, open, verbs) {
    const seen = new Set();
    const property = fc.asyncProperty(scenarios, async (scenario) => {
      const { parts, delivered } = await play(world, open, scenario);
      const givenRequest = parts.map((part) => ({ part, request: part.needs.find((it) => typeof it === 'number') }));
      const steps = [...delivered, ...givenRequest.filter(({ request }) => request !== undefined)].flatMap(
        ({ part, request }) =>
          ownParts(part).flatMap(({ name, steps }) => steps.map((it) => ({ name, request, ...it }))),
      );
      expect(steps.filter(({ context, request }) => context !== request)).toEqual([]);
      for (const { verb } of steps) seen.add(verb);
    });
    await fc.assert(property, { seed, numRuns: Number(process.env.RANDOM_GRAPHS ?? 30), endOnFailure: true });
    expect([...seen]).toEqual(expect.arrayContaining(['new', 'label', 'init', 'close', ...verbs]));
  }

  const define = (it) => {
    const title = 'each step of a scoped or transient object runs in the context of its own request';
    // A live container reads the object of variables again at each reload.
    const open = (variables) => (it.way === 'live' ? it.app.container({ variables }) : it.open(variables));
    test(title, () => check(it.world, open, ['configure']));
    if (it.way !== 'compiled') return;
    test('so it does in format 1', () => check(it.world, (variables) => formatOneContainer(config, variables, it), []));
  };
  const variables = Object.fromEntries(Object.keys(config.bindings).map((token) => [token, 'case0']));
  describeBoth(`random async contexts ${seed}`, { 'castlist.json': config }, define, variables);
}
