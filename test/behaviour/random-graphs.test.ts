import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { describeBoth } from '../support/behaviour.js';
import { sample } from '../support/matrix.js';
import { CASES, randomConfig, SIZE } from '../support/random-graph.js';

const SCOPES = 3;
const exactly = (item, length) => fc.array(item, { minLength: length, maxLength: length });

const scenarios = fc.record({
  cases: exactly(fc.nat(CASES - 1), SIZE),
  actions: fc.array(
    fc.record({
      verb: fc.constantFrom(...Array(6).fill('getAsync'), 'get', 'get', 'later', 'later', 'dispose'),
      scope: fc.nat(SCOPES - 1),
      pick: fc.nat(SIZE - 1),
      pause: fc.nat(40),
    }),
    { minLength: 8, maxLength: 40, size: 'max' },
  ),
  start: fc.boolean(),
  /** The steps, counted from the first, that throw. */
  faults: fc.array(fc.nat(120), { maxLength: 8 }),
  /** How long each asynchronous step takes. */
  delays: exactly(fc.nat(30), 17),
});

async function pause(ticks) {
  while (ticks--) await undefined;
}

/** Plays a scenario, and gives every part that was constructed, what each scope got, and whatever was out of order. */
async function play({ open, world }, lifetimeOf, { cases, actions, start, faults, delays }) {
  world.reset();
  const container = await open(Object.fromEntries(cases.map((number, index) => [`n${index}`, `case${number}`])));
  const [parts, got, wrong, waits] = [[], [], [], []];
  const owned = (part) => lifetimeOf(part) !== 'transient';
  /** The owned parts that a part uses, directly or through transients. */
  const used = (part) => part.uses.flatMap((it) => (owned(it) ? it : used(it)));

  let steps = 0;
  world.onStep = (verb, part) => {
    if (verb === 'new') {
      parts.push(Object.assign(part, { uses: part.needs.flat().filter((it) => it?.needs), closes: 0 }));
      if (part.uses.some((it) => it.busy || it.failed || it.closes)) wrong.push(`${part.name} was given an unfit part`);
    } else if (verb === 'close') {
      part.closes++;
      const user = parts.find((it) => owned(it) && !it.failed && !it.over && used(it).includes(part));
      if (user) wrong.push(`${part.name} was disposed before ${user.name}`);
    }
    part.busy = verb === 'init';
    part.over = verb === 'closed';
    if (faults.includes(steps++)) {
      Object.assign(part, verb.startsWith('close') ? { over: true } : { failed: true });
      throw new Error('injected');
    }
    return pause(delays[steps % delays.length]);
  };

  const attempt = async (work) => {
    try {
      await work();
    } catch (error) {
      const expected = ({ code, cause }) => cause?.message === 'injected' || /needs-async|disposed/.test(code);
      if (!error.problems?.every(expected)) wrong.push(error.message);
    }
  };
  const receive = (request, part) => {
    if (part.busy || part.failed) wrong.push(`${part.name} was handed out half built`);
    got.push({ request, part });
    return part;
  };

  if (start) await attempt(() => container.start());
  const cleared = parts.filter((part) => part.closes);
  const scopes = Array.from({ length: SCOPES }, (_, request) => container.createScope({ request }));
  const closing = new Set();
  for (const { verb, scope, pick, pause: ticks } of actions) {
    const run = {
      get: () => receive(scope, scopes[scope].get(`n${pick}`)),
      getAsync: async () => receive(scope, await scopes[scope].getAsync(`n${pick}`)),
      dispose: () => pick % 2 && closing.add(scope) && scopes[scope].dispose(),
      later() {
        // While a scope closes, @later goes on working for its disposers, who take what they find.
        if (closing.has(scope)) return;
        for (const { part } of got.filter((it) => it.request === scope)) {
          for (const later of part.needs.filter((it) => typeof it === 'function'))
            part.uses.push(receive(scope, later()));
        }
      },
    };
    waits.push(attempt(run[verb]));
    await pause(ticks);
  }
  await attempt(() => container.dispose());
  await Promise.all(waits);
  return { parts, cleared, got, wrong };
}

for (const seed of sample([1, 2, 3])) {
  const config = randomConfig(seed);
  const lifetimeOf = ({ name }) => config.bindings[name.split('-')[0]].scope;
  const requestsOf = (part) => [...part.needs.filter((it) => typeof it === 'number'), ...part.uses.flatMap(requestsOf)];
  const variables = Object.fromEntries(Object.keys(config.bindings).map((token) => [token, 'case0']));

  const define = (it) =>
    test('one instance each, nothing crosses scopes, and all is disposed once, dependants first', async () => {
      const seen = { disposed: 0, failed: 0 };
      const property = fc.asyncProperty(scenarios, async (scenario) => {
        const { parts, cleared, got, wrong } = await play(it, lifetimeOf, scenario);
        const kept = parts.filter((part) => !part.failed && lifetimeOf(part) !== 'transient');

        const homes = kept
          .filter((part) => !cleared.includes(part))
          .map((part) => `${part.name} ${requestsOf(part)[0]}`);
        expect(homes).toEqual([...new Set(homes)]);
        expect(got.filter(({ request, part }) => requestsOf(part).some((other) => other !== request))).toEqual([]);
        expect(parts.filter((part) => part.closes !== Number(kept.includes(part)))).toEqual([]);
        expect(wrong).toEqual([]);
        seen.disposed += kept.length;
        seen.failed += parts.filter((part) => part.failed).length;
      });
      await fc.assert(property, { seed, numRuns: Number(process.env.RANDOM_GRAPHS ?? 60), endOnFailure: true });
      expect(Math.min(seen.disposed, seen.failed)).toBeGreaterThan(20);
    });
  describeBoth(`random graphs ${seed}`, { 'castlist.json': config }, define, variables);
}
