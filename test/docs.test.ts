import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { check } from 'castlist';
import { project, repository } from './support/project.js';
import { typedProject } from './support/typed.js';

const read = (page) => readFileSync(join(repository, page), 'utf8');
const pages = [
  'README.md',
  ...readdirSync(join(repository, 'docs'), { recursive: true }).map((file) => join('docs', file)),
  ...readdirSync(join(repository, 'examples')).map((folder) => join('examples', folder, 'README.md')),
].filter((page) => page.endsWith('.md') && existsSync(join(repository, page)));

const FENCE = /^( *)```(\w*)\n(.*?)^\1```/gms;
const prose = (page) => read(page).replace(FENCE, '');
const snippets = pages.flatMap((page) =>
  [...read(page).matchAll(FENCE)].map(({ 1: indent, 2: language, 3: code, index }) => ({
    place: `${page}:${read(page).slice(0, index).split('\n').length}`,
    language,
    code: code.replace(new RegExp(`^${indent}`, 'gm'), ''),
  })),
);
const inLanguage = (pattern) => snippets.filter(({ language }) => pattern.test(language));

describe('the README', () => {
  const [config, program] = snippets.filter(({ place }) => place.startsWith('README'));
  const files = {
    'actors.ts': `export class Horse { name = 'Horse'; }`,
    'show.ts': `import type { Horse } from './actors.js';
      export class Show {
        constructor(private horse: Horse, private laps: number) {}
        run(): void { console.log(this.horse.name, this.laps); }
      }`,
  };

  test('has a config and a program that run', async () => {
    const app = project({ ...files, 'castlist.yaml': config.code, 'main.ts': program.code }).link('castlist', 'tsx');
    expect(await app.node(['--import', 'tsx', 'main.ts'])).toMatchObject({ status: 0, stdout: 'Horse 3\n' });
  });

  test('shows the messages that its mistakes give', async () => {
    const wrong = config.code.replace('#Horse', '#Hrose').replace('int:', '');
    const { stdout, stderr } = await typedProject({ ...files, 'castlist.yaml': wrong }).cli(['check', '--types']);
    expect(stdout + stderr).toContain(snippets.find(({ code }) => code.includes('Hrose')).code);
  });
});

describe('the manual', () => {
  test.each(pages)('%s links to files and headings that exist', (page) => {
    const slug = (heading) =>
      heading
        .toLowerCase()
        .replace(/[^\p{L}\d _-]/gu, '')
        .trim()
        .replaceAll(' ', '-');
    const links = [
      ...prose(page)
        .replace(/`[^`\n]*`/g, '')
        .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g),
    ];
    const broken = links.filter(([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      if (!existsSync(join(repository, target))) return true;
      return anchor && ![...prose(target).matchAll(/^#+ (.*)/gm)].some((heading) => slug(heading[1]) === anchor);
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });

  test('is listed in the README', () => {
    const top = pages.filter((page) => dirname(page) === 'docs');
    expect(top.filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
  });

  test('explains every problem code', () => {
    const declared = /type ProblemCode =(.*?);/s.exec(read('packages/runtime/problem.ts'))[1].match(/[a-z-]+/g);
    const explained = [
      ...read('docs/problems.md')
        .split('## Files')[1]
        .matchAll(/^\| `([a-z-]+)`/gm),
    ];
    expect(explained.map((row) => row[1])).toEqual(declared);
  });

  test('has TypeScript that compiles', async () => {
    // The recipes need their hosts, and test/hosts compiles them.
    const own = inLanguage(/^(ts|typescript)$/).filter(({ place }) => !place.startsWith('docs/hosts.md'));
    const modules = own.map(({ place, code }) => [`${place.replace(/\W/g, '_')}.ts`, code]);
    expect(modules.length).toBeGreaterThan(10);
    const options = { noUnusedLocals: false, noUnusedParameters: false, types: ['node'], lib: ['esnext'] };
    const app = typedProject(Object.fromEntries(modules), 6, options);
    app.link('@types/node', '@types/express', '@jest/globals', 'express', 'fastify', 'hono', 'inversify');
    expect(await app.tsc()).toMatchObject({ status: 0, stdout: '' });
  });

  const configs = inLanguage(/^(yaml|properties|jsonc?)$/).filter(
    ({ language, code }) => /properties/.test(language) || /bindings|imports/.test(code),
  );
  test.each(configs)('has a config that reads at $place', async ({ language, code }) => {
    const file = `castlist.${language}`;
    const { problems } = await check({ config: project({ [file]: code }).path(file) });
    // The classes are the reader's own, and an overlay has no base here.
    const faults = problems.filter(
      (it) => !/not-found|unknown-token/.test(it.code) && !/has no source/.test(it.message),
    );
    expect(faults).toEqual([]);
  });

  test('names only scripts and commands that exist', async () => {
    const { scripts } = JSON.parse(read('package.json'));
    const text = pages.map(read).join('\n');
    const own = pages
      .filter((page) => !page.startsWith('examples'))
      .map(read)
      .join('\n');
    expect([...own.matchAll(/npm run ([\w:-]+)/g)].map((it) => it[1]).filter((name) => !scripts[name])).toEqual([]);
    const help = (await project().cli(['--help'])).stdout;
    const commands = [...text.matchAll(/npx castlist ([a-z]+)/g)].map((it) => it[1]);
    expect(commands.filter((name) => !help.includes(`\n  ${name} `))).toEqual([]);
  });
});
