import { describe, test } from 'node:test';
import { app, succeed, tool } from './support/site.js';

// Every value is exported with an inferred type, so that writing the declarations must find a name for each.
const core = `import { CastlistError, check, className, configFile, createContainer, forName, token } from 'castlist';
  import { token as runtimeToken, Wiring, type Container } from 'castlist/runtime';

  export interface Actor { display(): void }
  export const Horse = token<Actor>('horse');
  export const Other: typeof Horse = runtimeToken<Actor>('other');
  export const providers = [configFile('castlist.yaml'), className({ horse: 'farm.Horse' })];
  export const plain = createContainer({ providers });
  export const typed = createContainer<{ horse: Actor }>();
  export const scope = plain.then((it) => it.createScope());
  export const changes = plain.then((it) => it.reload());
  export const checked = check();
  export const type = forName<Actor>('farm.Horse');
  export const wiring = new Wiring();
  export const problems = (error: unknown) => (error instanceof CastlistError ? error.problems : []);

  export async function use(): Promise<void> {
    const container: Container<{ horse: Actor }> = await typed;
    container.get(Horse).display();
    container.get('horse').display();
    // @ts-expect-error
    container.get('hrose');
    // @ts-expect-error
    container.get(Horse).gallop();
    // @ts-expect-error
    (await plain).inversify.nonsense();
  }`;

const http = `import express from 'express';
  import fastify from 'fastify';
  import { createContainer } from 'castlist';
  import { castlist as middleware } from 'castlist/express';
  import { castlist as plugin } from 'castlist/fastify';

  declare module 'castlist/express' { interface RequestServices { user: { name: string } } }
  declare module 'castlist/fastify' { interface RequestServices { user: { id: number } } }

  export async function serve(): Promise<void> {
    const container = await createContainer();
    express().use(middleware(container)).get('/', (request, response) => {
      response.send(request.scope.get('user').name);
      // @ts-expect-error
      request.scope.get('user').id;
    });
    fastify().register(plugin, { container }).get('/', async (request) => {
      // @ts-expect-error
      request.scope.get('user').name;
      return request.scope.get('user').id;
    });
  }`;

const strict = {
  strict: true,
  skipLibCheck: false,
  skipDefaultLibCheck: true,
  target: 'es2022',
  declaration: true,
  outDir: 'out',
  types: [],
};
const both = (source) => ({ 'esm.mts': source, 'commonjs.cts': source });

for (const [version, name] of Object.entries({ 5: 'typescript5', 6: 'typescript', 7: 'typescript7' })) {
  describe(`TypeScript ${version} compiles a user of the types`, { concurrency: 2 }, () => {
    const compile = (options, files) =>
      succeed(
        process.execPath,
        [tool(`${name}/bin/tsc`)],
        app({ 'tsconfig.json': { compilerOptions: { ...strict, ...options } }, ...files }),
      );

    test('node16, as ESM and CommonJS, without the types of Node', () => compile({ module: 'node16' }, both(core)));
    test('nodenext, as ESM and CommonJS, with Fastify and Express and without the DOM', () =>
      compile(
        { module: 'nodenext', lib: ['es2022'], types: ['node'] },
        { ...both(core), 'http.mts': http, 'http-too.cts': http },
      ));
    test('bundler', () => compile({ module: 'esnext', moduleResolution: 'bundler' }, { 'main.ts': core }));
    // node10 cannot find inversify's own types, so there container.inversify is untyped.
    if (version === '5') {
      const source = core.replace(/.*expect-error\n.*inversify.*/, '');
      test('commonjs with node10', () => compile({ module: 'commonjs' }, { 'main.ts': source }));
    }
  });
}
