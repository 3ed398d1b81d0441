import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { project, repository } from '../support/project.js';

// Each @ts-expect-error is itself an error if the line below it compiles.
const main = `
import { createContainer, staticFactory, token, type Container, type Scope } from 'castlist';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const typeOf = <A>(_: A) => ({ is: <B>(..._: Same<A, B> extends true ? [] : [never]) => {} });

interface Actor { display(): void }
interface Services {
  horse: Actor;
  port: number;
  pony: Actor & { trot(): void };
  either: Actor | number;
  given: unknown;
  '@tags': { actor: Actor };
  '@inputs': { request: { id: number } };
}
const Horse = token<Actor>('horse');

export async function untyped() {
  const container = await createContainer({ overrides: { [Horse]: {} } });
  typeOf(container.get(Horse)).is<Actor>();
  typeOf(container.getAsync(Horse)).is<Promise<Actor>>();
  typeOf(container.getAll(token<Actor>('actor'))).is<Actor[]>();
  typeOf(container.get('horse')).is<unknown>();
  typeOf(container.get<Actor>('horse')).is<Actor>();
  typeOf(container.getAll('actor')).is<unknown[]>();
  typeOf(await container.getAllAsync<Actor>('actor')).is<Actor[]>();
  typeOf(container.createScope().get(Horse)).is<Actor>();
  container.createScope({ request: 1 }).has(Horse);
  // @ts-expect-error
  const port: number = container.get(Horse);
  // @ts-expect-error
  await createContainer({ confg: 'castlist.yaml' });
}

export async function typed(name: string) {
  const container = await createContainer<Services>();
  typeOf(container.get('horse')).is<Actor>();
  typeOf(container.getAsync('port')).is<Promise<number>>();
  typeOf(container.get(token<Date>('now'))).is<Date>();
  typeOf(container.getAll('actor')).is<Actor[]>();
  typeOf(container.getAllAsync('actor')).is<Promise<Actor[]>>();
  const scope: Scope<Services> = container.createScope({ request: { id: 1 } });
  typeOf(scope.get('port')).is<number>();
  typeOf(container.get<Actor>('horse')).is<Actor>();
  typeOf(scope.get<Actor>('pony')).is<Actor>();
  typeOf(container.get<Actor>('given')).is<Actor>();
  typeOf(container.get('given')).is<unknown>();
  typeOf(container.getAsync<number>('port')).is<Promise<number>>();
  typeOf(container.getAll<Actor>('actor')).is<Actor[]>();
  typeOf(container.getAllAsync<Actor>('actor')).is<Promise<Actor[]>>();
  typeOf(container.get<'port'>('port')).is<number>();
  // @ts-expect-error
  container.get<Actor>('port');
  // @ts-expect-error
  container.get<Actor>('either');
  // @ts-expect-error
  container.get<Actor>('hrose');
  // @ts-expect-error
  container.getAll<number>('actor');
  // @ts-expect-error
  const guessed: Actor = container.get('given');
  const plain: Container<Services> = container;
  // @ts-expect-error
  container.get('hrose');
  // @ts-expect-error
  container.getAsync(name);
  // @ts-expect-error
  container.get('@tags');
  // @ts-expect-error
  container.getAll('actors');
  // @ts-expect-error
  container.createScope();
  // @ts-expect-error
  container.createScope({});
  // @ts-expect-error
  container.createScope({ request: { id: 'one' } });
  // @ts-expect-error
  container.createScope({ request: { id: 1 }, user: 'ann' });
  // @ts-expect-error
  plain.reload();
  await createContainer<Services>({ overrides: { horse: {} } });
  // @ts-expect-error
  await createContainer<Services>({ overrides: { hrose: {} } });
  typeOf((await createContainer<Record<string, Actor>>()).get(name)).is<Actor>();
  (await createContainer<{ port: number }>()).createScope().getAll('anything');
}

const resource = (name: string) => () => ({ [Symbol.dispose]: () => console.log(name) });
{
  await using container = await createContainer({
    providers: [
      staticFactory({ db: resource('db') }, { scope: 'singleton' }),
      staticFactory({ session: resource('session') }, { scope: 'scoped' }),
    ],
  });
  {
    await using scope = container.createScope();
    scope.get('session');
    scope.get('db');
  }
  console.log('between');
}
`;

test('the public types take what is right and refuse what is wrong, and await using disposes', async () => {
  const compilerOptions = { strict: true, module: 'nodenext', target: 'es2022', types: ['node'], skipLibCheck: true };
  const app = project({ 'main.ts': main, 'tsconfig.json': { compilerOptions } }).link('castlist', '@types/node');
  expect(await app.node([join(repository, 'node_modules/typescript/bin/tsc')])).toMatchObject({
    status: 0,
    stdout: '',
  });
  expect(await app.node(['main.js'])).toMatchObject({ stdout: 'session\nbetween\ndb\n', stderr: '' });
});
