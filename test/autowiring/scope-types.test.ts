import { expect, test } from '@jest/globals';
import { autowired } from '../support/autowired.js';

const app = autowired({
  'jobs.ts': `
    import type { Current, InScope } from 'castlist';
    import type * as runtime from 'castlist/runtime';
    export interface Message { id: number }
    export interface Missing { id: number }
    export class Worker { constructor(readonly message: Message) {} }
    type RunJob = runtime.InScope<Worker, { message: Message }>;
    export class Consumer { constructor(readonly run: InScope<Worker>, readonly aliased: RunJob) {} }
    export class Log { constructor(readonly message: Current<Message>, readonly missing?: Current<Missing>) {} }
    export class Lost { constructor(readonly run: InScope<Missing>) {} }`,
  'own.ts': `
    import type { Worker } from './jobs.js';
    type Current<T> = () => T;
    export class Own { constructor(readonly worker: Current<Worker>) {} }`,
});

const config = (more = '') => `
defaults: { autowire: true, scope: singleton }
bindings:
  message: { input: true, implements: ./jobs#Message }
  worker: { class: ./jobs#Worker, scope: scoped }
  consumer: ./jobs#Consumer
  log: ./jobs#Log
  ${more}
`;

test('InScope and Current are autowired, from either entry point and through an alias', async () => {
  const container = await app.open(config());
  const [{ run, aliased }, log] = [container.get('consumer'), container.get('log')];
  const use = (worker) => [worker.message.id, log.message().id];
  expect([await run({ message: { id: 1 } }, use), await aliased({ message: { id: 2 } }, use), log.missing]).toEqual([
    [1, 1],
    [2, 2],
    undefined,
  ]);
});

test('a type argument that nothing has is unwired under its own name', async () => {
  expect(await app.problems(config('lost: ./jobs#Lost'))).toMatchObject([
    { code: 'unwired', token: 'lost', message: expect.stringContaining('needs Missing,') },
  ]);
});

test('the application’s own type of that name is a plain function, and so a captive', async () => {
  expect(await app.problems(config('own: ./own#Own'))).toMatchObject([{ code: 'captive', token: 'own' }]);
});
