import { describe, expect, test } from '@jest/globals';
import { check } from 'castlist';
import { autowired } from '../support/autowired.js';
import { failure } from '../support/project.js';

const app = autowired({
  'parts.ts': 'export class Db {}\nexport class Two { constructor(readonly primary: Db, readonly replica: Db) {} }',
});
const DOUBT = /replica of "it".*the very object/;
const wiring = (it = './parts#Two') =>
  `defaults: { autowire: true, scope: singleton }\nbindings: { db: ./parts#Db, it: ${it} }\n`;
const SETTLED = "{ class: ./parts#Two, args: { replica: '@auto()' } }";
const doubtful = [{ code: 'doubtful', token: 'it', message: expect.stringMatching(DOUBT) }];
app.write({ 'lenient.yaml': wiring(), 'strict.yaml': `strict: true\n${wiring()}`, 'empty.yaml': 'strict: true' });

describe('a doubt without strict', () => {
  test('is a warning at the start, and check passes', async () => {
    const script = "await (await import('castlist')).createContainer({ config: 'lenient.yaml' })";
    expect(await app.node(['--input-type=module', '-e', script])).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/CastlistWarning: lenient\.yaml:2:\d+ the parameter replica/),
    });
    expect(await app.cli(['check', '--config', 'lenient.yaml'])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(DOUBT),
    });
  });

  test('is shown by explain', async () => {
    const { stdout } = await app.cli(['explain', 'it', '--config', 'lenient.yaml']);
    expect(stdout).toMatch(/Doubts\n {2}the parameter replica of "it"/);
  });
});

describe('strict: true', () => {
  const json = {
    strict: true,
    bindings: { db: { class: './parts#Db', scope: 'singleton' }, it: { class: './parts#Two', autowire: true } },
  };
  const properties =
    'castlist.strict = true\ndb = ./parts#Db\ndb.scope = singleton\nit = ./parts#Two\nit.autowire = true\n';

  test.each(
    [
      ['YAML', `strict: true\n${wiring()}`],
      ['JSON', { json: JSON.stringify(json) }],
      ['properties', { properties }],
      ['an import', 'strict: true\nimports: [lenient.yaml]'],
      ['a strict import', 'imports: [strict.yaml]'],
      ['an overlay', { yaml: 'strict: true', 'live.yaml': wiring() }, { env: 'live' }],
      ['a base with a strict overlay', { yaml: wiring(), 'live.yaml': 'strict: true' }, { env: 'live' }],
    ].map(([name, config, options = {}]) => [name, config, options]),
  )('refuses a doubt in %s', async (_, config, options) => {
    expect(await app.problems(config, options)).toMatchObject(doubtful);
  });

  test('does not hold for the importer, nor under an overlay that turns it off', async () => {
    await app.open(`imports: [empty.yaml]\n${wiring()}`);
    const container = await app.open(
      { yaml: `strict: true\n${wiring()}`, 'dev.yaml': 'strict: false' },
      { env: 'dev' },
    );
    expect(container.get('it').replica).toBe(container.get('db'));
  });

  test('refuses any other warning too, and a value that is no boolean', async () => {
    expect(await app.problems("strict: true\nscan: ['nowhere/*.ts']")).toMatchObject([{ code: 'doubtful', line: 2 }]);
    expect(await app.problems('strict: very')).toMatchObject([{ code: 'invalid-value' }]);
  });

  test('leaves a token named strict alone', async () => {
    expect((await app.open({ properties: 'strict = ./parts#Db' })).get('strict').constructor.name).toBe('Db');
  });

  test('refuses a reload, and the old wiring stays', async () => {
    const config = app.config(`strict: true\n${wiring(SETTLED)}`);
    const container = await app.container({ config });
    const before = container.get('it');
    app.write({ [config]: `strict: true\n${wiring()}` });
    expect((await failure(container.reload())).problems).toMatchObject(doubtful);
    expect(container.get('it')).toBe(before);
  });

  test('makes check fail on the note', async () => {
    const note = { token: 'it', strict: true };
    expect(await check({ config: app.path('strict.yaml') })).toMatchObject({ problems: [], notes: [note] });
    expect(await app.cli(['check', '--config', 'strict.yaml'])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('1 note, which strict: true does not allow'),
    });
  });

  test('makes compile refuse, until the doubt is settled', async () => {
    const compile = (config) => app.cli(['compile', '--config', config, '--out', 'wiring.js']);
    expect(await compile('strict.yaml')).toMatchObject({ status: 1, stderr: expect.stringContaining('doubtful') });
    expect(await compile(app.config(`strict: true\n${wiring(SETTLED)}`))).toMatchObject({ status: 0 });
    const script =
      "const it = (await (await import('./wiring.js')).createContainer()).get('it'); console.log(it.primary === it.replica)";
    expect((await app.node(['--input-type=module', '-e', script])).stdout).toBe('true\n');
  });
});
