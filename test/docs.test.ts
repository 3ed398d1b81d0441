import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, test } from '@jest/globals';
import { check } from 'castlist';
import { globSync } from 'tinyglobby';
import { matrixTest, sample } from './support/matrix.js';
import { cli, project, repository } from './support/project.js';
import { typedProject } from './support/typed.js';

const read = (page) => readFileSync(join(repository, page), 'utf8');
const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(repository, 'docs'), { recursive: true }).map((file) => join('docs', file)),
  ...readdirSync(join(repository, 'examples')).map((folder) => join('examples', folder, 'README.md')),
].filter((page) => page.endsWith('.md') && existsSync(join(repository, page)));

const { files: packed, scripts } = JSON.parse(read('package.json'));
/** npm packs the last two unasked. */
const isShipped = (path) => [...packed, 'README.md', 'LICENSE'].includes(path.split(sep)[0]);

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

const onPage = (page) => snippets.filter(({ place }) => place.startsWith(`${page}:`));
/** The file that a snippet names in its first line. */
const fileOf = ({ code }) => /^(?:\/\/|#) (\S+\.\w+)\n/.exec(code)?.[1];

const readersProject = () => typedProject({}, 6, { types: ['node'], lib: ['esnext'] }).link('@types/node');

const tool = (file) => join(repository, 'node_modules', file);
const PROGRAMS = {
  'npx castlist': [process.execPath, cli],
  'npx tsx': [process.execPath, tool('tsx/dist/cli.mjs')],
  // As esbuild is installed it replaces this script with its binary, except on Windows.
  'npx esbuild': [...(process.platform === 'win32' ? [process.execPath] : []), tool('esbuild/bin/esbuild')],
  node: [process.execPath],
};

/**
 * Runs each `$` line of a console block. It must print the lines below it, where `...` stands for any text. It must also
 * succeed with no warning, unless its comment says that it fails or warns.
 */
async function runSession(app, session) {
  for (const [, line, comment = '', shown] of session.matchAll(/^\$ (.*?)( # .*)?\n((?:(?!\$ ).*\n)*)/gm)) {
    const [, settings, program, words] = /^((?:\w+=\S* )*)(npx \w+|node) (.*)/.exec(line);
    const [file, ...args] = [...PROGRAMS[program], ...words.split(' ').map((it) => it.replace(/^'(.*)'$/, '$1'))];
    const variables = [...settings.matchAll(/(\w+)=(\S*)/g)].map((it) => it.slice(1));
    const env = { PATH: process.env.PATH, ...Object.fromEntries(variables) };
    const result = await promisify(execFile)(file, args, { cwd: app.folder, env }).catch((error) => error);
    const printed = result.stdout + result.stderr;
    expect({ line, printed, fails: !!result.code }).toEqual({ line, printed, fails: comment.includes('fails') });
    if (!comment.includes('warns')) expect(printed).not.toContain('CastlistWarning');
    for (const part of shown.split('...')) expect(printed).toContain(part.trim());
  }
}

/** The pages whose examples are whole programs. A snippet that names its file adds it to the page's project. */
const runnable = pages.filter(
  (page) => !page.endsWith('start.md') && onPage(page).some(({ language }) => language === 'console'),
);

test.each(sample(runnable))('the examples of %s compile, and print what the page says', async (page) => {
  const app = readersProject().link('fastify', 'inversify');
  const everyVersion = { 'empty.ts': '' };
  for (const snippet of onPage(page)) {
    if (fileOf(snippet)) app.write({ [fileOf(snippet)]: snippet.code });
    if (snippet.language !== 'console') continue;
    await runSession(app, snippet.code);
    // A later example may replace a file, so each example's sources are kept for the compiler.
    for (const name of globSync('**/*.ts', { cwd: app.folder, ignore: ['node_modules'] }))
      everyVersion[`${snippet.place.replace(/\W/g, '_')}/${name}`] = app.read(name);
  }
  const all = readersProject().link('fastify', 'inversify').write(everyVersion);
  expect(await all.tsc()).toMatchObject({ status: 0, stdout: '' });
});

describe('the README', () => {
  const shown = onPage('README.md');
  const files = Object.fromEntries(shown.filter(fileOf).map((it) => [fileOf(it), it.code]));

  test('has a program that runs, and a class that an environment swaps', async () => {
    const app = project(files).link('castlist', 'tsx');
    const run = (env) => app.node(['--import', 'tsx', 'main.ts'], env);
    const [base, production] = await Promise.all([run({}), run({ CASTLIST_ENV: 'production', PORT: '25' })]);
    expect(base).toMatchObject({ status: 0, stdout: 'Paid 42\n', stderr: '' });
    expect(production).toMatchObject({ status: 0, stdout: 'Paid 42, by port 25\n', stderr: '' });
  });

  test('shows the one message that its mistake gives', async () => {
    const overlay = 'castlist.production.yaml';
    const app = typedProject({ ...files, [overlay]: files[overlay].replace('int:', '') });
    const { stdout, stderr } = await app.cli(['check', '--types']);
    expect(stdout + stderr).toContain(shown.find(({ language }) => language === 'text').code);
    expect(stdout + stderr).toContain('1 problem.');
  });
});

matrixTest('Getting started can be followed to its end', async () => {
  const app = readersProject();
  const shown = onPage('docs/start.md');
  for (const snippet of shown) {
    const { language, code } = snippet;
    if (fileOf(snippet)) app.write({ [fileOf(snippet)]: code });
    else if (language === 'yaml')
      app.write({ 'castlist.yaml': app.read('castlist.yaml') + code.replace(/^(?=.)/gm, '  ') });
    else if (language === 'console') await runSession(app, code);
  }
  expect(app.read('dist/app.mjs')).toContain('LoudGreeter');
  expect(await app.tsc()).toMatchObject({ status: 0, stdout: '' });

  app.write({ 'castlist.production.yaml': app.read('castlist.production.yaml').replace('Loud', 'Luod') });
  const { stdout, stderr } = await app.cli(['check']);
  expect(stdout + stderr).toContain(shown.find(({ language }) => language === 'text').code.trimEnd());
});

describe('the manual', () => {
  test.each(pages)('%s links to files and headings that exist wherever it does', (page) => {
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
      if (isShipped(page) && !isShipped(target)) return true;
      return anchor && ![...prose(target).matchAll(/^#+ (.*)/gm)].some((heading) => slug(heading[1]) === anchor);
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });

  test('is listed in the README', () => {
    const top = pages.filter((page) => dirname(page) === 'docs');
    expect(top.filter((page) => !read('README.md').includes(`(${page.replace(sep, '/')})`))).toEqual([]);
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
    // The recipes need their hosts, and test/hosts compiles them. Whole programs are compiled as projects, above.
    const isInProgram = (it) => fileOf(it) && runnable.some((page) => it.place.startsWith(`${page}:`));
    const own = inLanguage(/^(ts|typescript)$/).filter(
      (it) => !/^docs.(hosts|start)\.md/.test(it.place) && !isInProgram(it),
    );
    const modules = own.map(({ place, code }) => [`${place.replace(/\W/g, '_')}.ts`, code]);
    expect(modules.length).toBeGreaterThan(10);
    const options = { noUnusedLocals: false, noUnusedParameters: false, types: ['node'], lib: ['esnext'] };
    const app = typedProject(Object.fromEntries(modules), 6, options);
    app.link('@types/node', '@types/express', '@jest/globals', 'express', 'fastify', 'hono', 'inversify');
    expect(await app.tsc()).toMatchObject({ status: 0, stdout: '' });
  });

  const configs = inLanguage(/^(yaml|properties|jsonc?)$/).filter(
    ({ language, code }) => /properties/.test(language) || /^[^#\n]*(bindings|imports)/m.test(code),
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

  test('has every command and flag on the page of the command line', async () => {
    const help = async (...words) => (await project().cli([...words, '--help'])).stdout;
    const general = await help();
    const commands = [...general.split('Commands:')[1].matchAll(/^ {2}([a-z]+)( \[options\])?/gm)];
    const own = await Promise.all(commands.filter(([, , hasFlags]) => hasFlags).map(([, name]) => help(name)));
    const flags = [general, ...own].join('').match(/--[a-z-]+/g);
    const page = read('docs/cli.md');
    expect(commands.length).toBeGreaterThan(9);
    expect(commands.map(([, name]) => name).filter((name) => !new RegExp(`\`${name}[ \`]`).test(page))).toEqual([]);
    expect(flags.filter((flag) => !new RegExp(`${flag}(?![a-z-])`).test(page))).toEqual([]);
  });
});
