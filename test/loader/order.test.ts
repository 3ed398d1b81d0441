import { describe, expect, test } from '@jest/globals';
import { project } from '../support/project.js';

/** Makes the container in plain Node, and gives what ran, in order, and the problems. */
async function start(files, bindings, options = '{}') {
  const app = project({
    ...files,
    'castlist.yaml': `bindings:\n${bindings.map((name, index) => `  t${index}: ${name}\n`).join('')}`,
    'main.js': `import { createContainer } from 'castlist';
      globalThis.ran = [];
      const problems = await createContainer(${options}).then(() => [], (error) => error.problems);
      await new Promise(setImmediate);
      console.log(JSON.stringify({ ran, problems }));`,
  }).link('castlist');
  const { stdout, stderr } = await app.node(['main.js']);
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

const module = (name, before = '') => `${before}\nran.push('${name}'); export default class {}`;
const script = (name, after = '') => `ran.push('${name}'); module.exports = class {}; ${after}`;

/** Modules that take a long time to fetch, since each is found only once the one before has been read. */
const chain = Object.fromEntries(
  Array.from({ length: 30 }, (_, index) => [`link${index}.js`, index < 29 ? `import './link${index + 1}.js';` : '']),
);

const cycle = {
  ...chain,
  'first.js': module('first', "import './link0.js'; import './child.js';"),
  'child.js': "import Second from './second.js';\nran.push('child');\nexport class Child extends Second {}",
  'second.js': module('second', "import './child.js';"),
};

describe("modules run in the config's order", () => {
  test.each(['{}', '{ importer: (it) => import(it) }'])('so a cycle is entered where it works, with %s', async (it) => {
    expect(await start(cycle, ['./first', './second'], it)).toEqual({
      ran: ['second', 'child', 'first'],
      problems: [],
    });
  });

  test('whatever their kind and number', async () => {
    const names = Array.from({ length: 300 }, (_, index) => `m${index}.${index === 3 || index === 4 ? 'cjs' : 'js'}`);
    const files = Object.fromEntries(names.map((it) => [it, it.endsWith('.cjs') ? script(it) : module(it)]));
    files['m0.js'] = module('m0.js', "import './link0.js';");
    const bindings = [...names.map((it) => `./${it}`), 'node:events#EventEmitter', './m0'];
    expect(await start({ ...chain, ...files }, bindings)).toEqual({ ran: names, problems: [] });
  });

  test('and one that awaits does not hold up the next, as with static imports', async () => {
    const files = {
      'a.js': module('a', 'await new Promise((resolve) => (globalThis.release = resolve));'),
      'b.js': module('b', 'release();'),
    };
    expect(await start(files, ['./a', './b'])).toEqual({ ran: ['b', 'a'], problems: [] });
  });
});

describe('failures', () => {
  const broken = {
    'throws.js': "ran.push('throws'); throw new Error('boom');",
    'syntax.js': 'export class {{',
    'lacks-file.js': "import './gone.js';",
    'lacks-name.js': "import { Gone } from './shared.js';",
    'throws.cjs': script('throws.cjs', "throw new Error('bang');"),
    'above-script.js': "import './beneath.cjs';",
  };
  const files = {
    ...broken,
    'beneath.cjs': "throw new Error('crash');",
    'shared.js': "ran.push('shared');",
    'a.js': module('a', "import './shared.js';"),
    'z.js': module('z', "import './shared.js';"),
  };
  const failed = ({ problems }) => problems.map(({ code, line }) => `${code} ${line}`);

  test.each(Object.keys(broken))('%s is blamed alone, and the others run once', async (name) => {
    const result = await start(files, ['./a', `./${name}`, './z', `./${name}#Other`]);
    expect(failed(result)).toEqual(['module-failed 3', 'module-failed 5']);
    expect(result.ran.filter((it) => !it.startsWith('throws'))).toEqual(['shared', 'a', 'z']);
    expect(new Set(result.ran).size).toBe(result.ran.length);
  });

  test('that nobody handles still end the process', async () => {
    const app = project({
      ...files,
      'castlist.yaml': 'bindings: { a: ./above-script.js }',
      'main.js': "import { createContainer } from 'castlist'; createContainer();",
    }).link('castlist');
    expect(await app.node(['main.js'])).toMatchObject({ status: 1, stderr: expect.stringContaining('module-failed') });
  });

  test('are all reported together', async () => {
    const result = await start(files, ['./a', ...Object.keys(broken).map((it) => `./${it}`), './z']);
    expect(failed(result)).toEqual([3, 4, 5, 6, 7, 8].map((line) => `module-failed ${line}`));
    expect(result.problems.map(({ message }) => message).join()).toMatch(/boom.*gone\.js.*Gone.*bang.*crash/);
  });
});

describe('a module that throws within an import cycle', () => {
  test('is named with its line, and so is the cycle', async () => {
    const { problems } = await start(cycle, ['./second']);
    expect(problems[0].message).toMatch(/before initialization/);
    expect(problems[0].hint).toMatch(/child\.js:3\b.*import cycle: child\.js -> second\.js -> child\.js\./);
  });

  test('also in CommonJS', async () => {
    const files = {
      'base.cjs': "require('./child.cjs'); exports.Base = class {};",
      'child.cjs': "const { Base } = require('./base.cjs');\nclass Child extends Base {}",
    };
    const app = project({ ...files, 'castlist.yaml': 'bindings: { base: ./base.cjs#Base }' });
    const { stdout, stderr } = await app.cli(['check']);
    expect(stdout + stderr).toMatch(/child\.cjs:2\b.*import cycle: child\.cjs -> base\.cjs -> child\.cjs\./);
  });

  test('is told from one that throws beside a cycle, or in one that is only a comment', async () => {
    const files = {
      'a.js': module('a', "import './b.js'; import './boom.js';"),
      'b.js': "import './a.js';",
      'boom.js': "// import './a.js';\nthrow new Error('boom');",
    };
    const { problems } = await start(files, ['./a']);
    expect(problems[0].hint).toBe('It threw while being imported. The error came from boom.js:2.');
  });
});
