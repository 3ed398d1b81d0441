import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, describe, test } from 'node:test';
import { repository, write } from '../support/packed.js';
import { assertGreets, server, service } from './support/service.js';
import { background, project, recipe, serve, shell, until } from './support/site.js';

const kind = (name) => `export class It { static kind = '${name}'; }`;

/** Packages whose builds differ, which each package manager installs in its own way. */
const packages = {
  'dual/package.json': { name: 'dual', version: '1.0.0', exports: { import: './a.mjs', require: './b.cjs' } },
  'dual/a.mjs': kind('import'),
  'dual/b.cjs': "exports.It = class It { static kind = 'require'; };",
  'modern/package.json': { name: 'modern', version: '1.0.0', exports: { import: './a.mjs' } },
  'modern/a.mjs': kind('modern'),
  'picky/package.json': {
    name: 'picky',
    version: '1.0.0',
    exports: { bun: './bun.mjs', deno: './deno.mjs', default: './node.mjs' },
  },
  'picky/bun.mjs': kind('bun'),
  'picky/deno.mjs': kind('deno'),
  'picky/node.mjs': kind('node'),
  'fake.js': kind('fake'),
  'real.js': kind('real'),
};

const manifest = {
  name: 'service',
  type: 'module',
  imports: { '#pay': { development: './fake.js', default: './real.js' } },
  dependencies: { dual: 'file:./dual', modern: 'file:./modern', picky: 'file:./picky' },
};

/** A program that prints, for each name, the kind of class that it gives, if that is what its own import gives. */
const comparing = (names) => `import { className, createContainer } from 'castlist';
  const names = ${JSON.stringify(names)};
  const container = await createContainer({ providers: [className(Object.fromEntries(names.map((it, n) => ['t' + n, it])))] });
  for (const [n, name] of names.entries()) {
    const cut = name.lastIndexOf('#');
    const own = (await import(name.slice(0, cut)))[name.slice(cut + 1)];
    console.log(container.inversify.get('t' + n) instanceof own ? (own.kind ?? own.name) : 'another copy');
  }`;

const hosts = {
  pnpm: { extension: 'js', node: 'node', own: { 'picky#It': 'node' } },
  'Yarn PnP': { extension: 'js', node: 'yarn node', files: { 'yarn.lock': '' }, own: { 'picky#It': 'node' } },
  Bun: {
    extension: 'ts',
    node: 'bun',
    own: { 'picky#It': 'bun', 'bun:sqlite#Database': 'Database', 'bun#CookieMap': 'CookieMap' },
  },
  Deno: {
    extension: 'ts',
    node: 'deno run -A',
    files: { 'deno.json': { imports: { mapped: './real.js', renamed: 'npm:modern' } } },
    own: { 'picky#It': 'deno', 'npm:modern#It': 'modern', 'mapped#It': 'real', 'renamed#It': 'modern' },
  },
};

for (const [host, { extension, node, files, own }] of Object.entries(hosts)) {
  describe(host, () => {
    const folder = project({ 'package.json': manifest, ...packages, ...service(extension), ...files });
    const commands = recipe(host)[0].trim().split('\n');
    before(() => shell(commands.slice(0, -1).join('\n'), folder));

    for (const [way, from] of Object.entries({ live: 'castlist', compiled: `./wiring.${extension}` })) {
      test(`runs the service ${way}`, async (t) => {
        write(folder, { [`src/main.${extension}`]: server(from, extension) });
        const { url, done } = await serve(t, commands.at(-1), folder);
        await assertGreets(url);
        await fetch(`${url}/stop`);
        const { status, stdout, output } = await done;
        assert.deepEqual([status, stdout], [0, `${url}\nclosed after 2\n`], output);
      });
    }

    test('keeps the compiled file fresh', async (t) => {
      const compile = commands.find((it) => it.includes(' compile ')).replace('src/wiring', 'fresh/wiring');
      const edit = (name) => write(folder, { 'fresh/castlist.yaml': `bindings: { pet: ./pets.js#${name} }` });
      write(edit('Cat'), { 'fresh/pets.js': "export * from './far.js';", 'fresh/far.js': 'export class Cat {}' });
      const { result } = background(t, `${compile} --watch --config fresh/castlist.yaml`, folder);
      await until(() => result.stdout.includes('Wrote'));
      edit('Dog');
      await until(() => result.output.includes('export-not-found'));
      write(folder, { 'fresh/far.js': 'export class Dog {}' });
      await until(() => readFileSync(join(folder, `fresh/wiring.${extension}`), 'utf8').includes('Dog'));
    });

    test("gives for a name what the application's own import gives", async () => {
      const kinds = { 'dual#It': 'import', 'modern#It': 'modern', '#pay#It': 'fake', ...own };
      write(folder, { 'names.js': comparing(Object.keys(kinds)) });
      const printed = await shell(`${node} --conditions=development names.js`, folder);
      assert.deepEqual(printed.trim().split('\n'), Object.values(kinds));
    });

    test('runs modules in order, and reports every failure at its line', async () => {
      write(folder, {
        'order/castlist.yaml': `bindings:\n${['a', 'b', 'c', 'd'].map((it) => `  ${it}: ./${it}\n`).join('')}`,
        'order/a.js': "import './far.js'; console.log('a'); export default class {}",
        'order/far.js': "import './farther.js';",
        'order/farther.js': '',
        'order/b.js': "console.log('b'); throw new Error('boom');",
        'order/c.js': "console.log('c'); export default class {}",
        'order/d.js': "console.log('d'); throw new Error('bang');",
        'order/main.js': `import { createContainer } from 'castlist';
          const { problems } = await createContainer({ config: 'order/castlist.yaml' }).catch((error) => error);
          console.log(problems.map(({ code, line }) => code + ' ' + line).join());`,
      });
      assert.equal(await shell(`${node} order/main.js`, folder), 'a\nb\nc\nd\nmodule-failed 3,module-failed 5\n');
    });
  });
}

test("the README's lines for pnpm and Bun are those that have just been run", () => {
  const lines = readFileSync(join(repository, 'README.md'), 'utf8').match(/^(pnpm|bun) add [^#\n]*[^#\s]/gm);
  const run = ['pnpm', 'Bun'].map((host) => recipe(host)[0].split('\n')[0]);
  assert.deepEqual(lines, run);
});
