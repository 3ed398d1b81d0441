import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { census } from '../../examples/tutorial/census';
import { paginate } from '../../examples/tutorial/layout';
import { stages } from '../../examples/tutorial/stages';
import { matrixDescribe } from '../support/matrix.js';
import { repository, startNode } from '../support/project.js';
import { CAST, stampede, stampedeOf } from '../support/stampede.js';

const TUTORIAL = ['--no-warnings', '--loader', 'ts-node/esm', 'examples/tutorial/main.ts'];
const tutorial = (...words) => startNode([...TUTORIAL, ...words]).done;
const indented = (text) => text.replace(/^(?=.)/gm, '  ');

/** The text of each source file in a folder. The compiled wiring is not a source. */
function sourcesIn(folder) {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((it) => /(?<!wiring)\.ts$/.test(it));
  return Object.fromEntries(files.map((file) => [file, readFileSync(join(folder, file), 'utf8')]));
}

matrixDescribe('with no terminal', () => {
  let all;
  let steps;
  beforeAll(async () => {
    all = await tutorial();
    steps = all.stdout.split(/^(?=Stage \d: )/m);
  }, 300_000);

  test('it prints all eight stages as plain text, 80 columns wide', () => {
    expect(all).toMatchObject({ status: 0, stderr: '' });
    expect(steps.map((it) => it[6]).join('')).toBe('01234567');
    expect(all.stdout).not.toContain('\x1b');
    expect(all.stdout.split('\n').filter((line) => line.length > 80)).toEqual([]);
  });

  test('every stage prints the same stampede', () => {
    for (const step of steps) expect(step).toContain(`${indented(stampedeOf(...CAST))}\n`);
  });

  test('it shows the change from the stage before', () => {
    expect(steps[1]).toContain("-     if (name === 'buffalo') this.actors.push(new Buffalo());");
    expect(steps[2]).toContain("+     horse: 'headfirst.factory.simulator.Horse',");
    expect(steps[2]).toContain('ActorFactory.ts is gone');
    expect(steps[3]).toContain("-     horse: 'headfirst.factory.simulator.Horse',");
    expect(steps[4]).not.toContain('+ buffalo =');
  });

  test('the count of concrete actors falls to none at the properties file', () => {
    expect(steps.map((it) => +/the code names: (\d+)/.exec(it)[1])).toEqual([4, 4, 4, 0, 0, 0, 0, 0]);
    expect(steps[1]).toMatch(/names: 4\nActorFactory.ts imports .*\n\n/);
    expect(steps[2]).toMatch(/names: 4\nmain.ts holds the names of .*\n\n/);
  });

  test('a running stage refuses a bad edit and takes a good one', () => {
    expect(steps[5]).toMatch(/--watch\n[^]*FastHrose\n[^]*module-not-found[^]*FastHorse\n[^]*I'm a FastHorse/);
  });

  test('stage 6 passes its check, and then catches a wrong argument', () => {
    const [before, after] = steps[6].split('+ roundup.args[2] = @simulator');
    expect(before).not.toContain('exit status');
    expect(before).toContain('new Horse()');
    expect(after).toContain('type-mismatch');
  });

  test('the last stage says why the simulator gets its actors, and takes a Coyote by its file alone', () => {
    expect(steps[7].replace(/\s+/g, ' ')).toContain('all that have the type Actor');
    expect(steps[7]).toContain('It takes 1 source file, under');
  });

  test('a number picks one stage', async () => {
    expect((await tutorial('2')).stdout).toBe(steps[2]);
  });

  test.each([...stages.keys()])('the exercise of stage %i adds a Coyote with as many files as it says', async (n) => {
    const copy = stampede();
    const { edits, env } = stages[n].exercise;
    const before = sourcesIn(copy.path());
    for (const edit of edits) copy.edit(edit);
    expect(await copy.stage(n, env)).toMatch(/^Stampede Test Drive\n(I'm .*\n)+$/);
    expect(copy.transcript.at(-1)).toEqual({ output: expect.stringContaining("I'm a Coyote\n") });
    const touched = Object.entries(sourcesIn(copy.path())).filter(([file, text]) => before[file] !== text);
    expect(steps[n]).toContain(`It takes ${touched.length} source file`);
  });

  test('the table in the docs agrees with it, and each stage has its page', () => {
    const page = (name) => readFileSync(join(repository, `docs/tutorial/${name}.md`), 'utf8');
    for (const [n, { title, folder }] of stages.entries()) {
      const [, named, files] = /the code names: (\d+)[^]*It takes (\d+)/.exec(steps[n]);
      expect(page('README').replace(/ +/g, ' ')).toContain(`| [${n}. ${title}](${folder}.md) | ${named} | ${files} |`);
      expect(page(folder)).toContain(`# Stage ${n}: ${title}\n`);
    }
  });
});

test('one stage is printed with the stampede that it runs', async () => {
  const stampede = expect.stringContaining(indented(stampedeOf(...CAST)));
  expect(await tutorial('3')).toMatchObject({ status: 0, stdout: stampede, stderr: '' });
});

test('a stage that does not exist is a wrong call', async () => {
  expect(await tutorial('8')).toMatchObject({ status: 2, stderr: expect.stringContaining('Stage 6: Check') });
});

test('the count follows the sources, and leaves comments out', () => {
  const copy = stampede();
  for (const edit of stages[2].exercise.edits) copy.edit(edit);
  copy.edit({ file: '2-class-name/main.ts', after: 'import', lines: ['// FastHorse'] });
  expect(census(copy.path(), '2-class-name')).toEqual([
    { file: 'main.ts', actors: ['Buffalo', 'Cowboy', 'Cowgirl', 'Coyote', 'Horse'], imported: false },
  ]);
});

test.each([3, 7, 21])('pages of %i rows lose no line and do not overflow', (height) => {
  const block = (size) => Array.from({ length: size }, (_, row) => ({ text: `${size}:${row}` }));
  const blocks = [1, 5, 21, 22, 50, 2].map(block);
  const pages = paginate(blocks, 80, height);
  expect(Math.max(...pages.map((it) => it.length))).toBeLessThanOrEqual(height);
  expect(pages.flat().filter(({ text }) => text && !text.endsWith('(continued)'))).toEqual(blocks.flat());
});
