import { expect, test } from '@jest/globals';
import { matrix } from '../support/matrix.js';
import { typedProject } from '../support/typed.js';

// test/toolchains/types.test.js has the later versions, with the packed package.
const core = `import { CastlistError, check, createContainer, token } from 'castlist';
  import { Wiring, type Container } from 'castlist/runtime';

  export interface Actor { display(): void }
  export const Horse = token<Actor>('horse');
  export const plain = createContainer();
  export const others = [check(), Wiring, CastlistError];

  export async function use(): Promise<void> {
    const container: Container<{ horse: Actor }> = await createContainer<{ horse: Actor }>();
    container.get(Horse).display();
    // @ts-expect-error
    container.get('hrose');
    await container[Symbol.asyncDispose]();
  }`;

const inversify = `import { createContainer } from 'castlist';
  // @ts-expect-error
  export const wrong = createContainer().then((it) => it.inversify.nonsense());`;

const http = `import { castlist, type RequestServices } from 'castlist/express';
  import { createContainer } from 'castlist';
  export const middleware = createContainer().then((it) => void castlist(it));
  export type Services = RequestServices;`;

const both = (name, source) => ({ [`${name}.mts`]: source, [`${name}.cts`]: source });
const node10 = { module: 'commonjs', moduleResolution: 'node' };

// inversify's own declarations need skipLibCheck with these versions, wherever they are found.
const users = [
  [4, { ...node10, skipLibCheck: false, target: 'es2018' }, { 'core.ts': core }],
  [5, { ...node10, skipLibCheck: false }, { 'core.ts': core }],
  [4, { module: 'node16' }, { ...both('core', core), ...both('inversify', inversify) }],
  [5, { module: 'esnext', moduleResolution: 'bundler' }, { 'core.ts': core, 'it.ts': inversify, 'http.ts': http }],
];
const commonJs = [6, { module: 'node16', skipLibCheck: false }, { 'core.cts': core }];

test.each([commonJs, ...matrix(users, [])])(
  'TypeScript %i with %j compiles a user of the types',
  async (version, options, files) => {
    const app = typedProject(files, version, { lib: undefined, skipDefaultLibCheck: true, ...options });
    expect(await app.tsc()).toMatchObject({ status: 0, stdout: '' });
  },
);
