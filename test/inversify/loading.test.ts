import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { project, repository } from '../support/project.js';

const kept = `
  request: { input: true }
  db: { class: ./parts#Part, scope: singleton }
  session: { class: ./parts#Part, args: ['@db', '@request'], scope: scoped, init: open }`;

// The debugger lists every script that has been loaded. This session is within the process, and opens no port.
const main = `
import { Session } from 'node:inspector';
import { createContainer } from 'castlist';
function isLoaded() {
  const session = new Session();
  let found = false;
  session.connect();
  session.on('Debugger.scriptParsed', ({ params }) => (found ||= params.url.includes('/inversify/lib/')));
  session.post('Debugger.enable');
  session.disconnect();
  return found;
}
const container = await createContainer();
await container.start();
await container.createScope({ request: 1 }).getAsync('session');
if (container.has('job')) container.get('job');
const loaded = isLoaded();
const { inversify } = container;
const { Container } = await import('inversify');
console.log(JSON.stringify([loaded, inversify instanceof Container, inversify.get('db') === container.get('db')]));`;

test.each([
  ['is not imported for singletons and scoped objects', kept, [], false],
  ['is not imported for a transient, which the bundled copy builds', `${kept}\n  job: ./parts#Part`, [], false],
  ['is imported at the start where Node cannot require it', kept, ['--no-experimental-require-module'], true],
  ['is not imported under tsx, though its require gives a copy', kept, ['--import', 'tsx'], false],
])("inversify %s, and container.inversify is of the application's own class", async (_, bindings, flags, loaded) => {
  const app = project({
    'castlist.yaml': `bindings:${bindings}`,
    'parts.js': 'export class Part { open() {} }',
    'main.js': main,
  }).link('castlist', 'inversify', 'tsx');
  const { stdout, stderr } = await app.node([...flags, 'main.js']);
  expect([stderr, JSON.parse(stdout)]).toEqual(['', [loaded, true, true]]);
});

test.each(['esm', 'cjs'])('the copy of inversify in dist/%s comes with its licence', (build) => {
  const folder = join(repository, 'dist', build);
  expect(readdirSync(folder).filter((name) => name.startsWith('engine-'))).toHaveLength(1);
  const notices = readFileSync(join(folder, 'THIRD-PARTY-NOTICES.txt'), 'utf8').split(/^-{80}$/m);
  for (const name of ['inversify', '@inversifyjs/container', '@inversifyjs/core']) {
    expect(notices.find((it) => it.startsWith(`\n\n${name} `))).toMatch(/Copyright/);
  }
});
