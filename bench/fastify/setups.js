// Each set-up adds one route to a Fastify application. `wirings` is the folder of the compiled modules.
import { AsyncLocalStorage } from 'node:async_hooks';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Database, Handler, Log } from './services.js';

export const CONFIG = join(import.meta.dirname, 'castlist.yaml');

function byHand(app, storage) {
  const database = new Database();
  const log = new Log(storage && (() => storage.getStore()));
  if (storage) app.addHook('onRequest', (request, _reply, done) => storage.run(request, done));
  app.get('/:id', async (request) => {
    const transaction = await database.begin();
    try {
      return new Handler(transaction, log, request).answer();
    } finally {
      await transaction.release();
    }
  });
}

async function withCastlist(app, container) {
  await container.start();
  app.register((await import('../../dist/esm/fastify.js')).default, { container });
  app.get('/:id', async (request) => (await request.scope.getAsync('handler')).answer());
}

const live = (env) => async (app) => {
  const { createContainer } = await import('../../dist/esm/index.js');
  return withCastlist(app, await createContainer({ config: CONFIG, env }));
};

const compiled = (env) => async (app, wirings) => {
  const { createContainer } = await import(pathToFileURL(join(wirings, `${env}.js`)));
  return withCastlist(app, await createContainer());
};

/** awilix cannot await a factory for its dependants, so the route awaits the transaction and registers it. */
async function withAwilix(app) {
  const { diContainerClassic: container, fastifyAwilixPlugin } = await import('@fastify/awilix');
  const { asClass, asFunction, asValue } = await import('awilix');
  container.register({
    database: asClass(Database).singleton(),
    log: asFunction(() => new Log()).singleton(),
    begun: asFunction((database) => database.begin())
      .scoped()
      .disposer(async (begun) => (await begun).release()),
    handler: asClass(Handler).scoped(),
  });
  app.register(fastifyAwilixPlugin, { injectionMode: 'CLASSIC', disposeOnResponse: true });
  app.get('/:id', async (request) => {
    const { diScope } = request;
    diScope.register({ request: asValue(request), transaction: asValue(await diScope.resolve('begun')) });
    return diScope.resolve('handler').answer();
  });
}

/** `contender` is what `--only` selects it by. `against` is the set-up that does the same work by hand. */
export const setups = {
  hand: { name: 'hand-written', contender: 'hand', add: (app) => byHand(app) },
  compiled: { name: 'castlist compiled', contender: 'compiled', against: 'hand', add: compiled('base') },
  live: { name: 'castlist live', contender: 'live', against: 'hand', add: live('base') },
  awilix: { name: '@fastify/awilix', contender: 'awilix', against: 'hand', add: withAwilix },
  handCurrent: {
    name: 'hand-written, AsyncLocalStorage',
    contender: 'hand',
    against: 'hand',
    add: (app) => byHand(app, new AsyncLocalStorage()),
  },
  compiledCurrent: {
    name: 'castlist compiled, @current',
    contender: 'compiled',
    against: 'handCurrent',
    add: compiled('current'),
  },
  liveCurrent: { name: 'castlist live, @current', contender: 'live', against: 'handCurrent', add: live('current') },
};
