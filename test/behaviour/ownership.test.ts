import { expect, test } from '@jest/globals';
import { describeBoth } from '../support/behaviour.js';
import { failure } from '../support/project.js';
import { editable, tracked } from '../support/tracked.js';

const config = `
defaults: { scope: scoped }
bindings:
  request: { input: true }
  fresh: { class: ./parts#Resource, args: [fresh], scope: transient, tags: [some] }
  client: { class: ./more#Client, args: [client], scope: singleton, dispose: close }
  subscription: { factory: '@client#subscribe', scope: singleton, dispose: unsubscribe }
  twin: { factory: ./parts#identity, args: ['@client'], scope: singleton, dispose: close }
  listener: { factory: '@client#subscribe', dispose: unsubscribe }
  input: { factory: ./parts#identity, args: ['@request'] }
  slowInput: { factory: ./more#slowly, args: ['@request'] }
  transient: { factory: ./parts#identity, args: ['@fresh'] }
  deep: { factory: ./more#first, args: [{ within: ['@fresh'] }] }
  member: { factory: ./more#first, args: [{ within: '@all(some)' }] }
  late: { factory: ./more#call, args: ['@later(fresh)'] }
  receiver: { factory: '@fresh#valueOf' }
  imported: { factory: ./parts#identity, args: ['@import(./more#shared)'] }
  made: { factory: '@request#child', args: [made], dispose: close }
`;

const more = `
import { Part, Resource, world } from './parts.js';
export class Client extends Part {
  subscribe() { return this; }
  unsubscribe() { world.log.push('closed subscription'); }
}
export const shared = new Resource('shared');
export const slowly = async (it) => (await null, it);
export const first = ({ within }) => within[0];
export const call = (get) => get();`;

describeBoth('who disposes an object', { 'castlist.yaml': config, 'more.js': more }, (it) => {
  async function closedAfter(...tokens) {
    const scope = it.container.createScope({ request: new it.Resource('request') });
    for (const token of tokens) await scope.getAsync(token);
    await it.container.dispose();
    return it.world.did('closed');
  }

  test.each(['input', 'slowInput', 'transient', 'deep', 'member', 'late', 'receiver', 'imported'])(
    'not a factory that was handed it: %s',
    async (token) => {
      expect(await closedAfter(token)).toEqual([]);
    },
  );

  test('a factory that made it from what it was handed', async () => {
    expect(await closedAfter('made')).toEqual(['made']);
  });

  test('every dispose that is named is called, dependants first', async () => {
    expect(await closedAfter('subscription', 'listener')).toEqual(['subscription', 'subscription', 'client']);
  });

  test("one that is also its maker's is called once", async () => {
    expect(await closedAfter('twin', 'subscription')).toEqual(['subscription', 'client']);
  });

  test('a dispose from within a constructor still takes that object in', async () => {
    let disposal;
    it.world.onStep = (verb) => void (verb === 'new' && (disposal = it.container.dispose()));
    it.container.get('client');
    await disposal;
    expect(it.world.did('closed')).toEqual(['client']);
  });
});

test('an override is left open, however a factory came by it', async () => {
  const { Part, single } = tracked();
  const db = new Part('fake');
  const { container } = await editable(
    {
      db: single('db'),
      api: single('api', '@db'),
      given: { factory: (it) => it, args: ['@db'], scope: 'scoped' },
      found: { factory: (api) => api.needs[0], args: ['@api'], scope: 'scoped' },
    },
    { overrides: { db } },
  );
  const scope = container.createScope();
  expect([scope.get('given'), scope.get('found')]).toEqual([db, db]);
  await container.dispose();
  expect(db.closed).toBe(0);
});

test('a reload calls the dispose of a binding that only passed an object on', async () => {
  const { single, log } = tracked();
  const subscribe = (client) => Object.assign(client, { unsubscribe: () => log.push('unsubscribed') });
  const { container, edit } = await editable({
    client: single('client'),
    subscription: { factory: subscribe, args: ['@client'], scope: 'singleton', dispose: 'unsubscribe' },
  });
  await container.start();
  await edit({ subscription: undefined });
  expect(log).toEqual(['+client', 'unsubscribed']);
});

test('a scope that was refused does not keep its wiring alive', async () => {
  const { single, log } = tracked();
  const { container, edit } = await editable({ db: single('db') });
  await container.start();
  await failure(() => container.createScope({ typo: 1 }));
  await edit({ db: single('db2') });
  expect(log).toEqual(['+db', '+db2', '-db']);
});
