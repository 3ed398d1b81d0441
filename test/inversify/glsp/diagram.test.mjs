import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test } from 'node:test';
import { createContainer } from '../../../dist/esm/index.js';

const require = createRequire(import.meta.url);
require('reflect-metadata');
const { Container } = require('inversify');
const glsp = require('@eclipse-glsp/server/node');
const { Client, ClientActionKinds, Configuration } = require('./diagram.ts');

const here = (name) => join(import.meta.dirname, name);

/** Opens a model, edits it and takes an edit back, and gives what the client is sent. */
async function session(dispatcher, client) {
  const actions = [
    glsp.RequestModelAction.create({ options: { sourceUri: here('model.json') }, requestId: '1' }),
    glsp.RequestTypeHintsAction.create({ requestId: '2' }),
    glsp.ChangeBoundsOperation.create([
      { elementId: 'a', newPosition: { x: 5, y: 6 }, newSize: { width: 20, height: 30 } },
    ]),
    glsp.DeleteElementOperation.create(['b']),
    glsp.UndoAction.create(),
  ];
  for (const action of actions) await dispatcher.dispatch(action);
  // Each progress report has a random id.
  return client.messages.map(({ action, clientId }) => ({ ...action, progressId: undefined, clientId }));
}

function underInversify() {
  class Diagram extends glsp.GModelDiagramModule {
    diagramType = 'boxes';
    bindSourceModelStorage = () => glsp.GModelStorage;
    bindDiagramConfiguration = () => ({ dynamicValue: () => new Configuration() });
  }
  const client = new Client();
  const container = new Container();
  container.load(
    glsp.createAppModule({ consoleLog: false, fileLog: false }),
    new Diagram(),
    glsp.createClientSessionModule({
      clientId: 'client',
      glspClient: client,
      clientActionKinds: new ClientActionKinds(),
    }),
  );
  for (const it of container.getAll(glsp.ClientSessionInitializer)) it.initialize();
  return session(container.get(glsp.ActionDispatcher), client);
}

test('a diagram handles actions as it does under inversify', async () => {
  const container = await createContainer({ config: here('castlist.yaml') });
  await container.start();
  const sent = await session(container.get('ActionDispatcher'), container.get('GLSPClientProxy'));
  await container.dispose();

  const models = sent.flatMap(({ newRoot }) => (newRoot ? newRoot.children.map(({ id }) => id).join() : []));
  assert.deepEqual(models, ['a,b,ab', 'a,b,ab', 'a', 'a,b,ab']);
  assert.deepEqual(sent, await underInversify());
});

test('its config passes check --types, with no note', () => {
  const args = [here('../../../dist/esm/cli.js'), 'check', '--types', '--strict'];
  const output = execFileSync(process.execPath, args, { cwd: here('.'), encoding: 'utf8' });
  assert.equal(output, 'No problems. Checked base, with types.\n');
});

test('castlist migrate moves its container, and the diagram then handles actions as before', async (t) => {
  const config = here('migrated.yaml');
  t.after(() => rmSync(config, { force: true }));
  const args = [here('../../../dist/esm/cli.js'), 'migrate', './legacy#createLegacy', '--out', config, '--json'];
  const output = execFileSync(process.execPath, args, { cwd: here('.'), encoding: 'utf8', stdio: 'pipe' });
  const { moved, left, differences } = JSON.parse(output);
  t.diagnostic(`${moved.length} of ${moved.length + left.length} bindings moved`);
  assert.deepEqual(differences, []);
  const closures = [
    'InjectionContainer',
    'LoggerFactory',
    'ActionHandlerFactory',
    'OperationHandlerFactory',
    'Operations',
  ];
  const staying = left.map(({ id }) => id);
  assert.deepEqual(staying.toSorted(), [...closures, 'Logger', 'ClientActionKinds'].sort());

  // GLSP's factories make handlers in the old container, which would give them a second model. The report says so.
  const { reason } = left.find(({ id }) => id === 'ActionHandlerFactory');
  assert.match(
    reason,
    /may exist twice: .*\bModelState\b.*delete those bindings.*legacy\.parent = container\.inversify/,
  );
  const { client, createLegacy } = require('./legacy.ts');
  const legacy = createLegacy();
  const container = await createContainer({ config, parent: legacy, chained: false });
  const named = /exist twice: (.*?)\. /.exec(reason)[1].split(', ');
  for (const it of named) legacy.unbind(glsp[/(\w+)\)?$/.exec(it)[1]]);
  legacy.parent = container.inversify;

  for (const it of container.getAll(glsp.ClientSessionInitializer)) it.initialize();
  assert.deepEqual(await session(container.get(glsp.ActionDispatcher), client), await underInversify());
  await container.dispose();
});
