import { beforeAll, expect, test } from '@jest/globals';
import { parse } from 'yaml';
import { evaluate, inversifyApp, migrate } from '../support/migration.js';

const ENV = {
  API_KEY: 'sk-live-0123456789',
  DB_PASSWORD: 'correct horse',
  PIN: '4821',
  PORT: '8080',
  DEBUG: 'true',
  LIMITS: '{"vault-name":1}',
  MODE: 'staging-eu',
  DB_URL: 'postgres://ann:tr0ub4dor@db/shop',
};

/** From an identifier to the code of its constant, and what the config must say. Without that, the binding must stay. */
const CASES = {
  apiKey: ['process.env.API_KEY', '${API_KEY}'],
  header: ['`Bearer ${process.env.API_KEY}`', 'Bearer ${API_KEY}'],
  acrossModules: ['urlFor(password)', 'mysql://root:${DB_PASSWORD}@localhost'],
  nested: [
    '{ hosts: ["a", "b"], auth: { pin: process.env.PIN }, pool: 2 * 5 }',
    { hosts: ['a', 'b'], auth: { pin: '${PIN}' }, pool: 10 },
  ],
  port: ['Number(process.env.PORT ?? 3000)', '${int:PORT:-3000}'],
  otherPort: ['8080', 8080],
  timeout: ['parseInt(process.env.TIMEOUT || "30", 10)', '${int:TIMEOUT:-30}'],
  region: ['REGION', '${REGION:-eu}'],
  debug: ['process.env.DEBUG === "true"', '${bool:DEBUG:-false}'],
  verbose: ['true', true],
  limits: ['JSON.parse(process.env.LIMITS)', '${json:LIMITS}'],
  oddText: ['"@ann ${x} # \'q\'\\nz"', "@@ann $${x} # 'q'\nz"],
  exported: ['digest', '@import(./src/config#digest)'],
  encoded: ['Buffer.from(process.env.API_KEY).toString("base64")'],
  part: ['new URL(process.env.DB_URL).password'],
  keyed: ['{ [process.env.API_KEY]: 1 }'],
  chosen: ['process.env.MODE === "live" ? "big" : "small"'],
  isSet: ['!!process.env.API_KEY'],
  unset: ['process.env.NOT_SET'],
  fromFile: ['readFileSync("key.txt", "utf8")'],
  adminPassword: ['"written-in-code"'],
};

let app, outcome;
beforeAll(async () => {
  app = inversifyApp('8', {
    config: `export const { DB_PASSWORD: password } = process.env;
      export const urlFor = (it) => 'mysql://root:' + it + '@localhost';
      export const digest = Buffer.from(process.env.API_KEY).toString('hex');`,
    container: `import { readFileSync } from 'node:fs';
      import { digest, password, urlFor } from './config.js';
      const { REGION = 'eu' } = process.env;
      export const container = new Container();
      ${Object.entries(CASES)
        .map(([id, [code]]) => `container.bind('${id}').toConstantValue(${code});`)
        .join('\n')}
      container.bind('tenant:' + process.env.API_KEY).toConstantValue(1);`,
  }).write({ 'key.txt': 'key-from-a-file' });
  outcome = await migrate(app, ['./src/container#container'], ENV);
});

test.each(Object.entries(CASES))('the constant %s', (id, [, written]) => {
  expect(parse(app.read('castlist.yaml')).bindings[id]).toEqual(
    written === undefined
      ? undefined
      : { value: written, ...(id in { nested: 1, limits: 1 } && { scope: 'singleton' }) },
  );
  expect(id in outcome.reasons).toBe(written === undefined);
});

test('no secret is in the file or the output, in any form', () => {
  const { API_KEY, DB_PASSWORD, PIN, MODE } = ENV;
  const encodings = ['base64', 'hex'].map((it) => Buffer.from(API_KEY).toString(it));
  const everything = app.read('castlist.yaml') + outcome.stdout + outcome.stderr;
  const secrets = [
    API_KEY,
    DB_PASSWORD,
    PIN,
    MODE,
    ...encodings,
    'vault-name',
    'tr0ub4dor',
    'key-from-a-file',
    'written-in-code',
  ];
  expect(secrets.filter((it) => everything.includes(it))).toEqual([]);
  expect(outcome).toMatchObject({
    status: 0,
    reasons: { 'tenant:${API_KEY}': expect.stringContaining('holds the value of a variable') },
  });
});

test('the config follows the variables, and the rest of them are named', async () => {
  const env = { ...ENV, API_KEY: 'other', PORT: '1', REGION: 'us' };
  const code = `const it = await createContainer(); const result = ['header', 'port', 'region', 'oddText'].map((id) => it.get(id));`;
  expect(await evaluate(app, code, env)).toEqual(['Bearer other', 1, 'us', "@ann ${x} # 'q'\nz"]);
  expect(outcome.stderr).toContain('The application reads DB_URL, MODE, NOT_SET, which the config does not');
});
