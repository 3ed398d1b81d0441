import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, test } from 'node:test';
import { app, castlist, node, read, refusal, SUITE, tsconfig, write } from './support/site.js';

const readme = readFileSync(new URL('../../README.md', import.meta.url), 'utf8');
const blocks = [...readme.matchAll(/^```(?:ts|yaml)\n((?:\/\/|#) (\S+)\n.*?)^```/gms)];

/** The README's files, with the line ends that an editor on Windows gives them. */
const example = Object.fromEntries(blocks.map(([, text, name]) => [name, text.replaceAll('\n', '\r\n')]));

describe("the README's example", SUITE, () => {
  test('runs under tsx, in both environments', async () => {
    const folder = app(example);
    const main = ['C:\\site\\node_modules\\tsx\\dist\\cli.mjs', 'main.ts'];
    assert.equal(await node(main, folder), 'Paid 42\n');
    assert.equal(await node(main, folder, { CASTLIST_ENV: 'production', PORT: '25' }), 'Paid 42, by port 25\n');
  });

  test('passes the type check, and fails it as the README shows', async () => {
    const folder = app({ ...example, 'tsconfig.json': tsconfig() });
    await castlist(['check', '--types', '--strict'], folder);
    write(folder, { 'castlist.production.yaml': example['castlist.production.yaml'].replace('int:', '') });
    const [, shown] = /^```text\n(.*?)^```/ms.exec(readme);
    const output = await refusal(['check', '--types'], folder);
    assert.ok(output.includes(shown), output);
  });
});

describe('the commands', SUITE, () => {
  test('init writes an application that run starts', async () => {
    const folder = app({});
    await castlist(['init'], folder);
    assert.match(await castlist(['run', 'app'], folder), /Hello/);
  });

  test('list, explain, diff and graph show the wiring', async () => {
    const folder = app(example);
    assert.match(await castlist(['list'], folder), /checkout.*Checkout/);
    assert.match(await castlist(['explain', 'checkout', '--no-import'], folder), /ConsoleMailer/);
    assert.match(await castlist(['diff', 'base', 'production', '--no-import'], folder), /SmtpMailer/);
    await castlist(['graph', '--no-import', '--format', 'html', '--out', 'out\\graph.html'], folder);
    assert.match(read(folder, 'out/graph.html'), /ConsoleMailer/);
  });

  test('compile and types write imports with forward slashes, and --check takes CRLF', async () => {
    const folder = app({
      ...example,
      'tsconfig.json': tsconfig(),
      'main.ts': example['main.ts'].replace("'castlist'", "'./made/here/wiring.js'"),
    });
    const compile = ['compile', '--out', 'made\\here\\wiring.ts'];
    await castlist(compile, folder);
    assert.equal(await node(['--import', 'tsx', 'main.ts'], folder), 'Paid 42\n');
    write(folder, { 'made/here/wiring.ts': read(folder, 'made/here/wiring.ts').replaceAll('\n', '\r\n') });
    assert.match(await castlist([...compile, '--check'], folder), /up to date/);
    await castlist(['types', '--no-import', '--out', 'made\\here\\services.ts'], folder);
    assert.match(read(folder, 'made/here/services.ts'), /from '\.\.\/\.\.\/shop\.js'/);
  });

  test('run follows the paths of a tsconfig, and scans and imports by globs, in CommonJS', async () => {
    const folder = app({
      'package.json': {},
      'tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'] } }),
      'castlist.yaml': "imports: ['wiring/*.yaml']\nscan: ['src/jobs/**/*.ts']",
      'wiring/app.yaml': "bindings: { app: { class: '@/app#App', autowire: true } }",
      'src/job.ts': 'export abstract class Job {}',
      'src/jobs/daily/mail.ts': "import { Job } from '@/job';\nexport class Mail extends Job {}",
      'src/app.ts': `import { Job } from '@/job';
        export class App {
          constructor(private jobs: Job[]) {}
          run() { console.log(this.jobs.map((it) => it instanceof Job && it.constructor.name).join()); }
        }`,
    });
    assert.equal(await castlist(['run', 'app'], folder), 'Mail\n');
  });

  test('migrate writes a config that runs', async () => {
    const folder = app({
      'src/shop/till.js': "export class Till { run() { console.log('Open'); } }",
      'src/legacy.js': `import { Container } from 'inversify';
        import { Till } from './shop/till.js';
        export const legacy = new Container();
        legacy.bind('till').to(Till);`,
    });
    assert.match(await castlist(['migrate', '.\\src\\legacy.js#legacy'], folder), /No differences/);
    assert.doesNotMatch(read(folder, 'castlist.yaml'), /\\/);
    assert.equal(await castlist(['run', 'till'], folder), 'Open\n');
  });
});
