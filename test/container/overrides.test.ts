import { expect, jest, test } from '@jest/globals';
import { token } from 'castlist';
import { application } from '../support/behaviour.js';
import { failure } from '../support/project.js';

const app = application({
  'castlist.yaml': `
bindings:
  db: { class: ./missing#Db, args: ['\${DATABASE_URL}', '@unbound'], scope: singleton, init: open, dispose: end, tags: [store] }
  mailer: { select: '\${MAILER}', cases: { smtp: ./missing#Smtp }, lazy: true }
  user: { class: ./parts#Holder, args: ['@db', '@mailer'], scope: singleton }
  logged: { class: ./parts#Part, wrap: [./parts#Holder] }
  request: { input: true }
  session: { class: ./parts#Holder, args: ['@request'], scope: scoped }
`,
  'castlist.tagged.yaml': 'bindings: { request: { tags: [context] } }',
});

const open = (overrides, options?) => app.container({ overrides: { db: {}, mailer: {}, ...overrides }, ...options });

test('an override takes the place of a source, which is not loaded and asks for nothing', async () => {
  const [db, mailer] = [{}, () => 'sent'];
  const { args } = (await open({ [token('db')]: db, mailer })).get<{ args }>('user');
  expect(args[0]).toBe(db);
  expect(args[1]).toBe(mailer);
});

test.each([['@user'], ['${HOME}'], [['@user']], [undefined], [null], [0], [Promise.resolve(1)]])(
  '%p is given as it is',
  async (db) => {
    const container = await open({ db });
    await container.start();
    expect(container.get('db')).toBe(db);
    expect(container.get<{ args }>('user').args[0]).toBe(db);
  },
);

test('it is neither initialised, nor disposed, nor awaited', async () => {
  const call = jest.fn();
  const db = { open: call, end: call, then: call, [Symbol.asyncDispose]: call };
  const container = await open({ db });
  await container.start();
  expect((await container.getAsync('db')) === db).toBe(true);
  await container.dispose();
  expect(call).not.toHaveBeenCalled();
});

test('the tags and wrappers of its token stay', async () => {
  const container = await open({ db: 'fake', logged: 'quiet' });
  expect(container.getAll('store')).toEqual(['fake']);
  expect(container.get<{ args }>('logged').args).toEqual(['quiet']);
});

test.each([undefined, 'tagged'])(
  'an overridden input wins, and createScope still takes it (overlay: %s)',
  async (env) => {
    const container = await open({ request: 'fixed' }, { env });
    expect(container.createScope({ request: 'real' }).get<{ args }>('session').args).toEqual(['fixed']);
  },
);

test('an unknown token is a problem, with the nearest', async () => {
  const { problems } = await failure(open({ mailr: {} }));
  expect(problems).toMatchObject([{ code: 'unknown-token', token: 'mailr', hint: expect.stringContaining('mailer') }]);
});

test('Symbol.for names a token here too', async () => {
  expect((await open({ [Symbol.for('session')]: 'fake' })).get('session')).toBe('fake');
});

test.each([[new Map([['db', 1]])], [['db']], ['db'], [{ [Symbol('db')]: 1 }]])(
  '%p is refused, not ignored',
  async (overrides) => {
    expect((await failure(app.container({ overrides }))).code).toBe('invalid-value');
  },
);
