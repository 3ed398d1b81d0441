import { afterEach, describe, expect, test } from '@jest/globals';
import { failure, project } from '../support/project.js';

const before = { ...process.env };
afterEach(() => {
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, before);
});

const setting = (variables) => `Object.assign(process.env, ${JSON.stringify(variables)});`;
const mail = 'export class Smtp {} export class Fake {}';
const live = (app, options) => app.container({ variables: undefined, ...options });

describe('what a preload puts in process.env', () => {
  const selecting = (select) =>
    project({
      'env.js': setting({ MAILER: 'smtp', PORT: '25' }),
      'mail.js': mail,
      'castlist.yaml': `preload: [./env]
bindings:
  mailer: { select: '${select}', cases: { smtp: ./mail#Smtp, fake: ./mail#Fake } }
  port: { value: '\${int:PORT}' }`,
    });

  test.each(['${MAILER:-fake}', '${MAILER}'])('is seen by the select %s, and by variables', async (select) => {
    const container = await live(selecting(select), { allow: ['**'] });
    expect([container.get('mailer').constructor.name, container.get('port')]).toEqual(['Smtp', 25]);
  });

  test('is not seen where the variables are given', async () => {
    const container = await live(selecting('${MAILER:-fake}'), { variables: { PORT: '1' } });
    expect(container.get('mailer').constructor.name).toBe('Fake');
  });

  test('cannot choose a case that allow refuses', async () => {
    const app = project({
      'env.js': setting({ MAILER: 'smtp' }),
      'mail.js': mail,
      'secret.js': `${setting({ RAN: 'yes' })} export class Smtp {}`,
      'castlist.yaml': `preload: [./env]
bindings: { mailer: { select: '\${MAILER:-fake}', cases: { smtp: ./secret#Smtp, fake: ./mail#Fake } } }`,
    });
    expect((await failure(live(app, { allow: ['env', 'mail'] }))).code).toBe('not-allowed');
    expect(process.env.RAN).toBeUndefined();
  });

  const layered = (variables) =>
    project({
      'env.js': setting(variables),
      'tracing.js': setting({ TRACING: 'on' }),
      'seeds.js': setting({ SEEDS: 'on' }),
      'mail.js': mail,
      'castlist.yaml': 'preload: [./env]\nbindings: { mailer: ./mail#Fake }',
      'castlist.test.yaml': 'preload: [./seeds]\nbindings: { gone: ./gone, odd: { scop: 1 } }',
      'castlist.production.yaml': 'preload: [./tracing]\nbindings: { mailer: ./mail#Smtp }',
    });

  test.each(['CASTLIST_ENV', 'NODE_ENV'])('chooses the environment through %s, in place of another', async (name) => {
    process.env.NODE_ENV = 'test';
    const container = await live(layered({ [name]: 'production' }));
    expect(container.get('mailer').constructor.name).toBe('Smtp');
    expect([process.env.TRACING, process.env.SEEDS]).toEqual(['on', undefined]);
  });

  test('gives way to the env option', async () => {
    const container = await live(layered({ CASTLIST_ENV: 'production' }), { env: 'base' });
    expect(container.get('mailer').constructor.name).toBe('Fake');
  });

  test('is a problem if it names an environment that has no overlay', async () => {
    const { problems } = await failure(live(layered({ CASTLIST_ENV: 'prod' })));
    expect(problems.map(({ code }) => code)).toEqual(['unknown-environment']);
  });
});

test("what a class's module puts in process.env comes too late to choose, and is warned of", async () => {
  const app = project({
    'settings.js': `${setting({ MAILER: 'smtp', CASTLIST_ENV: 'production' })} export class Settings {}`,
    'mail.js': mail,
    'castlist.yaml': `bindings:
  settings: ./settings
  mailer: { select: '\${MAILER:-fake}', cases: { smtp: ./mail#Smtp, fake: ./mail#Fake } }
  other: { select: '\${OTHER:-fake}', cases: { smtp: ./mail#Smtp, fake: ./mail#Fake } }`,
    'castlist.production.yaml': 'bindings: {}',
    'main.js': "await (await import('castlist')).createContainer();",
  }).link('castlist');
  const { stderr } = await app.node(['main.js']);
  expect(stderr).toMatch(/CastlistWarning[^]*castlist\.yaml:3\b.*"mailer" has the case fake.*under preload/);
  expect(stderr).toMatch(/the environment "production" is not in force/);
  expect(stderr).not.toContain('"other"');
});
